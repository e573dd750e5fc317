import { readFile, readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../src-common/data/errors';
import { LIMITS, checkBytes } from '../../src-common/data/limits';
import { fileError } from '../file-error';
import type { Source } from './format';

async function load(path: string): Promise<Uint8Array> {
  try {
    checkBytes((await stat(path)).size, LIMITS.fileBytes, basename(path));
    const file = await readFile(path);
    const bytes =
      file[0] === 0x1f && file[1] === 0x8b
        ? await (await import('./gzip')).unpackGzip(file, basename(path))
        : file;
    // Small buffers share a pool; readers may rely on having the whole of theirs.
    const pooled = bytes.length !== bytes.buffer.byteLength;
    return pooled ? new Uint8Array(bytes) : new Uint8Array(bytes.buffer);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}

export async function openSource(path: string): Promise<Source> {
  const bytes = await load(path);
  const fileName = basename(path);
  if (bytes.length === 0) throw new InputError(`${fileName} is empty.`);
  return {
    path,
    name: fileName.replace(/\.gz$/i, '').replace(/(?<=.)\.[a-z]\w*$/i, ''),
    bytes,
    async sibling(wanted) {
      const names = await readdir(dirname(path)).catch((): string[] => []);
      const spellings = [wanted.toLowerCase(), `${wanted.toLowerCase()}.gz`];
      const found = names.includes(wanted)
        ? wanted
        : names.find((name) => spellings.includes(name.toLowerCase()));
      return found === undefined ? undefined : load(join(dirname(path), found));
    },
  };
}
