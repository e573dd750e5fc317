/** What a fit of polygons reports. */
import { LOCAL } from '../../../src-common/data/crs';
import type { Chart } from '../../../src-common/data/chart';
import {
  type Body,
  type PolygonModel,
  isMagnetised,
  levelSetting,
} from '../../../src-common/data/polygons';
import { metric } from '../../../src-common/data/run';
import { isFar, placesOf, signedArea } from '../../../src-common/data/section/outline';
import type { NumberColumn, Table } from '../../../src-common/data/table';
import { Anomaly, compare } from '../../forward/polygons/anomaly';
import {
  type FitEvidence,
  ROCK_CONTRASTS,
  type RangeEvidence,
  verdictOn,
} from '../../inverse/core/verdict';
import type { Weighting } from '../../inverse/core/weighting';
import type { PolygonFit } from '../../inverse/polygons/fit';
import type { ProfileData } from '../../inverse/polygons/simulation';
import { convergenceChart } from '../kit/charts';
import { fittedRms } from '../kit/fit';
import { labelRow } from '../kit/survey';
import type { RunContext, RunOutcome } from '../kit/tool';
import { type Kind, compared } from './common';

/** One kind of data as it was read. */
export interface Observed extends ProfileData, Weighting {
  kind: Kind;
  table: Table;
  errors?: number | Float64Array;
}

/** Contrasts in SI, and remanence in A/m, up to those of massive magnetite. */
const ROCKS = { susceptibility: [-6, 6], remanence: [0, 1000] } as const;

function bodyTable(model: PolygonModel): Table {
  const { bodies } = model;
  const column = (
    name: string,
    quantity: NumberColumn['quantity'],
    of: (body: Body) => number | undefined,
  ): NumberColumn => ({
    name,
    quantity,
    values: Float64Array.from(bodies, (body) => of(body) ?? NaN),
  });
  const area = ({ outline }: Body): number => {
    const places = placesOf(model, outline);
    return places.some(([x]) => isFar(x)) ? NaN : Math.abs(signedArea(places));
  };
  const remanent = [
    column('remanence', 'magnetisation', ({ remanence }) => remanence?.strength),
    column('inclination', 'angle', ({ remanence }) => remanence?.inclination),
    column('declination', 'angle', ({ remanence }) => remanence?.declination),
  ];
  return {
    kind: 'table',
    name: 'Fitted bodies',
    crs: LOCAL,
    columns: [
      { name: 'name', quantity: 'text', values: bodies.map(({ name }) => name) },
      column('area', 'area', area),
      ...(bodies.some(isMagnetised)
        ? [column('susceptibility', 'susceptibility', (body) => body.susceptibility ?? 0)]
        : []),
      ...(bodies.some(({ remanence }) => remanence) ? remanent : []),
      column('contrast', 'density', ({ contrast }) => contrast),
    ],
  };
}

function fittedRanges({ bodies }: PolygonModel): RangeEvidence[] {
  return [
    {
      what: 'A fitted contrast',
      quantity: 'density',
      values: bodies.flatMap((body) => (body.free ? body.contrast : [])),
      plausible: ROCK_CONTRASTS,
    },
    {
      what: 'A fitted susceptibility',
      quantity: 'susceptibility',
      values: bodies.flatMap((body) => (body.freeSusceptibility ? (body.susceptibility ?? 0) : [])),
      plausible: ROCKS.susceptibility,
    },
    {
      what: 'A fitted remanence',
      quantity: 'magnetisation',
      values: bodies.flatMap((body) => (body.freeRemanence ? (body.remanence?.strength ?? 0) : [])),
      plausible: ROCKS.remanence,
    },
  ];
}

export function convergenceCharts(data: Observed[], histories: number[][]): Chart[] {
  return data.map(({ noise, kind }, k) => {
    const chart = convergenceChart(histories[k], noise, kind.quantity);
    return data.length > 1 ? { ...chart, title: `Convergence of the ${kind.noun}` } : chart;
  });
}

/** It fixes the model's level if need be, since the Section view takes an automatic one from all stations alike. */
function evidenceOf(data: Observed, model: PolygonModel, context: RunContext): FitEvidence {
  const { channel, profile, weights, table, kind, errors, setAside } = data;
  const [setting, calculated] = [levelSetting(channel), new Anomaly(profile, channel).of(model)];
  const { residual, level } = compare(profile.values, calculated, model[setting], weights);
  if (model[setting] === 'auto' && weights.some((weight) => weight !== weights[0])) {
    model[setting] = level;
    context.note('The stations count unequally, so the fitted level is fixed in the model.');
  }
  const label = (station: number): string => labelRow(table, profile.rows[station]);
  const stations = { x: profile.distance };
  return {
    stations,
    quantity: kind.quantity,
    values: profile.values,
    residual,
    errors,
    setAside,
    label,
  };
}

export function fitOutcome(
  start: PolygonModel,
  data: Observed[],
  fit: PolygonFit,
  context: RunContext,
): RunOutcome {
  const { histories, stop } = fit;
  const model = { ...fit.model, name: 'Fitted model' };
  for (const [i, body] of model.bodies.entries()) {
    for (const property of ['contrast', 'susceptibility'] as const) {
      if ((body[property] ?? 0) * (start.bodies[i][property] ?? 0) < 0)
        context.note(`The ${property} of "${body.name}" changed its sign.`);
    }
  }
  const fits = data.map((each) => evidenceOf(each, model, context));
  const comparisons = data.map(({ kind, table, profile }, k) =>
    compared(kind, model, table, profile, fittedRms(fits[k])),
  );
  const outputs = Object.assign(
    { model },
    ...comparisons.map((each) => each.outputs),
  ) as RunOutcome['outputs'];
  return {
    outputs: { ...outputs, bodies: bodyTable(model) },
    verdict: verdictOn({ fit: fits, ranges: fittedRanges(model), unfinished: stop === 'count' }),
    figures: data.flatMap(({ kind }, k) => [
      ...comparisons[k].figures,
      metric(
        kind.key('startRms'),
        `${kind.label('RMS misfit')} at the start`,
        histories[k][0],
        kind.quantity,
      ),
    ]),
    charts: convergenceCharts(data, histories),
  };
}
