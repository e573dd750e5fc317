/** Undo and Redo. A change is plain data, and making one gives the change that takes it back. */
import type { Database } from '../sqlite';
import { readLayers, replaceLayers } from './layers';
import { readLayouts, replaceLayouts } from './layouts';
import { setRunRemoved } from './runs';
import type { Layer, StoredLayout } from './types';

/** Changes that name one batch, with nothing between them, are undone together under its label. */
export interface Batch {
  label: string;
}

/** The layers and layouts as they are to be, and runs to take out or put back. */
export interface Change {
  label: string;
  layers: Layer[];
  layouts?: StoredLayout[];
  runs?: { id: number; removed: boolean }[];
  batch?: Batch;
}

/** Makes a change, and returns the one that takes it back. */
export function applyChange(db: Database, { label, layers, layouts, runs = [] }: Change): Change {
  const before = { layers: readLayers(db), layouts: layouts && readLayouts(db) };
  replaceLayers(db, before.layers, layers);
  if (layouts) replaceLayouts(db, layouts);
  for (const { id, removed } of runs) setRunRemoved(db, id, removed);
  return { label, ...before, runs: runs.map(({ id, removed }) => ({ id, removed: !removed })) };
}

/** Puts what takes a change back on the stack of Undo. */
export function remember(stack: Change[], inverse: Change, batch?: Batch): void {
  const earlier = batch && stack.at(-1)?.batch === batch ? stack.pop() : undefined;
  stack.push({
    label: batch?.label ?? inverse.label,
    layers: earlier?.layers ?? inverse.layers,
    layouts: earlier?.layouts ?? inverse.layouts,
    runs: [...(earlier?.runs ?? []), ...(inverse.runs ?? [])],
    batch,
  });
}
