import { quantilesOf } from '../../../../src-common/data/statistics';
import { dot } from '../../../numerics/dense';
import { symmetricEigen } from '../../../numerics/eigen';
import { gram, minus, norm, pickValues } from '../../../numerics/vectors';
import type { Inversion, Iterate } from '../problem';

/** The terms of Liu's (2015) theorem 4.1, in any one pair of norms. */
export interface BoundTerms {
  /** κ: one over the least singular value that is kept. */
  amplification: number;
  /** M: the Lipschitz constant of the Jacobian. */
  curvature: number;
  /** ε + β: the true model's misfit and the computed one's. */
  misfits: number;
  /** σ: the error in the part that is cut off. */
  unresolved: number;
}

export interface Bound {
  /** The left side of eq. 4.13. The bound holds only if this is below 1. */
  condition: number;
  /** Eq. 4.17; NaN when the condition fails. */
  bound: number;
}

export function liuBound({ amplification, curvature, misfits, unresolved }: BoundTerms): Bound {
  const load = 2 * misfits + curvature * unresolved ** 2;
  const condition = amplification ** 2 * curvature * load;
  // The same as (1 - √(1 - condition)) / κM, but sound when M is zero.
  const resolved = (amplification * load) / (1 + Math.sqrt(1 - condition));
  return { condition, bound: Math.hypot(unresolved, resolved) };
}

/** The cells of an area, and the stations within it. */
export interface Area {
  cells: Int32Array;
  stations: Int32Array;
}

/** Terms that only the true model could give are taken at this quantile of the bootstrap's samples. */
const LIKELY = 0.95;

/** The Jacobian's change with depth is measured over this many metres for each kilometre below the stations. */
const NUDGE = 1e-3;

/**
 * Liu's bound on the RMS error over an area, at the spectral cut-off that makes it least. `errors`
 * are samples of the model's error: they give σ, which the theorem takes as known, and the field
 * of the errors outside the area, which counts as noise.
 */
export function boundOver(
  problem: Inversion,
  { depths, predicted }: Iterate,
  { cells, stations }: Area,
  noise: number,
  errors: Float64Array[],
): Bound {
  const likely = (values: number[]): number => quantilesOf(values, [LIKELY])[0];
  const nudges = depths.map((depth) => NUDGE * Math.max(Math.abs(depth + problem.height), 1));
  const [here, below] = [depths, depths.map((depth, cell) => depth + nudges[cell])].map((at) =>
    problem.operator.linearise(at),
  );
  let curvature = 0;
  const columns = Array.from(cells, (cell) => {
    const unit = new Float64Array(depths.length);
    unit[cell] = 1;
    const column = pickValues(here.apply(unit), stations);
    curvature = Math.max(
      curvature,
      norm(minus(pickValues(below.apply(unit), stations), column)) / nudges[cell],
    );
    return column;
  });
  const outside = errors.map((error) => {
    const rest = error.slice();
    for (const cell of cells) rest[cell] = 0;
    return norm(pickValues(here.apply(rest), stations));
  });
  const misfits =
    noise * Math.sqrt(stations.length) +
    likely(outside) +
    norm(pickValues(minus(problem.observed, predicted), stations));

  const n = cells.length;
  const { values, vectors } = symmetricEigen(gram(columns), n);
  const inside = errors.map((error) => pickValues(error, cells));
  const left = inside.map((error) => dot(error, error));
  const bounds = Array.from(values, (value, rank) => {
    const vector = vectors.subarray(rank * n, (rank + 1) * n);
    inside.forEach((error, i) => (left[i] -= dot(error, vector) ** 2));
    const unresolved = Math.sqrt(Math.max(likely(left), 0));
    return liuBound({ amplification: 1 / Math.sqrt(value), curvature, misfits, unresolved });
  });
  const best = bounds.reduce((least, each) => (each.bound < least.bound ? each : least));
  return { ...best, bound: best.bound / Math.sqrt(n) };
}
