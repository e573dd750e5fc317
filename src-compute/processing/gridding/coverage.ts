import { DEGREE, EARTH_RADIUS } from '../../../src-common/data/constants';
import type { Crs } from '../../../src-common/data/crs';
import { type Frame, cellSize } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import { quantilesOf } from '../../../src-common/data/statistics';
import { BoxTree } from '../../numerics/box-tree';
import { seededRandom } from '../../numerics/random';
import { inCells } from './points';
import { cloudOf } from './space';

const PROBES = 1000;

/** A larger survey is measured on a random sample of about this size, which is then its limit of detail. */
const MAX_MEASURED = 250_000;

/** Probes stray from a station by up to this share of the survey's size, or by a few stations if more. */
const STRAY = 0.03;

/** How far places inside a survey are from its stations, in metres. */
export interface Gaps {
  /** The median: half the distance between scattered stations, a quarter of that between lines. */
  usual: number;
  /** Exceeded at one place in twenty. */
  wide: number;
}

/** Distances between neighbours would mislead on a survey of lines, so this probes between them. */
export function measureGaps(points: Positions, crs: Crs): Gaps {
  const random = seededRandom(1);
  const kept = points.x.map(() => +(random.uniform() * points.x.length < MAX_MEASURED));
  const [x, y] = [points.x, points.y].map((axis) => axis.filter((_, i) => kept[i]));
  const tree = new BoxTree(cloudOf(crs, { x, y }));
  const { cloud, root } = tree;
  const size = Math.hypot(...root.high.map((high, axis) => high - root.low[axis]));
  const stray = size * Math.max(STRAY, 1 / Math.sqrt(x.length));
  const pick = (): number[] => {
    const point = Math.floor(random.uniform() * x.length);
    return cloud.map((axis) => axis[point]);
  };
  const distances = Array.from({ length: PROBES }, () => {
    // Heading for another station keeps the probe inside the survey.
    const [from, to] = [pick(), pick()];
    const length = Math.hypot(...to.map((end, axis) => end - from[axis]));
    const share = random.uniform() * Math.min(1, stray / length);
    let probe = from.map((start, axis) => start + share * (to[axis] - start));
    const radius = Math.hypot(...probe);
    if (crs.kind === 'geographic') probe = probe.map((part) => (part * EARTH_RADIUS) / radius);
    return length ? Math.sqrt(tree.nearest(probe, 1).squaredDistances[0]) : NaN;
  });
  const [usual, wide] = quantilesOf(distances, [0.5, 0.95]);
  return { usual, wide };
}

/** For a point and a row, how many columns either side lie within `distance`; NaN when none does. */
function reachOf(frame: Frame, distance: number): (pointRow: number, row: number) => number {
  const { y0, dx, dy } = frame.lattice;
  if (frame.crs.kind !== 'geographic') {
    return (pointRow, row) => Math.sqrt(distance ** 2 - ((row - pointRow) * dy) ** 2) / dx;
  }
  const haversine = (angle: number): number => Math.sin(angle / 2) ** 2;
  const whole = haversine(Math.min(Math.PI, distance / EARTH_RADIUS));
  const cosine = (row: number): number => Math.abs(Math.cos((y0 + row * dy) * DEGREE));
  return (pointRow, row) => {
    const rest =
      (whole - haversine((row - pointRow) * dy * DEGREE)) / (cosine(row) * cosine(pointRow));
    return (2 * Math.asin(Math.sqrt(Math.min(1, rest)))) / DEGREE / dx;
  };
}

/** Blanks, in place, the cells whose centres are more than `distance` metres from every point. */
export function blankFarFrom(
  points: Positions,
  frame: Frame,
  values: Float64Array,
  distance: number,
): void {
  const { nx, ny, dx } = frame.lattice;
  const { x, y } = inCells(points, frame);
  const [reach, rows] = [reachOf(frame, distance), distance / cellSize(frame).height];
  const turns = frame.crs.kind === 'geographic' ? [0, -360 / dx, 360 / dx] : [0];
  // For each cell, one past the last column of the longest covered run that starts there.
  const ends = new Int32Array(nx * ny);
  for (let i = 0; i < x.length; i++) {
    const top = Math.min(ny - 1, y[i] + rows);
    for (let row = Math.max(0, Math.ceil(y[i] - rows)); row <= top; row++) {
      const half = reach(y[i], row);
      for (const turn of turns) {
        const first = Math.max(0, Math.ceil(x[i] + turn - half));
        const end = Math.min(nx, Math.floor(x[i] + turn + half) + 1);
        if (first < end && ends[row * nx + first] < end) ends[row * nx + first] = end;
      }
    }
  }
  for (let row = 0; row < ny; row++) {
    for (let column = 0, end = 0; column < nx; column++) {
      end = Math.max(end, ends[row * nx + column]);
      if (column >= end) values[row * nx + column] = NaN;
    }
  }
}
