/** Stations through the steps of a project: where each began, and switching it off there. */
import { InputError } from '../../src-common/data/errors';
import {
  findStations,
  offStations,
  stationKeys,
  withSwitched,
  withStationsOff,
} from '../../src-common/data/stations';
import { type Table, activeRows, rowCount } from '../../src-common/data/table';
import { packDataset } from '../../src-compute/process/messages';
import { TOOLS } from '../../src-compute/tools/list';
import type { Database } from '../sqlite';
import { insertDataset, readData, readSummary } from './datasets';
import { Graph } from './graph';
import { readLayers, storeFor } from './layers';
import { readRuns } from './runs';
import type { InputReference, Layer, Run } from './types';

/** A row of a layer's present table; -1 for a station that the layer has lost. */
interface Source {
  layer: Layer;
  row: number;
}

type Loaded = InputReference & { table: Table };

function readTable(db: Database, { name, dataset }: Layer): Table {
  const table = readData(db, dataset);
  if (table.kind !== 'table') throw new InputError(`"${name}" is not a table.`);
  return table;
}

/** Follows rows up the recorded links, through the tables that each run was given. */
class Tracer {
  readonly #db: Database;
  readonly #runs: Run[];
  readonly graph: Graph;

  constructor(db: Database, layers = readLayers(db)) {
    this.#db = db;
    this.#runs = readRuns(db);
    this.graph = new Graph(layers, this.#runs);
  }

  /** For each row of a layer's table, the first layer that holds its station. */
  sources(layer: Layer, rows: number[]): Source[] {
    const table = readTable(this.#db, layer);
    const found = this.#trace({ layer: layer.id, dataset: layer.dataset, table }, rows);
    return rows.map((row, i) => found[i] ?? { layer, row });
  }

  #trace(at: Loaded, rows: number[]): (Source | undefined)[] {
    const keys = stationKeys(at.table, rows);
    const sources = this.#inLayer(at, rows);
    const parents = this.#parents(at);
    const surveys = at.table.columns.find(({ name }) => name === 'source')?.values;
    const open = new Set(rows.keys());
    // Any table has a row of a given number, so numbers count only when no table knows the station.
    const searches = [false, true].flatMap((byNumber) =>
      parents.map((parent) => ({ parent, byNumber })),
    );
    for (const { parent, byNumber } of searches) {
      if (open.size === 0) break;
      // A merged table says which survey a row is from, and repeats lie at one place.
      const isOther = (i: number): boolean =>
        surveys?.[rows[i]] !== parent.table.name &&
        parents.some(({ table }) => table.name === surveys?.[rows[i]]);
      const asked = [...open].filter((i) => !isOther(i));
      const rowForRow =
        byNumber &&
        (!!at.table.rowNumbers || rowCount(at.table) === rowCount(activeRows(parent.table)));
      const stations = { crs: at.table.crs, stations: asked.map((i) => keys[i]) };
      const matches = findStations(stations, parent.table, { rowForRow, activeOnly: true });
      const [found, there] = [
        asked.filter((_, k) => matches[k] >= 0),
        matches.filter((row) => row >= 0),
      ];
      if (found.length === 0) continue;
      this.#trace(parent, there).forEach(
        (source, k) => (sources[found[k]] = source ?? sources[found[k]]),
      );
      for (const i of found) open.delete(i);
    }
    return sources;
  }

  /** The rows as the layer holds them today, which may be in a later table. */
  #inLayer(at: Loaded, rows: number[]): (Source | undefined)[] {
    const layer = this.graph.layer(at.layer);
    if (!layer || readSummary(this.#db, layer.dataset).kind !== 'table')
      return rows.map(() => undefined);
    if (layer.dataset === at.dataset) return rows.map((row) => ({ layer, row }));
    const stations = { crs: at.table.crs, stations: stationKeys(at.table, rows) };
    const table = readTable(this.#db, layer);
    const rowForRow = rowCount(table) === rowCount(at.table);
    return findStations(stations, table, { rowForRow }).map((row) => ({ layer, row }));
  }

  /** The tables that a table's rows may be from, the one that shares most columns with it first. */
  #parents({ layer, dataset, table }: Loaded): Loaded[] {
    const [maker, made] = [this.graph.maker(layer), this.graph.output(layer)];
    const outputs = TOOLS.find(({ description }) => description.name === made?.run.tool)
      ?.description.outputs;
    if (!maker || outputs?.find(({ key }) => key === made?.output)?.newStations) return [];
    const run = made && this.#runs.find((each) => each.outputs[made.output] === dataset);
    const shared = ({ table: { columns } }: Loaded): number =>
      columns.filter(({ name }) => table.columns.some((own) => own.name === name)).length;
    return Object.values(this.graph.inputs(run ?? maker))
      .filter((input) => readSummary(this.#db, input.dataset).kind === 'table')
      .map((input) => ({ ...input, table: readData(this.#db, input.dataset) as Table }))
      .sort((a, b) => shared(b) - shared(a));
  }
}

function countOff(db: Database, { dataset }: Layer): number {
  const summary = readSummary(db, dataset);
  return summary.kind === 'table' ? summary.excluded : 0;
}

function offRows({ excluded = new Uint8Array() }: Table): number[] {
  return [...excluded.keys()].filter((row) => excluded[row]);
}

function checkRows(db: Database, layer: Layer, rows: number[]): void {
  const summary = readSummary(db, layer.dataset);
  const beyond = rows.find((row) => summary.kind === 'table' && row >= summary.rows);
  if (beyond !== undefined) throw new InputError(`"${layer.name}" has no row ${beyond + 1}.`);
}

/** The layers in which the stations of some rows began. */
export function sourceLayers(db: Database, layer: Layer, rows: number[]): number[] {
  checkRows(db, layer, rows);
  return [...new Set(new Tracer(db).sources(layer, rows).map((source) => source.layer.id))];
}

/**
 * Switches rows of a layer off or on, and their stations at the source. Switching on also reaches
 * every other table that shows them as off. Gives all the layers as they then are.
 */
export function switchStations(
  db: Database,
  layers: Layer[],
  layer: Layer,
  { rows, excluded }: { rows: number[]; excluded: boolean },
): Layer[] {
  checkRows(db, layer, rows);
  let tracer: Tracer | undefined;
  const sourcesOf = (each: Layer, asked: number[]): Source[] =>
    (each.source ?? each.origin?.copyOf)
      ? (tracer ??= new Tracer(db, layers)).sources(each, asked)
      : [];
  const sources = sourcesOf(layer, rows).filter(({ row }) => row >= 0);
  const switched = new Map([[layer.id, new Set(rows)]]);
  const add = ({ layer: { id }, row }: Source): void =>
    void switched.set(id, (switched.get(id) ?? new Set<number>()).add(row));
  sources.forEach(add);
  for (const other of excluded ? [] : layers.filter((each) => countOff(db, each) > 0)) {
    const off = offRows(readTable(db, other));
    sourcesOf(other, off).forEach((source, i) => {
      if (switched.get(source.layer.id)?.has(source.row)) add({ layer: other, row: off[i] });
    });
  }
  return layers.map((each) => {
    const own = switched.get(each.id);
    if (!own) return each;
    const data = packDataset(withSwitched(readTable(db, each), own, excluded));
    return { ...each, dataset: storeFor(db, each, data) };
  });
}

/** The rows that are off in a layer but not at their source, which a repeat would bring back. */
export function ownOffRows(db: Database, layer: Layer): number[] {
  if (countOff(db, layer) === 0) return [];
  const off = offRows(readTable(db, layer));
  const sources = new Tracer(db).sources(layer, off);
  const tables = new Map(
    [...new Set(sources.map((each) => each.layer))].map((each) => [each, readTable(db, each)]),
  );
  return off.filter((_, i) => {
    const { layer: source, row } = sources[i];
    return source.id === layer.id || (row >= 0 && !tables.get(source)?.excluded?.[row]);
  });
}

/** A layer's next dataset, or a copy of it with the stations off that are off in the layer. */
export function keepSwitchedOff(db: Database, layer: Layer, next: number): number {
  const rows = ownOffRows(db, layer);
  const data = rows.length > 0 ? readData(db, next) : undefined;
  if (data?.kind !== 'table') return next;
  const { table } = withStationsOff(data, offStations(readTable(db, layer), rows));
  return insertDataset(db, packDataset(table));
}
