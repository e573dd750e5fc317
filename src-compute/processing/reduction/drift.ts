import { dot, solveCholesky } from '../../numerics/dense';
import { type MeterTerms, type Row, type Visit, MeterModel, byNumber } from './meter-model';

export interface Adjustment {
  /** By station. `uncertainty` is the standard error, and NaN where nothing measures it. */
  gravity: Float64Array;
  uncertainty(): Float64Array;
  /** By station: whether a chain of shared stations joins it to a fixed one. */
  tied: boolean[];
  /** What the meter reads, less true gravity, at a time in a visit's segment. */
  meterZero(visit: Visit, time: number): number;
  /** The part of that by which a flexible drift leaves a straight line. */
  bend(visit: Visit): number;
  /** What the meter's scale adds to a visit's readings. */
  scaleError(visit: Visit): number;
  /** A meter reads `1 + excess` times a difference; times `repeatability`, `sensitivity` is its error. */
  scales: { meter: number; excess: number; sensitivity: number }[];
  /** By loop: the mean drift in m/s² per second, and the degree that its repeats support. */
  drifts: { rate: number; degree: number }[];
  /** The standard deviation of one visit, from the repeats to spare; NaN if there are none. */
  repeatability: number;
  spare: number;
  /** −2 log of the restricted likelihood, less a constant. It compares flexibilities. */
  deviance: number;
  network: Network;
}

export interface Network extends MeterTerms {
  /** The gravity of at least one station. */
  fixed: Map<number, number>;
  /** How many visits each of those values is worth; Infinity holds it. */
  weights: Map<number, number>;
}

/**
 * Time runs from 0 to 1 over a loop. Below this pivot the repeats span under a twentieth of it,
 * and a drift fitted to them would mostly magnify their noise.
 */
const LEAST_DRIFT_PIVOT = 0.05 ** 2 / 2;
const LEAST_ZERO_PIVOT = 1e-8;

/**
 * Cholesky's factor, in place, with the unknowns that earlier ones leave undetermined held at
 * zero. Gives 1 for each unknown that is free. Zeros come first, so they win over drift.
 */
function factorHolding(matrix: Float64Array, n: number, zeros: number): Float64Array {
  const free = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    const row = matrix.subarray(i * n, i * n + i);
    for (let j = 0; j < i; j++) {
      const known = dot(matrix.subarray(j * n, j * n + j), row);
      row[j] = (free[j] * (row[j] - known)) / matrix[j * n + j];
    }
    const pivot = matrix[i * n + i] - dot(row, row);
    free[i] = Number(pivot > (i < zeros ? LEAST_ZERO_PIVOT : LEAST_DRIFT_PIVOT));
    if (!free[i]) row.fill(0);
    matrix[i * n + i] = free[i] ? Math.sqrt(pivot) : 1;
  }
  return free;
}

function tiedStations(visits: Visit[], fixed: Map<number, number>): Set<number> {
  const [stations, segments] = [new Set(fixed.keys()), new Set<number>()];
  for (let before = -1; before < stations.size + segments.size;) {
    before = stations.size + segments.size;
    for (const { station, segment } of visits) {
      if (stations.has(station)) segments.add(segment);
      if (segments.has(segment)) stations.add(station);
    }
  }
  return stations;
}

const meanOf = (visits: Visit[], value: (visit: Visit) => number): number =>
  visits.reduce((sum, visit) => sum + value(visit), 0) / visits.length;

const times = (row: Row, vector: Float64Array): number =>
  row.reduce((sum, [at, value]) => sum + value * vector[at], 0);

/**
 * Minimises Σ(reading − gravity − zero − drift − scale error)² over the visits, which weigh alike,
 * plus Σ weight (gravity − given)² over the bases and Σ bend². `visits` are in the order of their segments, and
 * stations count from 0. Stations are eliminated from the normal equations, so the work grows with
 * the days alone.
 */
export function adjustVisits(visits: Visit[], network: Network): Adjustment {
  const { fixed, weights, scaled } = network;
  const model = new MeterModel(visits, network);
  const n = model.size;
  const byStation = byNumber(visits, ({ station }) => station);
  // How far a station's gravity follows its visits, and not its given value.
  const shares = byStation.map(
    ({ length }, station) => length / (length + (weights.get(station) ?? 0)),
  );
  const blend = (station: number, seen: number, offset = 0): number =>
    shares[station] * seen + (1 - shares[station]) * ((fixed.get(station) ?? 0) + offset);
  // Zeros are counted from that at the first fixed visit, which a segment with no tie then keeps.
  const first = visits.find(({ station }) => fixed.has(station)) ?? visits[0];
  const origin = first.value - (fixed.get(first.station) ?? 0);
  const [normal, right] = [new Float64Array(n * n), new Float64Array(n)];
  const add = (row: Row, value: number, weight: number): void => {
    for (const [i, a] of row) {
      right[i] += weight * a * value;
      for (const [j, b] of row) normal[i * n + j] += weight * a * b;
    }
  };
  byStation.forEach((own, station) => {
    const level = blend(
      station,
      meanOf(own, ({ value }) => value),
      origin,
    );
    for (const visit of own) add(model.row(visit), visit.value - level, 1);
    add(model.meanRow(own), 0, -own.length * shares[station]);
  });
  for (let at = model.bends[0]; at < model.bends[1]; at++) normal[at * n + at] += 1;
  const free = factorHolding(normal, n, model.zeros);
  const solve = (vector: Float64Array): Float64Array => {
    const solution = vector.map((value, i) => value * free[i]);
    solveCholesky(normal, n, solution);
    return solution;
  };
  const variance = (row: Row): number => {
    const dense = new Float64Array(n);
    for (const [at, value] of row) dense[at] = value;
    return times(row, solve(dense));
  };
  const unknowns = solve(right);
  const corrected = (visit: Visit): number =>
    visit.value - origin - times(model.row(visit), unknowns);
  const gravity = Float64Array.from(byStation, (own, i) => blend(i, meanOf(own, corrected)));

  const bends = unknowns.subarray(...model.bends);
  const spare = visits.length - (byStation.length - fixed.size) - dot(free, free) + bends.length;
  let squares = visits.reduce(
    (sum, v) => sum + (corrected(v) - gravity[v.station]) ** 2,
    dot(bends, bends),
  );
  for (const [station, weight] of weights) {
    if (weight < Infinity) squares += weight * (gravity[station] - (fixed.get(station) ?? 0)) ** 2;
  }
  const repeatability = spare > 0 ? Math.sqrt(squares / spare) : NaN;
  const tied = tiedStations(visits, fixed);
  const errorOf = (own: Visit[], station: number): number => {
    const share = shares[station];
    if (!tied.has(station)) return NaN;
    return (
      share &&
      repeatability * Math.sqrt(share / own.length + share ** 2 * variance(model.meanRow(own)))
    );
  };
  const drifts = model.loops.map(({ duration }, loop) => ({
    rate: times(model.driftRow(loop, 1), unknowns) / duration,
    degree: model.driftTerms(loop).reduce((sum, at) => sum + free[at], 0),
  }));
  const scales = (scaled?.meters ?? []).flatMap((meter, index) => {
    const at = model.scaleTerm(index);
    const sensitivity = Math.sqrt(variance([[at, 1]])) / model.range;
    return free[at] ? { meter, excess: unknowns[at] / model.range, sensitivity } : [];
  });
  return {
    gravity,
    uncertainty: () => Float64Array.from(byStation, errorOf),
    tied: byStation.map((_, station) => tied.has(station)),
    meterZero: (visit, time) => origin + times(model.zeroRow(visit, time), unknowns),
    bend: (visit) => times(model.bendRow(visit, visit.time), unknowns),
    scaleError: (visit) => times(model.scaleRow(visit), unknowns),
    scales,
    drifts,
    repeatability,
    spare,
    deviance: free.reduce(
      (sum, _, i) => sum + 2 * Math.log(normal[i * n + i]),
      spare * Math.log(squares),
    ),
    network,
  };
}

/** The gravity that a reading of a visit gives. */
export function correctedValue(
  fit: Adjustment,
  visit: Visit,
  { time, value }: Pick<Visit, 'time' | 'value'>,
): number {
  return value - fit.meterZero(visit, time) - fit.scaleError(visit);
}
