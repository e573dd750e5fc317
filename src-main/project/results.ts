/** What a finished run does to a project's layers and layouts. */
import { InputError } from '../../src-common/data/errors';
import type { ToolDescription } from '../../src-common/data/parameter';
import type { Report } from '../../src-common/data/run';
import type { Database } from '../sqlite';
import { type StagedDataset, insertDataset, readSummary } from './datasets';
import type { Change } from './history';
import { type NewLayer, readLayers, withChanged, withNewLayers, wouldCover } from './layers';
import { readLayouts } from './layouts';
import { endRun, readReport, readRuns, requireRun } from './runs';
import { keepSwitchedOff } from './stations';
import type { InputReference, Layer, Link, Run, StoredLayout } from './types';

export interface StagedResult {
  outputs: Record<string, StagedDataset>;
  report: Report;
  /** By output, for a new step: its layer's name, in place of its dataset's. */
  names?: Record<string, string>;
}

interface Placed {
  layers: Layer[];
  links: Record<string, Link>;
}

function newLayer(run: Run, tool: ToolDescription, output: string, data: StagedDataset): NewLayer {
  const { shown = false, style, diverging } = tool.outputs.find(({ key }) => key === output) ?? {};
  return {
    data,
    visible: shown,
    style: { ...style, ...(diverging && { diverging }) },
    source: { run: run.id, output },
  };
}

const linkTo = ({ id, dataset }: Layer): Link => ({ layer: id, dataset });

/** Whether two runs do the same to the same data, so that one's map would lie on the other's. */
function isVariant(run: Run, other: Run): boolean {
  const [a, b] = [run, other].map(
    ({ inputs }): InputReference | undefined => Object.values(inputs)[0],
  );
  return run.tool === other.tool && !!a?.layer && a.layer === b?.layer && a.column === b.column;
}

/** A new step's layers, with those that it supersedes or that would crowd it out hidden. */
function placeNew(db: Database, run: Run, tool: ToolDescription, result: StagedResult): Placed {
  const [keys, [main]] = [Object.keys(result.outputs), Object.values(result.outputs)];
  const news = keys.map((key) => ({
    ...newLayer(run, tool, key, result.outputs[key]),
    name: result.names?.[key],
  }));
  if (main) news[0].visible = true;
  const { all, added } = withNewLayers(db, news);
  const alone = tool.outputs.find(({ key }) => key === keys[0])?.alone;
  const variants = readRuns(db).filter((other) => isVariant(run, other));
  const crowding = Object.values(run.inputs).filter(({ dataset }) =>
    wouldCover(readSummary(db, dataset), main?.summary),
  );
  const hidden = (layer: Layer): boolean =>
    variants.some(({ id }) => id === layer.source?.run) ||
    crowding.some(({ dataset }) => dataset === layer.dataset) ||
    (!!alone && ['grid', 'table'].includes(readSummary(db, layer.dataset).kind));
  return {
    layers: all.map((each) =>
      !added.includes(each) && hidden(each) ? { ...each, visible: false } : each,
    ),
    links: Object.fromEntries(keys.map((key, i) => [key, linkTo(added[i])])),
  };
}

/**
 * A step's layers with the result of a further run in them. One that the user removed or edited
 * stays so, and one that the run does not give leaves.
 */
function placeAgain(
  db: Database,
  [run, earlier]: [Run, Run[]],
  tool: ToolDescription,
  result: StagedResult,
): Placed {
  const previous = earlier[earlier.length - 1];
  let layers = readLayers(db);
  const links: Placed['links'] = {};
  for (const [output, data] of Object.entries(result.outputs)) {
    const id = earlier.findLast((each) => output in each.layers)?.layers[output];
    const layer = layers.find((each) => each.id === id);
    if (id === undefined || (!layer && !(output in previous.layers))) {
      const { all, added } = withNewLayers(
        db,
        [{ ...newLayer(run, tool, output, data), id }],
        layers,
      );
      [layers, links[output]] = [all, linkTo(added[0])];
      continue;
    }
    links[output] = { layer: id, dataset: insertDataset(db, data) };
    if (!layer?.source) continue;
    const dataset = keepSwitchedOff(db, layer, links[output].dataset);
    layers = withChanged(layers, [{ ...layer, dataset, source: { run: run.id, output } }]);
  }
  return { layers: layers.filter(({ source }) => source?.run !== previous.id), links };
}

/** The layouts, with the charts of one run taken from another. A chart is known by its title. */
function withChartsOf(db: Database, from: Run, to: Run): StoredLayout[] {
  return readLayouts(db).map((stored) => {
    const panels = stored.layout.panels.map((panel) => {
      if (panel.type !== 'chart' || panel.run !== from.id) return panel;
      const { title } = from.report?.charts[panel.chart] ?? {};
      const chart = to.report?.charts.findIndex((each) => each.title === title) ?? -1;
      return { ...panel, run: to.id, chart: chart < 0 ? panel.chart : chart };
    });
    return { ...stored, layout: { ...stored.layout, panels } };
  });
}

/** Stores a run's result, and gives the change that shows it. */
export function resultChange(
  db: Database,
  id: number,
  tool: ToolDescription,
  result: StagedResult,
): Change {
  const runs = readRuns(db);
  const run = requireRun(runs, id);
  const earlier = runs.filter(({ step, status }) => step === run.step && status === 'done');
  const previous = earlier.at(-1);
  if (!previous && run.step !== id) throw new InputError('The step was removed meanwhile.');
  const { layers, links } = previous
    ? placeAgain(db, [run, earlier], tool, result)
    : placeNew(db, run, tool, result);
  const { report } = result;
  endRun(db, id, { status: 'done', report, outputs: links });
  return {
    label: tool.title,
    layers,
    layouts:
      previous &&
      withChartsOf(db, { ...previous, report: readReport(db, previous.id) }, { ...run, report }),
    runs: [{ id, removed: false }],
  };
}
