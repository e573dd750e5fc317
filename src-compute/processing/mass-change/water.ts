import { G } from '../../../src-common/data/constants';
import type { Harmonics } from '../../../src-common/data/harmonics';
import { type Coefficients, scaleDegrees } from '../../numerics/harmonics/coefficients';

export const WATER_DENSITY = 1000;

/**
 * Elastic load Love numbers k′ of PREM by degree, from table 1 of Wahr, Molenaar and Bryan (1998).
 * Degree 1 is for the centre of figure, at the value that goes with GRACE's geocentre series.
 */
const LOVE_DEGREES = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 30, 40, 50, 70, 100, 150, 200];
const LOVE_NUMBERS = [
  0, 0.021, -0.303, -0.194, -0.132, -0.104, -0.089, -0.081, -0.076, -0.072, -0.069, -0.064, -0.058,
  -0.051, -0.04, -0.033, -0.027, -0.02, -0.014, -0.01, -0.007,
];

/** Linear between the table's degrees, and falling as 1/n beyond them. */
function loveNumber(degree: number): number {
  const i = LOVE_DEGREES.findLastIndex((each) => each <= degree);
  if (i === LOVE_DEGREES.length - 1) return (LOVE_NUMBERS[i] * LOVE_DEGREES[i]) / degree;
  const share = (degree - LOVE_DEGREES[i]) / (LOVE_DEGREES[i + 1] - LOVE_DEGREES[i]);
  return LOVE_NUMBERS[i] + share * (LOVE_NUMBERS[i + 1] - LOVE_NUMBERS[i]);
}

/** Metres of water for a unit coefficient of the potential; the Earth yields under the load. */
export function waterPerPotential(
  { gm, radius }: Pick<Harmonics, 'gm' | 'radius'>,
  degree: number,
): number {
  const surfaceDensity = gm / G / (4 * Math.PI * radius ** 2);
  return ((surfaceDensity / WATER_DENSITY) * (2 * degree + 1)) / (1 + loveNumber(degree));
}

/** The height, in metres, of the thin layer of water that would cause a change of potential. */
export function waterHeight(change: Harmonics): Coefficients {
  return scaleDegrees(change, (degree) => waterPerPotential(change, degree));
}
