/** Minimises Σ (value − a − trend t − amplitude cos(2πt − phase))², with t in years from 1 January. */
import { decimalYear } from '../../../src-common/data/calendar';
import { DEGREE } from '../../../src-common/data/constants';
import { statisticsOf } from '../../../src-common/data/statistics';
import { cholesky, dot, solveCholesky } from '../../numerics/dense';

export interface Cycle {
  /** In a year. */
  trend: number;
  amplitude: number;
  /** Of the maximum, in degrees of the year from 0 to 360. */
  phase: number;
}

const TERMS = 4;
const MIN_MONTHS = 6;

/** Months that fix the annual terms this many times worse than evenly spread ones do not show a cycle. */
const MAX_INFLATION = 4;

export class CycleFit {
  /** From the first month to the last. */
  readonly years: number;
  /** Each term at each time: 1, t, cos 2πt and sin 2πt. */
  private readonly basis: Float64Array[];
  /** Each coefficient is the product of its row with the values. */
  private readonly inverse: Float64Array[];
  /** Whether the months are enough, and spread well enough through the year. */
  readonly determined: boolean;

  constructor(times: number[]) {
    const years = Float64Array.from(times, decimalYear);
    const { mean, min, max } = statisticsOf(years);
    this.years = max - min;
    const basis = (this.basis = [
      years.map(() => 1),
      years.map((year) => year - mean),
      years.map((year) => Math.cos(2 * Math.PI * year)),
      years.map((year) => Math.sin(2 * Math.PI * year)),
    ]);
    const normal = Float64Array.from(
      basis.flatMap((row) => basis.map((column) => dot(row, column))),
    );
    const solvable = times.length >= MIN_MONTHS && cholesky(normal, TERMS);
    const columns = times.map((_, month) => Float64Array.from(basis, (term) => term[month]));
    if (solvable) for (const column of columns) solveCholesky(normal, TERMS, column);
    this.inverse = basis.map((_, term) => Float64Array.from(columns, (column) => column[term]));
    const best = 2 / times.length;
    this.determined =
      solvable && this.inverse.slice(2).every((row) => dot(row, row) < MAX_INFLATION ** 2 * best);
  }

  of(values: Float64Array): Cycle {
    const [, trend, cosine, sine] = this.inverse.map((row) => dot(row, values));
    const phase = (Math.atan2(sine, cosine) / DEGREE + 360) % 360;
    return { trend, amplitude: Math.hypot(cosine, sine), phase };
  }

  fitted(values: Float64Array): Float64Array {
    const coefficients = this.inverse.map((row) => dot(row, values));
    return values.map((_, month) =>
      this.basis.reduce((sum, term, k) => sum + coefficients[k] * term[month], 0),
    );
  }

  /** Standard errors, widened as for a first-order autoregression, since a wet month follows a wet month. */
  errors(values: Float64Array): Cycle {
    const residuals = this.fitted(values).map((fit, month) => values[month] - fit);
    const squares = dot(residuals, residuals);
    const lagged = Math.max(
      dot(residuals.subarray(1), residuals.subarray(0, -1)) / squares || 0,
      0,
    );
    const sigma = Math.sqrt(((squares / (values.length - TERMS)) * (1 + lagged)) / (1 - lagged));
    const { amplitude, phase } = this.of(values);
    const [, trend, cosine, sine] = this.inverse;
    const along = (degrees: number): number =>
      sigma *
      Math.hypot(
        ...cosine.map(
          (each, i) => each * Math.cos(degrees * DEGREE) + sine[i] * Math.sin(degrees * DEGREE),
        ),
      );
    return {
      trend: sigma * Math.hypot(...trend),
      amplitude: along(phase),
      phase: Math.min(along(phase + 90) / amplitude / DEGREE || 0, 180),
    };
  }
}
