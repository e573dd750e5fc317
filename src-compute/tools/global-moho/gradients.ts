/** A gravity model or a gradient grid as the inversion's data, with the errors of its coefficients. */
import { EARTH_RADIUS } from '../../../src-common/data/constants';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { type Harmonics, isWholeEarth } from '../../../src-common/data/harmonics';
import { type Lattice, columnsAround, edgeRegion } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import type { Gradients } from '../../inverse/global-moho/gemma';
import { gradientErrors, modelOfEvenErrors } from '../../inverse/global-moho/gradient-errors';
import { isotropic } from '../../inverse/global-moho/wiener';
import { resolvedDegree } from '../../numerics/harmonics/analysis';
import {
  type Coefficients,
  degreeVariances,
  scaleDegrees,
} from '../../numerics/harmonics/coefficients';
import { disturbingField, evaluateField } from '../../processing/harmonics/functionals';
import type { RunContext } from '../kit/tool';
import { type Values, LOWEST } from './parameters';

/** GOCE's mean height, and about its noise there in s⁻² (Rossi et al. 2022). */
const [USUAL_HEIGHT, USUAL_NOISE] = [250_000, 3e-12];

/** A grid is modelled beyond the degrees inverted until height has weakened the field this much more. */
const ALIAS_FALL = 20;

/** The Earth's anomalous gradient stays under 10 E above 100 km; its whole gradient is near 3000 E. */
const LARGEST_ANOMALY = 1e-7;

function statesErrors({ sigma }: Harmonics): boolean {
  return sigma?.c.some((value) => value > 0) ?? false;
}

function errorsOf(
  values: Values,
  degree: number,
  height: number,
  context: RunContext,
): Coefficients {
  const { gravity, errors, noise = USUAL_NOISE, filter } = values;
  if (errors && values.noise !== undefined)
    throw new InputError('Give either the noise or a model of the errors, not both.', 'noise');
  if (errors && !(statesErrors(errors) && errors.maxDegree >= degree)) {
    throw new InputError(
      `"${errors.name}" does not state errors up to degree ${degree}; give a model that does, or lower the highest degree.`,
      'errors',
    );
  }
  const own = gravity.kind === 'harmonics' && values.noise === undefined && statesErrors(gravity);
  const model = errors ?? (own ? gravity : undefined);
  if (model) {
    const stated = scaleDegrees(gradientErrors(model, height), () => 1, degree);
    return filter === 'degree' ? isotropic(degreeVariances(stated)) : stated;
  }
  if (filter === 'coefficient') {
    throw new InputError(
      "A filter from each coefficient's error needs a model that states them, and no noise given.",
      'filter',
    );
  }
  context.used('noise', noise);
  if (values.noise === undefined)
    context.note(
      `"${gravity.name}" states no errors; its noise is taken as ${formatMeasure(noise, 'gradient')}.`,
    );
  if (gravity.kind === 'harmonics')
    return gradientErrors(modelOfEvenErrors('', degree, noise, height), height);
  // Errors that are independent from cell to cell give every coefficient the same share.
  const each = (noise * noise * Math.PI) / (2 * gravity.values.length);
  return isotropic(new Float64Array(degree + 1).map((_, n) => (2 * n + 1) * each));
}

function checkGrid(grid: Grid): void {
  const { south, north } = edgeRegion(grid.lattice);
  const refuse = (fault: string): never => {
    throw new InputError(`"${grid.name}" ${fault}.`, 'gravity');
  };
  if (!columnsAround(grid) || Math.min(-south, north) < 90 - grid.lattice.dy / 100)
    refuse('does not cover the whole Earth; for a region use invert-interface');
  const { count, rms } = statisticsOf(grid.values);
  if (count < grid.values.length) refuse('has blanks; fill them first, for every cell is needed');
  if (rms > LARGEST_ANOMALY)
    refuse(
      `has an RMS of ${formatMeasure(rms, 'gradient')}; remove the normal field, and check its unit`,
    );
}

export function gradientsOf(values: Values, cells: Lattice, context: RunContext): Gradients {
  const { gravity, maxDegree } = values;
  if (gravity.kind === 'grid') checkGrid(gravity);
  const held = gravity.kind === 'grid' ? resolvedDegree(gravity.lattice) : gravity.maxDegree;
  const degree = Math.min(held, cells.ny - 1, maxDegree ?? Infinity);
  if (maxDegree && maxDegree > degree)
    context.note(`The data and the cells resolve no more than degree ${degree}.`);
  const height = values.height ?? (gravity.kind === 'grid' ? gravity.height : USUAL_HEIGHT);
  if (!height || height < LOWEST) {
    throw new InputError(
      `"${gravity.name}" does not state a satellite's height; give the height of its gradients, such as 250km.`,
      'height',
    );
  }
  const errors = errorsOf(values, degree, height, context);
  if (gravity.kind === 'harmonics') {
    if (!isWholeEarth(gravity))
      context.note(`"${gravity.name}" has no flattening, so no normal field is removed from it.`);
    // Above the ellipsoid at geodetic latitudes, which is where the crustal model's cells lie.
    const places = { lattice: cells, height };
    const field = evaluateField(disturbingField(gravity, 1, degree), 'gradient', places);
    return { lattice: cells, values: field, height, errors, content: degree };
  }
  const beyond = Math.ceil(Math.log(ALIAS_FALL) / Math.log1p(height / EARTH_RADIUS));
  const content = Math.min(degree + beyond, 2 * cells.ny - 1);
  return { lattice: gravity.lattice, values: gravity.values, height, errors, content };
}
