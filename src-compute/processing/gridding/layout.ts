/** Checks of how a survey's stations lie, before they are gridded. */
import type { Crs } from '../../../src-common/data/crs';
import type { Positions } from '../../../src-common/data/projection';
import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import { cloudOf } from './space';

/** A stray lies this many times further from the middle than the rest of the survey reaches. */
const STRAY_FACTOR = 5;

/** More stations than this share are a second survey, not mistakes. */
const MAX_STRAY_SHARE = 0.1;

/** Of fewer stations than this, none can be called a stray. */
const MIN_STATIONS = 10;

/** The stations that lie far from all the rest, as one at 0, 0 does. */
export function findStrays(points: Positions, crs: Crs): number[] {
  const count = points.x.length;
  if (count < MIN_STATIONS) return [];
  const [x, y, z] = cloudOf(crs, points).map((axis) => {
    const [middle] = quantilesOf(axis, [0.5]);
    return axis.map((value) => value - middle);
  });
  const radii = x.map((east, i) => Math.hypot(east, y[i], z[i]));
  const sorted = radii.toSorted();
  const last = sorted.findIndex(
    (radius, i) =>
      i + 1 >= (1 - MAX_STRAY_SHARE) * count && radius > 0 && sorted[i + 1] > STRAY_FACTOR * radius,
  );
  return last < 0 ? [] : [...radii.keys()].filter((i) => radii[i] > sorted[last]);
}

/** Stations that spread across by less than this share of their spread along are a line. */
const LINE_WIDTH = 0.005;

/** Whether the points lie along one straight line, and so say nothing of the field across it. */
export function liesOnLine(points: Positions, crs: Crs): boolean {
  // Near a pole a straight line is no line in degrees, so it is seen from above the pole.
  const polar = crs.kind === 'geographic' && points.y.every((latitude) => Math.abs(latitude) > 80);
  const [x, y] = polar ? cloudOf(crs, points) : [points.x, points.y];
  const [p, q] = [x, y].map(statisticsOf);
  const covariance = statisticsOf(x.map((east, i) => (east - p.mean) * (y[i] - q.mean))).mean;
  const [a, b] = [p.standardDeviation ** 2, q.standardDeviation ** 2];
  const gap = Math.hypot(a - b, 2 * covariance);
  return a + b - gap < LINE_WIDTH ** 2 * (a + b + gap);
}
