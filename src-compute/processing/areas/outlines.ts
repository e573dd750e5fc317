import { type Crs, longitudeNear, sameCrs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { moveRun } from '../../../src-common/data/move';
import type { Overlay, Shape } from '../../../src-common/data/overlay';
import { transformBetween } from '../../../src-common/data/projection';
import { polygonCrossings } from '../../../src-common/data/ring';
import { statisticsOf } from '../../../src-common/data/statistics';

/** An area in the coordinates of the data that it is laid on. */
export interface Outline {
  name: string;
  /** Its edge, then its holes. Longitudes run on without a jump. */
  rings: Float64Array[];
}

/** A ring has at least this many vertices when it changes system, since its sides then curve. */
const MIN_MOVED_VERTICES = 400;

function subdivided(ring: Float64Array): Float64Array {
  const count = ring.length / 2;
  const pieces = Math.ceil(MIN_MOVED_VERTICES / count);
  return new Float64Array(ring.length * pieces).map((_, i) => {
    const [vertex, axis] = [i >> 1, i & 1];
    const side = Math.floor(vertex / pieces);
    const [from, to] = [ring[2 * side + axis], ring[2 * ((side + 1) % count) + axis]];
    return from + ((to - from) * (vertex % pieces)) / pieces;
  });
}

/** Each side goes the short way, unless it is drawn right round. A ring round a pole is closed over it. */
function unwrapped(ring: Float64Array, near: number): Float64Array {
  const run = [longitudeNear(ring[0], near), ring[1]];
  for (let i = 2; i <= ring.length; i += 2) {
    const at = i % ring.length;
    const step = ring[at] - ring[i - 2];
    run.push(run[i - 2] + (Math.abs(step) === 360 ? step : longitudeNear(step, 0)), ring[at + 1]);
  }
  const [first, last] = [run[0], run[run.length - 2]];
  if (Math.abs(last - first) < 180) return Float64Array.from(run.slice(0, -2));
  const pole = statisticsOf(ring.filter((_, i) => i % 2 === 1)).mean > 0 ? 90 : -90;
  return Float64Array.from([...run, last, pole, first, pole]);
}

function unwrapAll(rings: Float64Array[]): Float64Array[] {
  const edge = unwrapped(rings[0], rings[0][0]);
  const { min, max } = statisticsOf(edge.filter((_, i) => i % 2 === 0));
  return [edge, ...rings.slice(1).map((hole) => unwrapped(hole, (min + max) / 2))];
}

function nameOf({ properties }: Shape, index: number): string {
  const entries = Object.entries(properties).filter(([, value]) => value !== null && value !== '');
  const named =
    entries.find(([key]) => /^(name|label|title)$/i.test(key)) ??
    entries.find(([, value]) => typeof value === 'string');
  return named ? String(named[1]) : `Polygon ${index + 1}`;
}

/** An overlay's polygons. One of lines alone has them closed, as outlines are often left open. */
export async function outlinesIn(
  crs: Crs,
  overlay: Overlay,
  parameter = 'polygon',
): Promise<Outline[]> {
  const shapes = overlay.shapes.filter(({ parts }) => parts[0].length >= 6);
  const polygons = shapes.filter(({ type }) => type === 'polygon');
  const lines = shapes
    .filter(({ type }) => type === 'line')
    .flatMap((line) => line.parts.map((part) => ({ ...line, parts: [part] })));
  const used = polygons.length > 0 ? polygons : lines;
  if (used.length === 0)
    throw new InputError(`"${overlay.name}" has no polygon; give an outline.`, parameter);
  const transform = await transformBetween(overlay.crs, crs);
  return used.map((shape, i) => {
    const name = nameOf(shape, i);
    const own = overlay.crs.kind === 'geographic' ? unwrapAll(shape.parts) : shape.parts;
    if (sameCrs(overlay.crs, crs)) return { name, rings: own };
    const rings = own.map((ring) => moveRun(subdivided(ring), transform));
    if (rings.some((ring) => ring.includes(NaN))) {
      throw new InputError(
        `"${name}" lies beyond the reach of the data's coordinate system.`,
        parameter,
      );
    }
    return { name, rings: crs.kind === 'geographic' ? unwrapAll(rings) : rings };
  });
}

/** A test of whether an x lies in any of the outlines, along the line at `y`. */
export function insideAlong(outlines: Outline[], crs: Crs, y: number): (x: number) => boolean {
  const spans = outlines.flatMap(({ rings }) => {
    const ends = polygonCrossings(rings, y);
    return ends.flatMap((from, i) => (i % 2 === 0 ? [[from, ends[i + 1]]] : []));
  });
  return (x) =>
    spans.some(([from, to]) => {
      const near = crs.kind === 'geographic' ? longitudeNear(x, (from + to) / 2) : x;
      return near >= from && near <= to;
    });
}
