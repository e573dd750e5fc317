import { CROWDED_STATIONS } from '../../src-common/graphics/look';
import { type DatasetSummary, coversMap } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import type { Layer, LayerStyle, Origin } from './types';
import { type StagedDataset, insertDataset, readBytes, readSummary } from './datasets';
import type { Database } from '../sqlite';

interface Row extends Pick<Layer, 'id' | 'dataset' | 'name' | 'opacity'> {
  visible: number;
  style: string;
  run: number | null;
  output: string | null;
  origin: string | null;
  renamed: number;
  group_name: string | null;
  assigned: string | null;
}

function toLayer(row: Row): Layer {
  const { id, dataset, name, opacity, run, output, origin, group_name: group, assigned } = row;
  return {
    id,
    dataset,
    name,
    visible: row.visible === 1,
    opacity,
    style: JSON.parse(row.style) as LayerStyle,
    ...(run !== null && output !== null && { source: { run, output } }),
    ...(origin !== null && { origin: JSON.parse(origin) as Origin }),
    ...(row.renamed === 1 && { renamed: true }),
    ...(group !== null && { group }),
    ...(assigned !== null && { assigned: JSON.parse(assigned) as Layer['assigned'] }),
  };
}

function toRow(layer: Layer): Row {
  const { id, dataset, name, opacity, source, origin, assigned } = layer;
  return {
    id,
    dataset,
    name,
    visible: +layer.visible,
    opacity,
    style: JSON.stringify(layer.style),
    run: source?.run ?? null,
    output: source?.output ?? null,
    origin: origin ? JSON.stringify(origin) : null,
    renamed: layer.renamed ? 1 : 0,
    group_name: layer.group ?? null,
    assigned: assigned ? JSON.stringify(assigned) : null,
  };
}

export function readLayers(db: Database): Layer[] {
  return (db.prepare('SELECT * FROM layers ORDER BY position').all() as Row[]).map(toLayer);
}

/** Writes the rows in which `layers` differ from those that the project has, `before`. */
export function replaceLayers(db: Database, before: Layer[], layers: Layer[]): void {
  const isKept = (i: number): boolean => JSON.stringify(before[i]) === JSON.stringify(layers[i]);
  const remove = db.prepare('DELETE FROM layers WHERE id = ?');
  const insert = db.prepare(`INSERT INTO layers VALUES (@id, @position, @dataset, @name, @visible,
    @opacity, @style, @run, @output, @origin, @renamed, @group_name, @assigned)`);
  const changed = [...(before.length > layers.length ? before : layers).keys()].filter(
    (i) => !isKept(i),
  );
  for (const i of changed) if (i < before.length) remove.run(before[i].id);
  for (const i of changed) if (i < layers.length) insert.run({ ...toRow(layers[i]), position: i });
}

export function requireLayer(layers: Layer[], id: number): Layer {
  const layer = layers.find((each) => each.id === id);
  if (!layer) throw new InputError(`The project has no layer ${id}.`);
  return layer;
}

/** The layers, with those of `changed` in the places of the ones that have their ids. */
export function withChanged(layers: Layer[], changed: Layer[]): Layer[] {
  return layers.map((layer) => changed.find(({ id }) => id === layer.id) ?? layer);
}

/** `name`, or else `name 2`, `name 3` and so on. */
export function freeName(name: string, taken: (candidate: string) => boolean): string {
  let candidate = name;
  for (let n = 2; taken(candidate); n++) candidate = `${name} ${n}`;
  return candidate;
}

export type NewLayer = Partial<Omit<Layer, 'dataset'>> & { data: StagedDataset };

/**
 * Stores the datasets, and gives `layers` with theirs among them, the first uppermost. A grid or
 * a mesh goes on top of its like only, so as not to bury stations and overlays, and a picture
 * goes under them all.
 */
export function withNewLayers(
  db: Database,
  news: NewLayer[],
  layers = readLayers(db),
): { all: Layer[]; added: Layer[] } {
  const all = [...layers];
  const added: Layer[] = [];
  let nextId = nextLayerId(db);
  for (const { data, id = nextId++, name: wanted = data.summary.name, ...look } of news) {
    const taken = (name: string): boolean => [...all, ...added].some((each) => each.name === name);
    const name = freeName(wanted.trim() || 'Layer', taken);
    const dataset = insertDataset(db, data);
    added.push({ id, dataset, name, visible: true, opacity: 1, style: {}, ...look });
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

/**
 * Stores new data for a layer. Data just like some that it has held get that dataset's id, so a
 * change that is taken back leaves nothing out of date.
 */
export function storeFor(db: Database, layer: Layer, data: StagedDataset): number {
  const alike = `SELECT id FROM datasets WHERE summary = ? AND (id = ? OR id IN
    (SELECT dataset FROM run_datasets WHERE layer = ?)) ORDER BY id = ? DESC, id DESC`;
  const summary = JSON.stringify(data.summary);
  const ids = db.prepare(alike).pluck().all(summary, layer.dataset, layer.id, layer.dataset);
  const twin = (ids as number[]).find((id) => readBytes(db, id).equals(data.bytes));
  return twin ?? insertDataset(db, data);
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
function nextLayerId(db: Database): number {
  const last = db.prepare("SELECT seq FROM sqlite_sequence WHERE name = 'layers'").pluck().get();
  return Number(last ?? 0) + 1;
}
