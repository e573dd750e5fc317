import { type Stats, accessSync, constants, renameSync, rmSync, statSync } from 'node:fs';
import { copyFile, link, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '../src-common/data/errors';
import { fileError } from './file-error';

/** A file and its new contents; with none, it is removed. */
export type Change = [path: string, bytes: Uint8Array | string | undefined];

interface Staged {
  path: string;
  target: string;
  /** Holds the new contents until they replace the target. */
  fresh?: string;
  /** Holds the old contents until the whole set is in place. */
  kept?: string;
}

function temporaryBeside(target: string): string {
  return join(dirname(target), `.isogal-${crypto.randomUUID().slice(-12)}.tmp`);
}

/** Renaming would replace a device or a pipe as it does a file. */
function checkReplaceable(path: string, existing: Stats | undefined): void {
  if (!existing || existing.isFile()) return;
  const what = existing.isDirectory() ? 'a folder' : 'not an ordinary file';
  throw new InputError(`Cannot write ${path}: it is ${what}; choose another name.`);
}

async function writeDurably(
  path: string,
  bytes: Uint8Array | string,
  mode?: number,
): Promise<void> {
  const file = await open(path, 'wx', mode);
  try {
    await file.writeFile(bytes);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** A rename outlasts a power cut only once its folder is flushed, where the system can do that. */
async function flushFolder(path: string): Promise<void> {
  const folder = await open(path, 'r').catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

/** Adds to `staged` before it writes, so that whatever it leaves can be cleared away. */
async function stage([path, bytes]: Change, last: boolean, staged: Staged[]): Promise<void> {
  // Through a symbolic link, replace the file that it points to.
  const target = bytes === undefined ? path : await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  if (bytes === undefined && !existing?.isFile()) return;
  checkReplaceable(path, existing);
  const fresh = bytes === undefined ? undefined : temporaryBeside(target);
  // Nothing can fail after the last file, so it never has to be put back.
  const kept = existing && !last ? temporaryBeside(target) : undefined;
  staged.push({ path, target, fresh, kept });
  if (fresh) await writeDurably(fresh, bytes ?? '', existing?.mode);
  // A memory stick's file system has no links.
  if (kept) await link(target, kept).catch(() => copyFile(target, kept));
}

/** Windows replaces no file that is open, and a virus scanner opens each new one for a moment. */
const HELD_FILE = { tries: process.platform === 'win32' ? 20 : 1, pauseMs: 50 };

/** Yields only to wait for a held file, so that a set is mixed for the least time that can be. */
async function swapIn(staged: Staged[]): Promise<void> {
  let done = 0;
  try {
    for (let tries = 1; done < staged.length;) {
      const { target, fresh } = staged[done];
      try {
        if (fresh) renameSync(fresh, target);
        else rmSync(target);
        done++;
      } catch (error) {
        if (tries++ >= HELD_FILE.tries) throw error;
        await setTimeout(HELD_FILE.pauseMs);
      }
    }
  } catch (error) {
    await Promise.allSettled(
      staged.slice(0, done).map(({ target, kept }) => (kept ? rename(kept, target) : rm(target))),
    );
    throw fileError(error, 'write', staged[done].path);
  }
}

/**
 * Writes every file in full before it replaces any, so that a full disk changes nothing, and puts
 * the old ones back if one cannot be replaced.
 */
export async function writeFilesAtomic(changes: Change[]): Promise<void> {
  const staged: Staged[] = [];
  try {
    for (const change of changes) {
      await stage(change, change === changes.at(-1), staged).catch((error: unknown) => {
        throw fileError(error, 'write', change[0]);
      });
    }
    await swapIn(staged);
  } finally {
    const temporary = staged.flatMap(({ fresh, kept }) => [fresh ?? [], kept ?? []].flat());
    await Promise.allSettled(temporary.map((path) => rm(path, { force: true })));
  }
  for (const folder of new Set(staged.map(({ target }) => dirname(target)))) {
    await flushFolder(folder);
  }
}

/** Leaves either the old file or the whole new one, whatever happens meanwhile. */
export function writeFileAtomic(path: string, bytes: Uint8Array | string): Promise<void> {
  return writeFilesAtomic([[path, bytes]]);
}

/** Throws unless a file could be made or replaced there. */
export function checkPermission(path: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    checkReplaceable(path, existing);
    if (existing) accessSync(path, constants.W_OK);
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}
