import {
  chmodSync,
  constants,
  copyFileSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '../../../src-common/data/errors';
import { fileError } from '../../file-error';
import { FAULTS, refusal } from '../../project/faults';
import { Project } from '../../project/project';

/** A commit that was under way is in the journal, from which SQLite takes it back in the copy. */
const SUFFIXES = ['', '-journal'];

const TRIES = 20;

/** Longer than a tick of the clock that stamps files, so that any write meanwhile shows. */
const SETTLE_MS = 25;

function stampsOf(path: string): string[] {
  return SUFFIXES.map((suffix) => {
    const found = statSync(path + suffix, { bigint: true, throwIfNoEntry: false });
    return found ? `${found.size} ${found.mtimeNs}` : '';
  });
}

/** Copies the files until they did not change meanwhile. */
async function copyAtRest(path: string, copy: string): Promise<void> {
  for (let i = 0; i < TRIES; i++) {
    const before = stampsOf(path);
    await setTimeout(SETTLE_MS);
    const moved = (): boolean => String(stampsOf(path)) !== String(before);
    try {
      SUFFIXES.forEach((suffix, k) => {
        rmSync(copy + suffix, { force: true });
        if (!before[k]) return;
        copyFileSync(path + suffix, copy + suffix, constants.COPYFILE_FICLONE);
        chmodSync(copy + suffix, 0o600);
      });
    } catch (error) {
      if (!moved()) throw fileError(error, 'read', path);
    }
    if (!moved()) return;
  }
  throw new InputError(`"${path}" is being written to; try again in a moment.`);
}

/**
 * Reads a project through a private copy, so that the file is neither locked nor tidied, and a
 * window may have it open. Only for a process that has not opened the project itself: closing the
 * file after copying would release that lock.
 */
export async function withProjectCopy<T>(
  given: string,
  read: (project: Project) => Promise<T>,
): Promise<T> {
  const path = resolve(given);
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found?.isFile()) throw refusal(path, found ? FAULTS.foreign : FAULTS.absent);
  const copy = join(mkdtempSync(join(tmpdir(), 'isogal-')), basename(path));
  let project: Project | undefined;
  try {
    await copyAtRest(realpathSync(path), copy);
    project = new Project(copy, 'inspect');
    return await read(project);
  } catch (error) {
    if (error instanceof InputError) error.message = error.message.split(copy).join(path);
    throw error;
  } finally {
    project?.close();
    rmSync(dirname(copy), { recursive: true, force: true });
  }
}
