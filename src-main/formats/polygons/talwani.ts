/** The model file of GMT's talwani2d: for each body a line `> density`, then lines of x and depth. */
import { InputError } from '../../../src-common/data/errors';
import { type PolygonModel, isMagnetised } from '../../../src-common/data/polygons';
import type { ReadOptions } from '../../../src-common/data/reading';
import { type Outlined, joinOutlines, placesOf } from '../../../src-common/data/section/outline';
import type { Reading, Source, Written } from '../format';
import { requireUnit } from '../overrides';
import { decodeRows } from '../tables/text';
import { closedRings } from './rings';

/** GMT takes a density smaller than this as g/cm³. */
const LEAST_SI_DENSITY = 10;

export async function readTalwani(source: Source, options: ReadOptions): Promise<Reading> {
  const notes: string[] = [];
  const text = await decodeRows(source.bytes, notes, options.encoding);
  const stated = options.unit ?? /^#.*\b(?:depth|z)[_ (]+(k?m)\b/im.exec(text)?.[1];
  const { factor } = requireUnit('length', stated ?? 'm');
  if (!stated) {
    notes.push(
      'Distances and depths are taken as metres, depth positive down; for kilometres, start the file with the line "# distance_km depth_km".',
    );
  }
  const bodies: Outlined[] = [];
  text.split('\n').forEach((raw, i) => {
    const line = raw.trim();
    if (line === '' || line.startsWith('#')) return;
    const header = /^>\s*(?:-D)?(\S*)\s*(.*)/.exec(line);
    const numbers = (header ? [header[1] || 'none'] : line.split(/[\s,;]+/)).map(Number);
    if (numbers.length !== (header ? 1 : 2) || !numbers.every(Number.isFinite)) {
      throw new InputError(
        `Line ${i + 1} should hold ${header ? 'a density after its ">"' : 'a distance and a depth'}.`,
      );
    }
    const [first, second] = numbers;
    if (!header)
      return void bodies[bodies.length - 1].places.push([first * factor, second * factor]);
    const name = header[2] || `Body ${bodies.length + 1}`;
    const small = first !== 0 && Math.abs(first) < LEAST_SI_DENSITY;
    if (small)
      notes.push(`The density of "${name}", ${first}, is taken as g/cm³, as GMT takes it.`);
    bodies.push({ name, contrast: small ? first * 1000 : first, places: [] });
  });
  return { dataset: joinOutlines(source.name, bodies), notes };
}

export function writeTalwani(model: PolygonModel): Written {
  const segments = closedRings(model).flatMap((ring, i) => {
    const { name, contrast } = model.bodies[i];
    const density = Math.abs(contrast) < LEAST_SI_DENSITY ? contrast / 1000 : contrast;
    return [
      `> ${density} ${name.replace(/\s+/g, ' ')}`,
      ...placesOf(model, ring).map((place) => place.join('\t')),
    ];
  });
  const lost = [
    model.bodies.some(({ strike }) => strike) && 'strike lengths',
    model.bodies.some(isMagnetised) && 'magnetisation',
    model.level && 'the level shift',
  ].filter(Boolean);
  return {
    bytes: Buffer.from(
      ['# Model for gmt talwani2d: distance_m depth_m', ...segments, ''].join('\n'),
    ),
    notes: lost.length ? [`This format cannot hold ${lost.join(' or ')}; GeoJSON can.`] : [],
  };
}
