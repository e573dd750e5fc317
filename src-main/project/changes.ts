import { type Dataset, KIND_NAMES, coversMap } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import type { Overlay } from '../../src-common/data/overlay';
import { unpack } from '../../src-common/data/packing';
import type { PolygonModel } from '../../src-common/data/polygons';
import { checkPolygons } from '../../src-common/data/section/outline';
import { traceOf } from '../../src-common/data/section/trace';
import { rowCount } from '../../src-common/data/table';
import { type PackedDataset, packDataset } from '../../src-compute/process/messages';
import type { Edit, Layer, LayoutEdit, PlainPolygons, StoredLayout } from './types';
import { insertDataset, readBytes, readSummary } from './datasets';
import { nextLayerId, readLayers, replaceLayers } from './layers';
import { nextLayoutId, readLayouts, replaceLayouts } from './layouts';
import { readRuns, setRunRemoved } from './runs';
import type { Database } from '../sqlite';
import { storedShape, withShape } from './shapes';

/** One step of Undo or Redo: the layers and layouts as they are to be, and a run to take out or put back. */
export interface Change {
  label: string;
  layers: Layer[];
  layouts?: StoredLayout[];
  run?: { id: number; removed: boolean };
}

/** Makes a change, and returns the one that takes it back. */
export function applyChange(db: Database, { label, layers, layouts, run }: Change): Change {
  const before = { layers: readLayers(db), layouts: layouts && readLayouts(db) };
  replaceLayers(db, layers);
  if (layouts) replaceLayouts(db, layouts);
  if (run) setRunRemoved(db, run.id, run.removed);
  return { label, ...before, run: run && { id: run.id, removed: !run.removed } };
}

/** `name`, or else `name 2`, `name 3` and so on. */
export function freeName(name: string, taken: (candidate: string) => boolean): string {
  let candidate = name;
  for (let n = 2; taken(candidate); n++) candidate = `${name} ${n}`;
  return candidate;
}

export interface NewLayer extends Pick<Layer, 'visible' | 'style' | 'source'> {
  data: PackedDataset;
}

/**
 * Stores the datasets, and gives the project's layers with theirs among them, the first
 * uppermost. A grid or a mesh goes on top of its like only, so as not to bury stations and overlays,
 * and a picture goes under them all.
 */
export function withNewLayers(db: Database, news: NewLayer[]): { all: Layer[]; added: Layer[] } {
  const all = readLayers(db);
  const added: Layer[] = [];
  const firstId = nextLayerId(db);
  for (const { data, ...look } of news) {
    const taken = (name: string): boolean => [...all, ...added].some((each) => each.name === name);
    const name = freeName(data.summary.name.trim() || 'Layer', taken);
    const dataset = insertDataset(db, data);
    added.push({ id: firstId + added.length, dataset, name, opacity: 1, ...look });
  }
  const depthOf = (layer: Layer): number => {
    const summary = readSummary(db, layer.dataset);
    return summary.kind === 'backdrop' || summary.kind === 'picture'
      ? 2
      : Number(coversMap(summary));
  };
  for (const layer of added.toReversed()) {
    const index = all.findIndex((each) => depthOf(each) >= depthOf(layer));
    all.splice(index < 0 ? all.length : index, 0, layer);
  }
  return { all, added };
}

type EditOf<T extends Edit['type']> = Extract<Edit, { type: T }>;

function withExcludedRows(db: Database, layer: Layer, edit: EditOf<'exclude-rows'>): Layer {
  const table = unpack(readBytes(db, layer.dataset)) as Dataset;
  if (table.kind !== 'table') throw new InputError(`"${layer.name}" is not a table.`);
  const excluded = table.excluded ?? new Uint8Array(rowCount(table));
  for (const row of edit.rows) {
    if (row >= excluded.length) throw new InputError(`"${layer.name}" has no row ${row + 1}.`);
    excluded[row] = +edit.excluded;
  }
  return { ...layer, dataset: insertDataset(db, packDataset({ ...table, excluded })) };
}

function withChangedShape(db: Database, layer: Layer, edit: EditOf<'change-shape'>): Layer {
  const overlay = unpack(readBytes(db, layer.dataset)) as Dataset;
  if (overlay.kind !== 'overlay') throw new InputError(`"${layer.name}" is not an overlay.`);
  return withDataset(db, layer, withShape(overlay, edit.index, edit.shape));
}

function verbOf({ name, visible }: EditOf<'change-layer'>['change']): string {
  if (name !== undefined) return 'Rename';
  if (visible === undefined) return 'Restyle';
  return visible ? 'Show' : 'Hide';
}

function removeRun(db: Database, id: number): Change {
  const run = readRuns(db).find((each) => each.id === id);
  if (!run) throw new InputError(`The project has no run ${id}.`);
  if (run.status === 'running') throw new InputError('That run has not ended; cancel it first.');
  const layers = readLayers(db).filter(({ source }) => source?.run !== id);
  return { label: `Remove run ${id}`, layers, run: { id, removed: true } };
}

function withDataset(db: Database, layer: Layer, dataset: Dataset): Layer {
  if (readSummary(db, layer.dataset).kind !== dataset.kind) {
    throw new InputError(`"${layer.name}" is not ${KIND_NAMES[dataset.kind]}.`);
  }
  return { ...layer, dataset: insertDataset(db, packDataset(dataset)) };
}

function addition(db: Database, dataset: Dataset, style: Layer['style']): Change {
  const { all, added } = withNewLayers(db, [{ data: packDataset(dataset), visible: true, style }]);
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

function layoutsAfter(db: Database, edit: LayoutEdit): [label: string, layouts: StoredLayout[]] {
  const layouts = readLayouts(db);
  const taken = (name: string): boolean => layouts.some((each) => each.name === name);
  const adding = (verb: string, like: Omit<StoredLayout, 'id'>): [string, StoredLayout[]] => {
    const added = { id: nextLayoutId(db), name: freeName(like.name, taken), layout: like.layout };
    return [`${verb} layout ${like.name}`, [...layouts, added]];
  };
  if (edit.type === 'add-layout') return adding('Add', edit);
  const index = layouts.findIndex(({ id }) => id === edit.id);
  if (index < 0) throw new InputError(`The project has no layout ${edit.id}.`);
  const old = layouts[index];
  switch (edit.type) {
    case 'duplicate-layout':
      return adding('Duplicate', old);
    case 'remove-layout':
      return [`Remove layout ${old.name}`, layouts.toSpliced(index, 1)];
    case 'change-layout':
      return [
        `${edit.action} in ${old.name}`,
        layouts.with(index, { ...old, layout: edit.layout }),
      ];
    case 'rename-layout':
      if (edit.name !== old.name && taken(edit.name)) {
        throw new InputError(`Another layout is named "${edit.name}"; choose a new name.`);
      }
      return [`Rename layout ${old.name}`, layouts.with(index, { ...old, name: edit.name })];
  }
}

const isOfLayout = (edit: Edit): edit is LayoutEdit => edit.type.endsWith('-layout');

/** The change that an edit asks for. Any dataset that it needs is stored. */
export function changeOf(db: Database, edit: Edit): Change {
  if (isOfLayout(edit)) {
    const [label, layouts] = layoutsAfter(db, edit);
    return { label, layers: readLayers(db), layouts };
  }
  if (edit.type === 'remove-run') return removeRun(db, edit.run);
  if (edit.type === 'draw-line' && edit.layer === undefined) {
    return addition(db, lineOf('Section line', edit), {});
  }
  if (edit.type === 'add-overlay') {
    const { name, crs, shape } = edit;
    return addition(db, { kind: 'overlay', name, crs, shapes: [storedShape(shape)] }, {});
  }
  const layers = readLayers(db);
  const wanted = edit.type === 'add-polygons' ? edit.profile : edit.layer;
  const index = layers.findIndex(({ id }) => id === wanted);
  if (index < 0) throw new InputError(`The project has no layer ${wanted}.`);
  const [layer, others] = [layers[index], layers.toSpliced(index, 1)];
  const change = (verb: string, result: Layer[]): Change => ({
    label: `${verb} ${layer.name}`,
    layers: result,
  });
  switch (edit.type) {
    case 'remove-layer':
      return change('Remove', others);
    case 'move-layer':
      return change('Move', others.toSpliced(edit.index, 0, layer));
    case 'exclude-rows': {
      const verb = `Switch ${edit.excluded ? 'off' : 'on'} rows of`;
      return change(verb, layers.with(index, withExcludedRows(db, layer, edit)));
    }
    case 'add-polygons': {
      const model = polygonsOf(`Model of ${layer.name}`, { vertices: [], bodies: [] });
      return addition(db, model, { profile: layer.id });
    }
    case 'change-polygons': {
      const changed = withDataset(db, layer, polygonsOf(layer.name, edit.model));
      return change(`${edit.action} in`, layers.with(index, changed));
    }
    case 'draw-line':
      return change('Redraw', layers.with(index, withDataset(db, layer, lineOf(layer.name, edit))));
    case 'change-shape':
      return change('Draw in', layers.with(index, withChangedShape(db, layer, edit)));
    case 'change-layer':
      if (others.some(({ name }) => name === edit.change.name)) {
        throw new InputError(`Another layer is named "${edit.change.name}"; choose a new name.`);
      }
      return change(verbOf(edit.change), layers.with(index, { ...layer, ...edit.change }));
  }
}
