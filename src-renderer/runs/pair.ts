/** What is shown of two runs side by side. */
import { valuesOf } from '../../src-common/data/comparison';
import { figureFacts } from '../../src-common/data/run-facts';
import type { Chart } from '../../src-common/data/chart';
import type { Dataset } from '../../src-common/data/dataset';
import type { Run } from '../../src-main/api/types';
import { heldScale } from '../../src-common/graphics/look';
import { app } from '../state/app.svelte';
import type { ShownLayer } from '../views/view';
import { asLayer } from './comparison';
import { settingFacts } from './record';

export type Pair = [Run, Run];

export type Row = [label: string, first: string, second: string];

const ABSENT = '–';

export const mainOutput = (run: Run): number => Object.values(run.outputs)[0];

function likeness(run: Run): string {
  const summary = app.summaryOf({ dataset: mainOutput(run) });
  if (summary?.kind !== 'table') return summary && 'quantity' in summary ? summary.quantity : '';
  return `table of ${summary.columns.find(({ name }) => name === summary.main)?.quantity}`;
}

/** The latest run that has a like one before it: of the same tool if there is one. The earlier is first. */
export function latestPair(runs: Run[]): Pair | undefined {
  for (const [i, last] of [...runs.entries()].toReversed()) {
    const alike = runs.slice(0, i).filter((run) => likeness(run) === likeness(last));
    const other = alike.findLast(({ tool }) => tool === last.tool) ?? alike.at(-1);
    if (other) return [other, last];
  }
  return runs.length > 1 ? [runs[runs.length - 2], runs[runs.length - 1]] : undefined;
}

/** A map of each result, on a colour scale that spans both when they hold one quantity. */
export function pairMaps(pair: Pair, results: Dataset[]): ShownLayer[] {
  const maps = (style: ShownLayer['layer']['style']): ShownLayer[] =>
    results.flatMap((result, i) =>
      valuesOf(result)
        ? asLayer(`${'AB'[i]}: ${result.name}, run #${pair[i].id}`, result, style)
        : [],
    );
  const [first, second] = maps({}).map(heldScale);
  const alike = valuesOf(results[0])?.quantity === valuesOf(results[1])?.quantity;
  if (!alike || !first?.range || !second?.range) return maps({});
  const ends = [...first.range, ...second.range];
  return maps({ ...first, range: [Math.min(...ends), Math.max(...ends)] });
}

const seriesName = (pair: Pair, i: number): string => `${'AB'[i]}: run #${pair[i].id}`;

/** A chart with one series for each run, named after the runs. */
export function named(chart: Chart, pair: Pair): Chart {
  return {
    ...chart,
    series: chart.series.map((each, i) => ({ ...each, label: seriesName(pair, i) })),
  };
}

/** Both runs' misfit against iteration, if they measure it alike. */
export function pairConvergence(pair: Pair): Chart | undefined {
  const [first, second] = pair.map(({ report }) =>
    report?.charts.find(({ title, x }) => title === 'Convergence' || x.label === 'Iteration'),
  );
  if (!first || first.y.quantity !== second?.y.quantity) return undefined;
  const y = { ...first.y, log: first.y.log && second.y.log };
  return named({ ...first, y, series: [first.series[0], second.series[0]] }, pair);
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
  const [first, second] = pair.map(({ report }) => report?.figures ?? []);
  // Formatted together, so that a row has one unit.
  const facts = figureFacts([...first, ...second]);
  return rowsOf([facts.slice(0, first.length), facts.slice(first.length)]);
}

/** The tools, inputs and parameters that differ. An input that was edited keeps its name. */
export function differingRows(pair: Pair): Row[] {
  const [first, second] = pair;
  const edited = (app.toolOf(first)?.parameters ?? [])
    .filter(({ key }) => first.inputs[key]?.dataset !== second.inputs[key]?.dataset)
    .map(({ label }) => label);
  return rowsOf(pair.map((run) => [['Tool', app.titleOf(run)], ...settingFacts(run)]))
    .map(([label, a, b]): Row => [
      label,
      a,
      a === b && edited.includes(label) ? `${b} (other data)` : b,
    ])
    .filter(([, a, b]) => a !== b);
}
