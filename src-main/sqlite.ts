import { createRequire } from 'node:module';
import { join } from 'node:path';
import type Driver from 'better-sqlite3';
import { ROOT } from './installation';

export type Database = Driver.Database;

/** Version 13 is prebuilt for Node-API 10 (Electron, Node 22.14 on) and crashes older hosts. */
const PACKAGE = Number(process.versions.napi) >= 10 ? 'better-sqlite3' : 'better-sqlite3-node20';

function loadDriver(): typeof Driver {
  try {
    const Loaded = createRequire(import.meta.url)(PACKAGE) as typeof Driver;
    // The compiled part loads at first use, and is absent if npm ran no install scripts.
    new Loaded(':memory:').close();
    return Loaded;
  } catch (cause) {
    throw new Error(
      `Projects need the package ${PACKAGE}, which is not installed or not compiled; ` +
        `use Node 24, or see ${join(ROOT, 'docs', 'install.md')}.`,
      { cause },
    );
  }
}

let driver: typeof Driver | undefined;

export function connect(path: string | Buffer, options: Driver.Options): Database {
  driver ??= loadDriver();
  return new driver(path, options);
}
