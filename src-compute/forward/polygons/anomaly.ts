import { G } from '../../../src-common/data/constants';
import type { PolygonModel } from '../../../src-common/data/polygons';
import { statisticsOf } from '../../../src-common/data/statistics';
import { edgeShare } from './talwani';
import { placesOf, signedArea } from '../../../src-common/data/section/outline';
import type { Stations } from '../../../src-common/data/section/profile';

/** The gravity of a changing model at fixed stations. It works out only the edges that have moved. */
export class Anomaly {
  #shares = new Map<string, Float64Array>();

  constructor(private readonly stations: Stations) {}

  /** Downward attraction in m/s², without the level shift. Where bodies overlap, contrasts add. */
  of(model: PolygonModel): Float64Array {
    const total = new Float64Array(this.stations.distance.length);
    const kept = new Map<string, Float64Array>();
    for (const { outline, contrast, strike } of model.bodies) {
      const places = placesOf(model, outline);
      const weight = G * contrast * (signedArea(places) < 0 ? -1 : 1);
      places.forEach((from, k) => {
        const to = places[(k + 1) % places.length];
        const key = [from, to, strike].join(' ');
        const share = this.#shares.get(key) ?? edgeShare(from, to, strike, this.stations);
        kept.set(key, share);
        for (let i = 0; i < total.length; i++) total[i] += weight * share[i];
      });
    }
    this.#shares = kept;
    return total;
  }
}

export interface Comparison {
  /** With the level shift. */
  predicted: Float64Array;
  /** Observed less predicted. */
  residual: Float64Array;
  level: number;
  rms: number;
}

/** An automatic level is the mean residual, under `weights` whose mean square is 1. */
export function compare(
  observed: Float64Array,
  calculated: Float64Array,
  shift: PolygonModel['level'] = 0,
  weights?: Float64Array,
): Comparison {
  const left = observed.map((value, i) => (value - calculated[i]) * (weights?.[i] ?? 1) ** 2);
  const level = shift === 'auto' ? statisticsOf(left).mean : shift;
  const predicted = calculated.map((value) => value + level);
  const residual = observed.map((value, i) => value - predicted[i]);
  return { predicted, residual, level, rms: statisticsOf(residual).rms };
}
