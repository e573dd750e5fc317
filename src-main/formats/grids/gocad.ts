/** GOCAD's triangulated surface (TSurf), which SKUA, Petrel, Leapfrog and Move also write. */
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkCount } from '../../../src-common/data/limits';
import type { ReadOptions } from '../../../src-common/data/reading';
import { findUnit, formatNumber } from '../../../src-common/data/units';
import type { Source } from '../format';
import { chooseVariable, truncated } from './checks';
import type { Contents } from './import';
import { rasterOf } from './raster';
import { readSidecars } from './sidecars';
import { parseNumber, textOf } from './text';
import { type Triangles, gridTriangles } from './triangles';

/** One of the objects in a file, which runs from its GOCAD line to its END. */
interface Part {
  kind: string;
  name: string;
  text: string;
  /** The number of its first line. */
  line: number;
}

const MAX_OBJECTS = 10_000;

function partsOf(text: string): Part[] {
  const texts = text.split(/^(?=[ \t]*GOCAD[ \t])/m, MAX_OBJECTS + 1);
  checkCount(texts.length, MAX_OBJECTS, 'objects');
  let next = 1;
  return texts.map((part, i) => {
    const line = next;
    for (let at = part.indexOf('\n'); at >= 0; at = part.indexOf('\n', at + 1)) next++;
    const name = /^[ \t]*(?:HDR |HEADER[ \t]*\{)?[ \t]*name[ \t]*:([^}\n]*)/im
      .exec(part)?.[1]
      .trim();
    const kind = /^[ \t]*GOCAD[ \t]+(\w+)/.exec(part)?.[1] ?? '';
    return { kind, name: name || `Surface ${i + 1}`, text: part, line };
  });
}

function trianglesOf({ text, line }: Part): Triangles {
  const indexOf = new Map<string, number>();
  const [points, corners]: number[][] = [[], []];
  const records = /^[ \t]*(P?VRTX|P?ATOM|TRGL)\b(.*)/gm;
  for (const { 1: keyword, 2: rest, index } of text.matchAll(records)) {
    const refuse = (fault: string): never => {
      const number = line + text.slice(0, index).split('\n').length - 1;
      throw new InputError(`Line ${number} ${fault}; correct it or export the file again.`);
    };
    const words = rest.trim().split(/\s+/, 4);
    const vertex = (id = ''): number =>
      indexOf.get(id) ??
      refuse(`names a vertex, "${id.slice(0, 30)}", that is not listed before it`);
    if (keyword === 'TRGL') {
      checkCount(
        corners.push(...[0, 1, 2].map((i) => vertex(words[i]))) / 3,
        LIMITS.vertices,
        'triangles',
      );
    } else if (keyword.endsWith('ATOM')) {
      indexOf.set(words[0], vertex(words[1]));
    } else {
      const place = [1, 2, 3].map((i) => parseNumber(words[i] ?? '') ?? NaN);
      if (!place.every(Number.isFinite)) refuse('does not give a vertex as three numbers');
      indexOf.set(words[0], points.length / 3);
      points.push(...place);
    }
    checkCount(indexOf.size, LIMITS.vertices, 'vertices');
  }
  const [x, y, z] = [0, 1, 2].map((axis) =>
    Float64Array.from({ length: points.length / 3 }, (_, i) => points[3 * i + axis]),
  );
  return { x, y, z, corners };
}

/** The words after a keyword, without their quotes. */
function wordsAfter(keyword: string, text: string): string[] {
  const rest = new RegExp(`^[ \\t]*${keyword}[ \\t](.{0,200})`, 'm').exec(text)?.[1] ?? '';
  return Array.from(
    rest.matchAll(/"([^"]*)"|\S+/g),
    (match) => (match[1] as string | undefined) ?? match[0],
  );
}

export async function readGocad(source: Source, options: ReadOptions): Promise<Contents> {
  const parts = partsOf(await textOf(source.bytes, options));
  const surfaces = parts.filter(({ kind }) => kind.toLowerCase() === 'tsurf');
  if (surfaces.length === 0) {
    const kind = parts.find((part) => part.kind)?.kind ?? 'object';
    throw new InputError(`It holds a GOCAD ${kind}, and only surfaces are read; export a TSurf.`);
  }
  const variables = surfaces.map(({ name }) => name);
  const surface = surfaces[chooseVariable(variables, options.variable)];
  if (!/^[ \t]*END[ \t]*$/m.test(surface.text)) throw truncated('its surface has no END');

  const sense = wordsAfter('ZPOSITIVE', surface.text).at(0)?.toLowerCase();
  if (sense && sense !== 'depth' && sense !== 'elevation') {
    throw new InputError(`Its ZPOSITIVE is "${sense}"; correct it to Depth or Elevation.`);
  }
  const quantity = sense === 'depth' ? 'depth' : 'height';
  const units = wordsAfter('AXIS_UNIT', surface.text);
  const unitLength = findUnit('length', units[0] ?? '')?.factor;
  const { system } = await readSidecars(source);
  const { folded, ...grid } = gridTriangles(
    trianglesOf(surface),
    sense === 'depth' ? Math.min : Math.max,
  );
  const notes = [
    `The triangles are sampled every ${formatNumber(grid.lattice.dx)} ${units[0] ?? 'units'}.`,
    !sense && 'The file does not say which way z points, so it is taken as elevation.',
    folded > 0 && `The surface lies over itself in ${folded} cells, where its top is taken.`,
  ];
  return {
    raster: rasterOf(grid),
    system: system ?? { unitLength, unknownUnit: unitLength ? undefined : units.at(0) },
    quantity,
    labels: [quantity],
    unit: units.at(2),
    variables,
    variable: surface.name,
    notes: notes.filter((note) => typeof note === 'string'),
  };
}
