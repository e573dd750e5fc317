/** Gradients and magnetics beside a basin's gravity. */
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { edgeRegion } from '../../../src-common/data/lattice';
import { type Metric, metric } from '../../../src-common/data/run';
import { type Table, heightColumn } from '../../../src-common/data/table';
import { formatNumber } from '../../../src-common/data/units';
import type { Stations } from '../../forward/interface/model';
import { fieldTerms } from '../../forward/mesh/cell-kernel';
import { judgeFlown } from '../../inverse/basin/flown-fit';
import { cellsAround } from '../../inverse/basin/geometry';
import type { BasinFit } from '../../inverse/basin/invert';
import type { FlownSurvey } from '../../inverse/basin/problem';
import { pickValues } from '../../numerics/vectors';
import { MAGNETISATION_PARAMETERS, gradientChannel, totalFieldChannel } from '../kit/channels';
import { GRADIENTS_INPUT, GRADIENT_AXES_PARAMETER, readGradients } from '../kit/gradients';
import { measure, shownWhen } from '../kit/parameters';
import type { RunContext, ValuesOf } from '../kit/tool';
import { MAGNETIC_INPUT, readTotalField } from '../kit/total-field';
import type { PlacedSite } from './site';

export const FLOWN_PARAMETERS = shownWhen(undefined, {
  gradients: GRADIENTS_INPUT.optional(),
  gradientAxes: GRADIENT_AXES_PARAMETER,
  gradientNoise: measure({
    label: 'Noise of the gradients',
    help: 'One standard deviation. Without it, the table’s errors are used, or else it is estimated.',
    quantity: 'gradient',
    positive: true,
  }).optional(),
  magnetic: MAGNETIC_INPUT.optional(),
  ...MAGNETISATION_PARAMETERS,
});

const MIN_READINGS = 20;

/** A survey that correlates less than this with the basin that the gravity gives is of something else. */
const MIN_CORRELATION = 0.3;

/** Gradients of a surface jump across it, so a reading is at least this many metres above its cell. */
const CLEARANCE = 1;

/** The readings over the site, in its metres. */
function overSite(
  site: PlacedSite,
  source: Grid | Table,
  given: Stations,
  survey: Omit<FlownSurvey, 'stations' | 'name'>,
): FlownSurvey {
  const key = survey.magnetic ? 'magnetic' : 'gradients';
  if ((source.kind === 'grid' ? source.height : heightColumn(source)) === undefined)
    throw new InputError(`"${source.name}" gives no heights, which a flown survey needs.`, key);
  const { x, y } = site.toPlane(given);
  const { west, east, south, north } = edgeRegion(site.lattice);
  const rows = Int32Array.from(x.keys()).filter(
    (i) => x[i] >= west && x[i] <= east && y[i] >= south && y[i] <= north,
  );
  if (rows.length < MIN_READINGS)
    throw new InputError(
      `Only ${rows.length} readings of "${source.name}" lie over the gravity survey.`,
      key,
    );
  const ground = x.map((at, i) =>
    Math.max(...cellsAround(site.lattice, at, y[i]).map(([cell]) => site.ground[cell])),
  );
  if (rows.filter((i) => given.height[i] < ground[i] - site.lattice.dx).length > rows.length / 2)
    throw new InputError(
      `"${source.name}" lies under the ground; its heights must be above sea level, not the ground.`,
      key,
    );
  const height = given.height.map((own, i) => Math.max(own, ground[i] + CLEARANCE));
  const pick = (values: Float64Array): Float64Array => pickValues(values, rows);
  return {
    ...survey,
    name: source.name,
    stations: { x: pick(x), y: pick(y), height: pick(height) },
    channels: survey.channels.map(({ field, values, errors }) => ({
      field,
      values: pick(values),
      errors: errors && pick(errors),
    })),
  };
}

/** The magnetic survey's field is that of a susceptibility of 1 SI. */
export async function readFlown(
  values: ValuesOf<typeof FLOWN_PARAMETERS>,
  site: PlacedSite,
  context: RunContext,
): Promise<FlownSurvey[]> {
  const { gradients, gradientAxes, gradientNoise: noise, magnetic } = values;
  const placing = { crs: site.frame.crs, profile: site.frame.profile !== undefined };
  const surveys: FlownSurvey[] = [];
  if (gradients) {
    const read = await readGradients(gradients, { ...placing, gradientAxes, noise }, context);
    const channels = read.channels.map((channel) => ({
      ...channel,
      field: gradientChannel(channel.component).field,
      errors: noise === undefined ? channel.errors : channel.values.map(() => noise),
    }));
    surveys.push(overSite(site, gradients, read.stations, { channels }));
  }
  if (magnetic) {
    const read = await readTotalField(magnetic, placing, context);
    const { field } = await totalFieldChannel(values, magnetic, placing.profile, context);
    surveys.push(
      overSite(site, magnetic, read.stations, {
        magnetic: { susceptibility: 1 },
        channels: [{ ...read, field }],
      }),
    );
  }
  return surveys;
}

function withSusceptibility(survey: FlownSurvey, susceptibility: number): FlownSurvey {
  const channels = survey.channels.map((channel) => ({
    ...channel,
    field: Object.fromEntries(
      fieldTerms(channel.field).map(([key, weight]) => [key, weight * susceptibility] as const),
    ),
  }));
  return { ...survey, magnetic: { susceptibility }, channels };
}

/** The surveys that show the basin that gravity alone gives. It also gives the basement's susceptibility. */
export function usableFlown(
  surveys: FlownSurvey[],
  alone: BasinFit,
  context: RunContext,
): FlownSurvey[] {
  return surveys.flatMap((survey) => {
    const { correlation, factor } = judgeFlown(alone, survey);
    if (correlation >= MIN_CORRELATION)
      return survey.magnetic ? withSusceptibility(survey, factor) : survey;
    const check = survey.magnetic
      ? 'The basement may not be evenly magnetic; check the field and any remanence'
      : 'Check their signs and axes, and that they are corrected for the terrain';
    context.warn(
      `"${survey.name}" is not used, for its correlation with the basin that the gravity gives is only ${formatNumber(correlation, 2)}. ${check}.`,
    );
    return [];
  });
}

export function flownMetrics(fit: BasinFit): Metric[] {
  return (fit.problem.flown ?? []).flatMap((survey) => {
    const { misfit, factor } = judgeFlown(fit, survey);
    if (!survey.magnetic)
      return metric('gradientResidual', 'RMS residual of the gradients', misfit, 'gradient');
    return [
      metric('magneticResidual', 'RMS magnetic residual', misfit, 'magnetic'),
      metric(
        'susceptibility',
        'Susceptibility of the basement',
        factor * survey.magnetic.susceptibility,
        'susceptibility',
      ),
    ];
  });
}
