import { choice, count, dataset, flag, measure } from '../kit/parameters';
import type { ValuesOf } from '../kit/tool';

/** Lower down, a gradient holds too much that the cells cannot model. In metres. */
export const LOWEST = 100_000;

const KM = { quantity: 'length', unit: 'km', positive: true } as const;

export const PARAMETERS = {
  gravity: dataset({
    label: 'Gravity',
    help: 'A global model in spherical harmonics, or a global grid of the radial gradient with the normal field removed.',
    kinds: ['harmonics', 'grid'],
    quantities: ['gradient'],
  }),
  crust1: dataset({
    label: 'CRUST1.0',
    help: 'crust1.bnds, read as the variable all_layers with crust1.rho beside it, or your own table with the same columns.',
    kinds: ['table'],
  }),
  seismic: dataset({
    label: 'Seismic depths to fit',
    help: "Moho depths below sea level, weighted by their uncertainties. Without them the crustal model's own Moho is fitted.",
    kinds: ['table'],
    quantities: ['depth'],
  }).optional(),
  control: dataset({
    label: 'Control points',
    help: 'Moho depths that are kept out of the fit and compared with the result.',
    kinds: ['table'],
    quantities: ['depth'],
  }).optional(),
  provinces: dataset({
    label: 'Provinces',
    help: "Polygons, or a grid with one number for each province. Without them, provinces follow the crustal model's types.",
    kinds: ['overlay', 'grid'],
  }).optional(),
  height: measure({
    label: 'Height',
    help: "The height of a grid's gradients, if its file does not say. A model is evaluated at 250 km unless this is given.",
    quantity: 'height',
    unit: 'km',
    min: LOWEST,
    max: 2_000_000,
  }).optional(),
  spacing: measure({
    label: 'Spacing',
    help: 'It must divide 180°, and be no smaller than the cells of the crustal model.',
    quantity: 'angle',
    min: 0.5,
    max: 15,
  }).default(1),
  noise: measure({
    label: 'Noise',
    help: "The standard deviation of the gradient's errors at that height. Left out, the model's own errors are used, or else 0.003 E.",
    quantity: 'gradient',
    positive: true,
  }).optional(),
  errors: dataset({
    label: 'Errors from a model',
    help: 'A model whose stated errors describe the gravity data, such as the one that a grid was made from.',
    kinds: ['harmonics'],
    advanced: true,
  }).optional(),
  filter: choice({
    label: 'Wiener filter',
    help: "Each coefficient's own error follows gaps in a satellite's coverage; degree variances treat all directions alike.",
    options: { degree: 'From degree variances', coefficient: "From each coefficient's error" },
    advanced: true,
  }).default('degree'),
  maxDegree: count({
    label: 'Highest degree',
    help: 'Left out, the highest that both the data and the cells resolve.',
    min: 2,
    advanced: true,
  }).optional(),
  otherSources: choice({
    label: 'Other sources',
    help: 'Where the Moho departs from the crustal model by more than the seismic uncertainty, slabs and plumes take the excess. With your own seismic depths, automatic does so only if they prefer it.',
    options: { auto: 'Automatic', on: 'Take the excess', off: 'None, as in the paper' },
    advanced: true,
  }).default('auto'),
  seismicUncertainty: measure({
    label: 'Seismic uncertainty',
    help: "For a table of depths that states none, and for the crustal model's Moho.",
    ...KM,
    min: 10,
    advanced: true,
  }).default(3000),
  densityUncertainty: measure({
    label: 'Density uncertainty',
    help: "How far a province's density may be off at the top and at the base of the crystalline crust. Zero holds the densities.",
    quantity: 'density',
    min: 0,
    max: 500,
    advanced: true,
  }).default(50),
  scaleUncertainty: measure({
    label: 'Scale uncertainty',
    help: "How far the factor on a province's densities may be from 1. Zero leaves only the bias.",
    quantity: 'number',
    min: 0,
    max: 0.5,
    advanced: true,
  }).default(0.02),
  mantleUncertainty: measure({
    label: 'Mantle uncertainty',
    help: "How far the factor on the mantle's sideways variation may be from 1. Zero holds the mantle as given.",
    quantity: 'number',
    min: 0,
    max: 2,
    advanced: true,
  }).default(0.5),
  mantleGradient: measure({
    label: 'Mantle density gradient',
    help: "The change of the mantle's density with depth below the crustal model's Moho.",
    quantity: 'densityGradient',
    min: -0.002,
    max: 0.002,
    advanced: true,
  }).default(0),
  mantleBase: measure({
    label: 'Base of the mantle layer',
    help: "Below it the mantle's density does not vary sideways. The Moho stays above it.",
    ...KM,
    max: 250_000,
    advanced: true,
  }).default(100_000),
  startDepth: dataset({
    label: 'Starting Moho',
    help: 'Left out, the Moho starts flat. The answer should not depend on it.',
    kinds: ['grid'],
    quantities: ['depth'],
    advanced: true,
  }).optional(),
  tolerance: measure({
    label: 'Tolerance',
    help: 'The iteration ends when no cell moves this far.',
    quantity: 'length',
    min: 1,
    advanced: true,
  }).default(200),
  uncorrected: flag({
    label: 'Leave out the linearisation term',
    help: 'Shows what the term is worth: without it the data are fitted far less closely.',
    advanced: true,
  }),
};

export type Values = ValuesOf<typeof PARAMETERS>;
