import { CROWDED_STATIONS } from '../../src-common/graphics/look';
import { type DatasetSummary, coversMap } from '../../src-common/data/dataset';
import type { Layer, LayerStyle } from './types';
import type { Database } from '../sqlite';

interface Row extends Pick<Layer, 'id' | 'dataset' | 'name' | 'opacity'> {
  visible: number;
  style: string;
  run: number | null;
  output: string;
}

export function readLayers(db: Database): Layer[] {
  const rows = db.prepare('SELECT * FROM layers ORDER BY position').all() as Row[];
  return rows.map(({ id, dataset, name, visible, opacity, style, run, output }) => ({
    id,
    dataset,
    name,
    visible: visible === 1,
    opacity,
    style: JSON.parse(style) as LayerStyle,
    ...(run !== null && { source: { run, output } }),
  }));
}

export function replaceLayers(db: Database, layers: Layer[]): void {
  db.exec('DELETE FROM layers');
  const insert = db.prepare('INSERT INTO layers VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)');
  layers.forEach(({ id, dataset, name, visible, opacity, style, source }, position) => {
    const origin = [source?.run ?? null, source?.output ?? null];
    insert.run(id, position, dataset, name, +visible, opacity, JSON.stringify(style), ...origin);
  });
}

/** Whether a run's input, left visible, would crowd out the map or the stations made from it. */
export function wouldCover(input: DatasetSummary, result: DatasetSummary | undefined): boolean {
  if (input.kind !== 'table' || !input.region) return false;
  const placeOf = ({ crs, region }: DatasetSummary): string => JSON.stringify([crs, region]);
  if (result?.kind === 'table' && placeOf(result) === placeOf(input)) return true;
  if (input.rows <= CROWDED_STATIONS) return false;
  return coversMap(result) || (result?.kind === 'table' && result.rows > CROWDED_STATIONS);
}

/** An id that no layer has ever had, so that a stored view cannot point at the wrong one. */
export function nextLayerId(db: Database): number {
  const last = db.prepare("SELECT seq FROM sqlite_sequence WHERE name = 'layers'").pluck().get();
  return Number(last ?? 0) + 1;
}
