import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../../src-common/data/errors';
import { projectsFolder } from '../project/home';
import type { Folder } from './types';

function places(): Folder['places'] {
  const drives =
    process.platform === 'win32'
      ? [...'CDEFGHIJKLMNOPQRSTUVWXYZ'].map((drive) => ({ name: `${drive}:`, path: `${drive}:\\` }))
      : [{ name: 'Computer', path: '/' }];
  return [
    { name: 'Home', path: homedir() },
    { name: 'Projects', path: projectsFolder() },
    { name: 'Working folder', path: process.cwd() },
    ...drives,
  ].filter(({ path }) => existsSync(path));
}

/** Nothing for a broken link, a device or an entry that may not be looked at. */
async function entryOf(folder: string, name: string): Promise<Folder['entries']> {
  const path = join(folder, name);
  const found = await stat(path).catch(() => undefined);
  if (!found || !(found.isFile() || found.isDirectory())) return [];
  const modified = found.mtime.toISOString();
  return [{ name, path, folder: found.isDirectory(), size: found.size, modified }];
}

/** Folders first, then files, as people count; hidden ones are left out. */
export async function listFolder(given = '.'): Promise<Folder> {
  const path = resolve(given.replace(/^~(?=$|[\\/])/, homedir));
  const names = await readdir(path).catch((error: NodeJS.ErrnoException) => {
    const absent = error.code === 'ENOENT' || error.code === 'ENOTDIR';
    throw new InputError(`"${path}" ${absent ? 'is not an existing folder' : 'may not be read'}.`);
  });
  const shown = names.filter((name) => !name.startsWith('.'));
  const entries = (await Promise.all(shown.map((name) => entryOf(path, name)))).flat();
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  entries.sort((a, b) => +b.folder - +a.folder || compare(a.name, b.name));
  const parent = dirname(path) === path ? undefined : dirname(path);
  return { path, parent, separator: sep, entries, places: places() };
}
