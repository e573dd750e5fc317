import { plus } from '../../../numerics/vectors';
import { clip } from '../../core/bounds';
import { Modes } from '../modes';
import { type Inversion, type Solution, evaluate } from '../problem';
import { fitSignal } from '../signal';
import { type Move, Path, descend } from '../step-control';
import { gradientMethod } from './gradient';
import { type Linearised, type Method, type MethodContext, unitGain } from './method';
import { newtonMethod } from './newton';
import { firstAlpha, scheduleOf } from './schedule';
import type { RegularisedSettings } from './settings';
import { spectralMethod } from './spectral';
import { ruleOf } from './stopping';
import { tikhonovMethod } from './tikhonov';

export interface RegularisedSolution extends Solution {
  /** α in the last step. */
  alpha: number;
}

/** Iterations without gain after which a run has stalled, under the exponential schedule and the slower ones. */
const PATIENCE = { fast: 4, slow: 8 };

/** A step that takes less than this share off the misfit has gained too little. */
const MIN_GAIN = 0.03;

/** A slow schedule would not close a misfit of this many times the noise either. */
const FAR_FROM_NOISE = 3;

/** That far from the noise, a step should take at least this share off the misfit. */
const MIN_GAIN_WHEN_FAR = 0.1;

/** A run may start with this many iterations in which α is too large for anything to happen. */
const IDLE_START = 20;

/** A first step that is cut, or leaves over this share of the misfit, is tried again with α this much larger, up to this α. */
const FIRST_STEP_RETRY = { misfit: 0.5, factor: 20, alpha: 0.005 };

function chooseMethod(context: MethodContext): Method {
  const { method, filter = 'tikhonov' } = context.settings;
  if (method === 'gradient') return gradientMethod(context);
  if (method === 'newton') return newtonMethod(context);
  if (method === 'truncated-newton') return spectralMethod(context, 'truncation');
  if (method === 'gauss-newton' && filter !== 'tikhonov') return spectralMethod(context, filter);
  return tikhonovMethod(context);
}

/**
 * Minimises ‖d − F(m)‖² + α‖L(m − m₀)‖² within the bounds, lowering α at each step until the stopping
 * rule is met. Without a noise level, one is estimated from the data.
 */
export function iterate(problem: Inversion, settings: RegularisedSettings): RegularisedSolution {
  const { iterations, stepLength } = settings;
  const modes = new Modes(problem.frame);
  const context = { problem, settings, modes, unit: unitGain(problem, modes) };
  const method = chooseMethod(context);
  const signal = fitSignal(problem, modes);
  const pace = settings.schedule ?? method.schedule;
  const decay = scheduleOf(pace, settings.exponent ?? method.exponent);
  const schedule = (n: number): number => decay(n + (settings.countFrom ?? 0));
  let first = settings.regularisation ?? firstAlpha(context, method, signal, schedule);
  const rule = ruleOf(problem, signal.noise, settings);
  const lowering = pace === 'exponential' || settings.regularisation ? 1 : method.lowering;
  const patience = method.patience ?? (pace === 'exponential' ? PATIENCE.fast : PATIENCE.slow);

  const start = clip(problem, problem.start.slice());
  const path = new Path(evaluate(problem, settings.resume ?? start));
  const alphas = [first];
  const chosen = !settings.regularisation && !settings.resume && !stepLength && !method.margin;
  const poor = Math.max(
    FIRST_STEP_RETRY.misfit * path.current.misfit,
    FAR_FROM_NOISE * signal.noise,
  );
  const withAlpha = (solution: Solution): RegularisedSolution => ({
    ...solution,
    alpha: alphas[solution.history.length - 1],
  });
  const advance = (asked: Float64Array): Move | undefined => {
    const blended = (!method.smooths && problem.blend?.(asked)) || asked;
    const step = problem.widen?.(blended) ?? blended;
    if (!stepLength) return descend(problem, path.current, step);
    return evaluate(problem, clip(problem, plus(path.current.depths, step, stepLength)));
  };

  for (let n = 0; n < (iterations ?? method.maxIterations) && !problem.halt?.(); n++) {
    const { current, idle } = path;
    let linear: Linearised | undefined;
    const next = (): Linearised => (linear ??= method.at(current, first * schedule(n)));
    if (iterations === undefined) {
      if (rule(current, schedule(n), next)) return withAlpha(path.finish('noise'));
      if (idle >= patience + (idle === n && !settings.resume ? IDLE_START : 0))
        return withAlpha(path.retreat());
    }
    let moved = advance(next().step(settings.updateReference ? current.depths : start));
    // The first α rests on a flat, endless model. A poor first step shows that it was too bold.
    while (
      n === 0 &&
      chosen &&
      first < FIRST_STEP_RETRY.alpha &&
      (!moved || moved.cut || moved.misfit > poor)
    ) {
      first *= FIRST_STEP_RETRY.factor;
      moved = advance(method.at(current, first).step(start));
    }
    alphas.push(first * schedule(n));
    const far = current.misfit > FAR_FROM_NOISE * signal.noise;
    // α waits while the model is still on its way to the answer for this one.
    if (chosen && far && moved?.cut) first *= schedule(n) / schedule(n + 1);
    else if (far || !moved || moved.misfit > (1 - MIN_GAIN) * current.misfit) first /= lowering;
    const weak = !moved || (far && moved.misfit > (1 - MIN_GAIN_WHEN_FAR) * current.misfit);
    path.advance(moved ?? current);
    if (weak && !stepLength) method.failed?.(path.current);
    settings.progress?.(path.history, path.current.depths);
  }
  return withAlpha(path.finish('count'));
}
