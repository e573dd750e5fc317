import type { PolygonModel } from '../../../src-common/data/polygons';
import { crossingOf, placesOf } from '../../../src-common/data/section/outline';
import { statisticsOf } from '../../../src-common/data/statistics';
import { dot } from '../../numerics/dense';
import { minus, rms, times } from '../../numerics/vectors';
import { DenseJacobian } from '../core/dense-jacobian';
import {
  type DampedStep,
  type Descent,
  type Trial,
  levenbergMarquardt,
} from '../core/levenberg-marquardt';
import { type DataMisfit, misfitValue, misfitWeights } from '../core/misfit';
import type { FreeValues } from './free-values';
import { PolygonSimulation, type ProfileData } from './simulation';

type Misfit = DataMisfit & { simulation: PolygonSimulation };

/** Free values with what they predict of each data set. The misfit is an RMS in standard deviations. */
interface Fit extends Trial {
  values: Float64Array;
  predicted: Float64Array[];
}

export interface PolygonFit {
  model: PolygonModel;
  /** For each data set, its weighted RMS residual at the start and after each step. */
  histories: number[][];
  stop: Descent<Fit>['stop'];
}

/** Damping, as a share of the largest diagonal term of the normal equations. */
const DAMPING = { first: 0.1, min: 1e-10, max: 1e6, up: 4, down: 3 };

const UNTANGLING = { damping: 10, attempts: 12 };

/** The fit has settled after `steps` in a row that each gain less than this `share` of the misfit. */
const STALL = { share: 1e-3, steps: 3 };

/** An unknown noise is at least this share of its data's spread, so that no exact fit outweighs the rest. */
const MIN_NOISE = 2e-3;

function tangledVertices(model: PolygonModel): number[] {
  return model.bodies.flatMap(
    ({ outline }) => crossingOf(placesOf(model, outline))?.map((k) => outline[k]) ?? [],
  );
}

function stacked(parts: Float64Array[]): Float64Array {
  return Float64Array.from(parts.flatMap((part) => [...part]));
}

/**
 * The values that steps lead to, as a function of the damping. Vertices that would tangle an
 * outline are damped more until they do not, so that they hold up no others.
 */
function dampedSteps(
  free: FreeValues,
  misfits: Misfit[],
  { values, predicted }: Fit,
): DampedStep<Float64Array> {
  const weights = stacked(misfits.map((misfit, k) => misfitWeights(misfit, predicted[k]))).map(
    Math.sqrt,
  );
  const residual = times(
    stacked(misfits.map((misfit, k) => minus(misfit.values, predicted[k]))),
    weights,
  );
  const parts = misfits.map(({ simulation }) => simulation.columns(values));
  const columns = Array.from(free.units, (unit, k) =>
    times(times(stacked(parts.map((part) => part[k])), weights), unit),
  );
  // Active set: a vertex at the ground is held there unless the data push it down.
  const minima = free.minima(values);
  const moving = [...values.keys()].filter(
    (k) => values[k] > minima[k] || dot(columns[k], residual) > 0,
  );
  const jacobian = new DenseJacobian(
    moving.map((k) => columns[k]),
    residual.length,
  );
  const largest = Math.max(...jacobian.diagonal);
  return (damping) => {
    const own = moving.map(() => damping);
    for (let attempt = 0; attempt < UNTANGLING.attempts; attempt++) {
      const step = jacobian.damped((i) => own[i] * largest)?.solve(residual);
      if (!step) break;
      const moved = values.slice();
      moving.forEach((k, i) => (moved[k] += step[i] * free.units[k]));
      const next = free.minima(moved).map((minimum, k) => Math.max(moved[k], minimum));
      const tangled = tangledVertices(free.model(next));
      if (tangled.length === 0) return next;
      moving.forEach((k, i) => {
        if (tangled.includes(free.vertex(k) ?? -1)) own[i] *= UNTANGLING.damping;
      });
    }
    return undefined;
  };
}

/**
 * Minimises Σₖ ‖(dₖ − Fₖ(m)) / σₖ‖² over the values that are free, until every data set is fitted
 * to its noise. A set of unknown noise takes its own residual for σ at each step, which maximises
 * the likelihood over the noise too. No step makes an outline cross itself or lifts a vertex above
 * the ground.
 */
export function fitModel(
  free: FreeValues,
  data: ProfileData[],
  options: { maxIterations: number; onStep(histories: number[][]): void },
): PolygonFit {
  const simulations = data.map((each) => new PolygonSimulation(free, each));
  const count = data.reduce((sum, { weights }) => sum + weights.length, 0);
  const floors = data.map(({ profile: { values } }) => {
    const { mean } = statisticsOf(values);
    return MIN_NOISE * rms(values.map((value) => value - mean)) || Number.EPSILON;
  });
  const residuals = ({ predicted }: Pick<Fit, 'predicted'>): number[] =>
    data.map(({ profile, weights }, k) => rms(times(minus(profile.values, predicted[k]), weights)));
  const misfitsAt = (fit: Pick<Fit, 'predicted'>): Misfit[] =>
    residuals(fit).map((left, k) => {
      const { profile, weights, noise } = data[k];
      const deviation = noise || (data.length > 1 ? Math.hypot(left, floors[k]) : floors[k]);
      return {
        simulation: simulations[k],
        values: profile.values,
        errors: weights.map((weight) => deviation / weight),
      };
    });
  const fitOf = (values: Float64Array, misfits?: Misfit[]): Fit => {
    const predicted = simulations.map((simulation) => simulation.forward(values));
    const sum = (misfits ?? misfitsAt({ predicted })).reduce(
      (total, misfit, k) => total + misfitValue(misfit, predicted[k]),
      0,
    );
    return { values, predicted, misfit: Math.sqrt(sum / count) };
  };
  const start = fitOf(free.start);
  const histories = residuals(start).map((left) => [left]);
  const linearise = (fit: Fit): DampedStep<Fit> => {
    if (residuals(fit).every((left, k) => left <= (data[k].noise ?? 0))) return () => undefined;
    const misfits = misfitsAt(fit);
    const step = dampedSteps(free, misfits, fit);
    // The errors change from step to step, so only the share that a step gains is carried over.
    const scale = fit.misfit / fitOf(fit.values, misfits).misfit;
    return (damping) => {
      const values = step(damping);
      const next = values && fitOf(values, misfits);
      return next && { ...next, misfit: next.misfit * scale };
    };
  };
  const { model, stop } = levenbergMarquardt(start, linearise, {
    damping: DAMPING,
    stall: STALL,
    maxIterations: options.maxIterations,
    onStep(fit) {
      residuals(fit).forEach((left, k) => histories[k].push(left));
      options.onStep(histories);
    },
  });
  return { model: free.model(model.values), histories, stop };
}
