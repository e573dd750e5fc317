import type { Feature, Geometry, Position } from 'geojson';
import type { GeoJSONSource, Map as MapLibre } from 'maplibre-gl';
import type { Transform } from '../../src-common/data/projection';

/** x, y pairs as GeoJSON positions, without those that have no place. */
export function positionsFrom(pairs: Float64Array, convert?: Transform): Position[] {
  const positions: Position[] = [];
  for (let i = 0; i < pairs.length; i += 2) {
    const [x, y] = [pairs[i], pairs[i + 1]];
    if (!Number.isNaN(x + y)) positions.push(convert ? convert(x, y) : [x, y]);
  }
  return positions;
}

export function featureOf(geometry: Geometry, properties: Feature['properties']): Feature {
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
