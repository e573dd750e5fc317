import { dot } from '../../numerics/dense';
import { gram } from '../../numerics/vectors';
import { type Fit, fitAmounts } from './fit';
import type { Centre, SourceMisfit } from './sources';

/** A search of more combinations than this would take minutes. */
const MAX_COMBINATIONS = 5e9;

/** A response with less than this share of its square outside the others' span adds nothing. */
const DEPENDENT = 1e-11;

/** The most sources whose every combination among `candidates` places can be tried. */
export function maxExhaustive(candidates: number): number {
  let [count, combinations] = [0, 1];
  while (count < candidates) {
    combinations *= (candidates - count) / (count + 1);
    if (combinations > MAX_COMBINATIONS) break;
    count++;
  }
  return count;
}

/** The normal equations of the candidates that remain, with the chosen ones eliminated. */
interface System {
  /** The lower triangle, by rows. */
  matrix: Float64Array;
  diagonal: Float64Array;
  right: Float64Array;
}

/**
 * Walks through every combination, in falling order of index. Combinations that begin alike
 * share their Gaussian elimination, so each costs a few operations whatever its size.
 */
class Walk {
  best: number[] = [];
  private bestGain = 0;
  private readonly n: number;
  private readonly systems: System[];
  private readonly least: Float64Array;
  private readonly column: Float64Array;
  private readonly amounts: Float64Array;
  private readonly chosen: number[] = [];

  constructor(
    whole: System,
    private readonly count: number,
  ) {
    const n = (this.n = whole.right.length);
    const blank = (): System => ({
      matrix: new Float64Array(n * n),
      diagonal: new Float64Array(n),
      right: new Float64Array(n),
    });
    this.systems = [whole, ...Array.from({ length: count - 1 }, blank)];
    this.least = whole.diagonal.map((square) => DEPENDENT * square);
    this.amounts = new Float64Array(count);
    this.column = new Float64Array(n);
  }

  /** Tries all combinations that go on with candidate `next`; `gain` is the misfit removed so far. */
  choose(next: number, gain: number): void {
    const depth = this.chosen.length;
    const system = this.systems[depth];
    if (!(system.diagonal[next] > this.least[next])) return;
    const gained = gain + system.right[next] ** 2 / system.diagonal[next];
    this.chosen.push(next);
    const left = this.count - depth - 1;
    if (left === 0) this.offer(gained);
    else if (left === 1) this.chooseLast(system, this.systems[depth + 1], next, gained);
    else if (left === 2) this.chooseTwo(system, this.systems[depth + 1], next, gained);
    else {
      this.eliminate(system, this.systems[depth + 1], next);
      for (let after = left - 1; after < next; after++) this.choose(after, gained);
    }
    this.chosen.pop();
  }

  private eliminate(from: System, to: System, pivot: number): void {
    const { n, column } = this;
    const [source, target] = [from.matrix, to.matrix];
    column.set(source.subarray(pivot * n, pivot * n + pivot));
    for (let i = 0; i < pivot; i++) {
      const share = column[i] / from.diagonal[pivot];
      to.diagonal[i] = from.diagonal[i] - share * column[i];
      to.right[i] = from.right[i] - share * from.right[pivot];
      for (let j = 0, at = i * n; j < i; j++, at++) target[at] = source[at] - share * column[j];
    }
  }

  /** Nearly all the time goes here, so a row is stored only if it holds a pair that might win. */
  private chooseTwo(from: System, to: System, pivot: number, gain: number): void {
    const { n, column } = this;
    const { diagonal, right } = to;
    const source = from.matrix;
    for (let i = 0; i < pivot; i++) {
      const share = (column[i] = source[pivot * n + i]) / from.diagonal[pivot];
      diagonal[i] = from.diagonal[i] - share * column[i];
      right[i] = from.right[i] - share * from.right[pivot];
      const inverse = 1 / diagonal[i],
        amount = right[i] * inverse,
        needed = this.bestGain - gain - amount * right[i],
        row = i * n;
      let j = 0;
      for (; j < i; j++) {
        const product = source[row + j] - share * column[j];
        const rest = right[j] - amount * product;
        if (rest * rest > needed * (diagonal[j] - product * product * inverse)) break;
      }
      if (j === i) continue;
      for (j = 0; j < i; j++) to.matrix[row + j] = source[row + j] - share * column[j];
      this.choose(i, gain);
    }
  }

  private chooseLast(from: System, to: System, pivot: number, gain: number): void {
    const { matrix, diagonal, right } = from;
    const row = pivot * this.n;
    const inverse = 1 / diagonal[pivot];
    const amount = right[pivot] * inverse;
    for (let i = 0; i < pivot; i++) {
      const product = matrix[row + i];
      const rest = right[i] - amount * product;
      const square = diagonal[i] - product * product * inverse;
      if (rest * rest <= (this.bestGain - gain) * square) continue;
      to.right[i] = rest;
      to.diagonal[i] = square;
      this.choose(i, gain);
    }
  }

  /** Keeps the chosen combination if it beats the best, and all its amounts are positive. */
  private offer(gain: number): void {
    if (gain <= this.bestGain) return;
    const { chosen, amounts, n } = this;
    for (let depth = chosen.length - 1; depth >= 0; depth--) {
      const { matrix, diagonal, right } = this.systems[depth];
      const pivot = chosen[depth];
      let rest = right[pivot];
      for (let k = depth + 1; k < chosen.length; k++)
        rest -= matrix[pivot * n + chosen[k]] * amounts[k];
      if (!((amounts[depth] = rest / diagonal[pivot]) > 0)) return;
    }
    [this.best, this.bestGain] = [[...chosen], gain];
  }
}

/**
 * Gives the best of all combinations of `count` candidates that have positive amounts
 * (Canelas, Laurain and Novotny 2014, section 3.3). The fit is empty when there is none.
 */
export function exhaustiveSearch(
  objective: SourceMisfit,
  candidates: Centre[],
): (count: number, progress?: (fraction: number) => void) => Fit {
  const n = candidates.length;
  const responses = candidates.map((centre) => objective.simulation.response(centre));
  const matrix = gram(responses);
  const right = Float64Array.from(responses, (response) => dot(response, objective.values));
  const whole = { matrix, right, diagonal: right.map((_, i) => matrix[i * n + i]) };
  return (count, progress) => {
    const walk = new Walk(whole, count);
    for (let first = count - 1; first < n; first++) {
      progress?.((first / n) ** count);
      walk.choose(first, 0);
    }
    const centres = walk.best.map((index) => candidates[index]);
    return fitAmounts(objective, centres);
  };
}
