import { EARTH_RADIUS } from '../../../src-common/data/constants';
import type { Grid } from '../../../src-common/data/grid';
import type { Quantity } from '../../../src-common/data/units';
import type { Response } from './fourier-filter';
import { radialFilter } from './radial-filter';

/** Degree n of a field falls off as the radius to the power -(n + this); gravity's is 2. */
const FALL_OFF: Partial<Record<Quantity, number>> = { potential: 1, gradient: 3 };

/** The distance from the centre of the sphere to the grid; infinite on the plane. */
export function radiusOf(grid: Grid): number {
  return grid.crs.kind === 'geographic' ? EARTH_RADIUS + (grid.height ?? 0) : Infinity;
}

/** How fast each wavenumber grows downwards at the grid's height, per metre. */
function growthRate(grid: Grid): Response {
  if (grid.crs.kind !== 'geographic') return (k) => k;
  const [extra, radius] = [(FALL_OFF[grid.quantity] ?? 2) - 0.5, radiusOf(grid)];
  return (k) => (k * EARTH_RADIUS + extra) / radius;
}

/** The first or second derivative with depth, per metre: positive over excess mass. */
export function downwardDerivative(grid: Grid, order: 1 | 2): Float64Array {
  const [rate, curvature] = [growthRate(grid), 1 / radiusOf(grid)];
  return radialFilter(grid, order === 1 ? rate : (k) => rate(k) * (rate(k) + curvature));
}

/** The greatest value of g / (1 + g⁴). */
export const PEAK = 3 ** 0.75 / 4;

/** Going down by `drop` metres, the wavelength that is held to half of its true growth. */
export function halvedWavelength(drop: number, maxGain: number): number {
  return (2 * Math.PI * drop) / Math.log(maxGain / PEAK);
}

/**
 * The field `rise` metres higher; lower when negative. Going down, short wavelengths would grow
 * without bound, so the gain rolls off to zero after it peaks at about `maxGain`.
 */
export function continueField(grid: Grid, rise: number, maxGain: number): Grid {
  const [rate, radius] = [growthRate(grid), radiusOf(grid)];
  const path = Number.isFinite(radius) ? radius * Math.log1p(rise / radius) : rise;
  const brake = (PEAK / maxGain) ** 4;
  const values = radialFilter(grid, (k) => {
    const decay = Math.exp(-rate(k) * Math.abs(path));
    return rise >= 0 ? decay : ((1 + brake) * decay ** 3) / (decay ** 4 + brake);
  });
  return { ...grid, values, ...(grid.height !== undefined && { height: grid.height + rise }) };
}
