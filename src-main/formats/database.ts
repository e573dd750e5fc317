/** SQLite files that users bring. Their views and triggers are never run. */
import { LIMITS, checkCount } from '../../src-common/data/limits';
import { type Database, connect } from '../sqlite';
import { viewOf } from './grids/binary';
import { checkHolds, damaged } from './grids/checks';
import { quoted } from './vectors/gpkg-schema';

type Row = Record<string, unknown>;

/** The places in SQLite's header of the page size, the journal's kind, and the count of pages. */
const [PAGE_SIZE, JOURNAL, PAGE_COUNT, HEADER_BYTES] = [16, 18, 28, 100];

function openCopy(bytes: Uint8Array): Database {
  checkHolds(bytes, HEADER_BYTES, 'its header');
  const view = viewOf(bytes);
  checkHolds(bytes, view.getUint16(PAGE_SIZE) * view.getUint32(PAGE_COUNT), 'its pages');
  // A database in memory cannot have the write-ahead log that QGIS switches on.
  const copy = Buffer.from(bytes).fill(1, JOURNAL, JOURNAL + 2);
  const db = connect(copy, {});
  db.pragma('cell_size_check = ON');
  return db;
}

/** The stored columns of a table; none for a view, whose query could run for ever. */
export function columnsOf(
  db: Database,
  table: string,
): { name: string; type: string; pk: number }[] {
  const stored =
    "SELECT 1 FROM sqlite_schema WHERE type = 'table' AND rootpage > 0 AND name = ? COLLATE NOCASE";
  if (!db.prepare(stored).get(table)) return [];
  return db
    .prepare<[string], { name: string; type: string; pk: number }>(
      'SELECT name, type, pk FROM pragma_table_info(?)',
    )
    .all(table);
}

/** A whole table. Nothing is left to SQLite's joins, so the work is no more than its rows. */
export function* rowsOf(db: Database, table: string, things = 'features'): Generator<Row> {
  const names = columnsOf(db, table).map(({ name }) => quoted(name));
  if (names.length === 0) return;
  let count = 0;
  for (const row of db.prepare<[], Row>(`SELECT ${names.join()} FROM ${quoted(table)}`).iterate()) {
    checkCount(++count, LIMITS.features, things);
    yield row;
  }
}

/** Lends `read` a copy of the file in memory. */
export async function readDatabase<T>(
  bytes: Uint8Array,
  read: (db: Database) => T | Promise<T>,
): Promise<T> {
  let db: Database | undefined;
  try {
    db = openCopy(bytes);
    return await read(db);
  } catch (error) {
    const fromSqlite = error instanceof Error && error.name === 'SqliteError';
    throw fromSqlite ? damaged('its database cannot be read') : error;
  } finally {
    db?.close();
  }
}
