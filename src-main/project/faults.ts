/** What can be wrong with a project's file, in words. */
import { InputError } from '../../src-common/data/errors';

export const FAULTS = {
  absent: 'does not exist',
  noFolder: 'is not an existing folder',
  foreign: 'is not an Isogal project',
  newer: 'was saved by a newer version of Isogal; update Isogal to open it',
  damaged: 'is damaged or cut short; use a backup of it',
  readOnly: 'is read-only or in a read-only folder; to change it, use a folder you can write to',
  moved: 'was moved, replaced or deleted while it was open; close it and open it again',
};

/** By SQLite's result code, less its prefix. */
const BY_CODE: Partial<Record<string, string>> = {
  BUSY: 'is open in another Isogal window or command; close it there first',
  NOTADB: FAULTS.foreign,
  CORRUPT: FAULTS.damaged,
  FULL: 'cannot grow because the disk is full; free some space and try again',
  IOERR: 'could not be read or written; check that its disk is connected and not full',
  READONLY: FAULTS.readOnly,
  READONLY_DBMOVED: FAULTS.moved,
  READONLY_ROLLBACK:
    'was being changed when Isogal stopped, and cannot be mended where it is read-only; ' +
    'copy it and its -journal file to a folder you can write to',
  CANTOPEN: 'cannot be opened; check its name and your permission to use it',
};

export function refusal(path: string, fault: string): InputError {
  return new InputError(`"${path}" ${fault}.`);
}

/** Turns SQLite's complaints about the file into sentences, and leaves other errors as they are. */
export function explainFault(error: unknown, path: string): unknown {
  const [, code = '', family = ''] =
    /^SQLITE_(([A-Z]+).*)/.exec(String((error as { code?: unknown }).code)) ?? [];
  const fault = BY_CODE[code] ?? BY_CODE[family];
  return fault ? refusal(path, fault) : error;
}
