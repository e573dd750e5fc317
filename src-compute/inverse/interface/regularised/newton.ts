import { conjugateResiduals } from '../../../numerics/conjugate-residuals';
import { minus, plus, times } from '../../../numerics/vectors';
import { freeUnknowns } from '../../core/bounds';
import { contrastsAlong, modeGains } from '../modes';
import {
  type Method,
  type MethodContext,
  NEWTON_DEFAULTS,
  USUAL_ACCURACY,
  krylovSteps,
  penaltiesOf,
} from './method';

/**
 * Minimises ‖r − J δ − αLᵀL(m + δ − m₀)‖ at each step: the iteratively regularised Newton method
 * (Meadows 2013, eq. 2.8), with a penalty operator in place of the identity. It needs as many
 * equations as unknowns, so the data are carried to the cells, and signed to make J positive.
 */
export function newtonMethod(context: MethodContext): Method {
  const { problem, settings, modes, unit } = context;
  const shape = penaltiesOf(context);
  const signs = contrastsAlong(problem, problem.reference).map(
    (each) => (each < 0 ? 1 : -1) / unit,
  );
  const square = (field: Float64Array): Float64Array => times(problem.toCells(field), signs);
  const limits = {
    tolerance: settings.accuracy ?? USUAL_ACCURACY,
    maxIterations: krylovSteps(problem),
  };
  return {
    ...NEWTON_DEFAULTS,
    smooths: true,
    leaves: (mode, gain, alpha) => (alpha * shape[mode]) / (gain + alpha * shape[mode]),
    at({ depths, predicted }, alpha) {
      const jacobian = problem.operator.linearise(depths);
      const penalties = times(shape, alpha);
      const inverses = modeGains(problem, modes, depths).map(
        (gain, i) => 1 / (gain / unit + penalties[i]),
      );
      const solve = (b: Float64Array, free: Float64Array | number = 1): Float64Array =>
        conjugateResiduals(
          {
            ...limits,
            precondition: (residual) => times(modes.filter(residual, inverses), free),
            apply: (change) =>
              times(plus(square(jacobian.apply(change)), modes.filter(change, penalties)), free),
          },
          times(b, free),
        ).x;
      return {
        response: (residual) => solve(square(residual)),
        step(reference) {
          const pull = modes.filter(minus(reference, depths), penalties);
          const b = plus(square(minus(problem.observed, predicted)), pull);
          return solve(b, freeUnknowns(problem, depths, b));
        },
      };
    },
  };
}
