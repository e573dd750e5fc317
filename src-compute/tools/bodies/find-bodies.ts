import type { Chart } from '../../../src-common/data/chart';
import { InputError } from '../../../src-common/data/errors';
import { circleRing } from '../../../src-common/data/ring';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { NumberColumn, Table } from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import { type Regional, predictBodies, radiusOf, searchBodies } from '../../inverse/bodies/bodies';
import type { Fit } from '../../inverse/bodies/fit';
import { type Evidence, verdictOn } from '../../inverse/core/verdict';
import { FIT_OUTPUTS, KEEP_OUTLIERS, fitEvidence, fitOutputs, fittedRms } from '../kit/fit';
import { CANELAS_2014 } from '../kit/methods';
import { STATION_HEIGHT, questionDensity } from '../kit/model-parameters';
import { PLAN_AXES, SECTION_AXES, ringSeries } from '../kit/outline-charts';
import { choice, measure } from '../kit/parameters';
import { type BodySurvey, ANOMALY, readBodySurvey } from '../kit/plane-survey';
import { type RunContext, type RunOutcome, type ValuesOf, defineTool } from '../kit/tool';
import {
  MAX_BODIES,
  SEARCH_PARAMETERS,
  checkContrast,
  checkExhaustive,
  countChart,
} from './report';

const PARAMETERS = {
  gravity: ANOMALY,
  ...SEARCH_PARAMETERS,
  noise: measure({
    label: 'Noise',
    help: 'The standard deviation of errors in the data; no body is added to fit less. Without it, the data’s own uncertainties are used, or else the residual.',
    quantity: 'gravity',
    min: 0,
  }).optional(),
  regional: choice<Regional>({
    label: 'Regional field',
    help: 'An unknown level or tilted plane, found together with the bodies.',
    options: { none: 'None', level: 'Level', plane: 'Plane' },
  }).default('none'),
  height: STATION_HEIGHT,
  search: choice({
    label: 'Search',
    help: 'The exhaustive search tries every combination of about 400 places, as a check for up to four bodies. Both refine the centres off the grid.',
    options: { fast: 'Fast', exhaustive: 'Exhaustive' },
    advanced: true,
  }).default('fast'),
  keepOutliers: KEEP_OUTLIERS,
};

type Values = ValuesOf<typeof PARAMETERS>;

interface Body {
  centre: number[];
  depth: number;
  radius: number;
  mass: number;
}

/** Largest first. */
function bodiesOf({ centres, amounts }: Fit, contrast: number): Body[] {
  const bodies = centres.map((centre, i) => ({
    centre,
    depth: -centre[centre.length - 1],
    radius: radiusOf(amounts[i] / Math.abs(contrast), centre.length === 2),
    mass: Math.sign(contrast) * amounts[i],
  }));
  return bodies.sort((a, b) => b.radius - a.radius);
}

function bodyTable(bodies: Body[], { crs, stations }: BodySurvey): Table {
  const column = (name: string, quantity: Quantity, of: (body: Body) => number): NumberColumn => ({
    name,
    quantity,
    values: Float64Array.from(bodies, of),
  });
  const axes: Quantity[] = stations.y ? ['easting', 'northing'] : ['distance'];
  const columns = [
    ...axes.map((axis, k) => column(axis, axis, ({ centre }) => centre[k])),
    column('depth', 'depth', ({ depth }) => depth),
    column('radius', 'length', ({ radius }) => radius),
    column('mass', stations.y ? 'mass' : 'massPerLength', ({ mass }) => mass),
  ];
  return { kind: 'table', name: 'Bodies', crs, columns, main: 'mass' };
}

function bodyChart(bodies: Body[], { stations, layout }: BodySurvey): Chart {
  const { low, high } = layout;
  const circles = bodies.map(({ centre, depth, radius }) =>
    circleRing(centre[0], stations.y ? centre[1] : depth, radius),
  );
  const frame = stations.y
    ? [...low, high[0], low[1], ...high, low[0], high[1]]
    : [low[0], -layout.ground(low), high[0], -layout.ground(high)];
  return {
    title: stations.y ? 'Bodies in plan' : 'Bodies in section',
    ...(stations.y ? PLAN_AXES : SECTION_AXES),
    equalAspect: true,
    series: [ringSeries('Bodies', circles), ringSeries('Survey', [frame], 'guide')],
  };
}

function bodyFindings(
  bodies: Body[],
  { layout }: BodySurvey,
  { contrast, count }: Values,
): Evidence['findings'] {
  const exposed = bodies.filter(({ centre, radius }) => radius > layout.reach(centre)).length;
  const outside = bodies.filter(({ centre }) => layout.isBeyond(centre)).length;
  return [
    bodies.length === 0 && {
      grade: 'poor',
      reason: `No body ${contrast > 0 ? 'denser' : 'lighter'} than its host stands out from the noise; check the sign of the contrast.`,
    },
    bodies.length > 0 &&
      bodies.length < (count ?? 0) && {
        grade: 'doubtful',
        reason: `Only ${bodies.length} of the ${count} bodies have any mass in the best fit.`,
      },
    exposed > 0 && {
      grade: 'poor',
      reason: `At this contrast ${exposed} of the ${bodies.length} bodies would reach above the stations; the contrast is too small, or a regional field remains.`,
    },
    outside > 0 && {
      grade: 'doubtful',
      reason: `${outside} of the ${bodies.length} bodies lie beside the survey or deeper than it is long, where they may stand for a regional field.`,
    },
  ];
}

function invert(survey: BodySurvey, values: Values, context: RunContext): RunOutcome {
  const { contrast, count, regional, search: strategy } = values;
  const { stations, values: gravity, layout, noise } = survey;
  questionDensity('The density contrast', contrast, context);
  const possible = Math.floor((gravity.length - 1) / (stations.y ? 4 : 3));
  if (count !== undefined && count > possible) {
    const message = `${gravity.length} stations can fix ${possible} bodies at most, not ${count}.`;
    throw new InputError(message, 'count');
  }
  if (strategy === 'exhaustive') checkExhaustive(count, layout.lattice().length);
  const data = { ...survey, component: 'g_z', regional, sign: Math.sign(contrast) } as const;
  const { fit, misfits, capped } = searchBodies(data, layout, {
    strategy,
    count,
    noise,
    maxCount: count ?? Math.min(possible, MAX_BODIES),
    progress: (best, fraction) =>
      context.progress({
        fraction,
        message: `Bodies so far: ${best.centres.length}`,
        chart: bodyChart(bodiesOf(best, contrast), survey),
      }),
  });
  const bodies = bodiesOf(fit, contrast);
  const { predicted, regional: trend } = predictBodies(data, layout, fit);
  const evidence = fitEvidence(survey, predicted, values.noise);
  if (capped) {
    context.warn(
      `The search stopped at its limit of ${bodies.length} bodies, and there may be more; give the noise or the number of bodies.`,
    );
  }
  const table = bodyTable(bodies, survey);
  const total = bodies.reduce((sum, { mass }) => sum + mass, 0);
  return {
    outputs: { bodies: table, ...fitOutputs(survey, predicted) },
    verdict: verdictOn({ fit: evidence, findings: bodyFindings(bodies, survey, values) }),
    figures: [
      metric('count', 'Bodies', bodies.length),
      metric('mass', 'Total excess mass', total, stations.y ? 'mass' : 'massPerLength'),
      metric('rms', 'RMS residual', fittedRms(evidence), 'gravity'),
      ...(regional === 'none'
        ? []
        : [metric('regional', 'Mean regional field', statisticsOf(trend).mean, 'gravity')]),
    ],
    charts: [
      bodyChart(bodies, survey),
      countChart({ label: 'RMS residual', quantity: 'gravity' }, misfits.map(Math.sqrt)),
    ],
  };
}

export const findBodies = defineTool({
  name: 'find-bodies',
  title: 'Find compact bodies',
  summary:
    'Finds the number, centres and sizes of spheres under a map, or of cylinders under a profile.',
  group: 'bodies',
  keywords: 'ore, cavity, void, point masses, depth to source',
  manual: 'find-bodies',
  method: () => [
    [
      'The misfit is quadratic in the masses, so only the centres are searched for. This carries the search of Canelas et al. (2014) over to data from one side.',
      CANELAS_2014,
    ],
  ],
  parameters: PARAMETERS,
  outputs: { bodies: { label: 'Bodies', listed: true }, ...FIT_OUTPUTS },
  async run(values, context) {
    checkContrast(values.contrast);
    const survey = await readBodySurvey(values, context);
    return invert(survey, values, context);
  },
});
