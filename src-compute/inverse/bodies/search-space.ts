import { StationLayout } from '../core/station-layout';
import type { Centre } from './sources';

/** Centres lie this many station spacings under the nearest station, or more. */
const MIN_COVER = 0.25;

/** Centres lie within these shares of the survey's length outside it, and below it. */
const MAX_OFFSET = 0.5;
const MAX_COVER = 2;

/** Each layer of candidates is this much deeper than the last. */
const LAYER_RATIO = 1.6;

/** The top layer has about this many candidates at most. */
const MAX_IN_LAYER = 1600;

/** Candidates of the exhaustive search along each horizontal axis, and downwards. */
const LATTICE = { profile: [32, 12], map: [9, 5] };

/** Where under a survey bodies may be. */
export class SearchSpace extends StationLayout {
  readonly reach = (centre: Centre): number => {
    const { indices, squaredDistances } = this.nearest(centre);
    const cover = this.stations.height[indices[0]] - centre[centre.length - 1];
    return Math.sqrt(squaredDistances[0] + cover ** 2);
  };

  readonly confine = (centre: Centre): Centre => {
    const margin = MAX_OFFSET * this.length;
    const place = this.low.map((low, axis) =>
      Math.min(Math.max(centre[axis], low - margin), this.high[axis] + margin),
    );
    const ground = this.ground(place);
    const cover = Math.max(ground - centre[place.length], MIN_COVER * this.spacing);
    return [...place, ground - Math.min(cover, MAX_COVER * this.length)];
  };

  /** Whether a centre is further beside the survey than a tenth of its length, or below it than all of it. */
  isBeyond(centre: Centre): boolean {
    const offsets = this.low.map((low, k) => Math.max(low - centre[k], centre[k] - this.high[k]));
    const cover = this.ground(centre) - centre[centre.length - 1];
    return Math.max(...offsets) > this.length / 10 || cover > this.length;
  }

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
    const finest = this.length / MAX_IN_LAYER ** (1 / this.low.length);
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
