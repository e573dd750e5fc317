import { conjugateGradients } from '../../numerics/krylov';
import { addTo, minus, plus, rms, times } from '../../numerics/vectors';
import type { Accuracy } from '../core/bounds';
import { type Product, VecchiaInverse, withLowRank } from '../core/vecchia';
import { FieldCovariance } from './convolution';
import type { ReadingCovariance } from './covariance';
import type { LinearisedSurvey } from './linearised';
import { Quadtree } from './ordering';
import type { Reading } from './reading';

/** A reading need not be met more closely than its error, or than this share of its field's size. */
const CLOSE_ENOUGH = 0.08;

/** The posterior mean of a linearised problem. */
export interface Estimate {
  /** K⁻¹ d, for each reading. */
  multipliers: Float64Array;
  /** Each field less its mean. A top includes its hidden relief. */
  departures: Float64Array[];
}

/** The fields' cells that readings see directly, as the entries of a sparse matrix. */
interface Taps {
  rows: number[];
  cells: number[];
  weights: number[];
}

/**
 * K = A C Aᵀ + R for the surveys' stations and then some depths: A takes the fields to the
 * readings, C is their prior and R the errors. Only its preconditioner is approximate.
 */
export class DataSystem {
  readonly readings: Reading[];
  readonly inverse: VecchiaInverse;
  private readonly fieldCovariance: FieldCovariance;
  private readonly taps: Taps[];
  private readonly precondition: Product;
  private readonly noise: Float64Array;

  constructor(
    private readonly covariance: ReadingCovariance,
    private readonly surveys: LinearisedSurvey[],
    depths: Reading[],
  ) {
    const { plane, fields, blocks } = covariance.prior;
    const readings = (this.readings = [...surveys.flatMap((each) => each.readings), ...depths]);
    this.fieldCovariance = new FieldCovariance(covariance.prior, covariance.processes);
    this.taps = fields.map((_, field) => {
      const taps: Taps = { rows: [], cells: [], weights: [] };
      const first = field < blocks.length ? readings.length - depths.length : 0;
      for (let row = first; row < readings.length; row++) {
        const gain = readings[row].gains[field];
        if (gain === 0) continue;
        const { cells, weights } = plane.corners(readings[row]);
        cells.forEach((cell, k) => {
          if (weights[k] === 0) return;
          taps.rows.push(row);
          taps.cells.push(cell);
          taps.weights.push(gain * weights[k]);
        });
      }
      return taps;
    });
    this.noise = Float64Array.from(readings, (each) => covariance.noise(each));
    this.inverse = new VecchiaInverse(
      readings.length,
      new Quadtree(readings, plane.extent).blocks(),
      (members) => covariance.withoutTrend(members.map((i) => readings[i])),
    );
    const trend = covariance.prior.trend.map((_, k) =>
      Float64Array.from(readings, (each) => each.trend[k]),
    );
    this.precondition = withLowRank((vector) => this.inverse.apply(vector), trend);
  }

  /** Solves K α = d until what is left of d is `tolerance` of the errors, in RMS. */
  solve({ tolerance, maxIterations }: Accuracy, start: Float64Array): Estimate {
    const values = Float64Array.from(this.readings, ({ value }) => value);
    const weights = this.noise.map(
      (variance, i) =>
        1 /
        Math.max(
          Math.sqrt(variance),
          CLOSE_ENOUGH * this.covariance.prior.fieldSize(this.readings[i]),
        ),
    );
    const { x } = conjugateGradients(
      {
        precondition: (residual, z, kz) => {
          z.set(this.precondition(residual));
          kz.set(this.apply(z));
        },
        done: (_, residual) => rms(times(residual, weights)) < tolerance,
        maxIterations,
      },
      minus(values, this.apply(start)),
    );
    const multipliers = plus(x, start);
    return {
      multipliers,
      departures: this.covariance.prior.withHidden(this.departures(multipliers)),
    };
  }

  private departures(multipliers: Float64Array): Float64Array[] {
    const sums = this.taps.map(({ rows, cells, weights }) => {
      const sum = new Float64Array(this.covariance.prior.plane.cellCount);
      for (let k = 0; k < rows.length; k++) sum[cells[k]] += weights[k] * multipliers[rows[k]];
      return sum;
    });
    let at = 0;
    for (const survey of this.surveys)
      survey.addTranspose(sums, multipliers.slice(at, (at += survey.readings.length)));
    return this.fieldCovariance.apply(sums);
  }

  private apply(multipliers: Float64Array): Float64Array {
    const fields = this.departures(multipliers);
    const out = times(multipliers, this.noise);
    let at = 0;
    for (const survey of this.surveys)
      addTo(out.subarray(at, (at += survey.readings.length)), survey.apply(fields));
    this.taps.forEach(({ rows, cells, weights }, field) => {
      const values = fields[field];
      for (let k = 0; k < rows.length; k++) out[rows[k]] += weights[k] * values[cells[k]];
    });
    return out;
  }
}
