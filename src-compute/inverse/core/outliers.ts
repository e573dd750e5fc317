import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import { cholesky, dot, solveCholesky } from '../../numerics/dense';
import { addTo, gram, norm } from '../../numerics/vectors';
import { type Neighbours, findNeighbours } from './neighbours';
import type { Places } from './observations';

/** A station is judged by a quadratic through this many neighbours. */
const NEIGHBOURS = { profile: 8, map: 20 };

/** Gaussian noise passes this many standard deviations at one station in 500 million. */
const OUTLYING = 6;

/** A departure under this share of the data's standard deviation harms no model. */
const HARMLESS = 0.05;

/** So many stations stand for a large survey. */
const SAMPLE = 200;

/** A large survey is cut into so many stretches, and so many stations of each are examined. */
const SUSPECTS = { stretches: 150, inEach: 4 };

/** More suspects than this beside one another are the edge of a real body. */
const MAX_COMPANIONS = 2;

/** The median size of a standard normal variable. */
const NORMAL_MEDIAN = 0.6745;

/** The standard deviation of values about zero, from their median size, which outliers do not move. */
export function robustDeviation(values: ArrayLike<number>): number {
  return quantilesOf(Float64Array.from(values, Math.abs), [0.5])[0] / NORMAL_MEDIAN;
}

/** How a station's value departs from the smooth surface through its neighbours. */
interface Departure {
  station: number;
  /** The difference, less the share of it that comes from the surface's own error. */
  size: number;
  /** The scatter of the neighbours about the surface. */
  roughness: number;
}

export type Outlier = Pick<Departure, 'station'>;

/** Compares the values at stations with those around them. */
export class Neighbourhoods {
  private readonly near: Neighbours;
  /** Stations spread over the survey. */
  private readonly sample: number[];

  constructor(private readonly places: Pick<Places, 'x' | 'y'>) {
    this.near = findNeighbours(places);
    const { order } = this.near;
    const count = Math.min(order.length, SAMPLE);
    this.sample = Array.from(
      { length: count },
      (_, k) => order[Math.floor((k * order.length) / count)],
    );
  }

  private around(station: number): number[] {
    return this.near.around(station, this.places.y ? NEIGHBOURS.map : NEIGHBOURS.profile);
  }

  /** The correlation of values with their nearest neighbours': near 0 for noise, near 1 for a field. */
  correlation(values: Float64Array): number {
    let [products, squares] = [0, 0];
    for (const station of this.sample) {
      const [own, other] = [values[station], values[this.near.around(station, 1)[0]]];
      products += 2 * own * other;
      squares += own * own + other * other;
    }
    return products / squares || 0;
  }

  private departure(values: Float64Array, station: number, without?: Set<number>): Departure {
    const { x, y } = this.places;
    const near = this.around(station).filter((other) => !without?.has(other));
    const [u, v] = [x, y ?? x].map((axis) => {
      const offsets = Float64Array.from(near, (other) => axis[other] - axis[station]);
      const length = norm(offsets) || 1;
      return offsets.map((offset) => offset / length);
    });
    const terms = [u.map(() => 1), u, u.map((each) => each * each)];
    if (y) terms.push(v, ...[u, v].map((axis) => axis.map((each, k) => each * v[k])));
    const n = terms.length;
    // Neighbours along one road leave some terms undetermined.
    const factor = gram(terms).map((value, i) => (i % (n + 1) ? value : value + 1e-9));
    cholesky(factor, n);
    const left = Float64Array.from(near, (other) => values[other] - values[station]);
    const surface = Float64Array.from(terms, (term) => dot(term, left));
    const leverage = surface.map((_, i) => (i ? 0 : 1));
    for (const right of [surface, leverage]) solveCholesky(factor, n, right);
    terms.forEach((term, i) => addTo(left, term, -surface[i]));
    return {
      station,
      size: Math.abs(surface[0]) / Math.sqrt(1 + leverage[0]),
      roughness: near.length > n + 1 ? norm(left) / Math.sqrt(near.length - n) : Infinity,
    };
  }

  /** In each stretch of the survey, the few stations with the largest second differences. */
  private roughest(values: Float64Array): number[] {
    const { order } = this.near;
    const last = order.length - 1;
    const stretch = Math.ceil(order.length / SUSPECTS.stretches);
    const found: number[] = [];
    for (let start = 0; start <= last; start += stretch) {
      const top: { station: number; bend: number }[] = [];
      for (let k = start; k < start + stretch && k <= last; k++) {
        const beside = values[order[k ? k - 1 : 1]] + values[order[k < last ? k + 1 : k - 1]];
        const bend = Math.abs(2 * values[order[k]] - beside);
        if (top.length === SUSPECTS.inEach && bend <= top[SUSPECTS.inEach - 1].bend) continue;
        top.push({ station: order[k], bend });
        top.sort((a, b) => b.bend - a.bend).splice(SUSPECTS.inEach);
      }
      found.push(...top.map(({ station }) => station));
    }
    return found;
  }

  /**
   * Stations that stand far off the surface through their neighbours, worst first. Far is measured
   * by the survey's noise, the station's own error, and the roughness of the field just there.
   */
  outliers(values: Float64Array, errors?: Float64Array): Outlier[] {
    // The largest of many errors grows with their number, and the noise is known only roughly.
    const chance = OUTLYING + Math.log10(Math.max(values.length / 1000, 1));
    const floor = Math.max(
      chance * robustDeviation(this.sample.map((each) => this.departure(values, each).size)),
      HARMLESS * statisticsOf(values).standardDeviation,
    );
    const suspects = this.roughest(values)
      .map((station) => this.departure(values, station))
      .filter(({ station, size }) => size > Math.max(floor, OUTLYING * (errors?.[station] ?? 0)))
      .sort((a, b) => b.size - a.size);
    const found = new Map<number, Outlier>();
    for (const suspect of suspects) {
      // Two blunders side by side would each make the other's neighbourhood look rough.
      const near = new Set(this.around(suspect.station));
      const companions = suspects
        .filter(({ station, size }) => near.has(station) && size > suspect.size / 2)
        .map(({ station }) => station);
      const without = new Set([
        ...found.keys(),
        ...(companions.length > MAX_COMPANIONS ? [] : companions),
      ]);
      const { station, size, roughness } = [new Set(found.keys()), without]
        .map((others) => this.departure(values, suspect.station, others))
        .reduce((a, b) => (b.roughness < a.roughness / 3 ? b : a));
      if (size > Math.max(floor, OUTLYING * roughness)) found.set(station, { station });
    }
    return [...found.values()];
  }
}
