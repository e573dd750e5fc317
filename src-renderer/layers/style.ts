import type { Layer, LayerStyle } from '../../src-main/api/types';
import { changeLayer } from '../state/app.svelte';
import { workspace } from '../state/workspace.svelte';

/** Changes part of a layer's style. `undefined` gives a setting back to its default. */
export function restyle(layer: Layer, change: LayerStyle): Promise<void> {
  return changeLayer(layer, { style: { ...layer.style, ...change } });
}

/** Views follow a slider as it moves, but only its last value is stored, as one step to undo. */
export function slideStyle(layer: Layer, change: LayerStyle, done: boolean): void {
  workspace.fading = { id: layer.id, opacity: layer.opacity, style: { ...layer.style, ...change } };
  if (done) void restyle(layer, change);
}

export function styleInHand(layer: Layer): LayerStyle {
  const { fading } = workspace;
  return (fading?.id === layer.id && fading.style) || layer.style;
}
