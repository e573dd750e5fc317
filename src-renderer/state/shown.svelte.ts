import { coversMap } from '../../src-common/data/dataset';
import type { Layer } from '../../src-main/api/types';
import { drawingOrder, layersOfRun, treeOf } from './tree';
import { live } from './live.svelte';
import { heldScale, layerLook, layerScale } from '../../src-common/graphics/look';
import { asMapped } from '../../src-common/graphics/mapped';
import { atStep } from '../../src-common/graphics/series-step';
import type { ShownLayer } from '../views/view';
import { app } from './app.svelte';
import { datasetOf } from './datasets';
import { workspace } from './workspace.svelte';

const pairs = new WeakMap<Layer, ShownLayer>();

/** An uncertainty is shown in the unit of its result, so that the two can be read together. */
function unitOf(layer: Layer): string | undefined {
  const run = app.runById(layer.source?.run);
  const output = run && app.toolOf(run)?.outputs.find(({ key }) => key === layer.source?.output);
  if (!run || !output?.uncertaintyOf) return layer.style.unit;
  const result = layersOfRun(run, app.layers).find(
    ({ source }) => source?.output === output.uncertaintyOf,
  );
  const shown = result && withData(result);
  return shown && layerScale(shown)?.unit.symbol;
}

/** A layer as views show it, with its stored data: the same object for as long as nothing changes. */
export function withData(layer: Layer): ShownLayer | undefined {
  const dataset = datasetOf(layer);
  if (!dataset) return undefined;
  const [name, unit, old] = [app.nameOf(layer), unitOf(layer), pairs.get(layer)];
  if (old?.dataset !== dataset || old.layer.name !== name || old.layer.style.unit !== unit)
    pairs.set(layer, { layer: { ...layer, name, style: { ...layer.style, unit } }, dataset });
  return pairs.get(layer);
}

/** A preview takes the stored result's place under the same colours, so that change can be seen. */
function withPreview(stored: ShownLayer): ShownLayer {
  const { layer } = stored;
  const dataset = layer.source && live.resultOf(layer.source.run)?.outputs[layer.source.output];
  if (!dataset) return stored;

  const style = { ...layer.style, ...layerLook(stored), ...heldScale(stored) };
  return { layer: { ...layer, style }, dataset };
}

function withFading(shown: ShownLayer): ShownLayer {
  const { fading } = workspace;
  return fading?.id === shown.layer.id ? { ...shown, layer: { ...shown.layer, ...fading } } : shown;
}

function visibleLayers(): Layer[] {
  const tree = treeOf(app.layers, app.runs);
  const previewed = tree.findIndex(({ layer }) => layer.source && live.resultOf(layer.source.run));
  // A preview is shown even if its layer is switched off or lies under other grids.
  const uncovered = tree.filter(
    ({ layer }, i) => i >= previewed || !coversMap(app.summaryOf(layer)),
  );
  return drawingOrder(uncovered, app.layers).filter(
    (layer) => layer.visible || layer === tree[previewed]?.layer,
  );
}

class Shown {
  /** What the map and the scene draw, top first. */
  readonly layers = $derived(
    visibleLayers()
      .flatMap((layer) => withData(layer) ?? [])
      .map(withPreview)
      .map(withFading)
      .map(atStep)
      .map(asMapped),
  );
  /** Every grid layer, visible or not, that could be draped on a surface in 3D. */
  readonly drapes = $derived(app.layers.filter((layer) => app.summaryOf(layer)?.kind === 'grid'));
}

export const shown = new Shown();
