import { pack, unpack } from '../../src-common/data/packing';
import type { Report } from '../../src-common/data/run';
import type { Run, RunRequest } from './types';
import { VERSION } from '../installation';
import type { Database } from '../sqlite';

interface Row extends Pick<Run, 'id' | 'tool' | 'status' | 'started' | 'version'> {
  parameters: string;
  error: string | null;
  seconds: number | null;
  report: Buffer | null;
}

interface Link {
  run: number;
  role: 'input' | 'output';
  key: string;
  dataset: number;
  main_column: string | null;
}

export type RunEnding = Pick<Run, 'status' | 'error' | 'report'> & Partial<Pick<Run, 'outputs'>>;

const LINK = 'INSERT INTO run_datasets VALUES (?, ?, ?, ?, ?)';

export function insertRun(db: Database, { tool, parameters, inputs }: RunRequest): number {
  const { lastInsertRowid: id } = db
    .prepare('INSERT INTO runs (tool, parameters, status, started, version) VALUES (?, ?, ?, ?, ?)')
    .run(tool, JSON.stringify(parameters), 'running', new Date().toISOString(), VERSION);
  for (const [key, { dataset, column }] of Object.entries(inputs)) {
    db.prepare(LINK).run(id, 'input', key, dataset, column ?? null);
  }
  return Number(id);
}

export function endRun(db: Database, id: number, ending: RunEnding): void {
  const { status, error = null, report, outputs = {} } = ending;
  const started = db.prepare('SELECT started FROM runs WHERE id = ?').pluck().get(id) as string;
  const seconds = (Date.now() - Date.parse(started)) / 1000;
  const update = 'UPDATE runs SET status = ?, error = ?, report = ?, seconds = ? WHERE id = ?';
  db.prepare(update).run(status, error, report ? pack(report) : null, seconds, id);
  for (const [key, dataset] of Object.entries(outputs)) {
    db.prepare(LINK).run(id, 'output', key, dataset, null);
  }
}

export function inputsOf(db: Database, run: number): number[] {
  const select = "SELECT dataset FROM run_datasets WHERE run = ? AND role = 'input'";
  return db.prepare(select).pluck().all(run) as number[];
}

/** A removed run stays in the file while Undo could bring it back. */
export function setRunRemoved(db: Database, id: number, removed: boolean): void {
  db.prepare('UPDATE runs SET removed = ? WHERE id = ?').run(+removed, id);
}

/** Says how a run ended, where the time at which it did is not known. */
export function markRun(db: Database, id: number, { status, error }: RunEnding): void {
  db.prepare('UPDATE runs SET status = ?, error = ? WHERE id = ?').run(status, error ?? null, id);
}

/** For opening and closing, when nothing runs and nothing can be undone. */
export function settleRuns(db: Database): void {
  db.exec("UPDATE runs SET status = 'interrupted' WHERE status = 'running'");
  db.exec('DELETE FROM runs WHERE removed');
}

function toRun(row: Row): Run {
  const { id, tool, status, started, version, error, seconds, report } = row;
  return {
    id,
    tool,
    status,
    started,
    version,
    parameters: JSON.parse(row.parameters) as Run['parameters'],
    inputs: {},
    outputs: {},
    ...(error !== null && { error }),
    ...(seconds !== null && { seconds }),
    ...(report && { report: unpack(report) as Report }),
  };
}

export function readRuns(db: Database): Run[] {
  const rows = db.prepare('SELECT * FROM runs WHERE NOT removed ORDER BY id').all() as Row[];
  const runs = new Map(rows.map((row) => [row.id, toRun(row)]));
  for (const link of db.prepare('SELECT * FROM run_datasets ORDER BY rowid').all() as Link[]) {
    const { role, key, dataset, main_column: column } = link;
    const run = runs.get(link.run);
    if (!run) continue;
    if (role === 'output') run.outputs[key] = dataset;
    else run.inputs[key] = { dataset, ...(column !== null && { column }) };
  }
  return [...runs.values()];
}
