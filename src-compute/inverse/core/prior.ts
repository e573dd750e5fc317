import { times } from '../../numerics/vectors';
import type { Unknowns } from './unknowns';

/** What is expected of a model: the penalty (m − mean)ᵀ C⁻¹ (m − mean). */
export interface Prior {
  mean: Float64Array;
  /** C⁻¹ v. */
  precision(vector: Float64Array): Float64Array;
  /** C v, or an approximation to it: it only preconditions. */
  covariance(vector: Float64Array): Float64Array;
}

/** Unknowns that scatter independently about their means, with these standard deviations. */
export function independentPrior(mean: Float64Array, deviations: Float64Array | number): Prior {
  const variances = mean.map(
    (_, i) => (typeof deviations === 'number' ? deviations : deviations[i]) ** 2,
  );
  return {
    mean,
    precision: (vector) => vector.map((value, i) => value / variances[i]),
    covariance: (vector) => times(vector, variances),
  };
}

/** The prior of a whole model, from one for each of its blocks. */
export function blockPrior<Name extends string>(
  unknowns: Unknowns<Name>,
  priors: Record<Name, Prior>,
): Prior {
  const each = (product: 'precision' | 'covariance', vector: Float64Array): Float64Array =>
    unknowns.join((name) => priors[name][product](unknowns.part(vector, name)));
  return {
    mean: unknowns.join((name) => priors[name].mean),
    precision: (vector) => each('precision', vector),
    covariance: (vector) => each('covariance', vector),
  };
}
