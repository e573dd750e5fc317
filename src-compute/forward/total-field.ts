/** Magnetic fields as gravity gradients, by Poisson's relation. */
import type { GradientComponent } from '../../src-common/data/component';
import { G } from '../../src-common/data/constants';
import {
  type EastNorthDown,
  type MagneticDirection,
  directionCosines,
} from '../../src-common/data/inducing-field';
import { MAGNETIC_CONSTANT } from '../../src-common/data/magnetisation';

/**
 * A body with a vertical magnetisation (A/m, downward) has a downward magnetic field, in tesla,
 * that equals the vertical gravity gradient, in s⁻², of this density. For an interface that is
 * eq. 3.29 of Liu (2015).
 */
export function equivalentDensity(magnetisation: number): number {
  return (MAGNETIC_CONSTANT * magnetisation) / G;
}

/** Outside the sources Laplace's equation gives `g_nn` from two of these. */
export const INDEPENDENT_GRADIENTS = ['g_ee', 'g_en', 'g_ez', 'g_nz', 'g_zz'] as const;

type Densities = Record<Exclude<GradientComponent, 'g_nn'>, number>;

/** The cosine of a right angle is rounded to less than this. */
const NIL = 1e-12;

/**
 * The total-field anomaly of 1 A/m along `magnetised` is the sum of each gradient of the same body
 * with its density here.
 */
export function totalFieldDensities(
  field: MagneticDirection,
  magnetised: MagneticDirection,
): Densities {
  const [[fe, fn, fz], [me, mn, mz]]: EastNorthDown[] = [field, magnetised].map(directionCosines);
  const density = (weight: number): number =>
    Math.abs(weight) < NIL ? 0 : equivalentDensity(weight);
  return {
    g_ee: density(fe * me - fn * mn),
    g_zz: density(fz * mz - fn * mn),
    g_en: density(fe * mn + fn * me),
    g_ez: density(fe * mz + fz * me),
    g_nz: density(fn * mz + fz * mn),
  };
}
