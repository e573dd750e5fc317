import { InputError } from '../../../src-common/data/errors';
import type { PolygonModel } from '../../../src-common/data/polygons';
import { metric } from '../../../src-common/data/run';
import { tangleWarning, tangledBodies } from '../../../src-common/data/section/outline';
import { endsOf } from '../../../src-common/data/section/trace';
import { ANOMALIES } from '../../../src-common/data/stage';
import { type Table, requireColumn } from '../../../src-common/data/table';
import { weigh } from '../../inverse/core/weighting';
import { fitModel } from '../../inverse/polygons/fit';
import { FreeValues } from '../../inverse/polygons/free-values';
import { KEEP_OUTLIERS } from '../kit/fit';
import { POLYGONS } from '../kit/methods';
import { choice, count, dataset, flag, measure, text } from '../kit/parameters';
import { statedErrors } from '../kit/survey';
import { type RunContext, defineTool } from '../kit/tool';
import { checkAnomaly } from '../kit/total-field';
import { COMPARED_OUTPUTS, KINDS, type Kind, checkModel, modelInput, stationsIn } from './common';
import { freed, recordFreedom } from './freedom';
import { POISSON, SETTING_PARAMETERS, checkMagnetisation, inField } from './magnetics';
import { type Observed, convergenceCharts, fitOutcome } from './outcome';

function observed(
  kind: Kind,
  table: Table,
  settings: { noise?: number; keepOutliers: boolean },
  context: RunContext,
): Observed {
  const [{ channel, quantity }, { noise }] = [kind, settings];
  const column = requireColumn(table, quantity);
  if (quantity === 'magnetic') checkAnomaly(column, quantity);
  const profile = stationsIn(table, column, quantity, context);
  const [from, to] = endsOf(profile);
  if (from === to) {
    throw new InputError(
      `The stations of "${table.name}" lie at one distance; a fit needs a profile.`,
      quantity,
    );
  }
  const errors = statedErrors(
    table,
    Int32Array.from(profile.rows),
    { noise, quantity, component: 'g_z' },
    context,
  );
  const stations = { x: profile.distance, height: profile.height };
  const weighting = weigh({ stations, values: profile.values, errors }, settings);
  return { kind, channel, table, profile, errors: errors ?? (noise || undefined), ...weighting };
}

function checkFreedom(
  { bodies }: PolygonModel,
  unknowns: number,
  data: Observed[],
  context: RunContext,
): void {
  if (unknowns === 0) {
    throw new InputError(
      'Nothing is free to change; name bodies whose properties or vertices may, or mark them in the Section view.',
      data[0].channel === 'g_z' ? 'freeContrasts' : 'freeSusceptibilities',
    );
  }
  const stations = data.reduce((sum, { profile }) => sum + profile.rows.length, 0);
  if (unknowns > stations) {
    context.warn(
      `There are ${unknowns} free values and only ${stations} stations, so many models fit as well.`,
    );
  }
  for (const { name, freeSusceptibility, strike } of bodies.filter((body) => body.freeRemanence)) {
    if (freeSusceptibility) {
      context.warn(
        `No data can tell the induced magnetisation of "${name}" from its remanence; fix one of them.`,
      );
    }
    if (!strike)
      context.note(
        `Remanence along an endless strike has no field, so that part of "${name}" is not fitted.`,
      );
  }
}

export const fitPolygons = defineTool({
  name: 'fit-polygons',
  title: 'Fit polygons',
  summary:
    'Adjusts the chosen properties and vertices of bodies in a section to fit a gravity profile, a magnetic one, or both.',
  group: 'bodies',
  keywords: 'Talwani, GM-SYS, 2D, 2.5D, inversion, magnetic, joint, remanence',
  manual: 'polygon-modelling',
  method: ({ field, freeSusceptibilities, magneticNoise }) => [
    POLYGONS,
    (field ?? freeSusceptibilities ?? magneticNoise) !== undefined && POISSON,
  ],
  parameters: {
    gravity: dataset({
      label: 'Gravity anomaly',
      help: 'A profile: distances and gravity, with heights if the stations are not at sea level.',
      kinds: ['table'],
      quantities: ['gravity'],
      stages: ANOMALIES,
      usual: true,
    }).optional(),
    magnetic: dataset({
      label: 'Magnetic anomaly',
      help: 'The total-field anomaly along the same profile, at its own distances and sensor heights. It may be the same table.',
      kinds: ['table'],
      quantities: ['magnetic'],
      usual: true,
    }).optional(),
    model: modelInput,
    freeContrasts: text({
      label: 'Free contrasts',
      help: 'Names of bodies, separated by commas, or "all". They are fitted besides those marked free in the model.',
    }).optional(),
    freeSusceptibilities: text({
      label: 'Free susceptibilities',
      help: 'Names of bodies whose susceptibility is fitted, or "all".',
    }).optional(),
    freeRemanence: text({
      label: 'Free remanence',
      help: 'Names of bodies whose remanence is fitted, in strength and direction, or "all".',
      advanced: true,
    }).optional(),
    freeVertices: text({
      label: 'Free vertices',
      help: 'Names of bodies whose vertices may move, or "all", besides the vertices marked free in the model.',
    }).optional(),
    move: choice({
      label: 'They move',
      help: 'How the vertices of those bodies may move.',
      options: { depth: 'Up and down', both: 'In any direction', distance: 'Sideways' },
    }).default('depth'),
    freeLevel: flag({
      label: 'Free level',
      help: 'Fit a constant shift too, even if the model has a fixed one.',
    }),
    noise: measure({
      label: 'Noise',
      help: "The RMS misfit at which to stop. Left out, it comes from the profile's uncertainties, or the fit goes on while it gains.",
      quantity: 'gravity',
      min: 0,
    }).optional(),
    magneticNoise: measure({
      label: 'Magnetic noise',
      help: 'The same for the magnetic profile. The two noises set how much each profile counts; one that is not known is taken from its residual.',
      quantity: 'magnetic',
      min: 0,
    }).optional(),
    ...SETTING_PARAMETERS,
    keepOutliers: KEEP_OUTLIERS,
    iterations: count({
      label: 'Iterations',
      help: 'The fit stops after this many.',
      min: 1,
      max: 1000,
      advanced: true,
    }).default(50),
  },
  outputs: {
    model: { label: 'Fitted model' },
    ...COMPARED_OUTPUTS,
    bodies: { label: 'Bodies', listed: true },
  },
  async run(values, context) {
    const { magnetic, iterations, keepOutliers } = values;
    const data = KINDS.flatMap((kind) => {
      const table = values[kind.quantity];
      const noise = kind.quantity === 'gravity' ? values.noise : values.magneticNoise;
      return table ? observed(kind, table, { noise, keepOutliers }, context) : [];
    });
    if (data.length === 0)
      throw new InputError('Give a gravity profile, a magnetic one, or both.', 'gravity');
    const given = magnetic ? await inField(values.model, values, magnetic, context) : values.model;
    if (!magnetic)
      for (const key of ['magneticNoise', ...Object.keys(SETTING_PARAMETERS)])
        context.used(key, null);
    checkModel(given, data[0].profile, context);
    for (const body of tangledBodies(given)) throw new InputError(tangleWarning(body), 'model');
    const start = freed(given, values);
    recordFreedom(start, context);
    const free = new FreeValues(start, data[0].profile);
    checkFreedom(start, free.start.length, data, context);
    const fit = fitModel(free, data, {
      maxIterations: iterations,
      onStep(histories) {
        const [step, [chart]] = [histories[0].length - 1, convergenceCharts(data, histories)];
        context.progress({ fraction: step / iterations, message: `Step ${step}`, chart });
      },
    });
    if (magnetic) checkMagnetisation(fit.model, data[data.length - 1].profile, context);
    const { figures = [], ...outcome } = fitOutcome(start, data, fit, context);
    return {
      ...outcome,
      figures: [
        ...figures,
        metric('unknowns', 'Free values', free.start.length),
        metric('iterations', 'Steps', fit.histories[0].length - 1),
      ],
    };
  },
});
