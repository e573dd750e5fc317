/**
 * Minimises (d − F(m))ᵀ N⁻¹ (d − F(m)) + mᵀ S⁻¹ m, where N is the covariance of the regional field
 * and the noise, and S the diagonal prior of the basin's unknowns. Gauss-Newton steps are solved in
 * the space of the data, where K = J S Jᵀ + N also gives the marginal likelihood that chooses S and N.
 */
import { G } from '../../../src-common/data/constants';
import { minus, rms } from '../../numerics/vectors';
import { Damping } from '../core/levenberg-marquardt';
import { DataCovariance, type Hyperparameters } from '../core/marginal-likelihood';
import { BasinData, type Weighting, type Withheld } from './data';
import { unbiasedCentre, wellLeverage } from './density-bias';
import { onLattice } from './geometry';
import { BasinModel } from './model';
import { BasinPriors } from './priors';
import type { BasinProblem } from './problem';
import { BasinSimulation } from './simulation';
import { DAMPING, type Estimate, type Linearised, descend, linearData } from './step';

type Vector = Float64Array;

/** The cosines that describe the floor. */
const FLOOR_TERMS = { map: 1400, profile: 150 };

const MAX_ITERATIONS = 12;

/** It has converged when a step changes the thickness by less than this share. */
const TOLERANCE = 0.025;

/** It has also converged when a step lowers the objective by less than this for each datum. */
const SETTLED = 0.01;

/** After this many steps the damping must grow, to still a swing along a direction that the data leave free. */
const FREE_STEPS = 4;

export interface BasinSetUp {
  problem: BasinProblem;
  data: BasinData;
  simulation: BasinSimulation;
  priors: BasinPriors;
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
  const simulation = new BasinSimulation(problem, model, data.stations, data.groups, data.flown);
  return {
    problem,
    data,
    simulation,
    priors: new BasinPriors(model, problem.outcrop !== undefined),
  };
}

/**
 * The most by which the logarithm of a prior's variance may change. It shrinks, since the priors
 * and the model at which they are judged can otherwise chase each other for ever.
 */
function priorStep(iteration: number): number {
  return 2.5 * 0.5 ** Math.max(iteration - 2, 0);
}

/** `from` is a fit of the same site to fewer data, to start from. */
export function invertBasin(
  problem: BasinProblem,
  onStep?: (iteration: number, change: number) => void,
  from?: BasinFit,
): BasinFit {
  const setUp = setUpBasin(problem);
  const { data, simulation, priors } = setUp;
  const stated = data.stated(problem);
  const wells = [data.firstWell, data.size - 1] as const;
  const start = new Float64Array(simulation.model.unknowns.size);
  const first = from?.model ?? start;
  let estimate: Estimate = { model: first, prediction: simulation.predict(first) };
  let weighting: Weighting = {
    ...stated,
    variances: stated.variances.slice().fill((1e3 * simulation.model.typical) ** 2, ...wells),
  };
  let hyperparameters: Hyperparameters = from?.covariance.hyperparameters ?? {};
  let blind = from?.blind;
  const damping = new Damping(DAMPING);
  for (let iterations = 1; ; iterations++) {
    const { thickness } = estimate.prediction.state;
    const jacobian = simulation.linearise(estimate.model, estimate.prediction);
    const others = data.nuisance(
      onLattice(problem.lattice, simulation.model.fill, thickness),
      estimate.prediction.flown,
    );
    const components = [...others, ...priors.components(jacobian.rows)];
    let covariance = new DataCovariance(components, hyperparameters, weighting.variances);
    const leverage = wellLeverage(
      { simulation, jacobian, covariance },
      simulation.data(estimate.prediction),
    );
    const linear = (centre: Vector): Vector =>
      linearData({ ...estimate, simulation, jacobian, targets: weighting.targets, centre });
    const findCentre = (): Vector =>
      unbiasedCentre({ simulation, jacobian, covariance }, leverage)(linear(start));
    let withheld: Withheld;
    // At first a blunder also makes its neighbours look wrong, and they must be let back in.
    let passes = iterations === 1 ? 3 : 1;
    do {
      weighting = withheld = data.reweigh(stated, weighting, covariance, linear(findCentre()));
      blind ??= withheld.predicted.slice(...wells);
      covariance = new DataCovariance(components, hyperparameters, weighting.variances);
      covariance = covariance.learn(linear(findCentre()), priorStep(iterations));
      ({ hyperparameters } = covariance);
    } while (--passes > 0);
    const nuisance = new DataCovariance(others, hyperparameters, weighting.variances);
    const prior = priors.logVariances(hyperparameters).map(Math.exp);
    const linearised = {
      ...weighting,
      simulation,
      jacobian,
      covariance,
      nuisance,
      prior,
      leverage,
      centre: findCentre(),
    };
    damping.value = Math.max(damping.value, DAMPING.min * 2.5 ** (iterations - FREE_STEPS));
    const { gain, ...next } = descend(linearised, estimate, damping);
    estimate = next;
    const change = rms(minus(estimate.prediction.state.thickness, thickness)) / rms(thickness);
    onStep?.(iterations, change);
    const converged =
      iterations > 2 &&
      (gain < SETTLED * data.size || (change < TOLERANCE && damping.value <= DAMPING.min));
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
  return { ...fit, targets, ...descend({ ...fit, targets }, fit, new Damping(DAMPING)) };
}
