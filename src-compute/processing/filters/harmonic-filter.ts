import type { Lattice } from '../../../src-common/data/lattice';
import { analyse } from '../../numerics/harmonics/analysis';
import { scaleDegrees } from '../../numerics/harmonics/coefficients';
import { synthesise } from '../../numerics/harmonics/synthesis';

/**
 * Multiplies each spherical-harmonic degree of a global lattice by `gainOf(degree)`. Detail finer
 * than the last degree that the rows resolve is given that degree's gain.
 */
export function harmonicFilter(
  values: Float64Array,
  lattice: Lattice,
  gainOf: (degree: number) => number,
): Float64Array {
  const closed = { ...lattice, dx: 360 / lattice.nx };
  const maxDegree = Math.round(180 / lattice.dy) - 1;
  const finest = gainOf(maxDegree);
  const excess = scaleDegrees(analyse(values, closed, maxDegree), (n) => gainOf(n) - finest);
  return synthesise(excess, closed).map((value, i) => value + finest * values[i]);
}
