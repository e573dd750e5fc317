/**
 * Minimises (d − F(m))ᵀ N⁻¹ (d − F(m)) + mᵀ S⁻¹ m, where N is the covariance of the regional field
 * and the noise, and S the diagonal prior of the basin's unknowns. Gauss-Newton steps are solved in
 * the space of the data, where K = J S Jᵀ + N also gives the marginal likelihood that chooses S and N.
 */
import { G } from '../../../src-common/data/constants';
import { dot } from '../../numerics/dense';
import { minus, plus, rms, times } from '../../numerics/vectors';
import { Damping } from '../core/levenberg-marquardt';
import { DataCovariance, type Hyperparameters } from '../core/marginal-likelihood';
import { BasinData, type Weighting, type Withheld } from './data';
import { unbiasedCentre } from './density-bias';
import { onLattice } from './geometry';
import { BasinModel } from './model';
import { BasinPriors } from './priors';
import type { BasinProblem } from './problem';
import { type BasinJacobian, BasinSimulation, type Prediction } from './simulation';

type Vector = Float64Array;

/** The cosines that describe the floor. */
const FLOOR_TERMS = { map: 1400, profile: 150 };

const MAX_ITERATIONS = 20;

/** It has converged when a step changes the thickness by less than this share. */
const TOLERANCE = 0.015;

/** It has also converged when a step lowers the objective, a sum of squared deviations, by less than this. */
const SETTLED = 0.3;

/** The least damping counts as none. */
const DAMPING = { first: 0.2, min: 0.2, max: 1000, up: 5, down: 5 };

export interface BasinSetUp {
  problem: BasinProblem;
  data: BasinData;
  simulation: BasinSimulation;
  priors: BasinPriors;
}

interface Estimate {
  model: Vector;
  prediction: Prediction;
}

/** The linearised problem, with the weights and the priors that it chose. */
interface Linearised extends Weighting {
  jacobian: BasinJacobian;
  /** K, N, and the diagonal of S. */
  covariance: DataCovariance;
  nuisance: DataCovariance;
  prior: Vector;
  /** The prior's mean. */
  centre: Vector;
}

export interface BasinFit extends BasinSetUp, Estimate, Linearised {
  withheld: Withheld;
  /** The thickness at each well by the first step, which does not use them. */
  blind: Vector;
  iterations: number;
  converged: boolean;
}

function setUpBasin(problem: BasinProblem): BasinSetUp {
  const data = new BasinData(problem);
  const typical = data.amplitude / (2 * Math.PI * G * problem.contrast);
  const model = new BasinModel(
    problem,
    typical,
    FLOOR_TERMS[problem.lattice.ny === 1 ? 'profile' : 'map'],
  );
  const simulation = new BasinSimulation(problem, model, data.stations, data.groups);
  return { problem, data, simulation, priors: new BasinPriors(model) };
}

/** d − F(m) + J (m − m₀): the data that the linearised problem is to fit. */
export function linearData(
  fit: Estimate & Pick<BasinFit, 'simulation' | 'jacobian' | 'targets' | 'centre'>,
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

/**
 * Levenberg-Marquardt steps with one Jacobian. Each is corrected for what its own length does to
 * the data, which lets it follow the curved valley between the density and the floor.
 */
function descend(
  simulation: BasinSimulation,
  linear: Linearised,
  from: Estimate,
  damping: Damping,
): Estimate & { gain: number } {
  const { jacobian, nuisance, prior, targets } = linear;
  const trial = (
    model: Vector,
    prediction = simulation.predict(model),
  ): Estimate & { misfit: number } => {
    const residual = minus(targets, simulation.data(prediction));
    const penalty = model.reduce(
      (sum, value, i) => sum + (value * (value - 2 * linear.centre[i])) / prior[i],
      0,
    );
    return { model, prediction, misfit: dot(residual, nuisance.solve(residual)) + penalty };
  };
  const start = trial(from.model, from.prediction);
  const step = (value: number): Estimate & { misfit: number } => {
    const covariance = dampedCovariance(linear, value);
    const free = value <= DAMPING.min ? 1 : 1 / (1 + value);
    const centre = plus(times(from.model, 1 - free), linear.centre, free);
    const aim = (at: Estimate): Vector => {
      const left = linearData({ ...at, simulation, jacobian, targets, centre });
      return plus(centre, times(prior, jacobian.transpose(covariance.solve(left))), free);
    };
    const full = trial(aim(from));
    const corrected = trial(aim(full));
    return corrected.misfit < full.misfit ? corrected : full;
  };
  const next = damping.descend(start.misfit, step, { tries: 5 }) ?? start;
  return { ...next, gain: start.misfit - next.misfit };
}

export function invertBasin(
  problem: BasinProblem,
  onStep?: (iteration: number, change: number) => void,
): BasinFit {
  const setUp = setUpBasin(problem);
  const { data, simulation, priors } = setUp;
  const stated = data.stated(problem);
  const wells = [data.groupCount, data.size - 1] as const;
  const start = new Float64Array(simulation.model.unknowns.size);
  let estimate: Estimate = { model: start, prediction: simulation.predict(start) };
  let weighting: Weighting = {
    ...stated,
    variances: stated.variances.slice().fill((1e3 * simulation.model.typical) ** 2, ...wells),
  };
  let hyperparameters: Hyperparameters = {};
  let blind: Vector | undefined;
  const damping = new Damping(DAMPING);
  for (let iterations = 1; ; iterations++) {
    const { thickness } = estimate.prediction.state;
    const jacobian = simulation.linearise(estimate.model, estimate.prediction);
    const others = data.nuisance(onLattice(problem.lattice, simulation.model.fill, thickness));
    const components = [...others, ...priors.components(jacobian.rows)];
    let covariance = new DataCovariance(components, hyperparameters, weighting.variances);
    const linear = (centre: Vector): Vector =>
      linearData({ ...estimate, simulation, jacobian, targets: weighting.targets, centre });
    const findCentre = (): Vector =>
      unbiasedCentre(simulation, jacobian, covariance)(linear(start));
    let withheld: Withheld;
    // At first a blunder also makes its neighbours look wrong, and they must be let back in.
    let passes = iterations === 1 ? 3 : 1;
    do {
      weighting = withheld = data.reweigh(stated, weighting, covariance, linear(findCentre()));
      blind ??= withheld.predicted.slice(...wells);
      covariance = new DataCovariance(components, hyperparameters, weighting.variances);
      covariance = covariance.learn(linear(findCentre()));
      ({ hyperparameters } = covariance);
    } while (--passes > 0);
    const nuisance = new DataCovariance(others, hyperparameters, weighting.variances);
    const prior = priors.logVariances(hyperparameters).map(Math.exp);
    const linearised = {
      ...weighting,
      jacobian,
      covariance,
      nuisance,
      prior,
      centre: findCentre(),
    };
    const { gain, ...next } = descend(simulation, linearised, estimate, damping);
    estimate = next;
    const change = rms(minus(estimate.prediction.state.thickness, thickness)) / rms(thickness);
    onStep?.(iterations, change);
    const converged =
      iterations > 2 && (gain < SETTLED || (change < TOLERANCE && damping.value <= DAMPING.min));
    if (converged || iterations === MAX_ITERATIONS)
      return { ...setUp, ...linearised, ...estimate, withheld, blind, iterations, converged };
  }
}

/** The fit for another contrast, by one step that keeps the Jacobian, the weights and the priors. */
export function refitBasin(
  fit: BasinFit,
  contrast: Pick<BasinProblem, 'contrast' | 'contrastUncertainty'>,
): BasinFit {
  const targets = fit.targets.with(-1, fit.data.stated(contrast).targets[fit.data.size - 1]);
  const centre = unbiasedCentre(
    fit.simulation,
    fit.jacobian,
    fit.covariance,
  )(linearData({ ...fit, targets, centre: times(fit.centre, 0) }));
  return {
    ...fit,
    targets,
    centre,
    ...descend(fit.simulation, { ...fit, targets, centre }, fit, new Damping(DAMPING)),
  };
}
