import { DEGREE } from '../../../src-common/data/constants';
import type { EpsgSystem } from '../../../src-common/data/projection';
import type { Written } from '../format';
import { definitionOf } from '../crs/definition';
import type { Outgoing } from './export';
import { auxiliaryFile } from './sidecars';
import { printNumber } from './text';

const LINE_LENGTH = 80;

/** Geosoft's -1e32. GDAL blanks any value whose text starts the dummy's, and none starts this. */
const DUMMY = '-.1E+33';

function quoted(text: string): string {
  return `"${text.replace(/["\\\p{Cc}]/gu, ' ').slice(0, LINE_LENGTH - 2)}"`;
}

/** Joins words into lines that fit, each ended by `end` but for the last. */
function wrap(words: string[], separator: string, end: string): string {
  let [text, length] = [words[0], words[0].length];
  for (const word of words.slice(1)) {
    const fits = length + separator.length + word.length + end.length <= LINE_LENGTH;
    text += fits ? `${separator}${word}` : `${end}\n${word}`;
    length = fits ? length + separator.length + word.length : word.length;
  }
  return text;
}

/** The objects that state a system; none when GXF has no name for its method. */
async function projectionObjects(system: EpsgSystem): Promise<Record<string, string> | undefined> {
  const definition = await definitionOf({ ...system, unitLength: 1 });
  const { datum, semiMajorAxis, eccentricitySquared, primeMeridian, method, shift } = definition;
  const name = system.geographic ? 'Geographic' : method?.gxf;
  if (!name || system.definition.includes('@null')) return undefined;
  const line = (text: string, numbers: number[]): string =>
    wrap([quoted(text), ...numbers.map((value) => printNumber(value))], ',', ',\\');
  const lines = [
    quoted(system.name),
    line(datum, [semiMajorAxis, Math.sqrt(eccentricitySquared), primeMeridian / DEGREE]),
    line(
      name,
      definition.parameters.map(([, value]) => value),
    ),
  ];
  const toWgs84 = shift?.split(',').map(Number);
  return {
    MAP_PROJECTION: lines.join('\n'),
    ...(toWgs84 && { MAP_DATUM_TRANSFORM: line(`${datum} to WGS 84`, toWgs84) }),
  };
}

/**
 * Uncompressed GXF 3, south row first. A system in feet is written in metres, because GDAL and
 * Geosoft disagree on the unit of its false origin.
 */
export async function writeGxf(grid: Outgoing): Promise<Written> {
  const { system, lattice, values } = grid;
  const projection = system && (await projectionObjects(system));
  const metres = projection ? system.unitLength : 1;
  const length = projection || !system ? 1 : system.unitLength;
  const objects = {
    TITLE: quoted(grid.name),
    POINTS: lattice.nx,
    ROWS: lattice.ny,
    PTSEPARATION: lattice.dx * metres,
    RWSEPARATION: lattice.dy * metres,
    XORIGIN: lattice.x0 * metres,
    YORIGIN: lattice.y0 * metres,
    ROTATION: 0,
    SENSE: 1,
    UNIT_LENGTH: system?.geographic ? 'dega,1' : `${length === 1 ? 'm' : '*unit'},${length}`,
    ...projection,
    TRANSFORM: `1,0${grid.unit && `,${quoted(grid.unit)}`}`,
    DUMMY,
  };
  const header = Object.entries(objects).map(([label, value]) => `#${label}\n${value}\n`);
  const rows = Array.from({ length: lattice.ny }, (_, row) => {
    const cells = values.subarray(row * lattice.nx, (row + 1) * lattice.nx);
    const words = Array.from(cells, (value) => printNumber(value, DUMMY));
    return Buffer.from(`${wrap(words, ' ', '')}\n`);
  });
  const notes = [
    metres !== 1 && `The coordinates are in metres, not in the unit of ${system?.name}.`,
    system &&
      !projection &&
      `GXF cannot state the projection of ${system.name}, so other programs must be told that it is EPSG:${system.code}.`,
  ].filter((note) => typeof note === 'string');
  return {
    bytes: Buffer.concat([Buffer.from(`${header.join('')}#GRID\n`), ...rows]),
    sidecars: await auxiliaryFile(grid, 'gxf', !projection),
    notes,
  };
}
