import { meshSize } from '../../../src-common/data/mesh';
import type { MeshGeometry } from '../../forward/mesh/kernel';

/** Each cell takes a share of each neighbour's value: first along the two level axes, then upwards. */
export function blurred(
  values: Float64Array,
  geometry: MeshGeometry,
  { sideways, upwards }: Record<'sideways' | 'upwards', number>,
): Float64Array {
  const { nx, ny, nz } = meshSize(geometry);
  const along = (
    from: Float64Array,
    stride: number,
    count: number,
    share: number,
  ): Float64Array => {
    const out = new Float64Array(from.length);
    for (let line = 0; line < from.length; line += stride * count) {
      for (let i = 0; i < count; i++) {
        const back = i > 0 ? stride : 0,
          forth = i + 1 < count ? stride : 0;
        for (let at = line + i * stride, end = at + stride; at < end; at++) {
          out[at] = from[at] + share * (from[at - back] + from[at + forth] - 2 * from[at]);
        }
      }
    }
    return out;
  };
  return along(along(along(values, 1, nx, sideways), nx, ny, sideways), nx * ny, nz, upwards);
}
