/** A project as the window is told of it, after every change. What cannot change is read once. */
import type { DatasetSummary } from '../../src-common/data/dataset';
import type { Report } from '../../src-common/data/run';
import type { Database } from '../sqlite';
import { datasetsInUse, readSummary } from './datasets';
import { withLineage } from './graph';
import { readLayers } from './layers';
import { readLayouts } from './layouts';
import { readReport, readRuns } from './runs';
import type { ProjectState, Run } from './types';

type Contents = Pick<ProjectState, 'layers' | 'datasets' | 'runs' | 'layouts' | 'view'>;

function cached<T>(cache: Map<number, T>, id: number, read: () => T): T {
  if (!cache.has(id)) cache.set(id, read());
  return cache.get(id) as T;
}

export class StateReader {
  readonly #db: Database;
  readonly #summaries = new Map<number, DatasetSummary>();
  readonly #reports = new Map<number, Report | undefined>();
  #contents?: Contents;

  constructor(db: Database) {
    this.#db = db;
  }

  /** To be called whenever the file may have changed. */
  forget(): void {
    this.#contents = undefined;
  }

  read(): Contents {
    return (this.#contents ??= this.#readAll());
  }

  #readAll(): Contents {
    const db = this.#db;
    const withReport = (run: Run): Run =>
      run.status === 'done'
        ? { ...run, report: cached(this.#reports, run.id, () => readReport(db, run.id)) }
        : run;
    const summaries = datasetsInUse(db).map(
      (id) => [id, cached(this.#summaries, id, () => readSummary(db, id))] as const,
    );
    const view = db.prepare('SELECT key, value FROM view_state').raw().all() as string[][];
    return {
      ...withLineage(readLayers(db), readRuns(db).map(withReport)),
      datasets: Object.fromEntries(summaries),
      layouts: readLayouts(db),
      view: Object.fromEntries(view.map(([key, json]) => [key, JSON.parse(json) as unknown])),
    };
  }
}
