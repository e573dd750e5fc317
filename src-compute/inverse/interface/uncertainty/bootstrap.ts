import { statisticsOf } from '../../../../src-common/data/statistics';
import { seededRandom } from '../../../numerics/random';
import { addTo, minus, plus } from '../../../numerics/vectors';
import { boundedConjugateGradients } from '../../core/bounds';
import { evaluateObjective, normalEquations, termsAt } from '../../core/gauss-newton';
import type { ControlPoint } from '../control';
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
const ACCURACY = { tolerance: 0.03, maxIterations: 150 };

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
  // Gravity fixes the mean level of the relief; a gradient hardly does, and leaves it where it was.
  const level = statisticsOf(minus(depths, problem.reference)).mean;
  const mean = problem.reference.map((depth) => depth + level);
  const { objective, noise, modes, precisions } = posteriorAt(
    problem,
    model,
    { values: problem.observed, mean, control: settings.control },
    problem.frame.lattice.ny === 1 ? PROFILE_POWER : undefined,
  );
  const estimate = evaluateObjective(objective, depths);
  const terms = termsAt(objective, estimate);
  const [field, ...points] = terms;
  const equations = normalEquations(objective, estimate, terms);
  const solve = (b: Float64Array): Float64Array =>
    boundedConjugateGradients(equations, b, { ...ACCURACY, scale: depths.length });
  const bias = solve(equations.descent);
  const slab = problem.operator.forward(
    problem.reference.map((depth) => depth + settings.reference),
  );
  const { normal } = seededRandom(settings.seed);
  const draws = (sizes: Float64Array): Float64Array =>
    sizes.map((size) => Math.sqrt(size) * normal());
  for (let sample = 0; sample < settings.samples; sample++) {
    settings.progress?.(sample / settings.samples);
    const data = predicted.map(() => noise * normal());
    addTo(data, predicted, settings.contrast * normal());
    addTo(data, slab, normal());
    const b = plus(modes.inverse(draws(precisions)), field.jacobian.transpose(data), noise ** -2);
    for (const { jacobian, weights } of points) addTo(b, jacobian.transpose(draws(weights)));
    visit(plus(bias, solve(b)));
  }
  return noise;
}
