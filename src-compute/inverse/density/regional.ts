/** A regional field beside the mesh: a polynomial of its own in each channel of the data. */
import { statisticsOf } from '../../../src-common/data/statistics';
import { dot } from '../../numerics/dense';
import type { LinearOperator } from '../../numerics/linear-operator';
import { addTo } from '../../numerics/vectors';
import type { Places } from '../core/observations';

/** One term of a polynomial, at the data from `first` on. */
export interface RegionalTerm {
  first: number;
  values: Float64Array;
}

/** From -1 to 1 over the survey. */
function scaled(values: Float64Array): Float64Array {
  const { min, max } = statisticsOf(values);
  return values.map((value) => (max > min ? (2 * value - min - max) / (max - min) : 0));
}

/** The terms for channels that lie end to end. A degree of -1 is no field. */
export function regionalTerms(channels: { stations: Places; degree: number }[]): RegionalTerm[] {
  const terms: RegionalTerm[] = [];
  let first = 0;
  for (const { stations, degree } of channels) {
    const [x, y] = [stations.x, stations.y ?? stations.x.map(() => 0)].map(scaled);
    for (let i = 0; i <= degree; i++) {
      for (let j = 0; i + j <= degree; j++) {
        const values = x.map((east, station) => east ** i * y[station] ** j);
        if (values.some(Boolean)) terms.push({ first, values });
      }
    }
    first += x.length;
  }
  return terms;
}

/** From the terms' coefficients to all `count` data. */
export function regionalOperator(terms: RegionalTerm[], count: number): LinearOperator {
  return {
    apply(coefficients) {
      const field = new Float64Array(count);
      terms.forEach(({ first, values }, k) =>
        addTo(field.subarray(first, first + values.length), values, coefficients[k]),
      );
      return field;
    },
    transpose: (data) =>
      Float64Array.from(terms, ({ first, values }) => dot(values, data.subarray(first))),
  };
}
