import { quantilesOf } from '../../../src-common/data/statistics';
import type { BasinSite } from './problem';

/** Relief is measured within this share of the map's length. */
const REACH = 0.015;

/** Alluvial fans are seldom steeper than this. */
const HILL_SLOPE = 0.05;

/** Up to this share of the hills' relief and height may be the fill's own terraces. */
const TERRACES = 0.06;

/** Each cell's greatest value within so many cells along one axis. */
function dilate(values: Float64Array, count: number, stride: number, reach: number): Float64Array {
  return values.map((own, cell) => {
    const place = Math.floor(cell / stride) % count;
    let most = own;
    for (let k = Math.max(-reach, -place); k <= Math.min(reach, count - 1 - place); k++)
      most = Math.max(most, values[cell + k * stride]);
    return most;
  });
}

/**
 * Without a geological map the ground itself hints at one, for fill lies low and flat. These are its
 * local relief and its height, each from 0 to 1 where there are hills, and near 0 all over a plain.
 */
export function landformShapes({ lattice: { nx, ny, dx }, ground }: BasinSite): Float64Array[] {
  const reach = Math.ceil(REACH * Math.max(nx, ny));
  const [highest, lowest] = [1, -1].map((sign) =>
    dilate(
      dilate(
        ground.map((height) => sign * height),
        nx,
        1,
        reach,
      ),
      ny,
      nx,
      reach,
    ),
  );
  const relief = highest.map((height, cell) => height + lowest[cell]);
  const hilliness = Math.tanh(quantilesOf(relief, [0.9])[0] / (2 * reach * dx * HILL_SLOPE));
  return [relief, ground].flatMap((values) => {
    const [low, high] = quantilesOf(values, [0.1, 0.9]);
    return high > low
      ? [
          values.map(
            (value) =>
              hilliness * Math.tanh(3 * Math.max((value - low) / (high - low) - TERRACES, 0)),
          ),
        ]
      : [];
  });
}
