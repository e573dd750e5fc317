import type { Map as MapLibre } from 'maplibre-gl';
import { atlasDetail } from '../../src-common/graphics/atlas';
import { loadOutlines } from '../views/atlas';
import type { AtlasDetail } from '../../src-common/graphics/atlas';
import type { ViewProps } from '../views/view';
import { addEmptySource, makeFeature, setFeatures } from './geojson';
import { type Viewport, degreesOfWorld } from './plane';
import { type Box, toPoints } from '../../src-common/graphics/pen';

const COLOURS = {
  light: { sea: '#dfe9f1', land: '#f7f6f1', coast: '#6d7f8f', sheet: '#fcfcfb' },
  dark: { sea: '#10161e', land: '#232932', coast: '#66768a', sheet: '#171b21' },
};

const SOURCE = 'atlas';
const INK = '#10141a';

/** The lines that go over grids, bottom first. A pale casing keeps them clear on dark colours. */
export const ATLAS_LINES = ['borders', 'coast-casing', 'coasts'];

/** The atlas is cut to the view and this many views on each side. */
const MARGIN = 1;

/** Land, sea, coasts and borders. On the local plane it is a plain sheet. */
export class Basemap {
  #loaded: { detail: AtlasDetail; box: Box } | undefined;

  constructor(private readonly map: MapLibre) {
    addEmptySource(map, SOURCE);
    map.addLayer({ id: 'sea', type: 'background', paint: { 'background-color': 'transparent' } });
    for (const id of ['land', 'lakes']) {
      const paint = { 'fill-antialias': false };
      map.addLayer({
        id,
        type: 'fill',
        source: SOURCE,
        filter: ['==', ['get', 'part'], id],
        paint,
      });
    }
    const lines = [
      ['shore', 'coasts', { 'line-width': 0.9 }],
      ['borders', 'borders', { 'line-width': 0.8, 'line-dasharray': [4, 2] as number[] }],
      ['coast-casing', 'coasts', { 'line-width': 2.8, 'line-color': '#fff' }],
      ['coasts', 'coasts', { 'line-width': 1, 'line-color': INK }],
    ] as const;
    for (const [id, part, paint] of lines) {
      const layout = { 'line-join': 'bevel' } as const;
      map.addLayer({
        id,
        type: 'line',
        source: SOURCE,
        filter: ['==', ['get', 'part'], part],
        layout,
        paint,
      });
    }
  }

  /** `overGrids`: the lines must stand out against colours, not only against land and sea. */
  paint(theme: ViewProps['theme'], onEarth: boolean, overGrids: boolean): void {
    const { map } = this;
    const { sea, land, coast, sheet } = COLOURS[theme];
    map.setPaintProperty('sea', 'background-color', onEarth ? sea : sheet);
    map.setPaintProperty('land', 'fill-color', land);
    map.setPaintProperty('lakes', 'fill-color', sea);
    map.setPaintProperty('shore', 'line-color', coast);
    map.setPaintProperty('shore', 'line-opacity', overGrids ? 0 : 1);
    map.setPaintProperty(
      'borders',
      'line-color',
      overGrids && theme === 'light' ? '#4a525c' : coast,
    );
    map.setPaintProperty('borders', 'line-opacity', 0.7);
    map.setPaintProperty('coast-casing', 'line-opacity', overGrids ? 0.55 : 0);
    map.setPaintProperty('coasts', 'line-opacity', overGrids ? 1 : 0);
    for (const id of ['land', 'lakes', 'shore', ...ATLAS_LINES]) {
      map.setLayoutProperty(id, 'visibility', onEarth ? 'visible' : 'none');
    }
  }

  #holds(detail: AtlasDetail, view: Box): boolean {
    if (this.#loaded?.detail !== detail) return false;
    const { left, right, top, bottom } = this.#loaded.box;
    const across = right - left >= 1 || view.right - Math.floor(view.left - left) <= right;
    return across && top <= Math.max(view.top, 0) && bottom >= Math.min(view.bottom, 1);
  }

  async follow(viewport: Viewport): Promise<void> {
    const detail = atlasDetail(viewport.scale / 360);
    if (viewport.plane !== 'earth' || this.#holds(detail, viewport.box(0.1))) return;
    const near = viewport.box(MARGIN);
    const box = near.right - near.left < 1 ? near : { ...near, left: 0, right: 1 };
    const [west, north] = degreesOfWorld(box.left, Math.max(box.top, -0.01));
    const [east, south] = degreesOfWorld(box.right, Math.min(box.bottom, 1.01));
    const outlines = await loadOutlines(detail, { west, east, south, north });
    const features = Object.entries(outlines).map(([part, runs]) => {
      const lines = runs.map(toPoints);
      return makeFeature(
        part === 'land' || part === 'lakes'
          ? { type: 'MultiPolygon', coordinates: lines.map((ring) => [ring]) }
          : { type: 'MultiLineString', coordinates: lines },
        { part },
      );
    });
    setFeatures(this.map, SOURCE, features);
    this.#loaded = { detail, box };
  }
}
