/** Doing a recipe's steps in a project. */
import { InputError } from '../../../src-common/data/errors';
import { relinked } from '../../../src-common/data/layer-style';
import type { Panel } from '../../../src-common/data/page-layout';
import { findTool } from '../../../src-compute/tools/list';
import type { Batch } from '../../project/history';
import type { InputReference, Layer } from '../../project/types';
import { copyThroughFile, importFile } from '../imports';
import { type Updated, joined, runStep, stoppedAt, withSuggestions } from '../update';
import { type Work, fileTask, stepOf } from '../work';
import { checkRecipe, heldData, stepLabel, stepParameters } from './check';
import { type Recipe, type RecipeLayer, type RecipeStep, type ToolStep, layersOf } from './format';

type Replay = Work & {
  batch: Batch;
  /** The layers so far by their names in the recipe, with those that it removes at its end. */
  made: Map<string, Layer>;
};

function lookOf({
  layer,
  renamed,
  hidden,
  group,
  opacity = 1,
  style = {},
  assigned,
}: RecipeLayer): Omit<Layer, 'id' | 'dataset'> {
  return { name: layer, renamed, visible: !hidden, group, opacity, style, assigned };
}

function linkTo({ made }: Replay, name: string): { layer: number; dataset: number } {
  const layer = made.get(name);
  if (!layer) throw new InputError(`It needs "${name}", which its step did not give this time.`);
  return { layer: layer.id, dataset: layer.dataset };
}

async function runTool(work: Replay, step: ToolStep): Promise<Updated> {
  const { project, batch, watcher } = work;
  const inputs = Object.entries(step.inputs).map(([key, input]): [string, InputReference] =>
    typeof input === 'string'
      ? [key, linkTo(work, input)]
      : [key, { ...linkTo(work, input.layer), column: input.column }],
  );
  const asked = { tool: step.tool, inputs: Object.fromEntries(inputs), ...stepParameters(step) };
  const names = Object.fromEntries(
    Object.entries(step.outputs).map(([key, { layer }]) => [key, layer]),
  );
  const { run, layers } = await runStep(work, await withSuggestions(work, asked), { names });
  const notes: string[] = [];
  for (const [i, layer] of layers.entries()) {
    const about = step.outputs[layer.source?.output ?? ''] as RecipeLayer | undefined;
    if (!about) continue;
    const { off, assigned } = about;
    const amended =
      (off ?? assigned) &&
      (await fileTask(work, 'amend', { bytes: project.bytes(layer.dataset), off, assigned }));
    const data = amended && (await project.stage(amended.data, watcher.signal));
    layers[i] = project.reviseLayer(layer, { ...lookOf(about), name: layer.name, data }, batch);
    work.made.set(about.layer, layers[i]);
    notes.push(...(amended?.notes ?? []));
  }
  return { runs: [run], layers, notes };
}

async function addData(
  work: Replay,
  step: Exclude<RecipeStep, ToolStep>,
): Promise<Omit<Updated, 'runs'>> {
  const { project, batch } = work;
  if ('data' in step)
    return { layers: [project.addLayer(heldData(step), lookOf(step), batch)], notes: [] };
  const { name = step.layer, reading: options = {}, assigned, off } = step;
  if ('import' in step) {
    const file = { path: step.import ?? '', options, header: step.header };
    return importFile(work, file, { name, main: step.main, assigned, off }, lookOf(step));
  }
  const origin = { path: step.through, options };
  const { data, ...copy } = await copyThroughFile(work, linkTo(work, step.copy), origin, {
    name,
    assigned,
    off,
  });
  return { layers: [project.addLayer(data, { ...lookOf(step), ...copy }, batch)], notes: [] };
}

/** Leaves the layers as the recipe has them, and adds its layouts. `runs` are by their ids there. */
function finish(
  { project, batch, made }: Replay,
  recipe: Recipe,
  runs: Map<number | undefined, number>,
): void {
  const all = recipe.steps.flatMap(layersOf);
  const idOf = (old: number): number | undefined =>
    made.get(all.find(({ id }) => id === old)?.layer ?? '')?.id;
  const arranged = project.layers().flatMap((layer) => {
    const about = all.find((each) => made.get(each.layer)?.id === layer.id);
    if (!about) return layer;
    const style = relinked(layer.style, idOf);
    return about.removed ? [] : { ...layer, visible: !about.hidden, style };
  });
  const rank = ({ name }: Layer): number => recipe.order?.indexOf(name) ?? 0;
  project.arrange(
    arranged.sort((a, b) => rank(a) - rank(b)),
    batch,
  );
  for (const { name, layout } of recipe.layouts ?? []) {
    const panels = layout.panels.flatMap((panel): Panel[] => {
      if (panel.type === 'map')
        return [{ ...panel, layers: panel.layers.flatMap((id) => idOf(id) ?? []) }];
      const run = panel.type === 'chart' ? runs.get(panel.run) : undefined;
      return panel.type === 'chart' && run ? [{ ...panel, run }] : [];
    });
    project.edit({ type: 'add-layout', name, layout: { ...layout, panels } }, batch);
  }
}

export async function runRecipe(given: Work & { batch: Batch }, recipe: Recipe): Promise<Updated> {
  const { project, watcher } = given;
  const made = new Map(project.layers().map((layer) => [layer.name, layer]));
  checkRecipe(recipe, [...made.keys()]);
  const all: Updated[] = [];
  const runs = new Map<number | undefined, number>();
  for (const [i, step] of recipe.steps.entries()) {
    const title = 'tool' in step ? findTool(step.tool).description.title : step.layer;
    const work = { ...stepOf(given, title, i, recipe.steps.length), batch: given.batch, made };
    try {
      watcher.signal.throwIfAborted();
      all.push(
        'tool' in step ? await runTool(work, step) : { runs: [], ...(await addData(work, step)) },
      );
    } catch (error) {
      throw stoppedAt(`${stepLabel(step, i)} failed`, error, watcher.signal);
    }
    if ('tool' in step) runs.set(step.id, all[i].runs[0]);
    else made.set(step.layer, all[i].layers[0]);
  }
  finish({ ...given, made }, recipe, runs);
  const [{ layers, ...rest }, kept] = [joined(all), project.layers()];
  return { ...rest, layers: layers.flatMap(({ id }) => kept.filter((each) => each.id === id)) };
}
