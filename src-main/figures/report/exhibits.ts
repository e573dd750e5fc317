/** Any output of any tool, shown in the way that suits it. */
import { controlName } from '../../../src-common/graphics/well-marks';
import { isoDay } from '../../../src-common/data/calendar';
import type { Chart } from '../../../src-common/data/chart';
import { profileChart } from '../../../src-common/data/comparison';
import { sameCrs } from '../../../src-common/data/crs';
import { summarise } from '../../../src-common/data/dataset';
import { counted } from '../../../src-common/data/format';
import type { Region } from '../../../src-common/data/lattice';
import type { GridSeries } from '../../../src-common/data/series';
import { bodyRadii } from '../../../src-common/data/radii';
import { plotOfRun } from '../../../src-common/graphics/section/plot';
import {
  type Table,
  isCoordinate,
  isNumeric,
  mainColumn,
  rowCount,
  uncertaintyOf,
} from '../../../src-common/data/table';
import { HEIGHT, WIDTH } from './flow';
import { showLaw } from './density-law';
import { showLayered } from './layered';
import { listing, statisticsTable } from './listing';
import {
  barPlate,
  chartPlate,
  isOnMap,
  isOnProfile,
  isUnderProfile,
  mapPlate,
  restyled,
  sectionPlates,
  slicePlates,
  sliceText,
  smallMap,
  wideMap,
} from './plates';
import { describe } from './record';
import type { Output, Subject } from './subject';
import { type Writer, pairCaption } from './writer';

/** A table longer than `whole` is a file's job; the report sums it up, or picks `sample` rows. */
export const ROWS = { whole: 60, sample: 20 };

const MOST_DATES = 12;

function listTable(writer: Writer, name: string, table: Table): void {
  const count = rowCount(table);
  if (count <= ROWS.whole)
    return writer.table(`${name}.`, listing(table, [...new Array(count).keys()]));
  const columns = table.columns
    .filter(isNumeric)
    .filter((column) => !isCoordinate(column) && column.quantity !== 'time');
  writer.table(`${name}: statistics of its ${counted(count, 'row')}.`, statisticsTable(columns));
}

/** Up to a year's worth of dates, evenly picked, in the colours of the whole series. */
async function showDates(
  writer: Writer,
  output: Output,
  { times, lattice }: GridSeries,
): Promise<void> {
  const stride = Math.ceil(times.length / MOST_DATES);
  const plates = times.flatMap((time, step) =>
    step % stride ? [] : smallMap(restyled(output, { step }), isoDay(time), { colourBar: false }),
  );
  const part = stride > 1 ? `at ${plates.length} of its ${times.length} dates` : 'at each date';
  const wide = lattice.nx * lattice.dx > 1.5 * lattice.ny * lattice.dy;
  await writer.figure(
    `${output.layer.name}, ${part}.`,
    [...plates, barPlate(output)],
    wide ? 2 : 3,
  );
}

/** Spheres and discs are shown in the area that was searched. */
function regionFor({ state, run }: Subject, { dataset }: Output): Region | undefined {
  const input = Object.values(run.inputs).at(0);
  if (!input || dataset.kind !== 'table' || !bodyRadii(dataset)) return undefined;
  const { crs, region } = state.datasets[input.dataset];
  return crs && sameCrs(crs, dataset.crs) ? region : undefined;
}

function chartsAlong({ label, layer, dataset }: Output): Chart[] {
  return profileChart(label, [[layer.name, 'line', dataset]]);
}

/** Outputs beside the main one: small maps and charts together, then sections and tables. */
export async function showOutputs(writer: Writer, outputs: Output[]): Promise<void> {
  const listed = ({ dataset }: Output): boolean =>
    dataset.kind === 'table' &&
    (rowCount(dataset) <= ROWS.whole || (!isOnProfile(dataset) && !summarise(dataset).region));
  const drawn = outputs.filter((output) => !listed(output));
  const small = drawn.filter((output) => isOnMap(output) || chartsAlong(output).length > 0);
  for (let i = 0; i < small.length; i += 2) {
    const pair = small.slice(i, i + 2);
    const plates = pair.flatMap((output) => {
      if (!isOnMap(output)) return chartsAlong(output).map(chartPlate);
      return pair.length > 1 ? smallMap(output) : wideMap(output);
    });
    await writer.figure(pairCaption(pair.map(({ layer }) => layer.name)), plates);
  }
  for (const output of drawn.filter((each) => !small.includes(each)))
    await writer.figure(`${output.layer.name}.`, sectionPlates([output]));
  for (const { layer, dataset } of outputs.filter(listed))
    if (dataset.kind === 'table') listTable(writer, layer.name, dataset);
}

/** Points for the heading above the main map and the caption below it. */
const MAP_TEXT = 100;

async function showMap(writer: Writer, subject: Subject, caption: string): Promise<void> {
  const [main] = subject.outputs;
  const control = subject.outputs.filter((each) => each.key === 'control' && isOnMap(each));
  // The map shrinks, within reason, to stay on the first page under the verdict.
  const room = (HEIGHT - writer.height - MAP_TEXT) / WIDTH;
  const tallness = Math.max(0.55, Math.min(room, main.dataset.kind === 'grid' ? 1.1 : 0.85));
  const settings = { region: regionFor(subject, main) };
  await writer.figure(caption + sliceText(main), [
    mapPlate([...control.map(asPlainPoints), main], settings, tallness),
  ]);
  await writer.figure(`${main.layer.name}, in vertical sections.`, await slicePlates(main), 1);
}

/** A forward model makes nothing under the ground, so the bodies that it was given are drawn. */
async function showProfile(
  writer: Writer,
  { outputs, models }: Subject,
  caption: string,
): Promise<void> {
  const [main] = outputs;
  const find = (wanted: string): Output | undefined => outputs.find(({ key }) => key === wanted);
  const deviation = find('standardDeviation');
  const under = isUnderProfile(main) ? [withBand(main, deviation)] : models.filter(isUnderProfile);
  if (under.length === 0) return writer.figure(caption, chartsAlong(main).map(chartPlate));
  const plot = plotOfRun((key) => {
    const table = find(key)?.dataset;
    return table?.kind === 'table' ? { table, gridded: false } : undefined;
  });
  const wells = outputs.filter(({ key }) => key === 'control');
  const band = deviation ? ' The band is one standard deviation either way.' : '';
  await writer.figure(caption + band, sectionPlates([...wells, ...under], plot));
}

/** The main result at full size, with the control points on it and, in a section, the fit above it. */
export async function showResult(writer: Writer, subject: Subject): Promise<void> {
  const [main] = subject.outputs;
  const { layer, dataset } = main;
  const caption = `${layer.name}. ${describe(summarise(dataset))}`;
  const along: boolean = isOnProfile(dataset);
  if (dataset.kind === 'series') await showDates(writer, main, dataset);
  else if (dataset.kind === 'density') showLaw(writer, main);
  else if (dataset.kind === 'layers') await showLayered(writer, subject, dataset);
  else if (isOnMap(main)) await showMap(writer, subject, caption);
  else if (along) await showProfile(writer, subject, caption);
  else writer.say(caption);
}

/** The rows of a main result that no section shows whole. */
export function listResult(writer: Writer, { layer, dataset }: Output): void {
  if (dataset.kind === 'table' && (!isOnProfile(dataset) || bodyRadii(dataset)))
    listTable(writer, layer.name, dataset);
}

/** On the final map control points only mark their places; their misfits have a map of their own. */
function asPlainPoints(output: Output): Output {
  const { dataset } = output;
  if (dataset.kind !== 'table') return output;
  const columns = dataset.columns.filter((column) => isCoordinate(column) || !isNumeric(column));
  return {
    ...restyled(output, { colour: '#d6336c' }, controlName(dataset)),
    dataset: { ...dataset, columns },
  };
}

/** An interface under a profile, with its standard deviation as a column, which a section draws as a band. */
function withBand(main: Output, deviation?: Output): Output {
  const column = deviation?.dataset.kind === 'table' ? mainColumn(deviation.dataset) : undefined;
  const { dataset } = main;
  if (dataset.kind !== 'table' || !column || uncertaintyOf(dataset, 'depth')) return main;
  const band = { ...column, quantity: 'depth', uncertainty: true } as const;
  return { ...main, dataset: { ...dataset, columns: [...dataset.columns, band] } };
}
