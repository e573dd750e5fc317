/** A GM-SYS profile model: surfaces between blocks in NAME.sur, and the blocks in NAME.blk. */
import { InputError } from '../../../src-common/data/errors';
import {
  type Outlined,
  type Place,
  isFar,
  joinOutlines,
  signedArea,
} from '../../../src-common/data/section/outline';
import type { Reading, Source } from '../format';
import { decodeRows } from '../tables/text';

/** The files are in kilometres and g/cm³. */
const KILO = 1000;

/** The number of the block that surrounds all others. */
const BACKGROUND = 1;

/** Columns of a block's line of properties. The last two are the densities beyond its ends. */
const [DENSITY, PLUS_Y, MINUS_Y, BEYOND] = [0, 5, 6, [7, 12]];

interface Surface {
  /** The blocks on its two sides. */
  sides: number[];
  places: Place[];
}

async function linesOf(source: Source, extension: string, notes: string[]): Promise<string[]> {
  const name = `${source.name}.${extension}`;
  const bytes = await source.sibling(name);
  if (!bytes)
    throw new InputError(
      `A GM-SYS model needs ${name} too; keep the .sur and .blk files together.`,
    );
  return (await decodeRows(bytes, notes)).trimEnd().split('\n');
}

function numbersAt(lines: string[], index: number, least: number, extension: string): number[] {
  const numbers = lines.at(index)?.trim().split(/\s+/).map(Number) ?? [];
  if (numbers.length >= least && numbers.every(Number.isFinite)) return numbers;
  throw new InputError(`The .${extension} file is truncated or damaged at line ${index + 1}.`);
}

function surfacesIn(lines: string[]): Surface[] {
  const surfaces: Surface[] = [];
  for (let at = 2; at < lines.length;) {
    const [count] = numbersAt(lines, at + 4, 1, 'sur');
    const places: Place[] = [];
    do {
      const [distance, depth] = numbersAt(lines, at + 5 + places.length, 2, 'sur');
      places.push([distance * KILO, depth * KILO]);
    } while (places.length < count);
    surfaces.push({ sides: numbersAt(lines, at + 1, 2, 'sur'), places });
    at += 5 + places.length;
  }
  return surfaces;
}

/** Joins a block's surfaces end to end into closed rings, the largest first. */
function ringsOf(block: number, name: string, surfaces: Surface[]): Place[][] {
  const pieces = surfaces.flatMap(({ sides, places }) => [
    ...(sides[0] === block ? [places] : []),
    ...(sides[1] === block ? [places.toReversed()] : []),
  ]);
  const rings: Place[][] = [];
  for (let ring = pieces.pop(); ring; ring = pieces.pop()) {
    while (String(ring[0]) !== String(ring.at(-1))) {
      const end = String(ring.at(-1));
      const next = pieces.findIndex(([start]) => String(start) === end);
      if (next < 0) throw new InputError(`The surfaces of the block "${name}" do not close.`);
      ring = [...ring, ...pieces.splice(next, 1)[0].slice(1)];
    }
    rings.push(ring);
  }
  return rings.sort((a, b) => Math.abs(signedArea(b)) - Math.abs(signedArea(a)));
}

export async function readGmSys(source: Source): Promise<Reading> {
  const notes = [
    'Lengths are taken as kilometres and densities as g/cm³. Magnetic properties are left out.',
  ];
  const surfaces = surfacesIn(await linesOf(source, 'sur', notes));
  const lines = await linesOf(source, 'blk', notes);
  const blocks = Array.from({ length: Math.ceil(lines.length / 4) }, (_, i) => ({
    properties: numbersAt(lines, 4 * i + 2, MINUS_Y + 1, 'blk'),
    id: numbersAt(lines, 4 * i, 1, 'blk')[0],
    name: lines[4 * i + 1].trim() || `Block ${i + 1}`,
  }));
  const stray = surfaces
    .flatMap(({ sides }) => sides)
    .find((side) => side > 0 && !blocks.some(({ id }) => id === side));
  if (stray)
    throw new InputError(
      `The .blk file has no block ${stray}; it is truncated or belongs to another model.`,
    );
  const host = blocks.find(({ id }) => id === BACKGROUND)?.properties[DENSITY] ?? 0;
  const bodies = blocks
    .filter(({ id }) => id !== BACKGROUND)
    .flatMap(({ id, name, properties }) => {
      const strike: [number, number] = [properties[PLUS_Y] * KILO, -properties[MINUS_Y] * KILO];
      const endless = strike.every(isFar);
      if (!endless && BEYOND.some((column) => (properties[column] ?? host) !== host)) {
        notes.push(
          `The densities beyond the ends of "${name}" are left out, so its gravity differs from that in GM-SYS.`,
        );
      }
      const rings = ringsOf(id, name, surfaces);
      return rings.map((places): Outlined => {
        const hole = signedArea(places) * signedArea(rings[0]) < 0;
        const contrast = (properties[DENSITY] - host) * KILO * (hole ? -1 : 1);
        return {
          name: hole ? `Hole in ${name}` : name,
          contrast,
          places,
          ...(!endless && { strike }),
        };
      });
    });
  const model = joinOutlines(source.name, bodies);
  if (!model.vertices.some(isFar)) return { dataset: model, notes };
  notes.push('Its layers add a constant to the gravity, so the level shift is set to automatic.');
  return { dataset: { ...model, level: 'auto' }, notes };
}
