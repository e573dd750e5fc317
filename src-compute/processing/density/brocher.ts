/** Brocher (2005), Bull. Seism. Soc. Am. 95, 2081-2092. Velocities in m/s, densities in kg/m³. */
import { VELOCITY_RANGES, densityFromVelocity } from '../../../src-common/data/velocity';

export type Wave = 'p' | 's';

/** The velocities for which the relations were fitted. */
export const FITTED_VELOCITIES: Record<Wave, { min: number; max: number }> = {
  p: VELOCITY_RANGES['nafe-drake'],
  s: { min: 0, max: 4500 },
};

function polynomial(coefficients: number[], x: number): number {
  return coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);
}

/** Eq. 1, the Nafe-Drake curve, after eq. 9 for shear waves. */
export function brocherDensity(velocity: number, wave: Wave): number {
  const given = velocity / 1000;
  const vp = wave === 'p' ? given : polynomial([0.9409, 2.0947, -0.8206, 0.2683, -0.0251], given);
  return densityFromVelocity(1000 * vp, 'nafe-drake');
}
