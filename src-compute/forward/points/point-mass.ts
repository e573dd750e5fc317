import { G } from '../../../src-common/data/constants';

/**
 * The downward attraction, or its modulus, of 1 kg at [easting, northing, height]; under a
 * profile, that of 1 kg/m at [distance, height].
 */
export function pointResponse(
  at: { x: Float64Array; y?: Float64Array; height: Float64Array },
  centre: number[],
  component: 'g_z' | 'g_modulus' = 'g_z',
): Float64Array {
  const { x, y, height } = at;
  const modulus = component === 'g_modulus';
  const out = new Float64Array(x.length);
  const [east, north, up] = [centre[0], centre[1], centre[centre.length - 1]];
  for (let i = 0; i < out.length; i++) {
    const dx = x[i] - east,
      dy = y ? y[i] - north : 0,
      dz = height[i] - up;
    const square = dx * dx + dy * dy + dz * dz || Infinity;
    const lever = modulus ? Math.sqrt(dx * dx + dy * dy + dz * dz) : dz;
    out[i] = y ? (G * lever) / (square * Math.sqrt(square)) : (2 * G * lever) / square;
  }
  return out;
}
