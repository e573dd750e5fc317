import { dot } from '../../numerics/dense';
import { minus, plus, rms, times } from '../../numerics/vectors';
import type { Damping } from '../core/levenberg-marquardt';
import { DataCovariance } from '../core/marginal-likelihood';
import type { Weighting } from './data';
import { unbiasedCentre } from './density-bias';
import type { BasinJacobian, BasinSimulation, Prediction } from './simulation';

type Vector = Float64Array;

/** The least damping counts as none. */
export const DAMPING = { first: 0.2, min: 0.2, max: 1000, up: 5, down: 5 };

/** No step changes the amount of fill by more than this factor, beyond which the Jacobian says little. */
const MAX_GROWTH = 2;

/** A step that pays, but by less than this for each datum, is too short to need correcting. */
const SMALL_GAIN = 0.05;

export interface Estimate {
  model: Vector;
  prediction: Prediction;
}

type Trial = Estimate & { misfit: number };

/** The linearised problem, with the weights and the priors that it chose. */
export interface Linearised extends Weighting {
  simulation: BasinSimulation;
  jacobian: BasinJacobian;
  /** K, N, and the diagonal of S. */
  covariance: DataCovariance;
  nuisance: DataCovariance;
  prior: Vector;
  /** The prior's mean, and the wells' part in it: see `unbiasedCentre`. */
  centre: Vector;
  leverage: number[];
}

/** d − F(m) + J (m − m₀): the data that the linearised problem is to fit. */
export function linearData(
  fit: Estimate & Pick<Linearised, 'simulation' | 'jacobian' | 'targets' | 'centre'>,
): Vector {
  return plus(
    minus(fit.targets, fit.simulation.data(fit.prediction)),
    fit.jacobian.apply(minus(fit.model, fit.centre)),
  );
}

/** K for a step that is held back by `damping` times the prior's penalty on its length. */
function dampedCovariance({ covariance, nuisance }: Linearised, damping: number): DataCovariance {
  if (damping <= DAMPING.min) return covariance;
  const components = covariance.components.map((each) =>
    nuisance.components.includes(each)
      ? each
      : { ...each, loadings: { ...each.loadings, damping: -1 } },
  );
  const hyperparameters = { ...covariance.hyperparameters, damping: Math.log1p(damping) };
  return new DataCovariance(components, hyperparameters, covariance.variances);
}

/** The model, or one on the way to it if it changes the amount of fill too much. */
function withinReach(simulation: BasinSimulation, from: Estimate, model: Vector): Vector {
  const size = rms(from.prediction.state.thickness);
  for (let length = 1; ; length *= 0.6) {
    const moved = plus(from.model, minus(model, from.model), length);
    const growth = rms(simulation.model.state(moved).thickness) / size;
    if (Math.max(growth, 1 / growth) < MAX_GROWTH || length < 1e-3) return moved;
  }
}

/**
 * Levenberg-Marquardt steps with one Jacobian. Each is corrected for what its own length does to
 * the data, which lets it follow the curved valley between the density and the floor.
 */
export function descend(
  linear: Linearised,
  from: Estimate,
  damping: Damping,
): Estimate & { gain: number } {
  const { simulation, jacobian, nuisance, prior, targets } = linear;
  const objective = ({ model, prediction }: Estimate): number => {
    const residual = minus(targets, simulation.data(prediction));
    return model.reduce(
      (sum, value, i) => sum + value ** 2 / prior[i],
      dot(residual, nuisance.solve(residual)),
    );
  };
  const before = objective(from);
  const step = (value: number): Trial => {
    const covariance = dampedCovariance(linear, value);
    const share = value <= DAMPING.min ? 1 : 1 / (1 + value);
    const held = times(from.model, 1 - share);
    const left = (at: Estimate, centre: Vector): Vector =>
      linearData({ ...at, simulation, jacobian, targets, centre });
    const shift = unbiasedCentre(
      { simulation, jacobian, covariance },
      linear.leverage,
      share,
    )(left(from, held));
    const centre = plus(held, shift);
    const aim = (at: Estimate): Trial => {
      const aimed = plus(
        centre,
        times(prior, jacobian.transpose(covariance.solve(left(at, centre)))),
        share,
      );
      const model = withinReach(simulation, from, aimed);
      const next = { model, prediction: simulation.predict(model) };
      return {
        ...next,
        misfit: objective(next) - (2 * dot(shift, minus(model, from.model))) / share,
      };
    };
    const full = aim(from);
    if (full.misfit < before && before - full.misfit < SMALL_GAIN * targets.length) return full;
    const corrected = aim(full);
    return corrected.misfit < full.misfit ? corrected : full;
  };
  const { model, prediction, misfit } = damping.descend(before, step, { tries: 6 }) ?? {
    ...from,
    misfit: before,
  };
  return { model, prediction, gain: before - misfit };
}
