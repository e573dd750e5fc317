import { type Dataset, KIND_NAMES } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import { observedByRun } from '../../src-common/data/observed';
import type { Overlay } from '../../src-common/data/overlay';
import type { PolygonModel } from '../../src-common/data/polygons';
import { checkPolygons } from '../../src-common/data/section/outline';
import { traceOf } from '../../src-common/data/section/trace';
import { packDataset } from '../../src-compute/process/messages';
import type { Edit, InputReference, Layer, LayoutEdit, PlainPolygons } from './types';
import { readData, readSummary } from './datasets';
import { Graph } from './graph';
import type { Change } from './history';
import { readLayers, requireLayer, storeFor, withChanged, withNewLayers } from './layers';
import { layoutsAfter } from './layouts';
import { readRuns, requireRun } from './runs';
import { switchStations } from './stations';
import type { Database } from '../sqlite';
import { storedShape, withShape } from './shapes';

type EditOf<T extends Edit['type']> = Extract<Edit, { type: T }>;

function verbOf({ name, visible }: EditOf<'change-layer'>['change']): string {
  if (name !== undefined) return 'Rename';
  if (visible === undefined) return 'Restyle';
  return visible ? 'Show' : 'Hide';
}

function removeRun(db: Database, id: number): Change {
  const all = readRuns(db);
  const run = requireRun(all, id);
  const isCurrent = new Graph([], all).current(run.step) === run;
  const gone = isCurrent ? all.filter(({ step }) => step === run.step) : [run];
  if (gone.some(({ status }) => status === 'running')) {
    throw new InputError('That run has not ended; cancel it first.');
  }
  const layers = readLayers(db).filter(({ source }) => source?.run !== id);
  return { label: `Remove run ${id}`, layers, runs: gone.map(({ id }) => ({ id, removed: true })) };
}

function changeLayers(layers: Layer[], edit: EditOf<'change-layers' | 'remove-layers'>): Change {
  const chosen = edit.layers.map((id) => requireLayer(layers, id));
  const what = chosen.length === 1 ? chosen[0].name : `${chosen.length} layers`;
  if (edit.type === 'remove-layers') {
    return { label: `Remove ${what}`, layers: layers.filter((each) => !chosen.includes(each)) };
  }
  const { visible, group } = edit.change;
  const changed = chosen.map((layer) => ({
    ...layer,
    visible: visible ?? layer.visible,
    group: group === undefined ? layer.group : (group ?? undefined),
  }));
  const verb = group === undefined ? verbOf({ visible }) : group === null ? 'Ungroup' : 'Group';
  return { label: `${verb} ${what}`, layers: withChanged(layers, changed) };
}

/**
 * The layers after one of them is given data that the user made by hand. A result becomes the
 * user's own, which no update replaces, and the rest of its run is hidden as not being of it. A
 * model keeps the data that it was fitted to.
 */
function withDataset(db: Database, layers: Layer[], layer: Layer, data: Dataset): Layer[] {
  if (readSummary(db, layer.dataset).kind !== data.kind) {
    throw new InputError(`"${layer.name}" is not ${KIND_NAMES[data.kind]}.`);
  }
  const { source, origin, style } = layer;
  const run = readRuns(db).find(({ id }) => id === source?.run);
  const isTable = ({ dataset }: InputReference): boolean =>
    readSummary(db, dataset).kind === 'table';
  const profile =
    data.kind === 'polygons' ? Object.values(run?.inputs ?? {}).find(isTable)?.layer : undefined;
  const edited: Layer = {
    ...layer,
    dataset: storeFor(db, layer, packDataset(data)),
    style: { profile, observed: data.kind === 'layers' ? observedByRun(run) : undefined, ...style },
    source: undefined,
    origin: origin && { ...origin, copyOf: undefined, edited: true },
  };
  return withChanged(layers, [edited]).map((each) =>
    run && each.source?.run === run.id ? { ...each, visible: false } : each,
  );
}

function changedShapes(db: Database, layer: Layer, edit: EditOf<'change-shape'>): Overlay {
  const overlay = readData(db, layer.dataset);
  if (overlay.kind !== 'overlay') throw new InputError(`"${layer.name}" is not an overlay.`);
  return withShape(overlay, edit.index, edit.shape);
}

function addition(db: Database, dataset: Dataset, style: Layer['style']): Change {
  const { all, added } = withNewLayers(db, [{ data: packDataset(dataset), style }]);
  return { label: `Add ${added[0].name}`, layers: all };
}

function polygonsOf(name: string, plain: PlainPolygons): PolygonModel {
  const vertices = Float64Array.from(plain.vertices);
  return checkPolygons({ kind: 'polygons', name, ...plain, vertices });
}

function lineOf(name: string, { crs, vertices }: EditOf<'draw-line'>): Overlay {
  const parts = [Float64Array.from(vertices)];
  if (!traceOf(crs, parts[0])) throw new InputError('The line has no length; draw it again.');
  return { kind: 'overlay', name, crs, shapes: [{ type: 'line', parts, properties: {} }] };
}

const isOfLayout = (edit: Edit): edit is LayoutEdit => edit.type.endsWith('-layout');

/** The change that an edit asks for. Any dataset that it needs is stored. */
export function changeOf(db: Database, edit: Edit): Change {
  if (isOfLayout(edit)) {
    const [label, layouts] = layoutsAfter(db, edit);
    return { label, layers: readLayers(db), layouts };
  }
  if (edit.type === 'remove-run') return removeRun(db, edit.run);
  if (edit.type === 'add-overlay') {
    const { name, crs, shape } = edit;
    return addition(db, { kind: 'overlay', name, crs, shapes: [storedShape(shape)] }, {});
  }
  const layers = readLayers(db);
  if (edit.type === 'change-layers' || edit.type === 'remove-layers') {
    return changeLayers(layers, edit);
  }
  if (edit.type === 'draw-line' && edit.layer === undefined) {
    return addition(db, lineOf('Section line', edit), {});
  }
  const layer = requireLayer(
    layers,
    Number(edit.type === 'add-polygons' ? edit.profile : edit.layer),
  );
  const others = layers.filter((each) => each !== layer);
  const change = (verb: string, result: Layer[]): Change => ({
    label: `${verb} ${layer.name}`,
    layers: result,
  });
  const redrawn = (verb: string, data: Dataset): Change =>
    change(verb, withDataset(db, layers, layer, data));
  switch (edit.type) {
    case 'remove-layer':
      return change('Remove', others);
    case 'move-layer':
      return change('Move', others.toSpliced(edit.index, 0, layer));
    case 'exclude-rows': {
      const verb = `Switch ${edit.excluded ? 'off' : 'on'} rows of`;
      return change(verb, switchStations(db, layers, layer, edit));
    }
    case 'add-polygons': {
      const model = polygonsOf(`Model of ${layer.name}`, { vertices: [], bodies: [] });
      return addition(db, model, { profile: layer.id });
    }
    case 'change-model':
      if (layer.dataset !== edit.dataset)
        throw new InputError(`"${layer.name}" changed meanwhile; try again.`);
      return redrawn(edit.action, edit.model);
    case 'change-polygons':
      return redrawn(`${edit.action} in`, polygonsOf(layer.name, edit.model));
    case 'draw-line':
      return redrawn('Redraw', lineOf(layer.name, edit));
    case 'change-shape':
      return redrawn('Draw in', changedShapes(db, layer, edit));
    case 'change-layer': {
      const { name = layer.name } = edit.change;
      if (others.some((other) => other.name === name)) {
        throw new InputError(`Another layer is named "${name}"; choose a new name.`);
      }
      const renamed = name === layer.name ? layer.renamed : true;
      const changed = { ...layer, ...edit.change, renamed };
      return change(verbOf(edit.change), withChanged(layers, [changed]));
    }
  }
}
