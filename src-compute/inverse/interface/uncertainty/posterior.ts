import { type Objective, gaussNewton } from '../../core/gauss-newton';
import { type ControlPoint, controlData } from '../control';
import { Modes, modeGains } from '../modes';
import { modeStrengths } from '../normal-equations';
import { type Inversion, type Iterate, evaluate } from '../problem';
import { estimateNoise, fitSignal } from '../signal';

/** What the data, the control points and the relief's own spectrum say about a model near this one. */
export interface Posterior {
  /** Its first misfit is the field's. */
  objective: Objective;
  noise: number;
  modes: Modes;
  /** One over the relief's variance in each mode. */
  precisions: Float64Array;
}

/** `about` are the data to fit and the depths to stay near. `steepest` is as for `fitSignal`. */
export function posteriorAt(
  problem: Inversion,
  model: Iterate,
  about: { values: Float64Array; mean: Float64Array; control: ControlPoint[] },
  steepest?: number,
): Posterior {
  const { values, mean, control } = about;
  const modes = new Modes(problem.frame);
  // The noise is judged from the data alone, for a rough model would pass for more of it.
  const noise = problem.noise ?? estimateNoise(problem);
  const { variances } = fitSignal({ ...problem, noise }, modes, model, steepest);
  const precisions = variances.map((variance) => 1 / variance);
  const inverses = modeStrengths(modeGains(problem, modes, model.depths), values.length).map(
    (strength, i) => 1 / (strength / noise ** 2 + precisions[i]),
  );
  const objective: Objective = {
    misfits: [
      { simulation: problem.operator, values, errors: values.map(() => noise) },
      ...controlData(problem.frame, control),
    ],
    prior: {
      mean,
      precision: (depths) => modes.filter(depths, precisions),
      covariance: (depths) => modes.filter(depths, variances),
    },
    bounds: problem,
    precondition: (residual) => modes.filter(residual, inverses),
  };
  return { objective, noise, modes, precisions };
}

/** A well may find detail that gravity cannot, so the relief is taken as no smoother than a thin plate. */
const PLATE = 2;

const MAX_STEPS = 2;
const ACCURACY = { tolerance: 0.01, maxIterations: 300 };

/**
 * Minimises ‖F(m) − F(m₁)‖² / σ² + (m − m₁)ᵀ C⁻¹ (m − m₁) + χ² at the control points: it draws a
 * model m₁ to them by the change that its gravity and its smoothness resist least. For a linear
 * problem this equals fitting the points and the data at once, and it can follow any method.
 */
export function constrain(problem: Inversion, found: Iterate, control: ControlPoint[]): Iterate {
  const about = { values: found.predicted, mean: found.depths, control };
  const { objective } = posteriorAt(problem, found, about, PLATE);
  const accuracy = { ...ACCURACY, scale: control.length };
  const { model } = gaussNewton(objective, found.depths, { maxIterations: MAX_STEPS, accuracy });
  return evaluate(problem, model.model);
}
