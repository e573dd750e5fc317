import { cellVolumes } from '../../../src-common/data/mesh-cells';
import type { MeshGeometry } from '../../forward/mesh/kernel';
import type { LinearOperator } from '../../numerics/linear-operator';
import { times } from '../../numerics/vectors';
import { type LinearProblem, diagonal } from '../core/linear-problem';
import { weightedRows } from '../core/simulation';
import { smoothCovariance } from '../core/smoothness';
import type { Rule } from '../core/weight-rules';
import { compact } from './compact';
import type { DensitySolution } from './solution';
import { focusing, smooth } from './tikhonov';

export interface DensitySettings {
  method: 'compact' | 'focusing' | 'smooth';
  rule: Rule;
  maxIterations: number;
  /** Of a smooth model: the derivative that is kept small, and the length over which it counts. */
  order: number;
  smoothing: number;
}

/** The cells' bounds and prior variances. */
export type CellPrior = Omit<LinearProblem, 'operator' | 'data'>;

/** The problem for data with these weights, each of whose weighted values has the deviation `noise`. */
export function densityProblem(
  cells: CellPrior,
  operator: LinearOperator,
  { values, weights }: { values: Float64Array; weights: Float64Array },
  noise: number,
): LinearProblem {
  const whitening = times(weights, 1 / noise);
  return { ...cells, operator: weightedRows(operator, whitening), data: times(values, whitening) };
}

export function solveDensity(
  problem: LinearProblem,
  geometry: MeshGeometry,
  settings: DensitySettings,
): DensitySolution {
  const { method, rule, maxIterations, order, smoothing } = settings;
  if (method !== 'smooth') return { compact, focusing }[method](problem, rule, maxIterations);
  if (order === 0) return smooth(problem, rule, maxIterations, diagonal(problem.variance));
  const { x, y, z } = geometry;
  const scale = times(problem.variance, cellVolumes(geometry)).map(Math.sqrt);
  const covariance = smoothCovariance(y ? [x, y, z] : [x, z], order, smoothing, scale);
  return smooth(problem, rule, maxIterations, covariance);
}
