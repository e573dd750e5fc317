import { DEGREE, METRES_PER_DEGREE } from '../../../src-common/data/constants';
import type { Positions } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, columnsOf } from '../../../src-common/data/table';
import { dot } from '../../numerics/dense';
import { minus, plus, times } from '../../numerics/vectors';
import { fitTrend, trendPlaces } from '../filters/trend';

/**
 * Values at the stations, less their regional trends. The Bouguer anomaly for a trial density is
 * `anomaly - density * effect`.
 */
export interface Relation {
  /** The anomaly for rock of no density. */
  anomaly: Float64Array;
  /** The attraction of the topography for each kg/m³. */
  effect: Float64Array;
  height: Float64Array;
}

/** The survey is cut into this many blocks along its longer side, and in proportion across. */
const BLOCKS = 6;

/** Positions in metres, near enough for a trend and a profile. A traverse may give distance alone. */
export function flatPositions(stations: Table): Positions {
  const distance = columnsOf(stations, 'distance').at(0)?.values;
  if (distance) return { x: distance, y: distance.map(() => 0) };
  const { x, y } = trendPlaces(stations);
  if (stations.crs.kind !== 'geographic') return { x, y };
  const across = METRES_PER_DEGREE * Math.cos(statisticsOf(y).mean * DEGREE);
  return { x: times(x, across), y: times(y, METRES_PER_DEGREE) };
}

export function detrend(
  { anomaly, effect, height }: Relation,
  points: Positions,
  degree: number,
): Relation {
  const rest = (values: Float64Array): Float64Array =>
    minus(values, fitTrend(points, values, degree));
  return { anomaly: rest(anomaly), effect: rest(effect), height: rest(height) };
}

export function bouguerFor({ anomaly, effect }: Relation, density: number): Float64Array {
  return plus(anomaly, effect, -density);
}

/** Pearson's correlation of the Bouguer anomaly with height. */
export function correlationFor(relation: Relation, density: number): number {
  const [bouguer, { height }] = [bouguerFor(relation, density), relation];
  return dot(bouguer, height) / Math.sqrt(dot(bouguer, bouguer) * dot(height, height)) || 0;
}

function blocksOf({ x, y }: Positions): Float64Array {
  const [west, south] = [statisticsOf(x).min, statisticsOf(y).min];
  const side = x.reduce((most, east, i) => Math.max(most, east - west, y[i] - south), 0);
  const along = (offset: number): number =>
    Math.min(BLOCKS - 1, Math.floor((BLOCKS * offset) / side) || 0);
  return x.map((east, i) => along(east - west) * BLOCKS + along(y[i] - south));
}

/**
 * The density that leaves the anomaly uncorrelated with height, and its standard error.
 * Geology makes neighbours err alike, so the error is the larger of that for independent stations
 * and that for independent blocks of them. `points` are in metres; the trend used `terms` terms.
 */
export function bestDensity(
  relation: Relation,
  points: Positions,
  terms: number,
): { density: number; uncertainty: number } {
  const { anomaly, effect, height } = relation;
  const leverage = dot(effect, height);
  const density = dot(anomaly, height) / leverage;
  const residual = bouguerFor(relation, density);
  const byStation = (dot(residual, residual) / (height.length - terms - 1)) * dot(height, height);
  const sums = new Map<number, number>();
  blocksOf(points).forEach((block, i) => {
    sums.set(block, (sums.get(block) ?? 0) + residual[i] * height[i]);
  });
  const scores = Float64Array.from(sums.values());
  const byBlock = (dot(scores, scores) * sums.size) / Math.max(1, sums.size - 1);
  return { density, uncertainty: Math.sqrt(Math.max(byStation, byBlock)) / Math.abs(leverage) };
}

/**
 * The stations near the survey's long axis through its centre, in order, with their distances
 * along it. The corridor is about one station spacing to each side, and holds a whole traverse.
 */
export function mainProfile({ x, y }: Positions): { row: number; distance: number }[] {
  const centred = (values: Float64Array): Float64Array => {
    const { mean } = statisticsOf(values);
    return values.map((value) => value - mean);
  };
  const [east, north] = [centred(x), centred(y)];
  const angle = Math.atan2(2 * dot(east, north), dot(east, east) - dot(north, north)) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const rows = Array.from(east, (e, row) => ({
    row,
    distance: e * cos + north[row] * sin,
    offset: Math.abs(north[row] * cos - e * sin),
  })).sort((a, b) => a.distance - b.distance);
  const length = rows[rows.length - 1].distance - rows[0].distance;
  const nearest = rows.reduce((least, { offset }) => Math.min(least, offset), Infinity);
  const near = rows.filter(({ offset }) => offset <= nearest + length / (2 * Math.sqrt(x.length)));
  return near.map(({ row, distance }) => ({ row, distance: distance - near[0].distance }));
}
