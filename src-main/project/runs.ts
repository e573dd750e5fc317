import { InputError } from '../../src-common/data/errors';
import { pack, unpack } from '../../src-common/data/packing';
import type { Report } from '../../src-common/data/run';
import type { Link, Run, RunRequest } from './types';
import { VERSION } from '../installation';
import type { Database } from '../sqlite';

interface Row extends Pick<Run, 'id' | 'tool' | 'status' | 'started' | 'version'> {
  parameters: string;
  error: string | null;
  seconds: number | null;
  repeats: number | null;
  suggested: string | null;
}

interface DatasetRow {
  run: number;
  role: 'input' | 'output';
  key: string;
  dataset: number;
  main_column: string | null;
  layer: number | null;
}

export type RunEnding = Pick<Run, 'status' | 'error' | 'report'> & {
  outputs?: Record<string, Link>;
};

const LINK = 'INSERT INTO run_datasets VALUES (?, ?, ?, ?, ?, ?, NULL)';

/** The layer that holds a dataset, or that held it for a run. */
export function layerHolding(db: Database, dataset: number): number | undefined {
  const query = `SELECT id FROM layers WHERE dataset = @dataset UNION ALL
    SELECT layer FROM run_datasets WHERE dataset = @dataset AND layer IS NOT NULL`;
  return db.prepare(query).pluck().get({ dataset }) as number | undefined;
}

/** Starts a new step, or a further run of `step`. */
export function insertRun(db: Database, request: RunRequest, step?: number): number {
  const { tool, parameters, inputs, suggested } = request;
  const insert = `INSERT INTO runs (tool, parameters, status, started, version, repeats, suggested)
    VALUES (?, ?, 'running', ?, ?, ?, ?)`;
  const { lastInsertRowid: id } = db
    .prepare(insert)
    .run(
      tool,
      JSON.stringify(parameters),
      new Date().toISOString(),
      VERSION,
      step ?? null,
      suggested?.length ? JSON.stringify(suggested) : null,
    );
  for (const [key, input] of Object.entries(inputs)) {
    const { dataset, column = null, layer = layerHolding(db, dataset) ?? null } = input;
    db.prepare(LINK).run(id, 'input', key, dataset, column, layer);
  }
  return Number(id);
}

export function endRun(db: Database, id: number, ending: RunEnding): void {
  const { status, error = null, report, outputs = {} } = ending;
  const started = db.prepare('SELECT started FROM runs WHERE id = ?').pluck().get(id) as string;
  const seconds = (Date.now() - Date.parse(started)) / 1000;
  const update = 'UPDATE runs SET status = ?, error = ?, report = ?, seconds = ? WHERE id = ?';
  db.prepare(update).run(status, error, report ? pack(report) : null, seconds, id);
  for (const [key, { dataset, layer }] of Object.entries(outputs)) {
    db.prepare(LINK).run(id, 'output', key, dataset, null, layer);
  }
}

/** Records the digest of a file that a run's output was written to. */
export function markWritten(db: Database, run: number, output: string, digest: string): void {
  const update = `UPDATE run_datasets SET written = coalesce(written || ' ', '') || ?
    WHERE run = ? AND role = 'output' AND key = ?`;
  db.prepare(update).run(digest, run, output);
}

/** The latest output that was written to a file with this digest. */
export function findWritten(db: Database, digest: string): Link | undefined {
  const query = `SELECT layer, dataset FROM run_datasets JOIN runs ON runs.id = run
    WHERE instr(written, ?) AND NOT removed ORDER BY run DESC`;
  return db.prepare(query).get(digest) as Link | undefined;
}

export function deleteRun(db: Database, id: number): void {
  db.prepare('DELETE FROM runs WHERE id = ?').run(id);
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
  const { id, tool, status, started, version, error, seconds, repeats, suggested } = row;
  return {
    id,
    step: repeats ?? id,
    tool,
    status,
    started,
    version,
    parameters: JSON.parse(row.parameters) as Run['parameters'],
    inputs: {},
    outputs: {},
    layers: {},
    ...(error !== null && { error }),
    ...(seconds !== null && { seconds }),
    ...(suggested !== null && { suggested: JSON.parse(suggested) as string[] }),
  };
}

export function requireRun(runs: Run[], id: number): Run {
  const run = runs.find((each) => each.id === id);
  if (!run) throw new InputError(`The project has no run ${id}.`);
  return run;
}

export function readReport(db: Database, run: number): Report | undefined {
  const bytes = db.prepare('SELECT report FROM runs WHERE id = ?').pluck().get(run);
  return bytes instanceof Uint8Array ? (unpack(bytes) as Report) : undefined;
}

/** Without their reports, which are large. */
export function readRuns(db: Database): Run[] {
  const query = `SELECT id, tool, parameters, status, error, started, seconds, version, repeats,
    suggested FROM runs WHERE NOT removed ORDER BY id`;
  const rows = db.prepare(query).all() as Row[];
  const runs = new Map(rows.map((row) => [row.id, toRun(row)]));
  for (const link of db
    .prepare('SELECT * FROM run_datasets ORDER BY rowid')
    .all() as DatasetRow[]) {
    const { role, key, dataset, main_column: column, layer } = link;
    const run = runs.get(link.run);
    if (!run) continue;
    if (role === 'input') {
      run.inputs[key] = {
        dataset,
        ...(layer !== null && { layer }),
        ...(column !== null && { column }),
      };
    } else {
      run.outputs[key] = dataset;
      if (layer !== null) run.layers[key] = layer;
    }
  }
  return [...runs.values()];
}
