import { DEPTH_LIMITS } from '../../../src-common/data/limits';
import { KEEP_OUTLIERS } from '../kit/fit';
import { DENSEST, INTERFACE_PARAMETERS, STATION_HEIGHT } from '../kit/model-parameters';
import { choice, count, dataset, measure } from '../kit/parameters';
import { ANOMALY } from '../kit/plane-survey';

const DEPTH = { quantity: 'depth', advanced: true, ...DEPTH_LIMITS } as const;
const LENGTH = { quantity: 'length', positive: true, advanced: true } as const;

export const SHAPE_PARAMETERS = {
  gravity: ANOMALY,
  contrast: measure({
    label: 'Density contrast',
    help: 'The body’s density less that of its host: negative for salt or granite. With a gradient, its value at sea level. Leave it out to use a density model.',
    quantity: 'density',
    min: -DENSEST,
    max: DENSEST,
  }).optional(),
  contrastGradient: INTERFACE_PARAMETERS.contrastGradient,
  densityModel: INTERFACE_PARAMETERS.densityModel,
  start: dataset({
    label: 'Start from',
    help: 'A polygon model under a profile, an outline on the map, the result of a body search, or a density model. Without it, an ellipse placed from the data.',
    kinds: ['polygons', 'overlay', 'table', 'mesh'],
  }).optional(),
  misfit: choice({
    label: 'Misfit',
    help: 'Kantorovich-Rubinstein lets errors of opposite sign at nearby stations cancel. L1 is the least swayed by outliers.',
    options: { kr: 'Kantorovich-Rubinstein', l1: 'L1', l2: 'L2' },
  }).default('kr'),
  noise: measure({
    label: 'Noise',
    help: 'The standard deviation of errors in the data; the run stops when it gains less than they would give. Without it, the data’s own uncertainties are used, or else the residual.',
    quantity: 'gravity',
    min: 0,
  }).optional(),
  height: STATION_HEIGHT,
  component: choice({
    label: 'The data are',
    help: 'A gravimeter measures the vertical component of an anomaly. The modulus is the size of the body’s whole attraction.',
    options: { vertical: 'The vertical component', modulus: 'The modulus' },
    advanced: true,
  }).default('vertical'),
  threshold: measure({
    label: 'Threshold',
    help: 'When starting from a density model, the contrast at the edge of its body. Without it, half the extreme value.',
    quantity: 'density',
    advanced: true,
  }).optional(),
  transport: measure({
    label: 'Transport length',
    help: 'Errors cancel over this distance, which is 2 / c. Without it, ten times the distance between stations.',
    when: { misfit: ['kr'] },
    ...LENGTH,
  }).optional(),
  cell: measure({
    label: 'Cell size',
    help: 'Without it, about a twelfth of the starting body’s radius under a profile, and a sixth under a map.',
    ...LENGTH,
  }).optional(),
  minDepth: measure({
    label: 'Minimum depth',
    help: 'The body stays below this, as well as below the stations. Give it for airborne or marine data.',
    ...DEPTH,
  }).optional(),
  maxDepth: measure({
    label: 'Maximum depth',
    help: 'The body stays above this. Without it, twice as far below the stations as the base of the start.',
    ...DEPTH,
  }).optional(),
  padding: measure({
    label: 'Padding',
    help: 'How far the body may spread sideways from its start. Without it, one and a half times the depth of the start’s base.',
    ...LENGTH,
  }).optional(),
  keepOutliers: KEEP_OUTLIERS,
  iterations: count({
    label: 'Iterations',
    help: 'Takes this many steps. Without it the stopping rule decides.',
    min: 0,
    max: 2000,
    advanced: true,
  }).optional(),
};
