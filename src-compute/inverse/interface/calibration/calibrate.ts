import { cellSize } from '../../../../src-common/data/lattice';
import { movingAverage } from '../../../numerics/moving-average';
import { seededRandom } from '../../../numerics/random';
import { minus, plus } from '../../../numerics/vectors';
import { clip } from '../../core/bounds';
import { type ControlPoint, misfitsAt, reachedPoints } from '../control';
import { type Inversion, type Iterate, type Solution, evaluate, unweighted } from '../problem';
import { type Variation, varied } from '../variation';
import { blocksOf } from './blocks';
import { regionalOf } from './regional';
import { type Found, Search, type Trials } from './search';

export interface CalibrationSettings extends Trials {
  /** The last step, which may draw a model to the points. */
  finish(problem: Inversion, found: Iterate, points: ControlPoint[]): Iterate;
  fixedReference: boolean;
  /** The side of the squares in which points are withheld, in metres. */
  blockSize: number;
  seed: number;
  progress(fraction: number): void;
}

/** A model, with everything about it that was chosen from control points. */
export interface Calibrated {
  /** With the chosen contrast and reference, and the regional field taken off its data. */
  problem: Inversion;
  solution: Solution;
  surface: Found;
  /** The width of the moving average applied to the depths; 0 for none. */
  smoothing: number;
  /** The part of the data that the interface is not to explain, at the stations. */
  regional?: { field: Float64Array; length: number };
}

export interface Withheld {
  /** Known minus modelled depth at each point, from a model that never saw its block. */
  misfits: Float64Array;
  blocks: number;
  /** What each fold chose. */
  choices: Variation[];
}

const FOLDS = 5;

/** A fold must leave this many points to choose from. */
export const MIN_POINTS = 3;

/** The moving averages tried, in cells. One must take this share off the variance of the misfit. */
const WIDTHS = [1.5, 2, 3, 4];
const WORTH_SMOOTHING = 0.02;

/** Gravity also sees shallow geology, which cross-validation takes for relief; only known depths can tell. */
function smoothingFor({ frame }: Inversion, depths: Float64Array, points: ControlPoint[]): number {
  const cost = (width: number): number =>
    misfitsAt(frame, points, width ? movingAverage(depths, frame, width) : depths).reduce(
      (sum, misfit, i) => sum + (misfit / points[i].uncertainty) ** 2,
      0,
    );
  // A few points could gain as much by chance.
  let best = { width: 0, cost: (1 - Math.max(WORTH_SMOOTHING, 4 / points.length)) * cost(0) };
  for (const width of WIDTHS.map((cells) => cells * cellSize(frame).height)) {
    if (cost(width) < best.cost) best = { width, cost: cost(width) };
  }
  return best.width;
}

function fitTo(
  given: Inversion,
  search: Search,
  points: ControlPoint[],
  settings: CalibrationSettings,
): Calibrated {
  const surface = search.fit(points);
  let problem: Inversion = { ...varied(given, surface.best), noise: surface.validation.target };
  const { frame } = problem;
  const found = settings.solve(problem);
  const smoothing = smoothingFor(problem, found.depths, points);
  let model: Iterate = smoothing
    ? evaluate(problem, clip(problem, movingAverage(found.depths, frame, smoothing)))
    : found;
  const reached = reachedPoints(points);
  const correction = regionalOf(frame, reached, misfitsAt(frame, reached, model.depths));
  let regional: Calibrated['regional'];
  if (correction) {
    // What the correction does to the field is the regional, so the residual stays as it was.
    const depths = clip(problem, plus(model.depths, correction.values));
    const predicted = problem.operator.forward(depths);
    const field = minus(model.predicted, predicted);
    regional = { field: unweighted(problem, field), length: correction.length };
    problem = { ...problem, observed: minus(problem.observed, field) };
    model = { ...model, depths, predicted };
  }
  const solution = { ...found, ...settings.finish(problem, model, points) };
  return { problem, solution, surface, smoothing, regional };
}

/** Deals whole blocks at random, each to the fold that has fewest points so far. */
function foldsOf(blocks: number[][], seed: number): number[][] {
  const random = seededRandom(seed);
  const folds = Array.from({ length: Math.min(FOLDS, blocks.length) }, (): number[] => []);
  const shuffled = blocks
    .map((block) => ({ block, key: random.uniform() }))
    .sort((a, b) => a.key - b.key);
  for (const { block } of shuffled)
    folds.reduce((least, fold) => (fold.length < least.length ? fold : least)).push(...block);
  return folds;
}

/**
 * Chooses the reference depth, the contrast, a smoothing and a regional field from control points.
 * To judge the result, every one of those choices is made again without each fold of points.
 */
export function calibrate(
  problem: Inversion,
  points: ControlPoint[],
  settings: CalibrationSettings,
): Calibrated & { withheld?: Withheld } {
  const search = new Search(problem, settings, settings.fixedReference);
  const blocks = blocksOf(problem.frame, points, settings.blockSize);
  const folds = foldsOf(blocks, settings.seed);
  settings.progress(0);
  const whole = fitTo(problem, search, points, settings);
  const rests = folds.map((fold) => {
    const out = new Set(fold);
    return points.filter((_, i) => !out.has(i));
  });
  if (rests.some((rest) => reachedPoints(rest).length < MIN_POINTS)) return whole;
  const misfits = new Float64Array(points.length);
  const choices = folds.map((fold, done) => {
    settings.progress((done + 2) / (folds.length + 2));
    const { solution, surface } = fitTo(problem, search, rests[done], settings);
    const all = misfitsAt(problem.frame, points, solution.depths);
    for (const i of fold) misfits[i] = all[i];
    return surface.best;
  });
  return { ...whole, withheld: { misfits, blocks: blocks.length, choices } };
}
