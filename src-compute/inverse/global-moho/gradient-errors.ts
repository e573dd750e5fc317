/** The errors of a gravity model's coefficients, as errors of its radial gradient. */
import { EARTH_RADIUS } from '../../../src-common/data/constants';
import type { Harmonics } from '../../../src-common/data/harmonics';
import {
  type Coefficients,
  scaleDegrees,
  zeroCoefficients,
} from '../../numerics/harmonics/coefficients';
import { isotropic } from './wiener';

/** The Earth's, in m³/s². */
const GM = 3.986004415e14;

/** What one unit of a coefficient of degree n adds to the radial gradient. */
function gradientGain(
  { gm, radius }: Pick<Harmonics, 'gm' | 'radius'>,
  n: number,
  height: number,
): number {
  const r = EARTH_RADIUS + height;
  return (gm / r ** 3) * (n + 1) * (n + 2) * (radius / r) ** n;
}

/** A model's stated errors, as those of its gradient at a height. */
export function gradientErrors(model: Harmonics, height: number): Coefficients {
  const { maxDegree, sigma = zeroCoefficients(maxDegree) } = model;
  return scaleDegrees({ ...sigma, maxDegree }, (n) => gradientGain(model, n, height));
}

/** A model of errors alone, the same in every degree, that add up to `noise` in the gradient. */
export function modelOfEvenErrors(
  name: string,
  maxDegree: number,
  noise: number,
  height: number,
): Harmonics {
  const scale = { gm: GM, radius: EARTH_RADIUS };
  const gains = new Float64Array(maxDegree + 1).map((_, n) => gradientGain(scale, n, height));
  const { c, s } = isotropic(gains.map(() => (noise / Math.hypot(...gains)) ** 2));
  return { kind: 'harmonics', name, ...scale, ...zeroCoefficients(maxDegree), sigma: { c, s } };
}
