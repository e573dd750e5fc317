import type { Grid } from '../../../src-common/data/grid';
import { type MagneticDirection, directionCosines } from '../../../src-common/data/inducing-field';
import { type DirectionalResponse, directionalFilter } from '../filters/directional-filter';
import { PEAK } from '../filters/vertical';

export interface PoleReduction {
  field: MagneticDirection;
  magnetisation: MagneticDirection;
  /** No wave is amplified by more than this. */
  maxGain: number;
}

/** Θ = θ(field) θ(magnetisation), with θ = down + i (east kx + north ky) / k (Blakely 1995, §12.3). */
function skew({ field, magnetisation }: PoleReduction): DirectionalResponse {
  const [f, m] = [field, magnetisation].map(directionCosines);
  return (east, north) => {
    const k = Math.sqrt(east ** 2 + north ** 2);
    const [a, b] = [(f[0] * east + f[1] * north) / k, (m[0] * east + m[1] * north) / k];
    return [f[2] * m[2] - a * b, a * m[2] + b * f[2]];
  };
}

/**
 * The gain 1/Θ, times |Θ|⁴ / (|Θ|⁴ + ε⁴). Near the equator Θ vanishes for whatever strikes along
 * the field, so those waves, which the data hardly hold, fade out instead of becoming stripes.
 */
function poleResponse(reduction: PoleReduction): DirectionalResponse {
  const [skewOf, damping] = [skew(reduction), (PEAK / reduction.maxGain) ** 4];
  return (east, north) => {
    const [re, im] = skewOf(east, north);
    const square = re ** 2 + im ** 2;
    const scale = ((1 + damping) * square) / (square ** 2 + damping);
    return [re * scale, -im * scale];
  };
}

/** The share of all strikes that come out at less than half their true size. */
export function lostStrikes(reduction: PoleReduction): number {
  const skewOf = skew(reduction);
  const sizes = Array.from({ length: 360 }, (_, i) =>
    Math.hypot(...skewOf(Math.sin((Math.PI * i) / 360), Math.cos((Math.PI * i) / 360))),
  );
  return sizes.filter((size) => size < PEAK / reduction.maxGain).length / sizes.length;
}

/** The total-field anomaly that the same rocks would give under a vertical field and magnetisation. */
export function reduceToPole(grid: Grid, reduction: PoleReduction): Float64Array {
  return directionalFilter({ grid, response: poleResponse(reduction), trendGain: 1 });
}

/** The field, in T m, whose downward derivative is the reduced one. It has no trend. */
export function integratedPoleField(grid: Grid, reduction: PoleReduction): Float64Array {
  const toPole = poleResponse(reduction);
  const response: DirectionalResponse = (east, north) => {
    const [[re, im], k] = [toPole(east, north), Math.hypot(east, north)];
    return [re / k, im / k];
  };
  return directionalFilter({ grid, response, trendGain: 0 });
}
