import { randomUUID } from 'node:crypto';
import { parse, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { DatasetSummary } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import type { OutputDescription, ToolDescription } from '../../src-common/data/parameter';
import type { PackedDataset, PackedResult } from '../../src-compute/process/messages';
import type { Edit, Layer, ProjectState, RunRequest, ViewState } from './types';
import { type Change, applyChange, changeOf, withNewLayers } from './changes';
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
  summariesInUse,
} from './datasets';
import { FAULTS, explainFault, refusal } from './faults';
import { type OpenMode, closeProjectFile, inodeOf, openProjectFile } from './file';
import { readLayers, wouldCover } from './layers';
import { dropUnusedSnapshots, insertSnapshot, readLayouts, readSnapshot } from './layouts';
import { type RunEnding, endRun, inputsOf, insertRun, markRun, readRuns, settleRuns } from './runs';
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
  readonly #unwritten = new Map<number, RunEnding>();

  constructor(path: string, mode: OpenMode) {
    this.path = resolve(path);
    this.#db = openProjectFile(this.path, mode);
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
    const view = this.#db.prepare('SELECT key, value FROM view_state').raw().all() as string[][];
    return {
      opening: this.opening,
      path: this.path,
      name: parse(this.path).name,
      layers: readLayers(this.#db),
      datasets: summariesInUse(this.#db),
      runs: readRuns(this.#db).map((run) => ({ ...run, ...this.#unwritten.get(run.id) })),
      layouts: readLayouts(this.#db),
      view: Object.fromEntries(view.map(([key, json]) => [key, JSON.parse(json) as unknown])),
      undo: this.#undo.at(-1)?.label,
      redo: this.#redo.at(-1)?.label,
    };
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

  edit(edit: Edit): void {
    this.#step(() => changeOf(this.#db, edit));
  }

  undo(): void {
    this.#travel(this.#undo, this.#redo);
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

  addLayer(data: StagedDataset): Layer {
    return this.#step(() => {
      const { all, added } = withNewLayers(this.#db, [{ data, visible: true, style: {} }]);
      return { label: `Import ${added[0].name}`, layers: all, added };
    }).added[0];
  }

  layer(id: number): Layer {
    const layer = readLayers(this.#db).find((each) => each.id === id);
    if (!layer) throw new InputError(`The project has no layer ${id}.`);
    return layer;
  }

  /** Points a layer at data made from the dataset that it had. Undo calls that `verb` and its name. */
  replaceData(old: Pick<Layer, 'id' | 'dataset'>, data: StagedDataset, verb: string): void {
    this.#step(() => {
      const { name, dataset } = this.layer(old.id);
      if (dataset !== old.dataset) throw new InputError(`"${name}" changed meanwhile; try again.`);
      const layers = readLayers(this.#db).map((layer) =>
        layer.id === old.id ? { ...layer, dataset: insertDataset(this.#db, data) } : layer,
      );
      return { label: `${verb} ${name}`, layers };
    });
  }

  startRun(request: RunRequest): number {
    const id = this.#transaction(() => insertRun(this.#db, request));
    this.onChange();
    return id;
  }

  /** Stores a run's result, and returns its layers in the order of `outputs`. */
  finishRun(run: number, tool: ToolDescription, { outputs, report }: PackedResult): Layer[] {
    const keys = Object.keys(outputs);
    const about = (output: string): OutputDescription | undefined =>
      tool.outputs.find(({ key }) => key === output);
    const news = keys.map((output, i) => ({
      data: outputs[output],
      visible: i === 0 || !!about(output)?.shown,
      style: { ...about(output)?.style, ...(about(output)?.diverging && { diverging: true }) },
      source: { run, output },
    }));
    return this.#step(() => {
      const { all, added } = withNewLayers(this.#db, news);
      const datasets = Object.fromEntries(keys.map((key, i) => [key, added[i].dataset]));
      endRun(this.#db, run, { status: 'done', report, outputs: datasets });
      const crowding = inputsOf(this.#db, run).filter((input) =>
        wouldCover(this.summary(input), news[0]?.data.summary),
      );
      const hidden = (layer: Layer): boolean =>
        about(keys[0])?.alone
          ? !added.includes(layer) && ['grid', 'table'].includes(this.summary(layer.dataset).kind)
          : crowding.includes(layer.dataset);
      const layers = all.map((layer) => (hidden(layer) ? { ...layer, visible: false } : layer));
      return { label: tool.title, layers, run: { id: run, removed: false }, added };
    }).added;
  }

  /** Records that a run ended with no result. Closing has already marked it interrupted. */
  abandonRun(run: number, status: 'failed' | 'cancelled', error?: string): void {
    if (!this.#db.open) return;
    const ending = { status, error };
    if (!this.#attempt(() => endRun(this.#db, run, ending))) this.#unwritten.set(run, ending);
    this.onChange();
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

  #step<C extends Change>(plan: () => C): C {
    const [change, inverse] = this.#transaction(() => {
      const planned = plan();
      return [planned, applyChange(this.#db, planned)] as const;
    });
    this.#undo.push(inverse);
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
