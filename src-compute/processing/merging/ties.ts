/** The differences between two sets of stations where they meet, and the level that these give. */
import { median, statisticsOf } from '../../../src-common/data/statistics';
import { BoxTree, type Cloud } from '../../numerics/box-tree';
import { cholesky, solveCholesky } from '../../numerics/dense';

/** All the stations of a merge. A set of them is a list of rows. */
export interface Stations {
  /** Cartesian metres at sea level. */
  cloud: Cloud;
  values: Float64Array;
  /** The part of each value that follows its height, and so cannot be interpolated. */
  relief: Float64Array;
  /** NaN where not known. */
  heights: Float64Array;
  /** As they are matched; empty where not known. */
  names: string[];
}

/** A standard deviation for each median absolute deviation, in a normal distribution. */
const MAD_TO_SIGMA = 1.4826;
/** A tie is an outlier beyond this many standard deviations. */
const OUTLIER = 3.5;
/** In SI: below what any meter resolves, and above the rounding of a change of unit. */
const ROUNDING = 1e-13;
/** Stations further apart in height, in metres, are not one: the one may have been flown. */
const SAME_HEIGHT = 50;
/** Namesakes are one station within this many metres, since old positions were read from maps. */
export const NAMESAKE_DISTANCE = 250;
/** Twice the terms of a quadratic surface. */
const NEIGHBOURS = 12;
/** An interpolated value may have this many times a station's variance; more is extrapolation. */
const MOST_LEVERAGE = 2;
/** More interpolated ties than this add time but no accuracy. */
const MOST_TIES = 4000;

const placeAt = ([x, y, z]: Cloud, row: number): number[] => [x[row], y[row], z[row]];

function everyNth<T>(items: T[], most: number): T[] {
  const step = Math.ceil(items.length / most);
  return items.filter((_, i) => i % step === 0);
}

/** Some of the stations, indexed by place. */
export class StationSet {
  readonly stations: Stations;
  readonly rows: number[];
  /** The usual distance to the nearest other place; Infinity for a single one. */
  readonly spacing: number;
  /** The rows with neighbours together, in which order searches find most of their boxes cached. */
  readonly byPlace: number[];
  private readonly tree: BoxTree;

  constructor(stations: Stations, rows: number[]) {
    this.stations = stations;
    this.rows = rows;
    const [x, y, z] = stations.cloud.map((axis) => Float64Array.from(rows, (row) => axis[row]));
    this.tree = new BoxTree([x, y, z]);
    this.byPlace = Array.from(this.tree.order, (index) => rows[index]);
    // The third nearest is seldom a repeat.
    const gaps = everyNth(rows, 1000).map((row) => this.near(row, 4).at(-1)?.distance || NaN);
    this.spacing = median(gaps) / 2 || Infinity;
  }

  /** The members nearest to any station, the nearest first. */
  near(row: number, count: number): { row: number; distance: number }[] {
    const { indices, squaredDistances } = this.tree.nearest(
      placeAt(this.stations.cloud, row),
      count,
    );
    return indices.map((index, i) => ({
      row: this.rows[index],
      distance: Math.sqrt(squaredDistances[i]),
    }));
  }

  /** The members that are the same station as `row`. */
  repeatsOf(row: number, tolerance: number): number[] {
    const { names, heights } = this.stations;
    const reach = Math.max(tolerance, Math.min(NAMESAKE_DISTANCE, this.spacing));
    let found = this.near(row, 2);
    while (
      found.length < Math.min(this.rows.length, 256) &&
      found[found.length - 1].distance <= reach
    ) {
      found = this.near(row, 4 * found.length);
    }
    return found
      .filter(
        (other) =>
          other.distance <= (names[row] && names[row] === names[other.row] ? reach : tolerance),
      )
      .map((other) => other.row)
      .filter((other) => !(Math.abs(heights[other] - heights[row]) > SAME_HEIGHT));
  }
}

/** Two horizontal directions at a place, which is on a sphere unless it lies in the plane z = 0. */
function horizontalAxes(stations: Stations, row: number, others: number[]): number[][] {
  const [x, y, z] = placeAt(stations.cloud, row);
  if (z === 0 && others.every((other) => stations.cloud[2][other] === 0))
    return [
      [1, 0, 0],
      [0, 1, 0],
    ];
  const [longitude, latitude] = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))];
  const [sin, cos] = [Math.sin(longitude), Math.cos(longitude)];
  return [
    [-sin, cos, 0],
    [-Math.sin(latitude) * cos, -Math.sin(latitude) * sin, Math.cos(latitude)],
  ];
}

/** The value at a station of the quadratic through the set's nearest members; NaN outside them. */
function interpolate(set: StationSet, row: number): number {
  const { stations } = set;
  const near = set.near(row, NEIGHBOURS);
  const terms = near.length < NEIGHBOURS ? 3 : 6;
  const [origin, radius] = [placeAt(stations.cloud, row), near[near.length - 1].distance];
  const axes = horizontalAxes(
    stations,
    row,
    near.map((other) => other.row),
  );
  const [normal, right] = [new Float64Array(terms * terms), new Float64Array(terms)];
  const smooth = (at: number): number => stations.values[at] - stations.relief[at];
  const level = smooth(near[0].row);
  for (const other of near) {
    const offset = placeAt(stations.cloud, other.row).map(
      (value, k) => (value - origin[k]) / radius,
    );
    const [u, v] = axes.map(
      (axis) => axis[0] * offset[0] + axis[1] * offset[1] + axis[2] * offset[2],
    );
    const basis = [1, u, v, u * u, u * v, v * v];
    for (let i = 0; i < terms; i++) {
      right[i] += basis[i] * (smooth(other.row) - level);
      for (let j = 0; j < terms; j++) normal[i * terms + j] += basis[i] * basis[j];
    }
  }
  // A little damping lets stations along one line serve a place on that line.
  for (let i = 1; i < terms; i++) normal[i * terms + i] += 1e-6;
  if (near.length < terms || !cholesky(normal, terms)) return NaN;
  const leverage = new Float64Array(terms).fill(1, 0, 1);
  solveCholesky(normal, terms, leverage);
  solveCholesky(normal, terms, right);
  return leverage[0] <= MOST_LEVERAGE ? level + right[0] + stations.relief[row] : NaN;
}

export interface Level {
  by: 'shared' | 'nearby';
  /** To be added to the survey. Its standard error is NaN from a single tie. */
  shift: number;
  error: number;
  /** The standard deviation of one tie. */
  scatter: number;
  /** The rows of the reference that were tied to, without outliers. */
  ties: number[];
}

/** The standard deviation about `centre` that outliers do not inflate. */
export function robustSpread(values: number[], centre: number): number {
  return MAD_TO_SIGMA * median(values.map((value) => Math.abs(value - centre)));
}

/** A difference, and the nearest station of the reference and of the survey. */
type Tie = { difference: number; reference: number; own: number };

/** The mean of the ties that lie near their median. */
function levelOf(by: Level['by'], all: Tie[]): Level | undefined {
  if (all.length === 0) return undefined;
  const differences = all.map(({ difference }) => difference);
  const centre = median(differences);
  // The spread of a few ties is often underestimated.
  const limit = OUTLIER * robustSpread(differences, centre) * (1 + 4 / all.length) + ROUNDING;
  const kept = all.filter(({ difference }) => Math.abs(difference - centre) <= limit);
  const { mean, standardDeviation, count } = statisticsOf(kept.map(({ difference }) => difference));
  const scatter = standardDeviation * Math.sqrt(count / (count - 1));
  // Ties that rest on the same stations share their errors.
  const distinct = (side: 'reference' | 'own'): number =>
    new Set(kept.map((tie) => tie[side])).size;
  const independent = Math.min(distinct('reference'), distinct('own'));
  const error = scatter * Math.sqrt((by === 'shared' ? 1 : 2) / independent);
  return { by, shift: mean, error, scatter, ties: kept.map(({ reference }) => reference) };
}

/** With this many shared stations, nearby ones are not needed. */
const ENOUGH_SHARED = 5;

/** The shift that brings a survey to a reference; undefined if they do not meet. */
export function levelBetween(
  reference: StationSet,
  survey: StationSet,
  tolerance: number,
): Level | undefined {
  const { values } = survey.stations;
  const shared = survey.byPlace.flatMap((own): Tie[] => {
    const same = reference.repeatsOf(own, tolerance).slice(0, 1);
    return same.map((row) => ({ difference: values[row] - values[own], reference: row, own }));
  });
  const exact = levelOf('shared', shared);
  if (shared.length >= ENOUGH_SHARED) return exact;
  // The denser of the two is interpolated to the stations of the other.
  const [dense, sparse] =
    survey.spacing < reference.spacing ? [survey, reference] : [reference, survey];
  const close = sparse.byPlace
    .map((row) => ({ row, nearest: dense.near(row, 1)[0] }))
    .filter(({ nearest }) => nearest.distance <= 2 * dense.spacing);
  const interpolated = everyNth(close, MOST_TIES).flatMap(({ row, nearest }): Tie[] => {
    const excess = interpolate(dense, row) - values[row];
    if (Number.isNaN(excess)) return [];
    return dense === reference
      ? [{ difference: excess, reference: nearest.row, own: row }]
      : [{ difference: -excess, reference: row, own: nearest.row }];
  });
  const nearby = interpolated.length >= 3 ? levelOf('nearby', interpolated) : undefined;
  if (!exact || !nearby) return exact ?? nearby;
  // A few shared stations are trusted while the nearby ones bear them out.
  const agrees = Math.abs(exact.shift - nearby.shift) <= OUTLIER * nearby.error;
  return agrees && exact.error < nearby.error ? exact : nearby;
}
