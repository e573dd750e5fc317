/** A model with the value of whatever is being minimised. */
export interface Trial {
  misfit: number;
}

/** The model that a step with this damping leads to; undefined if there is none. */
export type DampedStep<Model> = (damping: number) => Model | undefined;

export interface DampingSchedule {
  first: number;
  min: number;
  max: number;
  /** It is multiplied by `up` after a step that fails, and divided by `down` after one that pays. */
  up: number;
  down: number;
}

/** Marquardt's damping, which carries over from one step to the next. */
export class Damping {
  value: number;

  constructor(private readonly schedule: DampingSchedule) {
    this.value = schedule.first;
  }

  /**
   * Damps a step more and more until it lowers `misfit`; undefined if it never does. `relax` gives
   * the factor on the damping after a success, for a method that aims at a length of step.
   */
  descend<Model extends Trial>(
    misfit: number,
    step: DampedStep<Model>,
    { tries = Infinity, relax }: { tries?: number; relax?: (model: Model) => number } = {},
  ): Model | undefined {
    const { min, max, up, down } = this.schedule;
    for (let tried = 0; tried < tries; tried++) {
      const model = step(this.value);
      if (model && model.misfit < misfit) {
        this.value = Math.max(relax ? this.value * relax(model) : this.value / down, min);
        return model;
      }
      if (this.value >= max) break;
      this.value = Math.min(this.value * up, max);
    }
    return undefined;
  }
}

export interface DescentSettings<Model> {
  damping: DampingSchedule;
  maxIterations: number;
  /** The misfit that is low enough. */
  target?: number;
  /** It has converged after `steps` in a row that each take less than `share` off the misfit. */
  stall: { share: number; steps: number };
  onStep?(model: Model, history: number[]): void;
}

export interface Descent<Model> {
  model: Model;
  /** The misfit at the start and after each step. */
  history: number[];
  stop: 'noise' | 'converged' | 'count';
}

/** Minimises a model's `misfit` by Levenberg-Marquardt steps, which `linearise` supplies. */
export function levenbergMarquardt<Model extends Trial>(
  start: Model,
  linearise: (model: Model) => DampedStep<Model>,
  settings: DescentSettings<Model>,
): Descent<Model> {
  const { maxIterations, target = 0, stall } = settings;
  const damping = new Damping(settings.damping);
  const history = [start.misfit];
  let [model, stalled] = [start, 0];
  while (model.misfit > target) {
    if (stalled >= stall.steps) return { model, history, stop: 'converged' };
    if (history.length > maxIterations) return { model, history, stop: 'count' };
    const next = damping.descend(model.misfit, linearise(model));
    if (!next) return { model, history, stop: 'converged' };
    stalled = next.misfit > (1 - stall.share) * model.misfit ? stalled + 1 : 0;
    model = next;
    history.push(model.misfit);
    settings.onStep?.(model, history);
  }
  return { model, history, stop: 'noise' };
}
