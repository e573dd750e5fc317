import { exhaustiveSearch, maxExhaustive } from './exhaustive';
import { type Fit, fitAmounts } from './fit';
import { adding, withOneFewer } from './moves';
import { refine } from './refine';
import type { Centre, SourceMisfit } from './sources';

/** `exhaustive` refines the best combination of candidates; `grid` leaves it as it is. */
export type Strategy = 'fast' | 'exhaustive' | 'grid';

export interface SearchOptions {
  strategy: Strategy;
  candidates: Centre[];
  /** How many sources to fit. Without it they are added while they are worth it. */
  count?: number;
  maxCount: number;
  /** A misfit so small that nothing more can be worth adding. */
  negligible: number;
  /**
   * Positive when the fit with one more source is to be preferred. Values add up over steps,
   * and minus infinity ends the search.
   */
  worth(fewer: Fit, more: Fit): number;
  progress?(best: Fit, fraction?: number): void;
}

export interface SearchResult {
  fit: Fit;
  /** The least misfit found with no source, one, two and so on. */
  misfits: number[];
  /** The count stopped at the most that could be tried. */
  capped: boolean;
}

/** Sources that pay only together, like four in a square, are found by trying this many more. */
const LOOK_AHEAD = 2;

/** An exchange of one source for another must take this share off the misfit. */
const EXCHANGE_GAIN = 0.01;

/** An exhaustive search that also counts stops here, since looking ahead is so costly. */
const MAX_COUNTED = 5;

const MAX_EXCHANGES = 40;

const sizeOf = (fit: Fit): number => fit.centres.length;

/** Adds one source at a time, and returns the fit at which their summed worth was greatest. */
function grow(empty: Fit, add: (fit: Fit) => Fit, options: SearchOptions): Fit {
  const { count, maxCount } = options;
  let [fit, best, balance] = [empty, empty, 0];
  for (let tries = 0; tries < 2 * maxCount && sizeOf(fit) < (count ?? maxCount); tries++) {
    if (count === undefined) {
      if (fit.misfit <= options.negligible || sizeOf(fit) > sizeOf(best) + LOOK_AHEAD) break;
    }
    const more = add(fit);
    if (sizeOf(more) > sizeOf(fit)) balance += options.worth(fit, more);
    else if (!(more.misfit < (1 - EXCHANGE_GAIN) * fit.misfit)) break;
    else if (fit !== best) balance += Math.max(options.worth(fit, more), 0);
    if (count === undefined && balance === -Infinity) break;
    fit = more;
    if (count !== undefined || balance >= 0) [best, balance] = [fit, 0];
  }
  return best;
}

/** Drops sources that later ones have made idle, and exchanges one for another while that pays. */
function polish(
  objective: SourceMisfit,
  start: Fit,
  add: (fit: Fit) => Fit,
  options: SearchOptions,
): Fit {
  let fit = start;
  for (let round = 0; round < MAX_EXCHANGES && sizeOf(fit) > 0; round++) {
    const fewer = options.count === undefined && withOneFewer(objective, fit);
    if (fewer && options.worth(fewer, fit) < 0) {
      fit = fewer;
      continue;
    }
    if (fit.misfit <= options.negligible) break;
    const more = add(fit);
    const other = sizeOf(more) > sizeOf(fit) ? withOneFewer(objective, more) : more;
    if (!(other.misfit < (1 - EXCHANGE_GAIN) * fit.misfit)) break;
    fit = other;
  }
  return fit;
}

/** Minimises ‖data − Σ amount × response(centre)‖², and chooses the number of sources unless it is given. */
export function searchSources(objective: SourceMisfit, options: SearchOptions): SearchResult {
  const { strategy, candidates, count } = options;
  const empty = fitAmounts(objective, []);
  const misfits = [empty.misfit];
  const noted = (fit: Fit): Fit => {
    misfits[sizeOf(fit)] = Math.min(misfits[sizeOf(fit)] ?? Infinity, fit.misfit);
    options.progress?.(fit);
    return fit;
  };
  let { maxCount } = options;
  let fit: Fit;
  if (strategy === 'fast') {
    const move = adding(objective, candidates);
    const add = (from: Fit): Fit => noted(move(from));
    fit = polish(objective, grow(empty, add, options), add, options);
  } else {
    const search = exhaustiveSearch(objective, candidates);
    const bestOf = (size: number, shown: Fit): Fit => {
      const found = search(size, (fraction) => options.progress?.(shown, fraction));
      return noted(strategy === 'grid' ? found : refine(objective, found));
    };
    maxCount = Math.min(maxCount, maxExhaustive(candidates.length), MAX_COUNTED);
    const add = (from: Fit): Fit => bestOf(sizeOf(from) + 1, from);
    fit = count === undefined ? grow(empty, add, { ...options, maxCount }) : bestOf(count, empty);
  }
  const capped = count === undefined && sizeOf(fit) >= maxCount && fit.misfit > options.negligible;
  return { fit: noted(fit), misfits: Array.from(misfits, (misfit) => misfit ?? NaN), capped };
}
