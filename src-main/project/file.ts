import { accessSync, constants, existsSync, realpathSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { isProjectPath } from '../paths';
import { FAULTS, explainFault, refusal } from './faults';
import { APPLICATION_ID, MIGRATIONS, type Migration } from './schema';
import { type Database, connect } from '../sqlite';

/**
 * `open` opens a project that cannot be written, to be looked at. `create` refuses such a one, and
 * makes one that is absent. `inspect` is for reading, which several commands may do at once.
 */
export type OpenMode = 'open' | 'create' | 'inspect';

/** Long enough for another process that is just closing the project. */
const LOCK_WAIT_MS = 300;

/** The journal stays while the project is open, and is cut back to this after a large change. */
const JOURNAL_BYTES = 2 ** 20;

/** Tables too large to be checked at each opening. */
const BULK = "('dataset_parts', 'snapshots')";

function writable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Changes when the file at `path` is replaced, and is undefined when there is none. */
export function inodeOf(path: string): bigint | undefined {
  return statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
}

/** The project's format; 0 for an empty file, which is also what a kill during creation leaves. */
function formatOf(db: Database, mode: OpenMode): number {
  const read = (name: string): number => db.pragma(name, { simple: true }) as number;
  const id = read('application_id');
  // Creation writes a first page before the tables, so one page alone is still empty.
  const empty = id === 0 && read('page_count') <= 1;
  if (empty && (mode === 'create' || isProjectPath(db.name))) return 0;
  if (id !== APPLICATION_ID) throw refusal(db.name, FAULTS.foreign);
  return read('user_version');
}

/** SQLite reads a last page that is cut short as if it ended in zeros. */
function checkLength(db: Database): void {
  const [pages, size] = ['page_count', 'page_size'].map(
    (name) => db.pragma(name, { simple: true }) as number,
  );
  if (statSync(db.name).size < pages * size) throw refusal(db.name, FAULTS.damaged);
}

function recordTables(db: Database): string[] {
  const tables = `SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT IN ${BULK}`;
  return db.prepare(tables).pluck().all() as string[];
}

/** Data that nothing refers to are dropped, so damage to the references must be found first. */
function checkRecords(db: Database): void {
  const check = db.prepare('SELECT * FROM pragma_integrity_check(?)').pluck();
  for (const table of recordTables(db)) {
    if (check.get(table) !== 'ok') throw refusal(db.name, FAULTS.damaged);
  }
}

/** Copies through SQLite, which keeps the lock, and leaves no part of a copy that fails. */
function backUp(db: Database, backup: string): void {
  rmSync(backup, { force: true });
  try {
    db.prepare('VACUUM INTO ?').run(backup);
  } catch (error) {
    rmSync(backup, { force: true });
    throw error;
  }
}

function applyMigrations(db: Database, migrations: readonly Migration[]): void {
  for (const migration of migrations) {
    if (typeof migration === 'string') db.exec(migration);
    else migration(db);
  }
}

/** Migrates temporary tables, which hide the file's own of the same names and leave it as it is. */
function migrateInMemory(db: Database, migrations: readonly Migration[]): void {
  db.pragma('temp_store = MEMORY');
  for (const table of recordTables(db).filter((name) => /^(?!sqlite_)\w+$/.test(name))) {
    db.exec(`CREATE TEMP TABLE ${table} AS SELECT * FROM main.${table}`);
  }
  applyMigrations(db, migrations);
  db.pragma('query_only = ON');
}

function migrate(db: Database, format: number, migrations: readonly Migration[]): void {
  if (format > 0) backUp(db, `${db.name}.format-${format}.backup`);
  db.transaction(() => {
    db.pragma(`application_id = ${APPLICATION_ID}`);
    applyMigrations(db, migrations.slice(format));
    db.pragma(`user_version = ${migrations.length}`);
  })();
}

function prepare(db: Database, mode: OpenMode, migrations: readonly Migration[]): void {
  // A rollback journal, unlike a write-ahead log, leaves every commit in the one file. The lock
  // is kept until closing, and the system releases it if the process dies. On Unix it is also
  // released if this process opens and closes the file by other means, so nothing else may.
  db.pragma('locking_mode = EXCLUSIVE');
  const format = formatOf(db, mode);
  if (format > 0) checkLength(db);
  if (format > migrations.length) throw refusal(db.name, FAULTS.newer);
  db.pragma('synchronous = EXTRA');
  db.pragma('fullfsync = ON');
  db.pragma('foreign_keys = ON');
  db.pragma('trusted_schema = OFF');
  db.pragma(`journal_size_limit = ${JOURNAL_BYTES}`);
  checkRecords(db);
  if (format === 0) db.pragma('auto_vacuum = FULL');
  const looksOnly = db.readonly || mode === 'inspect';
  if (!looksOnly) db.exec('BEGIN EXCLUSIVE; COMMIT');
  if (format === migrations.length) return;
  if (looksOnly && format > 0) migrateInMemory(db, migrations.slice(format));
  else migrate(db, format, migrations);
}

/** Opens and locks a project's file, in the current format. `path` is absolute. */
export function openProjectFile(path: string, mode: OpenMode, migrations = MIGRATIONS): Database {
  const exists = existsSync(path);
  if (!exists && mode !== 'create') throw refusal(path, FAULTS.absent);
  if (exists && !statSync(path).isFile()) throw refusal(path, FAULTS.foreign);
  if (!existsSync(dirname(path))) throw refusal(dirname(path), FAULTS.noFolder);
  // The journal is written beside the file itself, not beside a link to it.
  const written = exists ? [path, dirname(realpathSync(path))] : [dirname(path)];
  const readonly = !written.every(writable);
  if (readonly && mode === 'create') throw refusal(path, FAULTS.readOnly);
  let db: Database | undefined;
  try {
    db = connect(path, { readonly, timeout: LOCK_WAIT_MS });
    prepare(db, mode, migrations);
    return db;
  } catch (error) {
    db?.close();
    // On a full disk the name is taken although nothing could be written under it.
    const full = (error as { code?: unknown }).code === 'SQLITE_FULL';
    if (full && !exists) rmSync(path, { force: true });
    throw explainFault(error, path);
  }
}

/** Closes the file, and has SQLite remove any spent journal that a crash left beside it. */
export function closeProjectFile(db: Database): void {
  try {
    for (const step of [
      'locking_mode = NORMAL',
      'journal_mode = PERSIST',
      'journal_mode = DELETE',
    ]) {
      db.pragma(step);
    }
  } catch {
    // A spent journal does no harm.
  }
  db.close();
}
