/**
 * Minimises |y − 𝓕F|² + λ |F|², one function at a time: the regularised functional matching pursuit,
 * algorithm 5.1 of Fischer and Michel (2012), which with λ = 0 is algorithm 4.1. "Product"
 * and "energy" here are those of that functional: 𝓕a · 𝓕b + λ ⟨a, b⟩.
 */
import { dot } from '../../numerics/dense';
import { timesRows } from '../../numerics/row-matrix';
import { type Arena, withScratch } from '../../numerics/simd/arena';
import { addTo } from '../../numerics/vectors';
import type { Dictionary } from './dictionary';
import { type Atom, type Term, overlapOf, overlapWith } from './functions';
import { shortlistOf } from './shortlist';

/** Back-projection fits all coefficients anew at each step (eq. 4.8); pre-fitting also chooses by that fit (eq. 4.9). */
export type Refit = 'none' | 'back-projection' | 'pre-fitting';

export interface Settings {
  steps: number;
  /** λ over the dictionary's `usualEnergy`. */
  regularisation: number;
  refit: Refit;
}

/** Where a pursuit sets out from: nothing, or an earlier result. */
export interface Start {
  terms: Term[];
  residual: Float64Array;
  /** Of the terms with each function of the dictionary. */
  overlaps: Float64Array;
  /** |y|². */
  signal: number;
}

export interface Solution {
  /** Those added to the start, one for each distinct function, in the order first chosen. */
  terms: Term[];
  residual: Float64Array;
  /** |R|² / |y|² at the start and after each step (eq. 6.3). */
  history: number[];
}

const SHORTLIST = 192;

/** The shortlist's fields together hold no more numbers than this. */
const SHORTLIST_VALUES = 5e7;

/** Steps from one shortlist. Early ones change the residual most, so it grows by a share of those taken. */
const ROUND = { first: 2, share: 0.15, most: 64 };

/** A shortlist is given up sooner if its best gain falls to this share of its first. */
const STALE = 0.01;

/** A function that keeps less of its energy beside those chosen is as good as a sum of them. */
const DEPENDENT = 1e-6;

/** A gain below this share of |y|² is rounding. */
const NO_GAIN = 1e-20;

interface Candidate {
  index: number;
  atom: Atom;
  image: Float64Array;
  /** The numerator of eq. 5.3. */
  slope: number;
  /** Its denominator. */
  energy: number;
  /** The part of the energy that lies outside the functions chosen; kept up only for pre-fitting. */
  free: number;
  /** With each candidate of the shortlist, once this one has been chosen. */
  products?: Float64Array;
}

/** The candidates of one round, whose images are the rows of a matrix in an arena. */
interface Shortlist {
  list: Candidate[];
  images: Float64Array;
}

/** A sum of functions along which a step is taken. */
interface Direction {
  /** Of the first so many functions chosen. */
  weights: Float64Array;
  image: Float64Array;
  energy: number;
}

export function startOf(dictionary: Dictionary, data: Float64Array, terms: Term[] = []): Start {
  const [residual, overlaps] = [data.slice(), new Float64Array(dictionary.size)];
  for (const term of terms) {
    addTo(residual, dictionary.image(term.atom), -term.coefficient);
  }
  dictionary.addOverlaps(overlaps, terms);
  return { terms, residual, overlaps, signal: dot(data, data) };
}

class Pursuit {
  readonly solution: Solution;
  private readonly dictionary: Dictionary;
  private readonly settings: Settings;
  private readonly lambda: number;
  private readonly signal: number;
  /** With the density as it was at the last sweep, when the terms had the coefficients `swept`. */
  private readonly overlaps: Float64Array;
  private readonly swept: number[] = [];
  /** What a sweep divides by. Exact pre-fitting takes the functions chosen out of it. */
  private readonly energies: Float64Array;
  private readonly chosen = new Map<number, Term>();
  /** When refitting: the functions chosen, made orthogonal one after another. */
  private readonly basis: Direction[] = [];

  constructor(dictionary: Dictionary, start: Start, settings: Settings) {
    [this.dictionary, this.settings, this.signal] = [dictionary, settings, start.signal];
    this.lambda = settings.regularisation * dictionary.usualEnergy;
    this.overlaps = start.overlaps.slice();
    this.energies = dictionary.energies.map((energy) => energy + this.lambda);
    const residual = start.residual.slice();
    this.solution = { terms: [], residual, history: [dot(residual, residual) / start.signal] };
  }

  /** Takes the steps that one shortlist is good for. False when there is nothing more to do. */
  round(scratch: Arena): boolean {
    const { residual, history } = this.solution;
    const shortlist = this.sweep(scratch);
    const { list } = shortlist;
    const gainOf = ({ slope, free, energy }: Candidate): number =>
      free > DEPENDENT * energy ? (slope * slope) / free : 0;
    const first = Math.max(...list.map(gainOf));
    if (!(first > NO_GAIN * this.signal)) return false;
    const length = Math.min(ROUND.most, ROUND.first + ROUND.share * history.length);
    const end = history.length + (this.dictionary.exact ? 1 : length);
    while (history.length <= this.settings.steps) {
      const best = list.reduce((a, b) => (gainOf(b) > gainOf(a) ? b : a));
      if (history.length >= end || gainOf(best) < STALE * first) return true;
      if (this.settings.refit === 'none') this.step(best, shortlist);
      else if (!this.stepAndRefit(best, shortlist)) continue;
      history.push(dot(residual, residual) / this.signal);
    }
    return false;
  }

  /** Scores the whole dictionary, and works out the best functions in full. */
  private sweep(scratch: Arena): Shortlist {
    const { dictionary, lambda, overlaps, energies, swept } = this;
    const { terms, residual } = this.solution;
    const changes = terms.flatMap(({ atom, coefficient }, i) => {
      const change = coefficient - (swept[i] ?? 0);
      swept[i] = coefficient;
      return lambda && change ? { atom, coefficient: change } : [];
    });
    dictionary.addOverlaps(overlaps, changes);
    const gains = dictionary.correlate(residual);
    for (let i = 0; i < gains.length; i++) {
      const usable = energies[i] > DEPENDENT * (dictionary.energies[i] + lambda);
      gains[i] = usable ? (gains[i] - lambda * overlaps[i]) ** 2 / energies[i] : 0;
    }
    const room = Math.ceil(SHORTLIST_VALUES / residual.length);
    const length = dictionary.exact ? 1 : Math.min(SHORTLIST, room);
    const indices = shortlistOf(dictionary, gains, length);
    const images = dictionary.images(indices, scratch);
    const products = timesRows(images, residual);
    const list = indices.map((index, row) => {
      const image = images.subarray(row * residual.length, (row + 1) * residual.length);
      return this.candidate(index, image, products[row]);
    });
    return { list, images };
  }

  /** `product` is that of the image with the residual. */
  private candidate(index: number, image: Float64Array, product: number): Candidate {
    const { dictionary, lambda } = this;
    const atom = dictionary.atom(index);
    const slope = product - lambda * this.overlaps[index];
    const energy = dot(image, image) + lambda;
    const candidate = { index, atom, image, slope, energy, free: energy };
    if (this.settings.refit === 'pre-fitting') candidate.free = this.project(candidate).free;
    return candidate;
  }

  private termFor({ index, atom }: Candidate): Term {
    let term = this.chosen.get(index);
    if (!term) {
      term = { atom, coefficient: 0 };
      this.chosen.set(index, term);
      this.solution.terms.push(term);
    }
    return term;
  }

  private step(best: Candidate, { list, images }: Shortlist): void {
    const alpha = best.slope / best.energy;
    const products = (best.products ??= timesRows(images, best.image).map(
      (product, i) => product + this.lambda * overlapOf(list[i].atom, best.atom),
    ));
    list.forEach((each, i) => (each.slope -= alpha * products[i]));
    this.termFor(best).coefficient += alpha;
    addTo(this.solution.residual, best.image, -alpha);
  }

  /** How much of each direction of the basis a function holds, and the energy that is left. */
  private project({ atom, image, energy }: Candidate): { shares: number[]; free: number } {
    const overlaps = Float64Array.from(this.solution.terms, (term) => overlapOf(term.atom, atom));
    const shares = this.basis.map(
      (each) => (dot(each.image, image) + this.lambda * dot(each.weights, overlaps)) / each.energy,
    );
    const held = shares.reduce((sum, share, k) => sum + share * share * this.basis[k].energy, 0);
    return { shares, free: energy - held };
  }

  /**
   * A step along the part of the function that is orthogonal to those before it leaves all the
   * coefficients at their best. False if it has no such part, and so is struck off.
   */
  private stepAndRefit(best: Candidate, { list, images }: Shortlist): boolean {
    const { dictionary, basis, lambda, energies } = this;
    const { shares, free } = this.project(best);
    best.free = energies[best.index] = 0;
    if (!(free > DEPENDENT * best.energy)) return false;
    const [weights, image] = [new Float64Array(basis.length + 1), best.image.slice()];
    weights[basis.length] = 1;
    basis.forEach((each, k) => {
      addTo(image, each.image, -shares[k]);
      addTo(weights.subarray(0, k + 1), each.weights, -shares[k]);
    });
    basis.push({ weights, image, energy: free });
    this.termFor(best);
    const { terms, residual } = this.solution;
    const alpha = best.slope / free;
    terms.forEach((term, i) => (term.coefficient += alpha * weights[i]));
    addTo(residual, image, -alpha);

    const direction = terms.map(({ atom }, i) => ({ atom, coefficient: lambda * weights[i] }));
    const preFitting = this.settings.refit === 'pre-fitting';
    const seen = timesRows(images, image);
    for (const [i, each] of list.entries()) {
      const product = seen[i] + overlapWith(direction, each.atom);
      each.slope -= alpha * product;
      if (preFitting) each.free -= product ** 2 / free;
    }
    if (preFitting && dictionary.exact) {
      const products = dictionary.correlate(image);
      dictionary.addOverlaps(products, direction);
      products.forEach((product, i) => (energies[i] -= product ** 2 / free));
    }
    return true;
  }
}

/** Ends early if no function gains anything. `advance` is shown the history after each shortlist. */
export function pursue(
  dictionary: Dictionary,
  start: Start,
  settings: Settings,
  advance?: (history: number[]) => void,
): Solution {
  const pursuit = new Pursuit(dictionary, start, settings);
  while (withScratch((scratch) => pursuit.round(scratch))) advance?.(pursuit.solution.history);
  return pursuit.solution;
}
