import { dot } from '../../../numerics/dense';
import { minus, plus, times } from '../../../numerics/vectors';
import type { Method, MethodContext } from './method';

/**
 * Minimises ‖d − F(m)‖² + α‖m − m₀‖² by steepest descent: the iteratively regularised gradient
 * method (Bakushinsky, Smirnova and Skinner 2005, eq. 1.3).
 * Unless a step length is set, it is Barzilai and Borwein's shorter one, from the last two gradients.
 */
export function gradientMethod({ problem, settings, unit }: MethodContext): Method {
  const scale = problem.start.length / problem.observed.length / unit ** 2;
  let last: { depths: Float64Array; descent: Float64Array } | undefined;
  const lengthFor = (depths: Float64Array, descent: Float64Array): number => {
    const before = last;
    last = { depths, descent };
    if (!before || settings.stepLength) return 1;
    const moved = minus(depths, before.depths);
    // A cell held at a limit says nothing of the curvature.
    const turned = minus(before.descent, descent).map((value, cell) => (moved[cell] ? value : 0));
    const length = dot(moved, turned) / dot(turned, turned);
    return length > 0 ? length : 1;
  };
  return {
    schedule: 'power',
    exponent: 0.25,
    maxIterations: 3000,
    patience: 100,
    margin: 20,
    lowering: 1,
    ceiling: 0.1,
    leaves: (_, gain, alpha) => alpha / (gain ** 2 + alpha),
    at({ depths, predicted }, alpha) {
      const jacobian = problem.operator.linearise(depths);
      const response = (residual: Float64Array): Float64Array =>
        times(jacobian.transpose(residual), scale);
      return {
        response,
        step(reference) {
          const pull = minus(reference, depths);
          const descent = plus(response(minus(problem.observed, predicted)), pull, alpha);
          return times(descent, lengthFor(depths, descent));
        },
      };
    },
  };
}
