import { EARTH_RADIUS, G } from '../../../src-common/data/constants';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type Coefficients,
  addCoefficients,
  scaleDegrees,
  zeroCoefficients,
} from '../../numerics/harmonics/coefficients';
import type { CellHarmonics } from './cells';

/** The series in the relief ends with a term this small against its first, at the highest degree. */
const TOLERANCE = 1e-8;

/** A tesseroid in each cell, of density `density + gradient z`. Depths z are below sea level. */
export interface Slab {
  top: Float64Array;
  bottom: Float64Array;
  density: Float64Array;
  gradient?: number;
}

/** ∫ρ uᵏ dz through each column for k below `count`, where 1 + u is the radius over that at `centre`. */
function momentsOf(slabs: Slab[], centre: number, count: number): Float64Array[] {
  const radius = EARTH_RADIUS - centre;
  const moments = Array.from({ length: count }, () => new Float64Array(slabs[0].top.length));
  for (const { top, bottom, density, gradient = 0 } of slabs) {
    for (let cell = 0; cell < top.length; cell++) {
      if (top[cell] === bottom[cell]) continue;
      const high = (centre - top[cell]) / radius,
        low = (centre - bottom[cell]) / radius,
        level = radius * (density[cell] + gradient * centre),
        slope = -radius * radius * gradient;
      for (let k = 0, a = high, b = low; k < count; k++) {
        const flat = (level * (a - b)) / (k + 1);
        a *= high;
        b *= low;
        moments[k][cell] += flat + (slope * (a - b)) / (k + 2);
      }
    }
  }
  return moments;
}

/**
 * The surface density, in kg/m² on the sphere at `depth`, whose outer field is that of the slabs:
 * ∫ρ (r/R)ⁿ⁺² dr for degree n, by the binomial series about the middle of their depths.
 */
export function equivalentLayer(slabs: Slab[], cells: CellHarmonics, depth: number): Coefficients {
  const spans = slabs.flatMap(({ top, bottom }) => [statisticsOf(top), statisticsOf(bottom)]);
  const shallowest = Math.min(...spans.map(({ min }) => min));
  const centre = (shallowest + Math.max(...spans.map(({ max }) => max))) / 2;
  const reach = ((cells.maxDegree + 2) * (centre - shallowest)) / (EARTH_RADIUS - centre);
  let count = 0;
  for (let term = 1; term > TOLERANCE; term *= reach / count) count++;
  const ratio = (EARTH_RADIUS - centre) / (EARTH_RADIUS - depth);
  const layer = zeroCoefficients(cells.maxDegree);
  let gains = new Float64Array(cells.maxDegree + 1).map((_, n) => ratio ** (n + 2));
  momentsOf(slabs, centre, count).forEach((moment, k) => {
    addCoefficients(
      layer,
      scaleDegrees(cells.analyse(moment), (n) => gains[n]),
    );
    gains = gains.map((gain, n) => (gain * (n + 2 - k)) / (k + 1));
  });
  return layer;
}

/**
 * The radial gradient ∂²V/∂r² at `height`, in s⁻², for 1 kg/m² of degree n on the sphere at
 * `depth`: Rossi et al. (2022), eq. 9, differentiated twice. It is positive over excess mass.
 */
export function gradientKernel(n: number, depth: number, height: number): number {
  const r = EARTH_RADIUS + height;
  const fall = ((EARTH_RADIUS - depth) / r) ** (n + 2);
  return (4 * Math.PI * G * (n + 1) * (n + 2) * fall) / ((2 * n + 1) * r);
}
