import type { MeshStations } from '../../forward/mesh/kernel';
import { quantilesOf } from '../../../src-common/data/statistics';
import { BoxTree } from '../../numerics/box-tree';
import { seededRandom } from '../../numerics/random';
import { pickValues } from '../../numerics/vectors';
import type { Centre } from './fit';

/** Centres lie this many station spacings under the nearest station, or more. */
const LEAST_COVER = 0.25;

/** Centres lie within these shares of the survey's length outside it, and below it. */
const MARGIN = 0.5;
const DEEPEST = 2;

/** Each layer of candidates is this much deeper than the last. */
const LAYER_RATIO = 1.6;

/** The top layer has about this many candidates at most. */
const MOST_IN_LAYER = 1600;

/** Candidates of the exhaustive search along each horizontal axis, and downwards. */
const LATTICE = { profile: [32, 12], map: [9, 5] };

export function pickStations({ x, y, height }: MeshStations, indices: Int32Array): MeshStations {
  const pick = (all: Float64Array): Float64Array => pickValues(all, indices);
  return { x: pick(x), y: y && pick(y), height: pick(height) };
}

/** How a survey's stations lie, and so where under them bodies may be. Lengths are metres. */
export class Layout {
  /** The least and greatest distance, or easting and northing. */
  readonly low: number[];
  readonly high: number[];
  /** Of the longer side. */
  readonly length: number;
  /** The usual distance between neighbouring stations. */
  readonly spacing: number;
  readonly tree: BoxTree;

  constructor(readonly stations: MeshStations) {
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

  /** The indices of all stations, or of a repeatable random choice if there are over `most`. */
  sample(most: number): Int32Array {
    const all = Int32Array.from(this.stations.x.keys());
    if (all.length <= most) return all;
    const random = seededRandom(1);
    let wanted = most;
    return all.filter((i) => random.uniform() * (all.length - i) < wanted && wanted-- > 0);
  }

  /** The height of the station nearest on the map to a place, which stands for the ground there. */
  ground(place: number[]): number {
    return this.stations.height[this.nearest(place).indices[0]];
  }

  private nearest(place: number[]): ReturnType<BoxTree['nearest']> {
    return this.tree.nearest([place[0], this.stations.y ? place[1] : 0, 0], 1);
  }

  readonly reach = (centre: Centre): number => {
    const { indices, squaredDistances } = this.nearest(centre);
    const cover = this.stations.height[indices[0]] - centre[centre.length - 1];
    return Math.sqrt(squaredDistances[0] + cover ** 2);
  };

  readonly confine = (centre: Centre): Centre => {
    const margin = MARGIN * this.length;
    const place = this.low.map((low, axis) =>
      Math.min(Math.max(centre[axis], low - margin), this.high[axis] + margin),
    );
    const ground = this.ground(place);
    const cover = Math.max(ground - centre[place.length], LEAST_COVER * this.spacing);
    return [...place, ground - Math.min(cover, DEEPEST * this.length)];
  };

  /** Centres at one depth below the ground, in the middle of `counts` equal parts of each side. */
  private layer(counts: number[], cover: number): Centre[] {
    const [east, north] = counts.map((count, axis) => {
      const step = (this.high[axis] - this.low[axis]) / count;
      return Array.from({ length: count }, (_, i) => this.low[axis] + (i + 0.5) * step);
    });
    const places = east.flatMap((x) => (counts.length > 1 ? north.map((y) => [x, y]) : [[x]]));
    return places.map((place) => [...place, this.ground(place) - cover]);
  }

  /** Candidates about as far apart as they are deep, which is as finely as gravity tells them apart. */
  layers(): Centre[] {
    const finest = this.length / MOST_IN_LAYER ** (1 / this.low.length);
    const centres: Centre[] = [];
    for (let cover = Math.max(this.spacing, finest); cover <= this.length; cover *= LAYER_RATIO) {
      const step = this.stations.y ? cover : cover / 2;
      const counts = this.low.map((low, axis) => Math.ceil((this.high[axis] - low) / step) || 1);
      centres.push(...this.layer(counts, cover).filter((each) => this.reach(each) < 2 * cover));
    }
    return centres.length ? centres : this.lattice();
  }

  /** About 400 candidates, down to two fifths of the survey's length. */
  lattice(): Centre[] {
    const [across, down] = this.stations.y ? LATTICE.map : LATTICE.profile;
    const counts = this.low.map(() => across);
    const covers = Array.from({ length: down }, (_, k) => 0.4 * ((k + 1) / down) ** 1.5);
    return covers.flatMap((share) => this.layer(counts, share * this.length));
  }
}
