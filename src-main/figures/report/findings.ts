/** How well a run did: its convergence, its fit to the data and to control points, and its uncertainty. */
import type { Chart } from '../../../src-common/data/chart';
import {
  COMPARED,
  comparisonCharts,
  showsFit,
  valuesOf,
} from '../../../src-common/data/comparison';
import { counted } from '../../../src-common/data/format';
import type { Metric } from '../../../src-common/data/run';
import { figureFacts } from '../../../src-common/data/run-facts';
import { mainColumn } from '../../../src-common/data/table';
import { quantityLabel } from '../../../src-common/data/units';
import { heldScale } from '../../../src-common/graphics/look';
import { ROWS, showOutputs } from './exhibits';
import type { Block } from './flow';
import { listing, statisticsTable } from './listing';
import { chartPlate, isOnMap, restyled, smallMap, wideMap } from './plates';
import { signed } from './record';
import type { Output, Subject } from './subject';
import { facts } from './table';
import { type Writer, pairCaption } from './writer';

/** What is still to be shown. Each section takes its own, so that nothing is shown twice or lost. */
export interface Pending {
  charts: Chart[];
  outputs: Output[];
}

export function take<T>(from: T[], wanted: (item: T) => boolean): T[] {
  const taken = from.filter(wanted);
  for (const item of taken) from.splice(from.indexOf(item), 1);
  return taken;
}

export function figureTable(figures: Metric[]): Block[] {
  const rows = figureFacts(figures);
  return facts(
    rows.map(([label, text], i) => [
      label,
      typeof figures[i].value === 'string' ? text : signed(text),
    ]),
  );
}

function captionOf({ title, x, y }: Chart): string {
  if (title !== 'Convergence') return title;
  return `${y.label} against ${x.label.toLowerCase()}`;
}

export async function showCharts(writer: Writer, charts: Chart[]): Promise<void> {
  for (let i = 0; i < charts.length; i += 2) {
    const pair = charts.slice(i, i + 2);
    const caption = pairCaption(pair.map(captionOf));
    await writer.figure(
      caption,
      pair.map((chart) => ({ ...chartPlate(chart), title: undefined })),
    );
  }
}

export async function convergence(writer: Writer, { charts }: Pending): Promise<void> {
  writer.section('Convergence');
  await showCharts(
    writer,
    take(charts, ({ title }) => /convergence|^Misfit by number/i.test(title)),
  );
}

/** A residual with nothing predicted is a tool's product, and no misfit. */
export async function fit(writer: Writer, { outputs }: Subject, pending: Pending): Promise<void> {
  writer.section('Fit to the data');
  const modelled = ['predicted', 'residual'].every((wanted) =>
    outputs.some(({ key }) => key === wanted),
  );
  const keys = modelled ? Object.keys(COMPARED) : ['misfit'];
  const compared = keys.flatMap((wanted) => outputs.filter(({ key }) => key === wanted));
  const residual = compared.at(-1);
  if (!residual) return;
  take(pending.outputs, (output) => compared.includes(output));
  const datasets = {
    ...Object.fromEntries(compared.map(({ key, dataset }) => [key, dataset])),
    residual: residual.dataset,
  };
  const charts = comparisonCharts(datasets, take(pending.charts, showsFit));
  // A tool that gives a misfit has charted the same histogram under that output's label.
  take(pending.charts, ({ title }) => title === residual.label);
  const maps = compared.filter(isOnMap).map((output) => {
    const colours = output === residual ? { diverging: true } : heldScale(compared[0]);
    const name = quantityLabel(valuesOf(output.dataset)?.quantity ?? 'number');
    return smallMap(restyled(output, { ...colours, hillShade: false, contours: false }, name));
  });
  const plates = [...maps, ...charts.map(chartPlate)];
  const scale = maps.length > 0 ? ', in one colour scale' : '';
  await writer.figure(`Observed and predicted values${scale}.`, plates.slice(0, -2));
  await writer.figure(
    modelled ? 'The residual: observed minus predicted.' : `${residual.label}.`,
    plates.slice(-2),
  );
  const columns = compared.flatMap(({ label, dataset }) => {
    const column = valuesOf(dataset);
    return column ? [{ ...column, name: label }] : [];
  });
  writer.table('Statistics of the fit.', statisticsTable(columns));
}

function listControl(writer: Writer, { dataset }: Output): void {
  const misfits = dataset.kind === 'table' ? mainColumn(dataset)?.values : undefined;
  if (dataset.kind !== 'table' || !misfits) return;
  const rows = [...misfits.keys()].filter((row) => !Number.isNaN(misfits[row]));
  if (rows.length <= ROWS.whole)
    return writer.table('Each control point within the model.', listing(dataset, rows));
  const worst = rows
    .toSorted((a, b) => Math.abs(misfits[b]) - Math.abs(misfits[a]))
    .slice(0, ROWS.sample);
  writer.table(
    `The ${worst.length} greatest misfits, of ${counted(rows.length, 'control point')}.`,
    listing(dataset, worst),
  );
}

const offers = ({ tool }: Subject, wanted: string): boolean =>
  tool.outputs.some(({ key }) => key === wanted);

export async function controlPoints(
  writer: Writer,
  subject: Subject,
  pending: Pending,
  figures: Metric[],
): Promise<void> {
  writer.section('Misfit at control points');
  const control = take(pending.outputs, ({ key }) => key === 'control').at(0);
  if (!control && offers(subject, 'control'))
    writer.say('The depths were not checked against independent control points in this run.');
  writer.table('A misfit is the known depth minus the model’s.', figureTable(figures));
  const charts = take(pending.charts, ({ title }) => /control/i.test(title));
  await writer.figure('The model against the control points.', charts.map(chartPlate));
  if (control && isOnMap(control)) {
    const points = restyled(control, { diverging: true });
    await writer.figure('Where the misfits lie: known minus model depth.', [wideMap(points)]);
  }
  if (control) listControl(writer, control);
}

export async function uncertainty(
  writer: Writer,
  subject: Subject,
  pending: Pending,
  figures: Metric[],
): Promise<void> {
  writer.section('Uncertainty');
  const outputs = take(pending.outputs, ({ key }) => /^(standardDeviation|band[A-Z])/.test(key));
  if (outputs.length + figures.length === 0 && offers(subject, 'standardDeviation'))
    writer.say('The uncertainty of the result was not estimated in this run.');
  writer.table('Figures of the uncertainty.', figureTable(figures));
  const banded = take(pending.charts, ({ series }) =>
    series.some(({ label }) => label === '95% band'),
  );
  await writer.figure('The interface within its 95% band.', banded.map(chartPlate));
  const edges = take(outputs, ({ key }) => key.startsWith('band'));
  await showOutputs(writer, outputs);
  const colours = edges.length > 0 ? heldScale(edges[edges.length - 1]) : {};
  if (banded.length === 0)
    await showOutputs(
      writer,
      edges.map((edge) => restyled(edge, colours)),
    );
}
