import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import { BoxTree } from '../../numerics/box-tree';
import { cholesky, dot, solveCholesky } from '../../numerics/dense';
import { addTo, gram, norm } from '../../numerics/vectors';
import type { Places } from './observations';

/** A station is judged by a quadratic through this many neighbours. */
const NEIGHBOURS = { profile: 8, map: 20 };

/** Gaussian noise passes this many standard deviations at one station in 500 million. */
const OUTLYING = 6;

/** A departure under this share of the data's standard deviation harms no model. */
const HARMLESS = 0.05;

/** So many stations stand for a large survey, and so many of its roughest are examined. */
const SAMPLE = 400;

/** The median size of a standard normal variable. */
const NORMAL_MEDIAN = 0.6745;

/** The standard deviation of values about zero, from their median size, which outliers do not move. */
export function robustDeviation(values: ArrayLike<number>): number {
  return quantilesOf(Float64Array.from(values, Math.abs), [0.5])[0] / NORMAL_MEDIAN;
}

/** How a station's value departs from the smooth surface through its neighbours. */
interface Departure {
  station: number;
  /** The surface's value at the station. */
  expected: number;
  /** The difference, less the share of it that comes from the surface's own error. */
  size: number;
  /** The scatter of the neighbours about the surface. */
  roughness: number;
}

export type Outlier = Pick<Departure, 'station' | 'expected'>;

/** Compares the values at stations with those around them. */
export class Neighbourhoods {
  private readonly tree: BoxTree;
  /** Stations spread over the survey. */
  private readonly sample: number[];

  constructor(private readonly places: Pick<Places, 'x' | 'y'>) {
    const { x, y } = places;
    const zeros = new Float64Array(x.length);
    this.tree = new BoxTree([x, y ?? zeros, zeros]);
    const count = Math.min(x.length, SAMPLE);
    const { order } = this.tree;
    this.sample = Array.from(
      { length: count },
      (_, k) => order[Math.floor((k * x.length) / count)],
    );
  }

  private around(station: number, count: number): number[] {
    const { x, y } = this.places;
    const { indices } = this.tree.nearest([x[station], y?.[station] ?? 0, 0], count + 1);
    return indices.filter((other) => other !== station);
  }

  /** The correlation of values with their nearest neighbours': near 0 for noise, near 1 for a field. */
  correlation(values: Float64Array): number {
    let [products, squares] = [0, 0];
    for (const station of this.sample) {
      const [own, other] = [values[station], values[this.around(station, 1)[0]]];
      products += 2 * own * other;
      squares += own * own + other * other;
    }
    return products / squares || 0;
  }

  private departure(values: Float64Array, station: number, without?: Set<number>): Departure {
    const { x, y } = this.places;
    const near = this.around(station, y ? NEIGHBOURS.map : NEIGHBOURS.profile).filter(
      (other) => !without?.has(other),
    );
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
      expected: values[station] + surface[0],
      size: Math.abs(surface[0]) / Math.sqrt(1 + leverage[0]),
      roughness: near.length > n + 1 ? norm(left) / Math.sqrt(near.length - n) : Infinity,
    };
  }

  /** The stations that differ most from those stored beside them, which lie near them. */
  private roughest(values: Float64Array): number[] {
    const { order } = this.tree;
    const jumps = Float64Array.from(order, (station, k) => {
      const before = values[station] - values[order[k - 1] ?? order[k + 1]];
      const after = values[station] - values[order[k + 1] ?? order[k - 1]];
      return Math.min(Math.abs(before), Math.abs(after));
    });
    const [least] = quantilesOf(jumps, [Math.max(1 - SAMPLE / order.length, 0)]);
    return Array.from(order.filter((_, k) => jumps[k] >= least).subarray(0, 2 * SAMPLE));
  }

  /**
   * Stations that stand far off the surface through their neighbours, worst first. Far is measured
   * by the survey's noise, the station's own error, and the roughness of the field just there.
   */
  outliers(values: Float64Array, errors?: Float64Array): Outlier[] {
    const floor = Math.max(
      OUTLYING * robustDeviation(this.sample.map((each) => this.departure(values, each).size)),
      HARMLESS * statisticsOf(values).standardDeviation,
    );
    const suspects = this.roughest(values)
      .map((station) => this.departure(values, station))
      .filter(({ station, size }) => size > Math.max(floor, OUTLYING * (errors?.[station] ?? 0)))
      .sort((a, b) => b.size - a.size);
    const found = new Map<number, Outlier>();
    for (const suspect of suspects) {
      // Two blunders side by side would each make the other's neighbourhood look rough.
      const peers = suspects.filter(({ size }) => size > 0.7 * suspect.size);
      const without = new Set([...found.keys(), ...peers.map(({ station }) => station)]);
      const { station, expected, size, roughness } = [new Set(found.keys()), without]
        .map((others) => this.departure(values, suspect.station, others))
        .reduce((a, b) => (b.roughness < a.roughness / 3 ? b : a));
      if (size > Math.max(floor, OUTLYING * roughness)) found.set(station, { station, expected });
    }
    return [...found.values()];
  }
}
