import { dot } from '../../numerics/dense';
import type { DataCovariance } from '../core/marginal-likelihood';
import type { BasinJacobian, BasinSimulation } from './simulation';

type Vector = Float64Array;

const DENSITIES = ['factor', 'compaction'] as const;

export interface DensityBias {
  simulation: BasinSimulation;
  jacobian: BasinJacobian;
  covariance: DataCovariance;
}

/**
 * The most probable model is biased where the marginal posterior is not, for it lacks the term
 * log det K. Denser fill holds its mass nearer the stations, where a smoother floor fits them, so
 * gravity pulls towards it without any evidence. For any linearised data, this gives the prior mean
 * that cancels that pull, so that the wells and the user's contrast alone decide the density.
 *
 * `leverage` is from `wellLeverage`. `share` scales the prior's variances, as in a damped step.
 */
export function unbiasedCentre(
  { simulation, jacobian, covariance }: DensityBias,
  leverage = [0, 0],
  share = 1,
): (linear: Vector) => Vector {
  const { unknowns } = simulation.model;
  const columns = DENSITIES.map((name) =>
    Float64Array.from(jacobian.rows, (row) => unknowns.part(row, name)[0]),
  );
  const tests = columns.map((column) =>
    covariance.solve(column.slice().fill(0, simulation.massCount)),
  );
  const pulls = (data: Vector): number[] => tests.map((test) => share * dot(test, data));
  const [[a, c], [b, d]] = columns.map(pulls);
  const determinant = (a - 1) * (d - 1) - b * c;
  return (linear) => {
    const [p, q] = pulls(linear).map((pull, k) => pull + share * leverage[k]);
    const shifts: Record<string, number> = {
      factor: p * (d - 1) - b * q,
      compaction: q * (a - 1) - c * p,
    };
    return unknowns.join((name) => (shifts[name] ?? 0) / determinant);
  };
}

/**
 * The wells' part in the slope of ½ log det K with each of the density's unknowns. Lighter fill
 * makes each well's thickness more uncertain in proportion, as far as it is the model's and not noise.
 */
export function wellLeverage(
  { simulation, jacobian, covariance }: DensityBias,
  predicted: Vector,
): number[] {
  const { variances } = covariance.leaveOneOut(predicted);
  const first = simulation.firstWell;
  return DENSITIES.map((name) =>
    predicted.slice(first, -1).reduce((sum, thickness, well) => {
      const i = first + well;
      const change = simulation.model.unknowns.part(jacobian.rows[i], name)[0];
      return sum + (1 - covariance.variances[i] / variances[i]) * (change / thickness || 0);
    }, 0),
  );
}
