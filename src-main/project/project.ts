import { randomUUID } from 'node:crypto';
import { parse, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { DatasetSummary } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import type { ToolDescription } from '../../src-common/data/parameter';
import type { PackedDataset } from '../../src-compute/process/messages';
import type { Edit, Layer, Link, ProjectState, Run, RunRequest, ViewState } from './types';
import { changeOf } from './changes';
import {
  type StagedDataset,
  deleteDataset,
  dropUnusedDatasets,
  insertDataset,
  insertPart,
  insertSummary,
  partCount,
  readBytes,
  readSummary,
} from './datasets';
import { FAULTS, explainFault, refusal } from './faults';
import { type OpenMode, closeProjectFile, inodeOf, openProjectFile } from './file';
import { Graph } from './graph';
import { type Batch, type Change, applyChange, remember } from './history';
import {
  type NewLayer,
  readLayers,
  requireLayer,
  storeFor,
  withChanged,
  withNewLayers,
} from './layers';
import { dropUnusedSnapshots, insertSnapshot, readSnapshot } from './layouts';
import { type StagedResult, resultChange } from './results';
import {
  deleteRun,
  endRun,
  findWritten,
  insertRun,
  markRun,
  markWritten,
  settleRuns,
} from './runs';
import { StateReader } from './state';
import { ownOffRows, sourceLayers } from './stations';
import type { Database } from '../sqlite';

/** An open project. Each method that changes it is one durable transaction. */
export class Project {
  readonly opening = randomUUID();
  readonly path: string;
  /** Called after each change but those to the view. */
  onChange: () => void = () => undefined;
  readonly #db: Database;
  readonly #undo: Change[] = [];
  readonly #redo: Change[] = [];
  readonly #inode?: bigint;
  readonly #looksOnly: boolean;
  /** Endings of runs that a full or read-only disk has not taken. The next change writes them. */
  readonly #unwritten = new Map<number, Pick<Run, 'status' | 'error'>>();
  readonly #reader: StateReader;

  constructor(path: string, mode: OpenMode) {
    this.path = resolve(path);
    this.#db = openProjectFile(this.path, mode);
    this.#reader = new StateReader(this.#db);
    this.#inode = inodeOf(this.path);
    this.#looksOnly = this.#db.readonly || mode === 'inspect';
    try {
      // Finds a damaged file now, while it can still be refused.
      for (const { id, status } of this.state().runs) {
        if (status === 'running') this.#unwritten.set(id, { status: 'interrupted' });
      }
    } catch (error) {
      this.#db.close();
      const explained = explainFault(error, this.path);
      throw explained instanceof InputError ? explained : refusal(this.path, FAULTS.damaged);
    }
    this.#tidy();
  }

  close(): void {
    if (!this.#db.open) return;
    this.#tidy();
    closeProjectFile(this.#db);
  }

  state(): ProjectState {
    const { runs, ...contents } = this.#reader.read();
    return {
      opening: this.opening,
      path: this.path,
      name: parse(this.path).name,
      ...contents,
      runs: runs.map((run) => ({ ...run, ...this.#unwritten.get(run.id) })),
      undo: this.#undo.at(-1)?.label,
      redo: this.#redo.at(-1)?.label,
    };
  }

  graph(): Graph {
    const { layers, runs } = this.#reader.read();
    return new Graph(layers, runs);
  }

  summary(dataset: number): DatasetSummary {
    return readSummary(this.#db, dataset);
  }

  /** The dataset in the form of `pack`. */
  bytes(dataset: number): Uint8Array<ArrayBuffer> {
    return this.#explained(() => readBytes(this.#db, dataset));
  }

  /** Stores a packed snapshot. It is dropped on closing unless a layout shows it. */
  addSnapshot(bytes: Uint8Array): number {
    return this.#transaction(() => insertSnapshot(this.#db, bytes));
  }

  snapshot(id: number): Uint8Array {
    return this.#explained(() => readSnapshot(this.#db, id));
  }

  mergeView(view: ViewState): void {
    // Looking around in a read-only project is no fault.
    if (this.#looksOnly) return;
    const put = this.#db.prepare('INSERT OR REPLACE INTO view_state VALUES (?, ?)');
    this.#transaction(() => {
      for (const [key, value] of Object.entries(view)) put.run(key, JSON.stringify(value));
    });
  }

  edit(edit: Edit, batch?: Batch): void {
    this.#step(() => changeOf(this.#db, edit), batch);
  }

  undo(): void {
    this.#travel(this.#undo, this.#redo);
  }

  /** Takes a batch back, if it was the last thing done. */
  revert(batch: Batch): void {
    if (this.#undo.at(-1)?.batch === batch) this.undo();
  }

  redo(): void {
    this.#travel(this.#redo, this.#undo);
  }

  /** Stores a dataset with no layer. It is dropped on closing unless a run has used it. */
  addDataset(data: PackedDataset): number {
    return this.#transaction(() => insertDataset(this.#db, data));
  }

  /**
   * Stores a large dataset a part at a time, so that requests are answered meanwhile. Hand the
   * result to `addLayer` or `finishRun`: until then nothing refers to it, and a crash drops it.
   */
  async stage(data: PackedDataset, signal: AbortSignal): Promise<StagedDataset> {
    if (partCount(data) === 1) return data;
    const id = this.#transaction(() => insertSummary(this.#db, data));
    try {
      for (let part = 0; part < partCount(data); part++) {
        this.#transaction(() => insertPart(this.#db, id, data, part));
        await nextTurn();
        signal.throwIfAborted();
      }
    } catch (error) {
      this.#attempt(() => deleteDataset(this.#db, id));
      throw error;
    }
    return { ...data, id };
  }

  addLayer(data: StagedDataset, about: Omit<NewLayer, 'data'> = {}, batch?: Batch): Layer {
    return this.#step(() => {
      const { all, added } = withNewLayers(this.#db, [{ data, ...about }]);
      return { label: `Import ${added[0].name}`, layers: all, added };
    }, batch).added[0];
  }

  layers(): Layer[] {
    return readLayers(this.#db);
  }

  layer(id: number): Layer {
    return requireLayer(this.layers(), id);
  }

  /** Changes a layer, unless its data have changed since `old` was read. */
  reviseLayer(old: Layer, { data, ...about }: Partial<NewLayer>, batch: Batch): Layer {
    return this.#step(() => {
      const layer = this.layer(old.id);
      if (layer.dataset !== old.dataset) {
        throw new InputError(`"${layer.name}" changed meanwhile; try again.`);
      }
      const dataset = data ? storeFor(this.#db, layer, data) : layer.dataset;
      const revised = { ...layer, ...about, dataset };
      return { label: batch.label, layers: withChanged(readLayers(this.#db), [revised]), revised };
    }, batch).revised;
  }

  /** Reorders, restyles or removes any number of layers at once. */
  arrange(layers: Layer[], batch: Batch): void {
    this.#step(() => ({ label: batch.label, layers }), batch);
  }

  /** The layers in which the stations in some rows of a table began. */
  sourceLayers(layer: Layer, rows: number[]): number[] {
    return sourceLayers(this.#db, layer, rows);
  }

  /** The rows that are switched off in a layer itself, and not at a source above it. */
  ownOffRows(layer: Layer): number[] {
    return ownOffRows(this.#db, layer);
  }

  /** Starts a new step, or a further run of `step`. */
  startRun(request: RunRequest, step?: number): number {
    const id = this.#transaction(() => insertRun(this.#db, request, step));
    this.onChange();
    return id;
  }

  /** Stores a run's result, and returns its layers in the order of `outputs`. */
  finishRun(run: number, tool: ToolDescription, result: StagedResult, batch?: Batch): Layer[] {
    const { layers } = this.#step(() => resultChange(this.#db, run, tool, result), batch);
    return Object.keys(result.outputs).flatMap((output) =>
      layers.filter(({ source }) => source?.run === run && source.output === output),
    );
  }

  /** Records that a run ended with no result. Closing has already marked it interrupted. */
  abandonRun(run: number, status: 'failed' | 'cancelled', error?: string): void {
    if (!this.#db.open) return;
    const ending = { status, error };
    if (!this.#attempt(() => endRun(this.#db, run, ending))) this.#unwritten.set(run, ending);
    this.onChange();
  }

  /** Forgets a run that its tool refused, as if it had never started. */
  discardRun(run: number, error: string): void {
    if (!this.#attempt(() => deleteRun(this.#db, run)))
      return this.abandonRun(run, 'failed', error);
    this.onChange();
  }

  /** Records that an output was written to a file, so that a later reading of it is linked to it. */
  markWritten(run: number, output: string, digest: string): void {
    this.#transaction(() => markWritten(this.#db, run, output, digest));
  }

  findWritten(digest: string): Link | undefined {
    return findWritten(this.#db, digest);
  }

  #explained<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw explainFault(error, this.path);
    }
  }

  #transaction<T>(work: () => T): T {
    // On Unix a deleted file still takes writes, which would all be lost on closing.
    if (inodeOf(this.path) !== this.#inode) throw refusal(this.path, FAULTS.moved);
    this.#reader.forget();
    const result = this.#explained(
      this.#db.transaction(() => {
        for (const [run, ending] of this.#unwritten) markRun(this.#db, run, ending);
        return work();
      }),
    );
    this.#unwritten.clear();
    return result;
  }

  /** For housekeeping, which the next opening makes up for if the disk is full or unplugged. */
  #attempt(work: () => void): boolean {
    try {
      this.#transaction(work);
      return true;
    } catch {
      return false;
    }
  }

  #step<C extends Change>(plan: () => C, batch?: Batch): C {
    const [change, inverse] = this.#transaction(() => {
      const planned = plan();
      return [planned, applyChange(this.#db, planned)] as const;
    });
    remember(this.#undo, inverse, batch);
    this.#redo.length = 0;
    this.onChange();
    return change;
  }

  #travel(from: Change[], to: Change[]): void {
    const change = from.at(-1);
    if (!change) return;
    to.push(this.#transaction(() => applyChange(this.#db, change)));
    from.pop();
    this.onChange();
  }

  #tidy(): void {
    if (this.#looksOnly) return;
    this.#attempt(() => {
      settleRuns(this.#db);
      dropUnusedDatasets(this.#db);
      dropUnusedSnapshots(this.#db);
    });
  }
}
