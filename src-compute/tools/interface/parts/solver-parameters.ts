import { DEPTH_LIMITS } from '../../../../src-common/data/limits';
import { MAX_ITERATIONS } from '../../../inverse/interface/bott';
import { CONTROL_INPUT } from '../../kit/control';
import { KEEP_OUTLIERS } from '../../kit/fit';
import { choice, count, dataset, flag, measure, region, spacing } from '../../kit/parameters';

export const REGULARISED_METHODS = {
  'gauss-newton': 'Gauss-Newton',
  'frozen-gauss-newton': 'Frozen Gauss-Newton',
  newton: 'Newton',
  'truncated-newton': 'Truncated Newton',
  gradient: 'Gradient',
};

/** They reproduce their papers; Gauss-Newton serves a survey as well. */
export const SPECIALIST_METHODS = ['frozen-gauss-newton', 'newton', 'truncated-newton', 'gradient'];

const REGULARISED = { advanced: true, when: { method: Object.keys(REGULARISED_METHODS) } };
const GAUSS_NEWTON = { advanced: true, when: { method: ['gauss-newton'] } };
const DEPTH = { quantity: 'depth', unit: 'km', advanced: true, ...DEPTH_LIMITS } as const;
const BOOTSTRAP = { advanced: true, when: { uncertainty: ['true'] } };

export const CONTROL_PARAMETERS = {
  control: dataset(CONTROL_INPUT).optional(),
  constrain: flag({
    label: 'Honour control points',
    help: 'Draws the surface to the control points, each as hard as its uncertainty warrants.',
    advanced: true,
  }),
  controlUncertainty: measure({
    label: 'Control point uncertainty',
    help: 'One standard deviation, for points that have none in their table. Without it, 2% of their RMS depth.',
    quantity: 'length',
    positive: true,
    advanced: true,
  }).optional(),
};

export const UNCERTAINTY_PARAMETERS = {
  uncertainty: flag({
    noSliders: true,
    label: 'Map the uncertainty',
    help: 'Adds a standard deviation and a 95% band for the depth, from a parametric bootstrap.',
  }),
  samples: count({
    label: 'Bootstrap samples',
    help: 'With 50, the standard deviations are themselves good to about 10%.',
    min: 10,
    max: 2000,
    ...BOOTSTRAP,
  }).default(50),
  referenceUncertainty: measure({
    label: 'Reference depth uncertainty',
    help: 'One standard deviation. Without it the reference depth counts as exact, unless it was chosen from control points.',
    quantity: 'length',
    unit: 'km',
    min: 0,
    max: DEPTH_LIMITS.max,
    ...BOOTSTRAP,
  }).optional(),
  region: region({
    label: 'Area for an error bound',
    help: "Gives Liu's a posteriori bound on the RMS error here, if its condition holds. On a profile, west and east are distances.",
    ...BOOTSTRAP,
  }).optional(),
  seed: count({
    label: 'Random seed',
    help: 'The same seed gives the same samples and withholds the same points.',
    min: 0,
    advanced: true,
  }).default(1),
};

export const METHOD_PARAMETERS = {
  filter: choice({
    label: 'Filter',
    help: "How the Jacobian's small singular values are damped.",
    options: {
      tikhonov: 'Iterated Tikhonov',
      landweber: 'Landweber',
      truncation: 'Truncation',
      'modified-truncation': 'Modified truncation',
    },
    ...GAUSS_NEWTON,
  }).default('tikhonov'),
  repeats: count({
    label: 'Tikhonov repeats',
    help: 'More than one makes the filter sharper.',
    min: 1,
    max: 20,
    advanced: true,
    when: { ...GAUSS_NEWTON.when, filter: ['tikhonov'] },
  }).default(1),
  penalty: choice({
    label: 'Penalty',
    help: "What is kept small in the relief. The papers' own is its size, which gives rougher surfaces.",
    options: { curvature: 'Curvature', slope: 'Slope', size: 'Size' },
    advanced: true,
    when: { method: ['gauss-newton', 'frozen-gauss-newton', 'newton'], filter: ['tikhonov'] },
  }).default('curvature'),
  updateReference: flag({
    label: 'Update the reference model',
    help: 'Regularises each step towards the latest model instead of the starting one.',
    ...REGULARISED,
  }),
  schedule: choice({
    label: 'Schedule',
    help: 'How the regularisation falls with the iteration n. Without it: power for the gradient and truncated Newton methods, otherwise exponential.',
    options: {
      exponential: 'Exponential, exp(−n)',
      power: 'Power of 1 + n',
      logarithmic: 'Logarithmic, 1 / ln(e + n)',
    },
    ...REGULARISED,
  }).optional(),
  exponent: measure({
    label: 'Power of the schedule',
    help: 'The p of the power schedule (1 + n)^−p. Without it, 0.25 for the gradient method and otherwise 1.',
    quantity: 'number',
    positive: true,
    max: 10,
    ...REGULARISED,
  }).optional(),
  regularisation: measure({
    label: 'First regularisation',
    help: "α in the first step, on the scale where the Jacobian's largest singular value is 1. Without it, chosen from the noise.",
    quantity: 'number',
    positive: true,
    ...REGULARISED,
  }).optional(),
  stopping: choice({
    label: 'Stopping rule',
    help: 'The discrepancy rule fits the data to their noise; the others usually stop sooner.',
    options: {
      discrepancy: 'Discrepancy',
      generalised: 'Generalised discrepancy',
      modified: 'Modified discrepancy',
      liu: "Liu's rule",
    },
    ...REGULARISED,
  }).default('discrepancy'),
  tolerance: measure({
    label: 'Stopping tolerance',
    help: 'Multiplies the level at which the rule stops.',
    quantity: 'number',
    positive: true,
    ...REGULARISED,
  }).default(1),
  stepLength: measure({
    label: 'Step length',
    help: 'A fixed share of each step to take. Without it, steps are shortened until they improve the fit.',
    quantity: 'number',
    positive: true,
    max: 2,
    ...REGULARISED,
  }).optional(),
  iterations: count({
    label: 'Iterations',
    help: `Takes this many steps. Without it the stopping rule decides, within ${MAX_ITERATIONS} (3000 for the gradient method).`,
    min: 1,
    max: 10_000,
    advanced: true,
  }).optional(),
};

export const MODEL_PARAMETERS = {
  keepOutliers: KEEP_OUTLIERS,
  minDepth: measure({
    label: 'Minimum depth',
    help: 'The interface stays below this. Without it: sea level, or the reference depth if that is higher.',
    ...DEPTH,
  }).optional(),
  maxDepth: measure({
    label: 'Maximum depth',
    help: 'The interface stays above this, if it is given.',
    ...DEPTH,
  }).optional(),
  startDepth: measure({
    label: 'Starting depth',
    help: 'The flat model to start from. Without it, the reference depth.',
    ...DEPTH,
  }).optional(),
  padding: measure({
    label: 'Padding',
    help: 'The edge cells are repeated outwards over this distance. Without it, a tenth of the shorter side.',
    quantity: 'length',
    unit: 'km',
    min: 0,
    advanced: true,
  }).optional(),
  spacing: spacing({
    label: 'Spacing',
    help: 'For scattered stations and profiles. Without it, about the distance between stations.',
    advanced: true,
  }).optional(),
};

export const INVERSION_OUTPUTS = {
  depth: { label: 'Interface depth' },
  observed: { label: 'Observed' },
  predicted: { label: 'Predicted' },
  residual: { label: 'Residual', diverging: true },
  control: { label: 'Misfit at control points', diverging: true },
  standardDeviation: { label: 'Standard deviation of depth', uncertaintyOf: 'depth' },
  bandTop: { label: 'Top of the 95% band' },
  bandBottom: { label: 'Bottom of the 95% band' },
};
