import { dot } from '../../numerics/dense';
import type { LinearOperator } from '../../numerics/linear-operator';
import { times } from '../../numerics/vectors';
import { type Bounds, clip } from '../core/bounds';
import type { IndependentPrior } from '../core/linear-fit';
import type { DataMisfit } from '../core/misfit';
import { linear, sumOverBlocks } from '../core/simulation';
import { Unknowns } from '../core/unknowns';
import { type RegionalTerm, regionalOperator } from './regional';

/** What one property of the cells is found from. All its data sets are stacked in the one misfit. */
export interface MeshObjective {
  unknowns: Unknowns<'cells' | 'regional'>;
  misfit: DataMisfit;
  /** Its mean lies within the bounds. */
  prior: IndependentPrior;
}

/** A regional term is this many times freer than the mesh's broadest field, and so in effect undamped. */
const REGIONAL_FREEDOM = 10;

export function meshObjective(
  cells: Bounds & IndependentPrior,
  sensitivities: LinearOperator,
  { values, errors }: Pick<DataMisfit, 'values' | 'errors'>,
  terms: RegionalTerm[] = [],
): MeshObjective {
  const { lower, upper } = cells;
  const unknowns = new Unknowns({
    cells: { size: lower.length, lower, upper },
    regional: { size: terms.length },
  });
  const mean = clip(
    unknowns,
    unknowns.join((block) => (block === 'cells' ? cells.mean : 0)),
  );
  if (terms.length === 0) {
    const misfit = { simulation: linear(sensitivities), values, errors };
    return { unknowns, misfit, prior: { mean, variance: cells.variance } };
  }
  const simulation = sumOverBlocks(unknowns, {
    cells: linear(sensitivities),
    regional: linear(regionalOperator(terms, values.length)),
  });
  // The Rayleigh quotient of the whitened data is near the largest eigenvalue of the mesh's own.
  const weights = errors.map((error) => error ** -2);
  const pull = sensitivities.transpose(times(values, weights));
  const broadest = dot(pull, times(pull, cells.variance)) / dot(values, times(values, weights));
  const free = Float64Array.from(
    terms,
    (term) =>
      (REGIONAL_FREEDOM * broadest) /
      dot(term.values, times(term.values, weights.subarray(term.first))),
  );
  const variance = unknowns.join((block) => (block === 'cells' ? cells.variance : free));
  return { unknowns, misfit: { simulation, values, errors }, prior: { mean, variance } };
}
