import { statisticsOf } from '../../../../src-common/data/statistics';
import { seededRandom } from '../../../numerics/random';
import { addTo, minus, plus, times } from '../../../numerics/vectors';
import { type ControlPoint, misfitsAt } from '../control';
import { solveNormal } from '../normal-equations';
import type { Inversion, Iterate } from '../problem';
import { posteriorAt } from './posterior';

export interface BootstrapSettings {
  samples: number;
  seed: number;
  /** Standard deviations of the contrast, as a share of it, and of the reference depth. */
  contrast: number;
  reference: number;
  /** Points that constrain the model. */
  control: ControlPoint[];
  progress?: (fraction: number) => void;
}

/** Errors of a few percent in one sample are lost in the scatter between samples. */
const ACCURACY = { tolerance: 0.03, mostSteps: 150 };

/** A profile has too few modes to prove that its spectrum falls faster than this power. */
const PROFILE_POWER = 4;

/**
 * A parametric bootstrap, with the Jacobian frozen at the model. Each sample inverts the data again
 * with fresh noise, contrast and reference depth, and is regularised towards a fresh random surface
 * with the relief's spectrum. That last draw stands for the detail that regularisation hides, without
 * which the band would be too narrow. `visit` gets each sample minus the model.
 * Returns the noise level that was used.
 */
export function bootstrap(
  problem: Inversion,
  model: Iterate,
  settings: BootstrapSettings,
  visit: (error: Float64Array) => void,
): number {
  const { depths, predicted } = model;
  const posterior = posteriorAt(
    problem,
    model,
    settings.control,
    problem.frame.lattice.ny === 1 ? PROFILE_POWER : undefined,
  );
  const { jacobian, modes, penalties, noise } = posterior;
  const { sampling, weights } = posterior.control;
  const solve = (data: Float64Array, terms: Float64Array, points: Float64Array): Float64Array => {
    const b = plus(jacobian.transpose(data), modes.inverse(terms));
    addTo(b, sampling.transpose(points));
    return solveNormal(posterior, b, { ...ACCURACY, scale: noise ** 2 * depths.length });
  };
  // Gravity fixes the mean level of the relief; a gradient hardly does, and leaves it where it was.
  const { mean } = statisticsOf(minus(depths, problem.reference));
  const pull = problem.reference.map((level, cell) => level + mean - depths[cell]);
  const bias = solve(
    minus(problem.observed, predicted),
    times(modes.forward(pull), penalties),
    times(misfitsAt(problem.frame, settings.control, depths), weights),
  );
  const slab = problem.operator.forward(
    problem.reference.map((depth) => depth + settings.reference),
  );
  const { normal } = seededRandom(settings.seed);
  const draws = (sizes: Float64Array): Float64Array =>
    sizes.map((size) => noise * Math.sqrt(size) * normal());
  for (let sample = 0; sample < settings.samples; sample++) {
    settings.progress?.(sample / settings.samples);
    const data = predicted.map(() => noise * normal());
    addTo(data, predicted, settings.contrast * normal());
    addTo(data, slab, normal());
    visit(plus(bias, solve(data, draws(penalties), draws(weights))));
  }
  return noise;
}
