import { DEGREE, EARTH_RADIUS } from '../../../../src-common/data/constants';
import { type Frame, cellCentres, cellSize } from '../../../../src-common/data/lattice';
import { statisticsOf } from '../../../../src-common/data/statistics';
import { cholesky, dot, solveCholesky } from '../../../numerics/dense';
import type { ControlPoint } from '../control';
import { blocksOf } from './blocks';

/** A smooth surface through scattered misfits. */
export interface Regional {
  /** The distance over which it stays alike, in metres. */
  length: number;
  /** In each cell. */
  values: Float64Array;
}

type Place = [number, number, number];

interface Knot {
  place: Place;
  value: number;
  /** The variance of its error, on any scale. */
  variance: number;
}

/** Fewer places than this cannot tell a smooth field from scatter; more are merged, to keep the cost down. */
const KNOTS = { least: 12, most: 450 };

/** The lengths tried, as shares of the model's longer side, and the ratios of scatter to smooth variance. */
const LENGTHS = [1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2];
const SCATTERS = [0.01, 0.1, 0.3, 1, 3];

/** A smooth field must be this much more likely than scatter alone, as twice the logarithm: 1 in 100 by chance. */
const EVIDENCE = 9.2;

function placeOn({ crs }: Frame, x: number, y: number): Place {
  if (crs.kind !== 'geographic') return [x, y, 0];
  const ring = EARTH_RADIUS * Math.cos(y * DEGREE);
  return [
    ring * Math.cos(x * DEGREE),
    ring * Math.sin(x * DEGREE),
    EARTH_RADIUS * Math.sin(y * DEGREE),
  ];
}

/** Matérn's correlation of order 3/2. */
function correlation(a: Place, b: Place, length: number): number {
  const apart =
    Math.sqrt(3 * ((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2)) / length;
  return (1 + apart) * Math.exp(-apart);
}

/** Points that share a cell are merged. Their errors are mostly shared too, so merging does not shrink them. */
function knotsOf(frame: Frame, points: ControlPoint[], misfits: Float64Array): Knot[] {
  let size = cellSize(frame).height;
  while (blocksOf(frame, points, size).length > KNOTS.most) size *= 1.2;
  const places = points.map(({ x, y }) => placeOn(frame, x, y));
  return blocksOf(frame, points, size).map((block) => {
    const total = block.reduce((sum, i) => sum + points[i].uncertainty ** -2, 0);
    const mean = (of: (i: number) => number): number =>
      block.reduce((sum, i) => sum + of(i) / points[i].uncertainty ** 2, 0) / total;
    const along = (axis: number): number => mean((i) => places[i][axis]);
    return {
      place: [along(0), along(1), along(2)],
      value: mean((i) => misfits[i]),
      variance: block.length / total,
    };
  });
}

/**
 * Kriges the misfits at control points, with the length and the scatter that make them most likely.
 * Undefined when they show no smooth part.
 */
export function regionalOf(
  frame: Frame,
  points: ControlPoint[],
  misfits: Float64Array,
): Regional | undefined {
  const knots = knotsOf(frame, points, misfits);
  const n = knots.length;
  if (n < KNOTS.least) return undefined;
  const values = Float64Array.from(knots, (knot) => knot.value);
  const usual = statisticsOf(knots.map((knot) => knot.variance)).mean;
  const solve = (
    shared: Float64Array,
    scatter: number,
  ): { weights: Float64Array; cost: number } => {
    const factor = shared.slice();
    knots.forEach((knot, i) => (factor[i * n + i] += (scatter * knot.variance) / usual));
    const weights = values.slice();
    if (!cholesky(factor, n)) return { weights, cost: Infinity };
    solveCholesky(factor, n, weights);
    const volume = knots.reduce((sum, _, i) => sum + 2 * Math.log(factor[i * n + i]), 0);
    return { weights, cost: n * Math.log(dot(weights, values)) + volume };
  };

  const { width, height } = cellSize(frame);
  const side = Math.max(frame.lattice.nx * width, frame.lattice.ny * height);
  const none = solve(new Float64Array(n * n), 1);
  let best = { ...none, cost: none.cost - EVIDENCE, length: 0 };
  for (const length of LENGTHS.map((share) => share * side)) {
    const shared = new Float64Array(n * n);
    knots.forEach(({ place }, i) => {
      for (let j = 0; j <= i; j++) shared[i * n + j] = correlation(place, knots[j].place, length);
    });
    for (const scatter of SCATTERS) {
      const fit = solve(shared, scatter);
      if (fit.cost < best.cost) best = { ...fit, length };
    }
  }
  const { length, weights } = best;
  if (!length) return undefined;
  const { x, y } = cellCentres(frame.lattice);
  const surface = x.map((east, cell) => {
    const place = placeOn(frame, east, y[cell]);
    return knots.reduce(
      (sum, knot, i) => sum + weights[i] * correlation(place, knot.place, length),
      0,
    );
  });
  return { length, values: surface };
}
