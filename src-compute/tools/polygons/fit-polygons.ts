import { LOCAL } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Body, Freedom, PolygonModel } from '../../../src-common/data/polygons';
import { metric } from '../../../src-common/data/run';
import { freeVertices } from '../../../src-common/data/section/editing';
import {
  isFar,
  placesOf,
  signedArea,
  tangleWarning,
  tangledBodies,
} from '../../../src-common/data/section/outline';
import { endsOf } from '../../../src-common/data/section/trace';
import { ANOMALIES } from '../../../src-common/data/stage';
import { type Table, requireColumn } from '../../../src-common/data/table';
import { weigh } from '../../inverse/core/observations';
import { fitModel, unknownsOf } from '../../inverse/polygons/fit';
import { convergenceChart } from '../kit/charts';
import { POLYGONS } from '../kit/methods';
import { choice, count, dataset, flag, measure, text } from '../kit/parameters';
import { statedErrors } from '../kit/survey';
import { defineTool } from '../kit/tool';
import { COMPARED_OUTPUTS, checkModel, compared, modelInput, stationsIn } from './common';

function bodiesNamed(
  { bodies }: PolygonModel,
  list: string | undefined,
  parameter: string,
): Body[] {
  if (!list?.trim()) return [];
  const same = (a: string, b: string): boolean => a.trim().toLowerCase() === b.trim().toLowerCase();
  if (same(list, 'all')) return bodies;
  const names = bodies.some(({ name }) => same(name, list)) ? [list] : list.split(',');
  return names.flatMap((wanted) => {
    const found = bodies.filter(({ name }) => same(name, wanted));
    if (found.length > 0) return found;
    const known = bodies.map(({ name }) => name).join(', ');
    throw new InputError(
      `The model has no body "${wanted.trim()}"; its bodies are ${known}.`,
      parameter,
    );
  });
}

function freed(
  model: PolygonModel,
  contrasts: Body[],
  outlines: Body[],
  move: Freedom,
): PolygonModel {
  const bodies = model.bodies.map((body) =>
    contrasts.includes(body) ? { ...body, free: true } : body,
  );
  return freeVertices(
    { ...model, bodies },
    outlines.flatMap(({ outline }) => outline),
    move,
  );
}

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
    const { gravity, model: given, iterations } = values;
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
    const { weights, noise = 0 } = weigh({ ...profile, errors }, values.noise);
    const {
      model: fit,
      history,
      stop,
    } = fitModel(start, profile, {
      weights,
      noise,
      maxIterations: iterations,
      onStep: (misfits) =>
        context.progress({
          fraction: (misfits.length - 1) / iterations,
          message: `Step ${misfits.length - 1}`,
          chart: convergenceChart(misfits, noise),
        }),
    });
    if (stop === 'count')
      context.note(`The misfit was still falling after ${iterations} steps; fit again to go on.`);
    else if (noise && fit.misfit > 2 * noise)
      context.warn(
        'The misfit stays above twice the noise; free more of the model, or add a body.',
      );
    for (const [i, { name, contrast }] of fit.polygons.bodies.entries()) {
      if (contrast * start.bodies[i].contrast < 0)
        context.note(`The contrast of "${name}" changed its sign.`);
    }
    const model = { ...fit.polygons, name: 'Fitted model' };
    const { outputs, figures } = compared(model, gravity, profile, weights);
    return {
      outputs: { model, ...outputs, bodies: bodyTable(model) },
      figures: [
        ...figures,
        metric('startRms', 'RMS misfit at the start', history[0], 'gravity'),
        metric('unknowns', 'Free values', unknowns),
        metric('iterations', 'Steps', history.length - 1),
      ],
      charts: [convergenceChart(history, noise)],
    };
  },
});
