/** What is shown of two runs side by side. */
import { valuesOf } from '../../src-common/data/comparison';
import { figureFacts } from '../../src-common/data/run-facts';
import type { Chart } from '../../src-common/data/chart';
import type { Dataset } from '../../src-common/data/dataset';
import type { Run } from '../../src-main/api/types';
import { heldScale } from '../../src-common/graphics/look';
import { app } from '../state/app.svelte';
import { earlierOf } from '../state/steps';
import { workspace } from '../state/workspace.svelte';
import type { ShownLayer } from '../views/view';
import { asLayer } from './comparison';
import { settingFacts } from './record';

/** One output of a finished run. */
export interface Side {
  run: Run;
  output: string;
}

export type Pair = [Side, Side];

export type Row = [label: string, first: string, second: string];

const ABSENT = '–';

export const datasetOfSide = ({ run, output }: Side): number => run.outputs[output];

export const mainSide = (run: Run): Side => ({ run, output: Object.keys(run.outputs)[0] });

/** The name of the layer that holds an output, or that held it before its step was repeated. */
export function sideName({ run, output }: Side): string {
  const layer = app.layerById(run.layers[output]);
  const label = app.toolOf(run)?.outputs.find(({ key }) => key === output)?.label;
  return layer ? app.nameOf(layer) : (label ?? output);
}

function likeness(run: Run): string {
  const summary = app.summaryOf({ dataset: datasetOfSide(mainSide(run)) });
  if (summary?.kind !== 'table') return summary && 'quantity' in summary ? summary.quantity : '';
  return `table of ${summary.columns.find(({ name }) => name === summary.main)?.quantity}`;
}

/**
 * The latest run that has a like one before it: the one that it replaced, or else one of the same
 * tool if there is one. The earlier is first.
 */
export function latestPair(runs: Run[]): Run[] {
  for (const [i, last] of [...runs.entries()].toReversed()) {
    const alike = runs.slice(0, i).filter((run) => likeness(run) === likeness(last));
    const other =
      earlierOf(last) ?? alike.findLast(({ tool }) => tool === last.tool) ?? alike.at(-1);
    if (other) return [other, last];
  }
  return runs.slice(-2);
}

/** Opens Compare on two runs' main results, the earlier first. */
export function compareRuns(...runs: [Run, Run]): void {
  const sides = runs.toSorted((a, b) => a.id - b.id).map(mainSide);
  choosePair(sides);
  workspace.show('compare');
}

export function choosePair(sides: Side[]): void {
  workspace.set({ compared: sides.map(({ run, output }) => ({ run: run.id, output })) });
}

/** A map of each result, on a colour scale that spans both when they hold one quantity. */
export function pairMaps(pair: Pair, results: Dataset[]): ShownLayer[] {
  const maps = (style: ShownLayer['layer']['style']): ShownLayer[] =>
    results.flatMap((result, i) =>
      valuesOf(result)
        ? asLayer(`${'AB'[i]}: ${sideName(pair[i])}, run #${pair[i].run.id}`, result, style)
        : [],
    );
  const [{ run, output }] = pair;
  const { diverging } = app.toolOf(run)?.outputs.find(({ key }) => key === output) ?? {};
  const [first, second] = maps({ diverging }).map(heldScale);
  const alike = valuesOf(results[0])?.quantity === valuesOf(results[1])?.quantity;
  if (!alike || !first?.range || !second?.range) return maps({});
  const ends = [...first.range, ...second.range];
  return maps({ ...first, range: [Math.min(...ends), Math.max(...ends)] });
}

const seriesName = (pair: Pair, i: number): string => `${'AB'[i]}: run #${pair[i].run.id}`;

/** A chart with one series for each run, named after the runs. */
export function named(chart: Chart, pair: Pair): Chart {
  return {
    ...chart,
    series: chart.series.map((each, i) => ({ ...each, label: seriesName(pair, i) })),
  };
}

/** The first series of a chart that both runs have, if they measure it alike. */
function sharedChart(pair: Pair, wanted: (chart: Chart) => boolean): Chart[] {
  const [first, second] = pair.map(({ run }) => run.report?.charts.find(wanted));
  if (!first || first.y.quantity !== second?.y.quantity) return [];
  const y = { ...first.y, log: first.y.log && second.y.log };
  return [named({ ...first, y, series: [first.series[0], second.series[0]] }, pair)];
}

/** Both runs' series in time, and their misfit against iteration. */
export function pairCharts(pair: Pair): Chart[] {
  return [
    ...sharedChart(pair, ({ x }) => x.quantity === 'time'),
    ...sharedChart(pair, ({ title, x }) => title === 'Convergence' || x.label === 'Iteration'),
  ];
}

function rowsOf(facts: [string, string][][]): Row[] {
  const [first, second] = facts.map((each) => new Map(each));
  return [...new Set([...first.keys(), ...second.keys()])].map((label) => [
    label,
    first.get(label) ?? ABSENT,
    second.get(label) ?? ABSENT,
  ]);
}

export function figureRows(pair: Pair): Row[] {
  const [first, second] = pair.map(({ run }) => run.report?.figures ?? []);
  // Formatted together, so that a row has one unit.
  const facts = figureFacts([...first, ...second]);
  return rowsOf([facts.slice(0, first.length), facts.slice(first.length)]);
}

/** The tools, inputs and parameters that differ. An input that was edited keeps its name. */
export function differingRows(pair: Pair): Row[] {
  const [first, second] = pair.map(({ run }) => run);
  const edited = (app.toolOf(first)?.parameters ?? [])
    .filter(({ key }) => first.inputs[key]?.dataset !== second.inputs[key]?.dataset)
    .map(({ label }) => label);
  return rowsOf(pair.map(({ run }) => [['Tool', app.titleOf(run)], ...settingFacts(run)]))
    .map(([label, a, b]): Row => [
      label,
      a,
      a === b && edited.includes(label) ? `${b} (other data)` : b,
    ])
    .filter(([, a, b]) => a !== b);
}
