/** Pages made from the project's layers, and the ways to arrange their panels. */
import { sameCrs } from '../../src-common/data/crs';
import { type DatasetKind, coversMap } from '../../src-common/data/dataset';
import type { Region } from '../../src-common/data/lattice';
import { type Layout, type Panel } from '../../src-common/data/page-layout';
import type { Layer, Run } from '../../src-main/api/types';
import { drawingOrder, layersOfRun, treeOf } from '../state/tree';
import { app } from '../state/app.svelte';
import { workspace } from '../state/workspace.svelte';
import { arranged } from './frames';

/** More maps than this are too small to read on A3. */
const MOST_MAPS = 6;

const isSheet = (layer: Layer): boolean => coversMap(app.summaryOf(layer));
const isBackdrop = (layer: Layer): boolean => app.summaryOf(layer)?.kind === 'backdrop';
const isLocal = (layer: Layer): boolean => app.summaryOf(layer)?.crs?.kind === 'local';

/** The layers that a map can show, top first. */
export function mapLayers(): Layer[] {
  return drawingOrder(treeOf(app.layers, app.runs), app.layers).filter(
    (each) => app.summaryOf(each)?.region,
  );
}

/** By layer id, for the legends of a page. */
export function shortNames(): Record<number, string> {
  return Object.fromEntries(app.layers.map((layer) => [layer.id, app.nameOf(layer)]));
}

/** The layer that a map of these is about. */
export function mainLayer(layers: Layer[]): Layer | undefined {
  return layers.find(isSheet) ?? layers.at(0);
}

/** Those on the same ground as the main one: local metres have no place on the Earth. */
function together(layers: Layer[], main = mainLayer(layers)): Layer[] {
  return layers.filter((layer) => main && isLocal(layer) === isLocal(main));
}

export function visibleMapLayers(): Layer[] {
  return together(mapLayers().filter(({ visible }) => visible));
}

/** The selected grid, or else the top visible one, between the visible stations and overlays and any backdrop. */
export function likelyLayers(): Layer[] {
  const all = mapLayers();
  const selected = all.find(({ id }) => id === workspace.layer?.id);
  const near = together(
    all.filter((layer) => layer.visible || layer === selected),
    selected,
  );
  const sheet = selected && isSheet(selected) ? selected : near.find(isSheet);
  const over = near.filter((layer) => !isSheet(layer) && !isBackdrop(layer));
  return [...over, ...(sheet ? [sheet] : []), ...near.filter(isBackdrop)];
}

/** One map of the layers, which are top first. */
export function mapPage(layers: Layer[]): Layout {
  const panel: Panel = { type: 'map', layers: layers.map(({ id }) => id) };
  const main = mainLayer(layers);
  return { title: main ? app.nameOf(main) : 'Map', panels: [panel] };
}

export function mapsOfRun(run: Run | undefined): Layer[] {
  const own = run ? layersOfRun(run, app.layers) : [];
  return own.filter((layer) => app.summaryOf(layer)?.region).slice(0, MOST_MAPS);
}

/** Stations take the extent of the grid that they go with, so that their maps can be compared. */
function regionBeside(layer: Layer, main: Layer): Region | undefined {
  const [own, { crs, region } = {}] = [app.summaryOf(layer)?.crs, app.summaryOf(main)];
  if (isSheet(layer) || !isSheet(main) || !own || !crs || !region || !sameCrs(own, crs))
    return undefined;
  if (crs.kind !== 'geographic') return region;
  return { ...region, south: Math.max(region.south, -90), north: Math.min(region.north, 90) };
}

/** A map of each of a run's results. */
export function pageOfRun(run: Run): Layout {
  const panels = mapsOfRun(run).map((layer, _, [main]): Panel => {
    return {
      type: 'map',
      title: app.nameOf(layer),
      layers: [layer.id],
      region: regionBeside(layer, main),
    };
  });
  const paper = panels.length > 2 ? 'A3' : 'A4';
  return { title: app.titleOf(run), paper, panels: arranged(panels, 'grid') };
}

/** Whether a panel shows a layer of some kind. */
export function hasLayer({ layers }: { layers: number[] }, kind: DatasetKind): boolean {
  return app.layers.some(
    (layer) => layers.includes(layer.id) && app.summaryOf(layer)?.kind === kind,
  );
}
