import type { Body, PolygonModel } from '../../../src-common/data/polygons';
import {
  type Place,
  edgesOf,
  placesOf,
  signedArea,
} from '../../../src-common/data/section/outline';
import type { Stations } from '../../../src-common/data/section/profile';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Channel, type Term, termWeights } from './channels';
import { edgeShare } from './talwani';
import { strikeShare, tensorShares } from './tensor';

type Shares = Partial<Record<Term, Float64Array>>;

/** A term's share, and any others that come with it. */
function sharesWith(
  term: Term,
  [from, to]: Place[],
  strike: Body['strike'],
  stations: Stations,
): Shares {
  if (term === 'z') return { z: edgeShare(from, to, strike, stations) };
  if (term === 'y') return { y: strikeShare(from, to, strike, stations) };
  if (term !== 'x') return tensorShares(from, to, strike, stations);
  // The pull along the profile is the downward pull in a mirror that swaps distance and depth.
  const [distance, height] = [stations.height, stations.distance].map((axis) =>
    axis.map((at) => -at),
  );
  return { x: edgeShare([to[1], to[0]], [from[1], from[0]], strike, { distance, height }) };
}

/** One field of a changing model at fixed stations. It works out only the edges that have moved. */
export class Anomaly {
  #shares = new Map<string, Shares>();

  constructor(
    private readonly stations: Stations,
    private readonly channel: Channel = 'g_z',
  ) {}

  /** In SI, without the level shift. Where bodies overlap, their properties add. */
  of(model: PolygonModel): Float64Array {
    const total = new Float64Array(this.stations.distance.length);
    const kept = new Map<string, Shares>();
    for (const body of model.bodies) {
      const places = placesOf(model, body.outline);
      const sign = signedArea(places) < 0 ? -1 : 1;
      const weights = termWeights(this.channel, body, model).filter(([, weight]) => weight !== 0);
      for (const edge of edgesOf(places)) {
        const key = [...edge, body.strike].join(' ');
        const shares = this.#shares.get(key) ?? {};
        kept.set(key, shares);
        for (const [term, weight] of weights) {
          if (!shares[term])
            Object.assign(shares, sharesWith(term, edge, body.strike, this.stations));
          const share = shares[term] as Float64Array;
          for (let i = 0; i < total.length; i++) total[i] += sign * weight * share[i];
        }
      }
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
