import { USUAL_DEGREES } from '../../inverse/pursuit/kernel-layout';
import { KEEP_OUTLIERS } from '../kit/fit';
import {
  choice,
  count,
  dataset,
  flag,
  measure,
  measures,
  region,
  spacing,
} from '../kit/parameters';
import { PURSUIT_REGULARISATION, PURSUIT_STEPS } from '../kit/pursuit';
import { MAX_DEGREE } from './terms-table';

export const parameters = {
  data: dataset({
    label: 'Data',
    help: 'Disturbing potential, gravity disturbance or radial gradient, as a geographic grid or as stations at any heights.',
    kinds: ['grid', 'table'],
    quantities: ['gravity', 'potential', 'gradient'],
  }),
  height: measure({
    label: 'Height',
    help: "Of the data. Left out, the data's own heights, or else sea level.",
    quantity: 'height',
    unit: 'km',
  }).optional(),
  steps: count(PURSUIT_STEPS).default(1000),
  regularisation: measure(PURSUIT_REGULARISATION).optional(),
  refit: choice({
    label: 'Refitting',
    help: 'Back-projection fits all coefficients anew at each step, and pre-fitting also chooses by that fit. Both need fewer functions, and longer for each.',
    options: { none: 'None', 'back-projection': 'Back-projection', 'pre-fitting': 'Pre-fitting' },
  }).default('none'),
  refine: dataset({
    label: 'Earlier run',
    help: 'The chosen functions of an earlier pursuit, to carry on from.',
    kinds: ['table'],
  }).optional(),
  region: region({
    label: 'Region',
    help: "Where the kernels' centres and the map lie. Left out, the extent of the data.",
  }).optional(),
  spacing: spacing({
    label: 'Spacing',
    degrees: true,
    help: "Of the kernels' centres and of the map. Left out, about that of the stations.",
    advanced: true,
  }).optional(),
  widths: measures({
    label: 'Kernel widths h',
    help: 'The nearer to 1, the narrower. Left out, 0.95, 0.97 and 0.99, scaled to a spacing below 0.25° or above 0.5°.',
    quantity: 'number',
    advanced: true,
  }).optional(),
  minDegree: count({
    label: 'Lowest degree',
    help: 'Of the harmonic polynomials.',
    min: 0,
    max: MAX_DEGREE,
    advanced: true,
  }).default(USUAL_DEGREES.least),
  maxDegree: count({
    label: 'Highest degree',
    help: 'Of the harmonic polynomials. Refinement inside a region uses none.',
    min: 0,
    max: MAX_DEGREE,
    advanced: true,
  }).default(USUAL_DEGREES.most),
  depth: measure({
    label: 'Depth of the map',
    help: 'Below sea level.',
    quantity: 'depth',
    unit: 'km',
    min: 0,
    max: 6_000_000,
    advanced: true,
  }).default(0),
  keepOutliers: KEEP_OUTLIERS,
  exact: flag({
    label: 'Exact search',
    help: 'Scores every function at every step instead of keeping a shortlist. Far slower.',
    advanced: true,
  }),
};
