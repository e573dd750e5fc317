import type { Database } from '../sqlite';
import { recoverLinks } from './recover-links';

export type Migration = string | ((db: Database) => void);

/** "ISOG" in ASCII. */
export const APPLICATION_ID = 0x49534f47;

/**
 * Entry n takes a project from format n to format n + 1, which `user_version` records.
 * Add to the end; never change an entry that has been released. A project that is only read is
 * migrated in temporary copies of its tables, so an entry after the first creates no table.
 */
export const MIGRATIONS: readonly Migration[] = [
  `
  CREATE TABLE datasets (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    summary TEXT NOT NULL
  ) STRICT;
  CREATE TABLE dataset_parts (
    dataset INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    part INTEGER NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (dataset, part)
  ) STRICT;
  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    tool TEXT NOT NULL,
    parameters TEXT NOT NULL,
    status TEXT NOT NULL,
    error TEXT,
    started TEXT NOT NULL,
    seconds REAL,
    version TEXT NOT NULL,
    removed INTEGER NOT NULL DEFAULT 0,
    report BLOB
  ) STRICT;
  CREATE TABLE run_datasets (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    role TEXT NOT NULL CHECK (role IN ('input', 'output')),
    key TEXT NOT NULL,
    dataset INTEGER NOT NULL REFERENCES datasets,
    main_column TEXT,
    UNIQUE (run, role, key)
  ) STRICT;
  CREATE TABLE layers (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    position INTEGER NOT NULL,
    dataset INTEGER NOT NULL REFERENCES datasets,
    name TEXT NOT NULL UNIQUE,
    visible INTEGER NOT NULL,
    opacity REAL NOT NULL,
    style TEXT NOT NULL,
    run INTEGER REFERENCES runs,
    output TEXT
  ) STRICT;
  CREATE TABLE layouts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    layout TEXT NOT NULL
  ) STRICT;
  CREATE TABLE snapshots (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    bytes BLOB NOT NULL
  ) STRICT;
  CREATE TABLE view_state (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL
  ) STRICT;
  `,
  (db) => {
    db.exec(`
      ALTER TABLE runs ADD COLUMN repeats INTEGER;
      ALTER TABLE runs ADD COLUMN suggested TEXT;
      ALTER TABLE run_datasets ADD COLUMN layer INTEGER;
      ALTER TABLE run_datasets ADD COLUMN written TEXT;
      ALTER TABLE layers ADD COLUMN origin TEXT;
      ALTER TABLE layers ADD COLUMN renamed INTEGER NOT NULL DEFAULT 0;
      ALTER TABLE layers ADD COLUMN group_name TEXT;
      ALTER TABLE layers ADD COLUMN assigned TEXT;
    `);
    recoverLinks(db);
  },
];
