import { toPoints } from '../../src-common/graphics/pen';
import { mapRun } from '../../src-common/graphics/runs';
import type { Feature, Geometry, Position } from 'geojson';
import type { GeoJSONSource, Map as MapLibre } from 'maplibre-gl';
import type { Transform } from '../../src-common/data/projection';

/** x, y pairs as GeoJSON positions, without those that have no place. */
export function positionsFrom(pairs: ArrayLike<number>, convert: Transform): Position[] {
  return toPoints(mapRun(pairs, convert));
}

export function makeFeature(geometry: Geometry, properties: Feature['properties']): Feature {
  return { type: 'Feature', geometry, properties };
}

export function addEmptySource(map: MapLibre, id: string): void {
  const data = { type: 'FeatureCollection' as const, features: [] };
  map.addSource(id, { type: 'geojson', data, maxzoom: 22, tolerance: 0.25, buffer: 16 });
}

/** MapLibre goes on showing the old features until it has cut the new into tiles. */
export function setFeatures(map: MapLibre, id: string, features: Feature[]): void {
  void map.getSource<GeoJSONSource>(id)?.setData({ type: 'FeatureCollection', features });
}
