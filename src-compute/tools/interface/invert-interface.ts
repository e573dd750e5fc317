import { METRES_PER_DEGREE } from '../../../src-common/data/constants';
import { summarise } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import { DEPTH_LIMITS } from '../../../src-common/data/limits';
import { distancesOf } from '../../../src-common/data/section/profile';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { REDUCED } from '../../../src-common/data/stage';
import { type CellSurvey, readCellSurvey } from '../kit/cell-survey';
import { interfaceModel } from '../kit/interface-model';
import { CELLS } from '../kit/methods';
import { INTERFACE_PARAMETERS, STATION_HEIGHT } from '../kit/model-parameters';
import { choice, dataset, flag, measure } from '../kit/parameters';
import { isProfile } from '../kit/profile';
import { type RunContext, type ValuesOf, defineTool } from '../kit/tool';
import { automatic } from './parts/automatic';
import type { Answer, Job } from './parts/job';
import { outcomeOf } from './parts/outcome';
import { estimated, jobOf, meanContrast, solved } from './parts/solve';
import {
  CONTROL_PARAMETERS,
  INVERSION_OUTPUTS,
  METHOD_PARAMETERS,
  MODEL_PARAMETERS,
  REGULARISED_METHODS,
  SPECIALIST_METHODS,
  UNCERTAINTY_PARAMETERS,
} from './parts/solver-parameters';
import { SOLVER_METHODS } from './solver-methods';

/** A survey longer than this, in metres, is more likely after the Moho than a basin. */
const REGIONAL = 400_000;

/** Where a search starts when the user gives nothing: a usual Moho, and a usual contrast. */
const USUAL = { moho: 35_000, contrast: 400 };

const PARKER = { advanced: true, when: { method: ['parker'] } };

const PARAMETERS = {
  gravity: dataset({
    label: 'Gravity anomaly',
    help: 'A grid, stations or a profile, with the effect of everything but the interface removed.',
    kinds: ['grid', 'table'],
    quantities: ['gravity'],
    stages: REDUCED,
  }),
  height: STATION_HEIGHT,
  ...INTERFACE_PARAMETERS,
  referenceDepth: measure({
    label: 'Reference depth',
    help: 'The depth below sea level at which a flat interface gives no anomaly: the normal Moho, or the ground surface for a basin. It is needed unless it is chosen from control points.',
    quantity: 'depth',
    unit: 'km',
    live: true,
    ...DEPTH_LIMITS,
  }).optional(),
  method: choice({
    label: 'Method',
    help: "Bott's iteration is the fastest. Gauss-Newton gives the smoothest surface that fits noisy data.",
    options: { bott: 'Bott', ...REGULARISED_METHODS, parker: 'Parker-Oldenburg' },
    specialist: SPECIALIST_METHODS,
  }).default('bott'),
  noise: measure({
    label: 'Noise',
    help: "The standard deviation of errors in the data; the run stops when it fits this well. Without it, Bott's iteration stops when a closer fit would only add roughness, and other methods estimate it.",
    quantity: 'gravity',
    positive: true,
  }).optional(),
  ...CONTROL_PARAMETERS,
  auto: flag({
    label: 'Choose settings automatically',
    help: 'Cross-validation decides how closely to fit. Control points decide the reference depth (unless it is 0), the contrast and a regional field, and are withheld in blocks to judge the result.',
    noSliders: true,
  }),
  blockSize: measure({
    label: 'Block size',
    help: "Control points are withheld in squares this wide. Without it, about a thirtieth of the model's length.",
    quantity: 'length',
    unit: 'km',
    positive: true,
    advanced: true,
    when: { auto: ['true'] },
  }).optional(),
  estimate: choice({
    label: 'Also estimate',
    help: 'Further unknowns to find together with the depths. They need control points.',
    options: {
      none: 'Nothing',
      contrast: 'Contrast',
      level: 'Regional level',
      both: 'Contrast and regional level',
    },
    when: { method: ['frozen-gauss-newton'], auto: ['false'] },
  }).default('none'),
  ...UNCERTAINTY_PARAMETERS,
  contrastUncertainty: measure({
    label: 'Contrast uncertainty',
    help: 'One standard deviation, at the reference depth. Without it the contrast counts as exact, unless it was chosen automatically.',
    quantity: 'density',
    min: 0,
    advanced: true,
    when: { uncertainty: ['true'] },
  }).optional(),
  smoothing: measure({
    label: 'Smoothing',
    help: 'The width of a moving average applied to the depths after each step.',
    quantity: 'length',
    unit: 'km',
    min: 0,
    advanced: true,
    when: { method: ['bott'] },
  }).default(0),
  cutoff: measure({
    label: 'Cut-off wavelength',
    help: 'Shorter waves are filtered out of the relief. Without it, the filter opens until the data are fitted to their noise.',
    quantity: 'length',
    unit: 'km',
    positive: true,
    ...PARKER,
  }).optional(),
  classic: flag({
    label: 'Flat Earth, one contrast',
    help: "Models the field by Parker's series, as other programs do. The residual is still that of the true geometry and density.",
    ...PARKER,
  }),
  ...METHOD_PARAMETERS,
  ...MODEL_PARAMETERS,
};

type Values = ValuesOf<typeof PARAMETERS>;

function isRegional(gravity: Values['gravity']): boolean | undefined {
  const along =
    gravity.kind === 'table' && isProfile(gravity)
      ? statisticsOf(distancesOf(gravity) ?? [])
      : undefined;
  if (along) return along.max - along.min > REGIONAL;
  const { region, crs } = summarise(gravity);
  return (
    region &&
    (region.north - region.south) * (crs?.kind === 'geographic' ? METRES_PER_DEGREE : 1) > REGIONAL
  );
}

/** The reference depth and contrast to model with. A search's own start owes nothing to the control points. */
function startingPoint(values: Values): { referenceDepth: number; contrast: number | undefined } {
  const { referenceDepth, contrast, densityModel } = values;
  if (values.auto && values.control) {
    return {
      referenceDepth: referenceDepth ?? (isRegional(values.gravity) ? USUAL.moho : 0),
      contrast: contrast ?? (densityModel ? undefined : USUAL.contrast),
    };
  }
  if (referenceDepth !== undefined) return { referenceDepth, contrast };
  throw new InputError(
    'Reference depth is required, unless it is chosen automatically from control points.',
    'referenceDepth',
  );
}

function answerOf(job: Job, values: Values, referenceDepth: number): Answer {
  const { method, estimate, blockSize } = values;
  if (values.auto)
    return automatic(job, {
      referenceDepth,
      blockSize,
      fixedReference: values.referenceDepth === 0,
    });
  if (method !== 'frozen-gauss-newton' || estimate === 'none') return solved(job);
  return estimated(job, estimate === 'both' ? ['contrast', 'level'] : [estimate]);
}

/** A reference depth of 0 is easily taken for the ground, but is sea level. */
function noteRaisedStations({ stations }: CellSurvey, context: RunContext): void {
  const { min, max } = statisticsOf(stations.height);
  if (min <= 0 || min === max) return;
  context.note(
    `The basin is taken to start at sea level, ${formatMeasure(min, 'length', 3)} under the lowest station. If it starts at the ground, give that as the reference surface.`,
  );
}

export const invertInterface = defineTool({
  name: 'invert-interface',
  title: 'Invert for an interface',
  summary:
    'Finds the depth of the basement, the Moho or another density interface from its gravity anomaly.',
  group: 'depth',
  keywords: 'Moho, basement, basin, sediments, bedrock, Bott, Parker, Oldenburg, Newton, inversion',
  manual: 'invert-interface',
  method: ({ method, auto }) => [
    SOLVER_METHODS[method],
    CELLS,
    auto && [
      'Settings are chosen by withholding data, after Uieda and Barbosa (2017).',
      'Uieda L. and Barbosa V. C. F. (2017). Fast nonlinear gravity inversion in spherical coordinates with application to the South American Moho. Geophysical Journal International 208, 162–176. doi:10.1093/gji/ggw390.',
    ],
  ],
  parameters: PARAMETERS,
  outputs: {
    ...INVERSION_OUTPUTS,
    regional: { label: 'Regional field', diverging: true },
    thickness: { label: 'Thickness below the ground' },
  },
  suggest: ({ gravity, densityModel }) => {
    const regional = gravity && isRegional(gravity);
    if (!gravity || regional === undefined) return {};
    return {
      referenceDepth: regional ? USUAL.moho : 0,
      contrast: densityModel ? undefined : USUAL.contrast,
      height: gravity.kind === 'grid' ? gravity.height : undefined,
    };
  },
  async run(values, context) {
    const start = startingPoint(values);
    const data = await readCellSurvey(values.gravity, values, context);
    if (start.referenceDepth === 0 && !values.surface) noteRaisedStations(data, context);
    const model = await interfaceModel({ ...values, ...start }, data.frame, context);
    const job = await jobOf(values, data, { ...model, component: 'g_z' }, context);
    const { contrastUncertainty } = values;
    return outcomeOf(
      job,
      () => answerOf(job, values, start.referenceDepth),
      ({ problem }) => contrastUncertainty && contrastUncertainty / Math.abs(meanContrast(problem)),
    );
  },
});
