import { dot } from '../../numerics/dense';
import type { DataCovariance } from '../core/marginal-likelihood';
import type { BasinJacobian, BasinSimulation } from './simulation';

type Vector = Float64Array;

/**
 * Denser fill holds its mass nearer the stations, where a smoother floor fits the data, so the most
 * probable model is too dense. That pull is no evidence: in the marginal posterior, log det K
 * cancels it on average. For any linearised data, this gives the prior mean that cancels it here,
 * so that the wells and the user's contrast alone decide the density.
 */
export function unbiasedCentre(
  simulation: BasinSimulation,
  { rows }: BasinJacobian,
  covariance: DataCovariance,
): (linear: Vector) => Vector {
  const { unknowns } = simulation.model;
  const columns = (['factor', 'compaction'] as const).map((name) =>
    Float64Array.from(rows, (row) => unknowns.part(row, name)[0]),
  );
  const gravityCount = simulation.groups.starts.length - 1;
  const tests = columns.map((column) => covariance.solve(column.slice().fill(0, gravityCount)));
  const pulls = (data: Vector): number[] => tests.map((test) => dot(test, data));
  const [[a, c], [b, d]] = columns.map(pulls);
  const determinant = (a - 1) * (d - 1) - b * c;
  return (linear) => {
    const [p, q] = pulls(linear);
    const shifts: Record<string, number> = {
      factor: p * (d - 1) - b * q,
      compaction: q * (a - 1) - c * p,
    };
    return unknowns.join((name) => (shifts[name] ?? 0) / determinant);
  };
}
