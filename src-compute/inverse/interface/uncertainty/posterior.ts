import { plus, minus, times } from '../../../numerics/vectors';
import { type ControlPoint, misfitsAt, samplingAt } from '../control';
import { Modes, gainsOf } from '../modes';
import { type NormalMatrix, solveNormal, strengthsOf } from '../normal-equations';
import { type Inversion, type Iterate, evaluate, withinLimits } from '../problem';
import { fitSignal } from '../signal';

/** What the data, the control points and the relief's own spectrum say about a model near this one. */
export interface Posterior extends Required<NormalMatrix> {
  noise: number;
}

/** `steepest` is as for `fitSignal`. */
export function posteriorAt(
  problem: Inversion,
  model: Iterate,
  control: ControlPoint[],
  steepest?: number,
): Posterior {
  const { depths } = model;
  const modes = new Modes(problem.frame);
  // The noise is judged from the data alone, for a rough model would pass for more of it.
  const noise = problem.noise ?? fitSignal(problem, modes).noise;
  const { variances } = fitSignal({ ...problem, noise }, modes, model, steepest);
  return {
    noise,
    modes,
    jacobian: problem.operator.linearise(depths),
    penalties: variances.map((variance) => noise ** 2 / variance),
    strengths: strengthsOf(gainsOf(problem, modes, depths), problem.observed.length),
    control: {
      sampling: samplingAt(problem.frame, control),
      weights: Float64Array.from(control, (point) => (noise / point.uncertainty) ** 2),
    },
  };
}

/** A well may find detail that gravity cannot, so the relief is taken as no smoother than a thin plate. */
const PLATE = 2;

const ROUNDS = 2;
const ACCURACY = { tolerance: 0.01, mostSteps: 300 };

/**
 * Draws a model to the control points, each as hard as its uncertainty warrants, by the change that
 * its gravity and its smoothness resist least. For a linear problem this equals fitting the points
 * and the data at once, and it can follow any method.
 */
export function constrain(problem: Inversion, found: Iterate, control: ControlPoint[]): Iterate {
  const posterior = posteriorAt(problem, found, control, PLATE);
  const { jacobian, modes, penalties, noise } = posterior;
  const { sampling, weights } = posterior.control;
  const accuracy = { ...ACCURACY, scale: noise ** 2 * control.length };
  let current = found;
  for (let round = 0; round < ROUNDS; round++) {
    const { depths, predicted } = current;
    const pull = sampling.transpose(times(misfitsAt(problem.frame, control, depths), weights));
    const resistance = plus(
      jacobian.transpose(minus(predicted, found.predicted)),
      modes.filter(minus(depths, found.depths), penalties),
    );
    const change = solveNormal(posterior, minus(pull, resistance), accuracy);
    current = evaluate(problem, withinLimits(problem, plus(depths, change)));
  }
  return current;
}
