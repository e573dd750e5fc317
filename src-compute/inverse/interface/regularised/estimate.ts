import { cholesky, dot, solveCholesky } from '../../../numerics/dense';
import { addTo, gram, minus, rms, times } from '../../../numerics/vectors';
import { clip } from '../../core/bounds';
import { type ControlPoint, binds, misfitsAt, samplingAt } from '../control';
import { Modes } from '../modes';
import { type Inversion, type Iterate, uniformField } from '../problem';
import { UNVARIED, type Variation, varied } from '../variation';
import { type RegularisedSolution, iterate } from './iterate';
import { unitGain } from './method';
import type { RegularisedSettings } from './settings';
import { tikhonovMethod } from './tikhonov';

export type Unknown = 'contrast' | 'level';

const MAX_ROUNDS = 15;

/** A round changes the logarithm of the contrast, or the level over the data's RMS, by at most this. */
const LARGEST_CHANGE = 0.35;
const SETTLED = 1e-3;

/**
 * Solves for the few unknowns that gravity alone cannot fix. The depths are eliminated first: each
 * of `effects` is how they would answer one unit of an unknown. A unit is the penalty's scale for
 * it, the whole contrast or the data's RMS, so it holds only what the points leave open.
 */
function changesFor(
  problem: Inversion,
  { depths, predicted }: Iterate,
  effects: Float64Array[],
  control: ControlPoint[],
  level: { index: number; unit: Float64Array; noise: number },
): Float64Array {
  const missed = misfitsAt(problem.frame, control, depths);
  const weights = missed.map((misfit, i) => +binds(control[i], misfit) / control[i].uncertainty);
  const sampling = samplingAt(problem.frame, control);
  const columns = effects.map((effect) => times(sampling.apply(effect), weights));
  const misfits = times(missed, weights);
  const n = columns.length;
  const normal = gram(columns).map((value, i) => (i % (n + 1) ? value : value + 1));
  const changes = Float64Array.from(columns, (column) => dot(column, misfits));
  if (level.index >= 0) {
    // Where the interface rests on a limit, as beside a basin, the data show the level by themselves.
    const { index, unit, noise } = level;
    const left = problem.operator
      .linearise(depths)
      .apply(effects[index])
      .map((value, i) => (value + unit[i]) / noise);
    normal[index * (n + 1)] += dot(left, left);
    changes[index] += dot(left, minus(problem.observed, predicted)) / noise;
  }
  cholesky(normal, n);
  solveCholesky(normal, n, changes);
  return times(changes, Math.min(1, LARGEST_CHANGE / Math.max(...changes.map(Math.abs))));
}

/** A run, and one step of the twice-iterated filter: relief that is smoothed down would pass for a lower contrast. */
function sharpened(problem: Inversion, settings: RegularisedSettings): RegularisedSolution {
  const found = iterate(problem, settings);
  const { depths, predicted, misfit } = iterate(problem, {
    method: settings.method,
    penalty: settings.penalty,
    resume: found.depths,
    regularisation: found.alpha,
    repeats: 2,
    iterations: 1,
  });
  return { ...found, depths, predicted, misfit, history: [...found.history, misfit] };
}

/**
 * Minimises the misfit at the control points over a factor on the contrast, a regional level or
 * both, with the depths fitted to the data for each (variable projection).
 */
export function estimate(
  given: Inversion,
  settings: RegularisedSettings,
  unknowns: Unknown[],
  control: ControlPoint[],
): { solution: RegularisedSolution; variation: Variation; settled: boolean } {
  const modes = new Modes(given.frame);
  const size = rms(given.observed);
  const unit = uniformField(given, size);
  const variation = { ...UNVARIED };
  let problem = given;
  let solution = sharpened(problem, settings);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { history, predicted, alpha } = solution;
    const exact = { ...settings, method: 'gauss-newton', accuracy: SETTLED } as const;
    const context = { problem, settings: exact, modes, unit: unitGain(problem, modes) };
    const { response } = tikhonovMethod(context).at(solution, alpha);
    const free = solution.depths.map(
      (depth, cell) => +(depth > given.lower[cell] && depth < given.upper[cell]),
    );
    const effects = unknowns.map((unknown) =>
      response(times(unknown === 'contrast' ? predicted : unit, -1), free),
    );
    const changes = changesFor(problem, solution, effects, control, {
      index: unknowns.indexOf('level'),
      unit,
      noise: Math.max(given.noise ?? 0, solution.misfit),
    });
    if (changes.every((change) => Math.abs(change) < SETTLED))
      return { solution, variation, settled: true };
    const depths = solution.depths.slice();
    unknowns.forEach((unknown, i) => {
      addTo(depths, effects[i], changes[i]);
      if (unknown === 'contrast') variation.scale *= Math.exp(changes[i]);
      else variation.level += size * changes[i];
    });
    problem = varied(given, variation);
    solution = sharpened(problem, {
      ...settings,
      resume: clip(problem, depths),
      // After a stall, α may have fallen far past what the corrected problem needs.
      regularisation: solution.stop === 'noise' ? alpha : settings.regularisation,
      progress: (more, latest) => settings.progress?.([...history, ...more], latest),
    });
    solution.history.splice(0, 1, ...history);
  }
  return { solution, variation, settled: false };
}
