import type { LinearOperator } from '../../../numerics/linear-operator';
import { minus, plus, times } from '../../../numerics/vectors';
import { freeUnknowns } from '../../core/bounds';
import { modeGains } from '../modes';
import { modeStrengths, solveNormal, solveNormalExactly } from '../normal-equations';
import {
  type Method,
  type MethodContext,
  NEWTON_DEFAULTS,
  USUAL_ACCURACY,
  krylovSteps,
  penaltiesOf,
} from './method';

const STRICT_ACCURACY = 1e-3;

/**
 * Short waves that end at the model's edge give about this share of the largest gain, far more than
 * endless ones. Where no penalty outweighs that, the preconditioner must allow for it.
 */
const EDGE_LEAK = 0.03;

/**
 * Minimises ‖r − J δ‖² + α‖L(m + δ − m₀)‖² at each step: the iteratively regularised Gauss-Newton
 * method, with Tikhonov's filter iterated `repeats` times (Liu 2015, eq. 2.9). The frozen form
 * (Bakushinsky and Smirnova 2020, eq. 1.8) keeps the Jacobian of the first guess, and takes another
 * only when its steps stop gaining.
 */
export function tikhonovMethod(context: MethodContext): Method {
  const { problem, settings, modes, unit } = context;
  const bySize = settings.penalty === 'size';
  // A size penalty does not damp the short waves that a loose solution leaves wrong.
  const { repeats = 1, accuracy = bySize ? STRICT_ACCURACY : USUAL_ACCURACY } = settings;
  const stations = problem.observed.length;
  const shape = penaltiesOf(context);
  const limits = { tolerance: accuracy, maxIterations: krylovSteps(problem) };
  const leak = bySize ? EDGE_LEAK * unit : 0;
  const sensitivity = (
    depths: Float64Array,
  ): { jacobian: LinearOperator; strengths: Float64Array } => ({
    jacobian: problem.operator.linearise(depths),
    strengths: modeStrengths(
      modeGains(problem, modes, depths).map((gain) => Math.hypot(gain, leak)),
      stations,
    ),
  });
  let frozen = settings.method === 'frozen-gauss-newton' ? sensitivity(problem.guess) : undefined;
  return {
    ...NEWTON_DEFAULTS,
    smooths: !bySize,
    leaves: (mode, gain, alpha) => (1 + gain ** 2 / (alpha * shape[mode])) ** -repeats,
    failed({ depths }) {
      frozen &&= sensitivity(depths);
      // Where the preconditioner is poor, a loose solution is no step at all.
      limits.tolerance = Math.min(accuracy, STRICT_ACCURACY);
    },
    at({ depths, predicted }, alpha) {
      const penalties = times(shape, (alpha * unit ** 2 * stations) / depths.length);
      const matrix = { ...(frozen ?? sensitivity(depths)), modes, penalties };
      const { jacobian } = matrix;
      const invert = (b: Float64Array, free?: Float64Array): Float64Array =>
        settings.exact ? solveNormalExactly(matrix, b, free) : solveNormal(matrix, b, limits, free);
      const solve = (
        residual: Float64Array,
        b: Float64Array,
        free?: Float64Array,
      ): Float64Array => {
        let change = invert(b, free);
        for (let repeat = 1; repeat < repeats; repeat++) {
          const left = jacobian.transpose(minus(residual, jacobian.apply(change)));
          change = plus(change, invert(left, free));
        }
        return change;
      };
      return {
        response: (residual, free) => solve(residual, jacobian.transpose(residual), free),
        step(reference) {
          const residual = minus(problem.observed, predicted);
          const pull = modes.filter(minus(reference, depths), penalties);
          const b = plus(jacobian.transpose(residual), pull);
          return solve(residual, b, freeUnknowns(problem, depths, b));
        },
      };
    },
  };
}
