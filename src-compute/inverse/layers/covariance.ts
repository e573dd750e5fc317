import { dot } from '../../numerics/dense';
import { gram, plus } from '../../numerics/vectors';
import { type Hyperparameters, componentWeight } from '../core/marginal-likelihood';
import { type Process, processCovariance } from './bands';
import type { LayersPrior } from './prior';
import type { Reading } from './reading';

/** Scatter in one set of readings beyond their stated errors. */
export interface Nugget {
  variance: number;
  loadings: Record<string, number>;
}

/** The covariance of readings under some hyperparameters. */
export class ReadingCovariance {
  readonly processes: Process[];
  private readonly scatters: Map<string, number>;

  constructor(
    readonly prior: LayersPrior,
    readonly nuggets: Map<string, Nugget>,
    readonly hyperparameters: Hyperparameters,
  ) {
    this.processes = prior.scaled(hyperparameters);
    this.scatters = new Map(
      [...nuggets].map(([set, { variance, loadings }]) => [
        set,
        variance * componentWeight(loadings, hyperparameters),
      ]),
    );
  }

  scatter(set: string): number {
    return this.scatters.get(set) ?? 0;
  }

  /** The variance of a reading's own error. */
  noise({ set, variance }: Reading): number {
    return variance + this.scatter(set);
  }

  /** The lower triangle, in a square matrix, with the errors but not the trend. */
  withoutTrend(readings: Reading[]): Float64Array {
    const n = readings.length;
    const matrix = processCovariance(this.processes, this.prior.strike, readings);
    // Rounding must not undo a small variance beside a broad prior.
    readings.forEach(
      (each, i) => (matrix[i * n + i] += this.noise(each) + 1e-10 * matrix[i * n + i]),
    );
    return matrix;
  }

  /** The same with the trend. */
  among(readings: Reading[]): Float64Array {
    return plus(
      this.withoutTrend(readings),
      gram(readings.map(({ trend }) => Float64Array.from(trend))),
    );
  }

  /** By rows, without errors. */
  between(rows: Reading[], columns: Reading[]): Float64Array {
    const matrix = processCovariance(this.processes, this.prior.strike, rows, columns);
    const trends = columns.map(({ trend }) => Float64Array.from(trend));
    rows.forEach(({ trend }, i) => {
      const own = Float64Array.from(trend);
      trends.forEach((other, j) => (matrix[i * columns.length + j] += dot(own, other)));
    });
    return matrix;
  }
}
