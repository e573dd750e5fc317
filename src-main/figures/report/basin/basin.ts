/** The chapters of a basin's report, for a reader who wants the answer before the method. */
import { basinTotals, isBasinTotal, setAside } from '../../../../src-common/data/basin';
import type { Dataset } from '../../../../src-common/data/dataset';
import type { Overlay } from '../../../../src-common/data/overlay';
import type { Metric, Report } from '../../../../src-common/data/run';
import { filterRows } from '../../../../src-common/data/table';
import { line } from '../../page/marks';
import { figureTable } from '../findings';
import { WIDTH } from '../flow';
import { chartPlate, mapPlate, smallMap } from '../plates';
import { ACCENT, bullets, kept, prose, verdictBox, warning } from '../prose';
import type { Output, Subject } from '../subject';
import { table } from '../table';
import type { Writer } from '../writer';
import { type SectionLine, basinSection, sectionLines, showSections } from './sections';
import { showWells } from './wells';
import { otherWarnings } from '../../../../src-common/data/run-facts';
import { formatMeasure } from '../../../../src-common/data/units';

type Outputs = Partial<Record<string, Output>>;

const TOTAL_NAMES: Partial<Record<string, string>> = {
  Volume: 'Volume of the fill',
  Area: 'Area of the fill',
  Section: 'Area of the fill in section',
  Width: 'Width of the fill',
  Thickest: 'Maximum thickness',
  Contrast: 'Mean density contrast, bedrock less fill',
};

const GEOLOGY = {
  faults: { name: 'Fault', colour: '#111111' },
  outcrop: { name: 'Outcrop', colour: '#6b4f2a' },
};

/** The main map is this tall at most, over its width, so that the result fits under it. */
const TALLNESS = 0.92;

function overlayLayer(dataset: Overlay, name: string, colour: string): Output {
  const layer = { id: 0, dataset: 0, name, style: { colour }, visible: true, opacity: 1 };
  return { key: name, label: name, layer, dataset };
}

/** In the map's own colours, and labelled with what was drilled. Their misfits are in the table. */
function drilled(wells: Output): Output {
  const { dataset } = wells;
  if (dataset.kind !== 'table') return wells;
  const columns = dataset.columns.filter(({ name }) => !name.startsWith('misfit'));
  const layer = { ...wells.layer, name: 'Well to bedrock', style: {} };
  return { ...wells, layer, dataset: { ...dataset, columns, main: 'drilled_thickness' } };
}

function title(writer: Writer, { state }: Subject): void {
  writer.add([
    ...prose('THICKNESS OF THE BASIN FILL, FROM GRAVITY', { size: 9, bold: true, colour: ACCENT }),
    ...prose(state.name, { size: 21, bold: true }, 2),
    { height: 1, gap: 6, marks: [line([0, 0, WIDTH, 0], { stroke: ACCENT, width: 1.5 })] },
  ]);
}

async function mainMap(
  writer: Writer,
  { run, outputs: [thickness] }: Subject,
  { wells }: Outputs,
  lines: SectionLine[],
  load: (dataset: number) => Dataset,
): Promise<void> {
  const geology = Object.entries(GEOLOGY).flatMap(([key, { name, colour }]) => {
    const dataset = key in run.inputs ? load(run.inputs[key].dataset) : undefined;
    return dataset?.kind === 'overlay' ? [overlayLayer(dataset, name, colour)] : [];
  });
  const layers = [
    ...(wells ? [drilled(wells)] : []),
    ...lines.map(({ overlay, colour }) => overlayLayer(overlay, overlay.name, colour)),
    ...geology,
    thickness,
  ];
  const labels = wells ? ' Wells are labelled with the thickness drilled.' : '';
  await writer.figure(`Thickness of the fill, from the ground down to bedrock.${labels}`, [
    mapPlate(layers, { locator: false, northArrow: false }, TALLNESS),
  ]);
}

function result(writer: Writer, report: Report): void {
  const { verdict, figures } = report;
  writer.section('Result');
  writer.add([...(verdict ? verdictBox(verdict) : []), ...otherWarnings(report).flatMap(warning)]);
  const columns = [
    { title: 'Figure', share: 2.4 },
    { title: 'Best estimate', share: 1, numeric: true },
    { title: '95% range', share: 1.2, numeric: true },
  ];
  const rows = basinTotals(figures).map(({ label, value, range, unit }) => [
    TOTAL_NAMES[label] ?? label,
    value,
    range && `${range} ${unit}`,
  ]);
  writer.add(table(columns, rows));
}

async function uncertainty(writer: Writer, outputs: Outputs, figures: Metric[]): Promise<void> {
  writer.section('Uncertainty, and what would reduce it');
  const scope =
    'The ranges and the band allow for the errors of the stations and the wells, for the density of the fill, and for the part of the anomaly that comes from deeper rocks.';
  writer.add(kept(prose(scope)));
  const maps = [outputs.uncertainty, outputs.benefit].flatMap((output) =>
    output?.dataset.kind === 'grid' ? smallMap(output) : [],
  );
  await writer.figure(
    'Left: the standard deviation of the thickness. Right: how much one more well to bedrock at each place would narrow the band.',
    maps,
  );
  writer.table('Where to measure next.', figureTable(figures));
}

async function fit(writer: Writer, outputs: Outputs, report: Report): Promise<void> {
  writer.section('Fit to the data');
  const { regional, residual } = outputs;
  if (regional?.dataset.kind === 'grid' && residual?.dataset.kind === 'table') {
    const aside = setAside(residual.dataset);
    const dataset = filterRows(residual.dataset, (row) => !aside(row));
    await writer.figure(
      'Left: the regional field, which is the part of the anomaly that the fill does not cause. Right: observed minus predicted gravity, at the stations that were kept.',
      [regional, { ...residual, dataset }].map((each) => smallMap(each)),
    );
  }
  await writer.figure('The checks of the fit.', report.charts.map(chartPlate));
  const rest = report.figures.filter((figure) => !isBasinTotal(figure) && !isAdvice(figure));
  writer.table('Further figures of the run.', figureTable(rest));
}

/** What the result rests on, by what the run was given. */
function premises({ run: { inputs, parameters } }: Subject): string[] {
  const contrast = formatMeasure(Number(parameters.contrast), 'density');
  return [
    'One body of fill lies on denser bedrock, and its floor nowhere overhangs.',
    'densityModel' in inputs
      ? 'The fill’s density follows the law that was given, within its uncertainty.'
      : `The fill was expected to be ${contrast} lighter than the bedrock on average, and may compact with burial.`,
    'What the fill does not explain is a smooth regional field, which was solved for with it.',
    'outcrop' in inputs
      ? 'There is no fill on the mapped outcrop.'
      : 'No outcrop was mapped, so the edge of the fill comes from the data alone.',
    ...('faults' in inputs ? ['The floor may step across the mapped faults.'] : []),
  ];
}

function isAdvice({ key }: Metric): boolean {
  return key.startsWith('next');
}

export async function writeBasin(
  writer: Writer,
  subject: Subject,
  load: (dataset: number) => Dataset,
): Promise<void> {
  const { report = { figures: [], charts: [], warnings: [], notes: [] } } = subject.run;
  const outputs: Outputs = Object.fromEntries(subject.outputs.map((each) => [each.key, each]));
  const thickness = subject.outputs[0].dataset;
  const lines = thickness.kind === 'grid' ? sectionLines(thickness, report.figures) : [];
  title(writer, subject);
  if (thickness.kind === 'grid') await mainMap(writer, subject, outputs, lines, load);
  else {
    const caption = 'The fill along the profile, under the gravity that it explains.';
    await writer.figure(caption, await basinSection(subject.outputs));
  }
  result(writer, report);
  await showSections(writer, subject.outputs, lines);
  showWells(writer, outputs.wells?.dataset.kind === 'table' ? outputs.wells.dataset : undefined);
  await uncertainty(writer, outputs, report.figures.filter(isAdvice));
  writer.section('Assumptions');
  writer.add(bullets([...premises(subject), ...report.notes]));
  await fit(writer, outputs, report);
}
