/** Drawing and correcting the shapes of overlays on the map. */
import type { Crs } from '../../src-common/data/crs';
import { InputError } from '../../src-common/data/errors';
import type { Region } from '../../src-common/data/lattice';
import type { Shape } from '../../src-common/data/overlay';
import {
  type Figure,
  checkOutline,
  outsideRim,
  shapeThrough,
} from '../../src-common/data/shape-editing';
import type { Edit, Layer } from '../../src-main/api/types';
import { call } from './api';
import { app, changeLayer } from './app.svelte';
import { loadDataset } from './datasets';
import { attempt } from './messages.svelte';
import { workspace } from './workspace.svelte';

/** An overlay's layer, or the name and system of one that the first shape will start. */
export type Canvas = Layer | { name: string; crs: Crs };

const SKETCHES = { point: 'point', line: 'path', polygon: 'polygon', rim: 'polygon' } as const;

/** Makes an edit, and returns the layer that it added, if any. */
export async function adding(edit: Edit): Promise<Layer | undefined> {
  const known = app.layers.map(({ id }) => id);
  const { project } = await call('project/edit', edit);
  return project?.layers.find(({ id }) => !known.includes(id));
}

function plain({ type, parts }: Shape): { type: Shape['type']; parts: number[][] } {
  return { type, parts: parts.map((part) => [...part]) };
}

function startOnMap(layer?: Layer): void {
  workspace.drawing?.done();
  workspace.show('map');
  if (layer && !layer.visible) void changeLayer(layer, { visible: true });
}

async function shapeFor(
  figure: Figure,
  vertices: number[],
  layer: Layer | undefined,
  around: Region | undefined,
): Promise<{ index?: number; shape: Shape }> {
  if (figure === 'point' || figure === 'line') return { shape: shapeThrough(figure, vertices) };
  checkOutline(vertices);
  if (figure === 'polygon') return { shape: shapeThrough('polygon', vertices) };
  if (!around) throw new InputError('Choose the stations first, so that the rim has a map.');
  const overlay = layer && (await loadDataset(layer.dataset));
  return outsideRim(overlay?.kind === 'overlay' ? overlay.shapes : [], vertices, around);
}

/**
 * Lets the user draw one shape. `around` is what a rim's outside covers, in the canvas's system,
 * and `started` gets the layer if it is new.
 */
export function drawShape(
  canvas: Canvas,
  figure: Figure,
  { around, started }: { around?: Region; started?: (layer: Layer) => void } = {},
): void {
  const layer = 'id' in canvas ? canvas : undefined;
  const crs = 'id' in canvas ? app.summaryOf(canvas)?.crs : canvas.crs;
  if (!crs) return;
  const keep = async (vertices: number[]): Promise<void> => {
    const { index, shape } = await shapeFor(figure, vertices, layer, around);
    const added = await adding(
      layer
        ? { type: 'change-shape', layer: layer.id, index, shape: plain(shape) }
        : { type: 'add-overlay', name: canvas.name, crs, shape: plain(shape) },
    );
    if (added) started?.(added);
  };
  startOnMap(layer);
  workspace.drawing = {
    shape: SKETCHES[figure],
    crs,
    done(vertices) {
      workspace.drawing = undefined;
      if (vertices) void attempt(() => keep(vertices));
    },
  };
}

/** The system of a new layer of shapes: that of the selected layer, or else of the top one that has a place. */
export function drawingCrs(): Crs | undefined {
  return [workspace.layer, ...app.layers]
    .map((layer) => app.summaryOf(layer))
    .find((summary) => summary?.region)?.crs;
}

export function correctShapes(layer: Layer): void {
  const crs = app.summaryOf(layer)?.crs;
  if (!crs) return;
  startOnMap(layer);
  workspace.drawing = {
    shape: 'vertices',
    crs,
    layer: layer.id,
    change(index, shape) {
      const edit = { layer: layer.id, index, shape: shape && plain(shape) };
      void attempt(() => call('project/edit', { type: 'change-shape', ...edit }));
    },
    done: () => (workspace.drawing = undefined),
  };
}
