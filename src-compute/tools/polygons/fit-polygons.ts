import { LOCAL } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { PolygonModel } from '../../../src-common/data/polygons';
import { metric } from '../../../src-common/data/run';
import {
  isFar,
  placesOf,
  signedArea,
  tangleWarning,
  tangledBodies,
} from '../../../src-common/data/section/outline';
import type { Profile } from '../../../src-common/data/section/profile';
import { endsOf } from '../../../src-common/data/section/trace';
import { ANOMALIES } from '../../../src-common/data/stage';
import { type Table, requireColumn } from '../../../src-common/data/table';
import { Anomaly, compare } from '../../forward/polygons/anomaly';
import type { Observations } from '../../inverse/core/observations';
import { ROCK_CONTRASTS, verdictOn } from '../../inverse/core/verdict';
import { type Weighting, weigh } from '../../inverse/core/weighting';
import { fitModel, unknownsOf } from '../../inverse/polygons/fit';
import { convergenceChart } from '../kit/charts';
import { KEEP_OUTLIERS, fitEvidence, fittedRms } from '../kit/fit';
import { POLYGONS } from '../kit/methods';
import { choice, count, dataset, flag, measure, text } from '../kit/parameters';
import { labelRow, statedErrors } from '../kit/survey';
import { type RunContext, type RunOutcome, defineTool } from '../kit/tool';
import { COMPARED_OUTPUTS, checkModel, compared, modelInput, stationsIn } from './common';
import { bodiesNamed, freed, recordFreedom } from './freedom';

function bodyTable(model: PolygonModel): Table {
  const outlines = model.bodies.map(({ outline }) => placesOf(model, outline));
  const areas = outlines.map((places) =>
    places.some(([x]) => isFar(x)) ? NaN : Math.abs(signedArea(places)),
  );
  return {
    kind: 'table',
    name: 'Fitted bodies',
    crs: LOCAL,
    columns: [
      { name: 'name', quantity: 'text', values: model.bodies.map(({ name }) => name) },
      { name: 'area', quantity: 'area', values: Float64Array.from(areas) },
      {
        name: 'contrast',
        quantity: 'density',
        values: Float64Array.from(model.bodies, ({ contrast }) => contrast),
      },
    ],
  };
}

function invert(
  survey: Observations & Weighting,
  start: PolygonModel,
  settings: { gravity: Table; profile: Profile; iterations: number; noise?: number },
  context: RunContext,
): RunOutcome {
  const { gravity, profile, iterations } = settings;
  const { weights, noise = 0 } = survey;
  const onStep = (misfits: number[]): void =>
    context.progress({
      fraction: (misfits.length - 1) / iterations,
      message: `Step ${misfits.length - 1}`,
      chart: convergenceChart(misfits, noise),
    });
  const descent = fitModel(start, profile, { weights, noise, maxIterations: iterations, onStep });
  const { history, stop } = descent;
  const model = { ...descent.model.polygons, name: 'Fitted model' };
  for (const [i, { name, contrast }] of model.bodies.entries()) {
    if (contrast * start.bodies[i].contrast < 0)
      context.note(`The contrast of "${name}" changed its sign.`);
  }
  const calculated = new Anomaly(profile).of(model);
  const { predicted, level } = compare(profile.values, calculated, model.level, weights);
  // The Section view takes an automatic level from all stations alike.
  if (model.level === 'auto' && weights.some((weight) => weight !== weights[0])) {
    model.level = level;
    context.note('The stations count unequally, so the fitted level is fixed in the model.');
  }
  const fit = fitEvidence(survey, predicted, settings.noise);
  const { outputs, figures } = compared(model, gravity, profile, fittedRms(fit));
  const values = model.bodies.filter(({ free }) => free).map(({ contrast }) => contrast);
  return {
    outputs: { model, ...outputs, bodies: bodyTable(model) },
    verdict: verdictOn({
      fit,
      ranges: [
        { what: 'A fitted contrast', quantity: 'density', values, plausible: ROCK_CONTRASTS },
      ],
      unfinished: stop === 'count',
    }),
    figures: [
      ...figures,
      metric('startRms', 'RMS misfit at the start', history[0], 'gravity'),
      metric('unknowns', 'Free values', unknownsOf(start).length),
      metric('iterations', 'Steps', history.length - 1),
    ],
    charts: [convergenceChart(history, noise)],
  };
}

export const fitPolygons = defineTool({
  name: 'fit-polygons',
  title: 'Fit polygons',
  summary:
    'Adjusts the chosen contrasts and vertices of bodies in a section to fit a gravity profile.',
  group: 'bodies',
  keywords: 'Talwani, GM-SYS, 2D, 2.5D, inversion',
  manual: 'polygon-modelling',
  method: () => [POLYGONS],
  parameters: {
    gravity: dataset({
      label: 'Gravity anomaly',
      help: 'A profile: distances and gravity, with heights if the stations are not at sea level.',
      kinds: ['table'],
      quantities: ['gravity'],
      stages: ANOMALIES,
    }),
    model: modelInput,
    freeContrasts: text({
      label: 'Free contrasts',
      help: 'Names of bodies, separated by commas, or "all". They are fitted besides those marked free in the model.',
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
  run(values, context) {
    const { gravity, model: given } = values;
    const profile = stationsIn(gravity, requireColumn(gravity, 'gravity'), 'gravity', context);
    const [from, to] = endsOf(profile);
    if (from === to)
      throw new InputError(
        `The stations of "${gravity.name}" lie at one distance; a fit needs a profile.`,
        'gravity',
      );
    checkModel(given, profile, context);
    for (const body of tangledBodies(given)) throw new InputError(tangleWarning(body), 'model');
    const [contrasts, outlines] = (['freeContrasts', 'freeVertices'] as const).map((key) =>
      bodiesNamed(given, values[key], key),
    );
    const start = freed(
      values.freeLevel ? { ...given, level: 'auto' } : given,
      contrasts,
      outlines,
      values.move,
    );
    recordFreedom(start, context);
    const unknowns = unknownsOf(start).length;
    if (unknowns === 0) {
      throw new InputError(
        'Nothing is free to change; name bodies whose contrasts or vertices may, or mark them in the Section view.',
        'freeContrasts',
      );
    }
    if (unknowns > profile.rows.length) {
      context.warn(
        `There are ${unknowns} free values and only ${profile.rows.length} stations, so many models fit as well.`,
      );
    }
    const rows = Int32Array.from(profile.rows);
    const errors = statedErrors(gravity, rows, { noise: values.noise, component: 'g_z' }, context);
    const stations = { x: profile.distance, height: profile.height };
    const label = (station: number): string => labelRow(gravity, profile.rows[station]);
    const survey = { stations, component: 'g_z', values: profile.values, errors, label } as const;
    return invert({ ...survey, ...weigh(survey, values) }, start, { ...values, profile }, context);
  },
});
