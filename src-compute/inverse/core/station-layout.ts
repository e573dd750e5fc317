import { quantilesOf } from '../../../src-common/data/statistics';
import { BoxTree } from '../../numerics/box-tree';
import { seededRandom } from '../../numerics/random';
import { pickValues } from '../../numerics/vectors';
import type { Places } from './observations';

export function pickStations<P extends Places>(
  { x, y, height }: P,
  indices: Int32Array,
): Pick<P, keyof Places> {
  const pick = (all: Float64Array): Float64Array => pickValues(all, indices);
  return { x: pick(x), y: y && pick(y), height: pick(height) };
}

/** How a survey's stations lie. Lengths are metres. */
export class StationLayout {
  /** The least and greatest distance, or easting and northing. */
  readonly low: number[];
  readonly high: number[];
  /** Of the longer side. */
  readonly length: number;
  /** The usual distance between neighbouring stations. */
  readonly spacing: number;
  readonly tree: BoxTree;

  constructor(readonly stations: Places) {
    const { x, y } = stations;
    const zeros = new Float64Array(x.length);
    this.tree = new BoxTree([x, y ?? zeros, zeros]);
    const { low, high } = this.tree.root;
    [this.low, this.high] = [low, high].map((corner) => corner.slice(0, y ? 2 : 1));
    this.length = Math.max(high[0] - low[0], high[1] - low[1]);
    const gaps = Array.from(this.sample(500), (i) => {
      const { squaredDistances } = this.tree.nearest([x[i], y?.[i] ?? 0, 0], 8);
      return Math.sqrt(squaredDistances.find((square) => square > 0) ?? NaN);
    });
    this.spacing = quantilesOf(gaps, [0.5])[0] || this.length / x.length;
  }

  /** Whether a map's stations lie on one straight line, where the side of a body cannot be told. */
  isLine(): boolean {
    const { x, y } = this.stations;
    if (!y) return false;
    const far = x.map((east, i) => Math.hypot(east - x[0], y[i] - y[0]));
    const end = far.indexOf(far.reduce((most, each) => Math.max(most, each)));
    const [east, north] = [(x[end] - x[0]) / far[end], (y[end] - y[0]) / far[end]];
    return x.every(
      (at, i) => Math.abs((at - x[0]) * north - (y[i] - y[0]) * east) < 1e-3 * far[end],
    );
  }

  /** The indices of all stations, or of a repeatable random choice if there are over `max`. */
  sample(max: number): Int32Array {
    const all = Int32Array.from(this.stations.x.keys());
    if (all.length <= max) return all;
    const random = seededRandom(1);
    let wanted = max;
    return all.filter((i) => random.uniform() * (all.length - i) < wanted && wanted-- > 0);
  }

  /** The height of the station nearest on the map to a place, which stands for the ground there. */
  ground(place: number[]): number {
    return this.stations.height[this.nearest(place).indices[0]];
  }

  nearest(place: number[]): ReturnType<BoxTree['nearest']> {
    return this.tree.nearest([place[0], this.stations.y ? place[1] : 0, 0], 1);
  }
}
