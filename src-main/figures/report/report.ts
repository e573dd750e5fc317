/** The report of one run, as pages. */
import type { Dataset } from '../../../src-common/data/dataset';
import { otherWarnings } from '../../../src-common/data/run-facts';
import { formatNumber } from '../../../src-common/data/units';
import type { ProjectState } from '../../project/types';
import { VERSION } from '../../installation';
import { MUTED, type Page, line } from '../page/marks';
import { showLaw } from './density-law';
import { listResult, showOutputs, showResult } from './exhibits';
import {
  type Pending,
  controlPoints,
  convergence,
  figureTable,
  fit,
  showCharts,
  take,
  uncertainty,
} from './findings';
import { WIDTH, pagesOf } from './flow';
import { isOnProfile } from './plates';
import { ACCENT, BODY, bullets, prose, subheading, verdictBox, warning } from './prose';
import { ancestorsOf, inputRows, settingRows, stepRows } from './record';
import { finishedRun } from './run';
import { type Subject, methodOf, subjectOf, toolOf } from './subject';
import { facts, table } from './table';
import { Writer } from './writer';
import { BASIN_TOOL } from '../../../src-common/data/basin';
import { writeBasin } from './basin/basin';

/** The keys of the figures that have a section of their own. */
const FIGURES = {
  control: /^(control(?!InBand)|withheld|block)/,
  uncertainty: /^((mean|max)StandardDeviation|meanError|errorBound|controlInBand)/,
  /** Forecasts of a run's cost say nothing once it has run. */
  forecast: /^estimated(Seconds|Megabytes)$/,
};

const SMALL = { ...BODY, size: 8.5 };

function dayOf(date: Date): string {
  return date.toLocaleDateString('en-GB', { dateStyle: 'long' });
}

/** What every report opens with: its title, then the run's verdict and warnings. */
export function opening(writer: Writer, { state, run, tool, outputs }: Subject): void {
  const started = `${dayOf(new Date(run.started))}, ${new Date(run.started).toLocaleTimeString('en-GB', { timeStyle: 'short' })}`;
  const took = run.seconds === undefined ? '' : `, in ${formatNumber(run.seconds, 2)} s`;
  writer.add([
    ...prose('RUN REPORT', { size: 9, bold: true, colour: ACCENT }),
    ...prose(outputs.at(0)?.layer.name ?? tool.title, { size: 21, bold: true }, 2),
    ...prose(tool.title, { size: 13, colour: MUTED }, 0),
    { height: 1, gap: 8, marks: [line([0, 0, WIDTH, 0], { stroke: ACCENT, width: 1.5 })] },
    ...facts(
      [
        ['Project', state.name],
        ['Run', `Number ${run.id}, on ${started}${took}`],
        ['Computed with', `Isogal ${run.version}, ${run.tool}`],
      ],
      0.2,
    ),
    ...(run.report?.verdict ? verdictBox(run.report.verdict) : []),
    ...otherWarnings(run.report).flatMap(warning),
  ]);
}

export function method(writer: Writer, { run, tool }: Subject): void {
  const { text, references } = methodOf(run);
  writer.section('Method');
  writer.say(`${tool.summary} ${text}`.trim());
  if (references.length > 0)
    writer.add([...subheading('References'), ...bullets(references, SMALL)]);
}

export function inputs(writer: Writer, { state, run, models }: Subject): void {
  writer.section('Inputs');
  const columns = [
    { title: 'Input', share: 1.1, muted: true },
    { title: 'Name', share: 1.6 },
    { title: 'Contents', share: 2.6 },
    { title: 'Origin', share: 0.9 },
  ];
  writer.table('The data that this run took.', table(columns, inputRows(state, run)));
  for (const model of models) showLaw(writer, model);
  const ancestors = ancestorsOf(state, run);
  const used = new Set(
    [run, ...ancestors].flatMap((each) => Object.values(each.inputs).map(({ dataset }) => dataset)),
  );
  if (ancestors.length > 0) writer.add(subheading('How the inputs were made'));
  for (const each of ancestors) {
    const caption = `Run ${each.id}: ${toolOf(each).title}, on ${dayOf(new Date(each.started))}.`;
    writer.table(caption, facts(stepRows(state, each, used), 0.24));
  }
}

export function parameters(writer: Writer, { run }: Subject): void {
  const columns = [
    { title: 'Parameter', share: 3 },
    { title: 'Value', share: 3 },
    { title: 'Set by', share: 0.9, muted: true },
  ];
  writer.section('Parameters');
  writer.table('The values that this run worked with.', table(columns, settingRows(run)));
}

export function remarks(writer: Writer, { run }: Subject): void {
  const { warnings = [], notes = [] } = run.report ?? {};
  writer.section('Warnings and assumptions');
  writer.say(
    warnings.length
      ? 'The run’s warnings stand at the head of this report.'
      : 'The run gave no warnings.',
  );
  if (notes.length > 0) writer.add([...subheading('Assumptions and choices'), ...bullets(notes)]);
}

/** `load` is asked only for the run's own inputs and outputs. */
export async function reportPages(
  state: ProjectState,
  id: number,
  load: (dataset: number) => Dataset,
): Promise<Page[]> {
  const subject = subjectOf(state, finishedRun(state, id), load);
  const { run, tool, outputs } = subject;
  const pending: Pending = { charts: [...(run.report?.charts ?? [])], outputs: outputs.slice(1) };
  const figures = [...(run.report?.figures ?? [])];
  const [control, doubt] = Object.values(FIGURES).map((keys) =>
    take(figures, ({ key }) => keys.test(key)),
  );
  const writer = new Writer();
  const margins: Parameters<typeof pagesOf>[1] = {
    head: [state.name, `${tool.title}, run ${run.id}`],
    foot: `Isogal ${VERSION}  ·  ${dayOf(new Date())}`,
  };
  if (run.tool === BASIN_TOOL) {
    await writeBasin(writer, subject, load);
    for (const chapter of [method, inputs, parameters]) chapter(writer, subject);
    return pagesOf(writer.blocks, margins);
  }

  opening(writer, subject);
  writer.section('Main result');
  if (outputs.length > 0) await showResult(writer, subject);
  writer.section('Summary');
  writer.table(
    'The main figures of the run.',
    figureTable([...figures, ...control.filter(({ key }) => key.endsWith('Rms'))]),
  );
  remarks(writer, subject);
  method(writer, subject);
  inputs(writer, subject);
  parameters(writer, subject);
  await convergence(writer, pending);
  await fit(writer, subject, pending);
  await controlPoints(writer, subject, pending, control);
  await uncertainty(writer, subject, pending, doubt);
  // A tool that makes a profile has charted it under its name; the main result shows that again.
  take(
    pending.charts,
    ({ title }) => title === outputs.at(0)?.dataset.name && isOnProfile(outputs[0].dataset),
  );
  writer.section('Charts');
  await showCharts(writer, pending.charts);
  writer.section('Other outputs');
  await showOutputs(writer, pending.outputs);
  writer.section('Main result as a table');
  if (outputs.length > 0) listResult(writer, outputs[0]);

  return pagesOf(writer.blocks, margins);
}
