/** Changing a layered model in the project. */
import { InputError } from '../../src-common/data/errors';
import { checkLayeredModel } from '../../src-common/data/layer-checks';
import type { LayeredModel } from '../../src-common/data/layered-model';
import { call, storeModel } from './api';
import { loadDataset } from './datasets';

type ModelChange = (model: LayeredModel) => LayeredModel;

async function applyChange(id: number, action: string, change: ModelChange): Promise<number> {
  // The window's own state may not have heard of the change before this one yet.
  const layer = (await call('state', {})).project?.layers.find((each) => each.id === id);
  const model = layer && (await loadDataset(layer.dataset));
  if (!layer || model?.kind !== 'layers') throw new InputError('The model has been removed.');
  const changed = change(model);
  checkLayeredModel(changed);
  return storeModel(layer, action, changed);
}

let last: Promise<unknown> = Promise.resolve();

/**
 * Makes a change to the model in a layer as one step of Undo, after those asked for before it, and
 * gives its new dataset's id. `action` is what Undo will call it, such as "Rename a layer of".
 * A change that leaves the model unsound is refused.
 */
export function editModel(layer: number, action: string, change: ModelChange): Promise<number> {
  const done = last.then(() => applyChange(layer, action, change));
  last = done.catch(() => undefined);
  return done;
}
