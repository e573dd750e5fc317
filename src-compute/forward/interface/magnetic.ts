import { G } from '../../../src-common/data/constants';

/** μ₀ / 4π, in T m / A. */
const MAGNETIC_CONSTANT = 1e-7;

/**
 * By Poisson's relation, a body with a vertical magnetisation (A/m, downward) has a downward
 * magnetic field, in tesla, that equals the vertical gravity gradient, in s⁻², of this density.
 * For an interface that is eq. 3.29 of Liu (2015).
 */
export function equivalentDensity(magnetisation: number): number {
  return (MAGNETIC_CONSTANT * magnetisation) / G;
}
