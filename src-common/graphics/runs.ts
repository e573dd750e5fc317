/** Plane geometry on runs of x, y pairs. */
import type { Region } from '../data/lattice';
import type { Transform } from '../data/projection';

/** x, y pairs. */
export type Polyline = ArrayLike<number>;

export function mapRun(run: Polyline, transform: Transform): number[] {
  const mapped: number[] = [];
  for (let i = 0; i < run.length; i += 2) {
    const [x, y] = transform(run[i], run[i + 1]);
    if (Number.isFinite(x + y)) mapped.push(x, y);
  }
  return mapped;
}

export function runBounds(run: Polyline): Region {
  let [west, east, south, north] = [Infinity, -Infinity, Infinity, -Infinity];
  for (let i = 0; i < run.length; i += 2) {
    if (run[i] < west) west = run[i];
    if (run[i] > east) east = run[i];
    if (run[i + 1] < south) south = run[i + 1];
    if (run[i + 1] > north) north = run[i + 1];
  }
  return { west, east, south, north };
}

/** Anticlockwise from the south-west corner, and back to it. */
export function regionRing({ west, east, south, north }: Region): number[] {
  return [west, south, east, south, east, north, west, north, west, south];
}

export function runLength(run: Polyline): number {
  let length = 0;
  for (let i = 2; i < run.length; i += 2) {
    length += Math.sqrt((run[i] - run[i - 2]) ** 2 + (run[i + 1] - run[i - 1]) ** 2);
  }
  return length;
}

/** By the even-odd rule. */
export function ringHolds(ring: Polyline, x: number, y: number): boolean {
  let inside = false;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    if (ring[i + 1] > y === ring[j + 1] > y) continue;
    const share = (y - ring[i + 1]) / (ring[j + 1] - ring[i + 1]);
    if (x < ring[i] + share * (ring[j] - ring[i])) inside = !inside;
  }
  return inside;
}

/** Adds vertices until none is more than `step` from the next, so that a projection can bend it. */
export function densify(run: Polyline, step: number): number[] {
  const dense = [run[0], run[1]];
  for (let i = 2; i < run.length; i += 2) {
    const [dx, dy] = [run[i] - run[i - 2], run[i + 1] - run[i - 1]];
    const parts = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy)) / step);
    for (let k = parts - 1; k >= 0; k--) {
      dense.push(run[i] - (dx * k) / parts, run[i + 1] - (dy * k) / parts);
    }
  }
  return dense;
}

/** Drops the vertices that move the line by less than `tolerance` (Douglas and Peucker, 1973). */
export function simplify(run: Polyline, tolerance: number): number[] {
  if (run.length < 2) return [];
  const kept = [run[0], run[1]];
  const ends = [run.length - 2];
  for (let from = 0; ends.length > 0;) {
    const to = ends[ends.length - 1];
    const [dx, dy] = [run[to] - run[from], run[to + 1] - run[from + 1]];
    const squared = dx * dx + dy * dy || 1;
    let [farthest, greatest] = [-1, tolerance * tolerance];
    for (let i = from + 2; i < to; i += 2) {
      const x = run[i] - run[from];
      const y = run[i + 1] - run[from + 1];
      const along = Math.min(Math.max((x * dx + y * dy) / squared, 0), 1);
      const off = (x - along * dx) ** 2 + (y - along * dy) ** 2;
      if (off > greatest) [farthest, greatest] = [i, off];
    }
    if (farthest >= 0) ends.push(farthest);
    else {
      kept.push(run[to], run[to + 1]);
      from = to;
      ends.pop();
    }
  }
  return kept;
}

/** Each side of a region: the axis that it bounds, where, and on which side the region lies. */
function clipEdges({ west, east, south, north }: Region): [0 | 1, number, number][] {
  return [
    [0, west, 1],
    [0, east, -1],
    [1, south, 1],
    [1, north, -1],
  ];
}

/** The pieces of a line on the inner side of one edge. */
function cutAt(run: Polyline, [axis, edge, sign]: [0 | 1, number, number]): number[][] {
  const pieces: number[][] = [];
  let wasInside = false;
  for (let i = 0; i < run.length; i += 2) {
    const inside = sign * (run[i + axis] - edge) >= 0;
    if (inside && !wasInside) pieces.push([]);
    const piece = pieces[pieces.length - 1];
    if (i > 0 && inside !== wasInside) {
      const share = (edge - run[i - 2 + axis]) / (run[i + axis] - run[i - 2 + axis]);
      const other = run[i - 1 - axis] + share * (run[i + 1 - axis] - run[i - 1 - axis]);
      piece.push(axis ? other : edge, axis ? edge : other);
    }
    if (inside) piece.push(run[i], run[i + 1]);
    wasInside = inside;
  }
  return pieces;
}

/** The pieces of a line that lie in a region. */
export function clipLine(run: Polyline, region: Region): Polyline[] {
  return clipEdges(region)
    .reduce((runs, side) => runs.flatMap((each) => cutAt(each, side)), [run])
    .filter(({ length }) => length >= 4);
}

/** The part of a ring in a region, closed along its edges (Sutherland and Hodgman, 1974). */
export function clipRing(ring: Polyline, region: Region): Polyline[] {
  const closed = (run: number[]): number[] => run.concat(run.slice(0, 2));
  const clipped = clipEdges(region).reduce(
    (run, side) => closed(cutAt(run, side).flat()),
    closed(Array.from(ring)),
  );
  return clipped.length >= 8 ? [clipped] : [];
}

/** The pieces of a run in a region of degrees, wherever round the Earth it was written. */
export function clipRound(line: Polyline, region: Region, closed: boolean): Polyline[] {
  const { west, east, south, north } = runBounds(line);
  if (south > region.north || north < region.south) return [];
  const pieces: Polyline[][] = [];
  for (let turn = Math.ceil((region.west - east) / 360); west + 360 * turn <= region.east; turn++) {
    const shifted = mapRun(line, (x, y) => [x + 360 * turn, y]);
    pieces.push((closed ? clipRing : clipLine)(shifted, region));
  }
  return pieces.flat();
}
