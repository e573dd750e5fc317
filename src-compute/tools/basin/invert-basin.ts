import { FAINT_DENSITY } from '../../../src-common/data/density';
import { InputError } from '../../../src-common/data/errors';
import { REDUCED } from '../../../src-common/data/stage';
import { heightColumn } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { type BasinFit, invertBasin as fitBasin, refitBasin } from '../../inverse/basin/invert';
import { type Posterior, rescalePosterior, samplePosterior } from '../../inverse/basin/posterior';
import type { BasinProblem, FlownSurvey } from '../../inverse/basin/problem';
import { cropTable } from '../../processing/editing/crop';
import { NAGY_2000 } from '../kit/methods';
import { dataset, measure, region, spacing } from '../kit/parameters';
import { isProfile } from '../kit/profile';
import { readSurvey } from '../kit/survey';
import { type RunContext, defineTool } from '../kit/tool';
import { placeStations, placeWells } from './evidence';
import { FLOWN_PARAMETERS, flownMetrics, readFlown, usableFlown } from './flown';
import { readBurialLaw } from './law';
import { BASIN_OUTPUTS, basinOutcome } from './outcome';
import { readSite } from './site';

/** A contrast that comes with no uncertainty is taken as a guess, good to this share. */
const GUESS = 0.2;

/** A plane, a floor and its prior cannot be told from fewer. */
const MIN_STATIONS = 8;

const PARAMETERS = {
  gravity: dataset({
    label: 'Bouguer anomaly',
    help: 'Stations as reduced, with the regional field still in them; those on bedrock matter too. A table with a distance column is a profile.',
    kinds: ['table'],
    quantities: ['gravity'],
    stages: REDUCED,
  }),
  contrast: measure({
    label: 'Density contrast',
    help: 'Bedrock less fill, as a mean over the whole fill. Wells refine it.',
    quantity: 'density',
    max: 3000,
    live: true,
  }),
  contrastUncertainty: measure({
    label: 'Contrast uncertainty',
    help: 'One standard deviation. Without it, a fifth of the contrast.',
    unset: 'a fifth of the contrast',
    quantity: 'density',
    min: 0,
  }).optional(),
  surface: dataset({
    label: 'Ground',
    help: 'The height of the ground: a grid, or for a profile a table by distance. Without it, the stations’ heights are interpolated.',
    kinds: ['grid', 'table'],
    quantities: ['height'],
  }).optional(),
  outcrop: dataset({
    label: 'Outcrop',
    help: 'Polygons in which bedrock is at the surface. The thickness is zero there, which ties the regional field.',
    kinds: ['overlay'],
    drawn: ['polygon', 'rim'],
  }).optional(),
  wells: dataset({
    label: 'Wells',
    help: 'Depths below the ground, or elevations. A well that stopped in fill is a lower limit, and a seismic pick is a well with a larger error.',
    kinds: ['table'],
  }).optional(),
  faults: dataset({
    label: 'Faults',
    help: 'Lines across which the floor may step.',
    kinds: ['overlay'],
    drawn: ['line'],
  }).optional(),
  ...FLOWN_PARAMETERS,
  densityModel: dataset({
    label: 'Density law',
    help: 'The contrast by depth below the ground, in place of the one above, and as uncertain. Without it, the compaction is solved for.',
    kinds: ['density'],
    advanced: true,
  }).optional(),
  noise: measure({
    label: 'Noise',
    help: 'One standard deviation for all stations. Without it, the table’s errors are used, or else the noise is estimated.',
    quantity: 'gravity',
    positive: true,
    advanced: true,
  }).optional(),
  spacing: spacing({
    label: 'Cell size',
    help: 'Without it, the ground’s own cells, or as many of them together as leave about 12,000 cells of fill.',
    advanced: true,
  }).optional(),
  region: region({
    label: 'Region',
    help: 'The area to map; stations outside it are not used. Without it, the whole survey.',
    advanced: true,
  }).optional(),
};

function checkContrast(contrast: number): void {
  if (contrast >= FAINT_DENSITY) return;
  const given = formatMeasure(contrast, 'density');
  throw new InputError(
    contrast < 0
      ? `The contrast of ${given} has the wrong sign: it is bedrock less fill, so it is positive for a basin of light fill. Give ${formatMeasure(-contrast, 'density')}.`
      : `A contrast of ${given} is too small to map; if it is in g/cm³, write that unit or multiply it by 1000.`,
    'contrast',
  );
}

interface Solved {
  fit: BasinFit;
  posterior: Posterior;
}

/** The last solution, from which a slider's previews start. `inputs` is all but its contrast. */
let last: (Solved & { inputs: string }) | undefined;

function solve(problem: BasinProblem, surveys: FlownSurvey[], context: RunContext): Solved {
  const { lattice, ground, outcrop, faults, wells, gravity, law } = problem;
  const { x, y, height } = gravity.stations;
  const inputs = [
    JSON.stringify([lattice, wells]),
    ground,
    outcrop,
    faults,
    x,
    y,
    height,
    gravity.values,
    gravity.errors,
  ].join(';');
  const reusable = !law && surveys.length === 0;
  if (context.preview && reusable && last?.inputs === inputs) {
    const fit = refitBasin(last.fit, problem);
    return { fit, posterior: rescalePosterior(last.posterior, last.fit, fit) };
  }
  last = undefined;
  context.progress({ fraction: 0, message: 'Solving for the fill and the regional field' });
  const onStep = (iteration: number, change: number): void => {
    const message = `Step ${iteration} changed the thickness by ${Math.round(100 * change)}%`;
    context.progress({ fraction: Math.min(1 - 0.7 ** iteration, 0.9), message });
  };
  const alone = fitBasin(problem, onStep);
  const flown = usableFlown(surveys, alone, context);
  const fit = flown.length > 0 ? fitBasin({ ...problem, flown }, onStep, alone) : alone;
  context.progress({ fraction: 0.9, message: 'Sampling the band' });
  const solved = { fit, posterior: samplePosterior(fit) };
  if (reusable) last = { ...solved, inputs };
  return solved;
}

export const invertBasin = defineTool({
  name: 'invert-basin',
  title: 'Map a basin',
  summary:
    'Finds the thickness of a basin’s fill, its uncertainty and its volume, from gravity, outcrop and wells.',
  group: 'depth',
  keywords:
    'sediment, thickness, isopach, bedrock, basement, valley, aquifer, overburden, cover, wells, boreholes, regional, volume, gradients, magnetic, inversion',
  manual: 'invert-basin',
  parameters: PARAMETERS,
  outputs: BASIN_OUTPUTS,
  method: () => [
    [
      'The thickness, the regional field, the fill’s density and its compaction are solved for together, by Gauss-Newton steps. The fill is upright prisms that hang from the ground (Nagy et al. 2000). The floor and the regional field are random fields whose sizes and lengths maximise the marginal likelihood (Rasmussen and Williams 2006).',
      NAGY_2000,
      'Rasmussen C. E. and Williams C. K. I. (2006). Gaussian Processes for Machine Learning. MIT Press.',
    ],
    [
      'The 95% band is from samples of the linearised posterior, and includes the errors of the density, of the regional field and of the priors’ sizes.',
    ],
  ],
  suggest: () => ({ contrast: 400 }),
  async run(values, context) {
    const { contrast, noise, contrastUncertainty = GUESS * contrast } = values;
    checkContrast(contrast);
    const [profile, measured] = [isProfile(values.gravity), !!heightColumn(values.gravity)];
    const gravity =
      values.region && !profile ? cropTable(values.gravity, values.region) : values.gravity;
    const inputs = { ...values, gravity };
    const options = { crs: gravity.crs, profile, noise, height: measured ? undefined : 0 };
    const survey = await readSurvey(gravity, { ...options, component: 'g_z' }, context);
    if (survey.values.length < MIN_STATIONS) {
      throw new InputError(
        `"${gravity.name}" has ${survey.values.length} usable stations, and a basin needs ${MIN_STATIONS} or more.`,
        'gravity',
      );
    }
    const site = await readSite(inputs, survey.stations, context);
    const stations = placeStations(site, survey.stations, inputs, context);
    const wells = values.wells
      ? await placeWells(values.wells, site, measured || !!values.surface, context)
      : [];
    const errors = noise === undefined ? survey.errors : survey.values.map(() => noise);
    const law =
      values.densityModel && (await readBurialLaw(values.densityModel, site.frame, context));
    const problem = {
      ...site,
      gravity: { ...survey, stations, errors },
      wells,
      contrast,
      contrastUncertainty,
      law,
    };
    context.used('contrastUncertainty', contrastUncertainty);
    context.used('spacing', {
      value: site.frame.lattice.dy,
      unit: site.latitude === undefined ? 'm' : 'deg',
    });
    if (!site.outcrop && !profile && site.terrain)
      context.note('With no map of outcrop, high and steep ground is expected to be bare.');
    if (profile)
      context.note('The basin is taken to go on unchanged on both sides of the profile.');
    const solved = solve(problem, await readFlown(values, site, context), context);
    const outcome = basinOutcome({ survey, site, wells, ...solved }, context);
    return { ...outcome, figures: [...(outcome.figures ?? []), ...flownMetrics(solved.fit)] };
  },
});
