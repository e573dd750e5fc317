import { promisify } from 'node:util';
import { createGunzip, gunzip } from 'node:zlib';
import { InputError } from '../../src-common/data/errors';
import { LIMITS, checkBytes } from '../../src-common/data/limits';
import { DEFLATE_PACKING } from './grids/checks';

const CHUNK_BYTES = 1 << 20;

/** Unpacks without keeping anything, and stops at the limit. */
async function measure(packed: Buffer, name: string): Promise<number> {
  let size = 0;
  for await (const chunk of createGunzip({ chunkSize: CHUNK_BYTES }).end(packed)) {
    checkBytes((size += (chunk as Buffer).length), LIMITS.fileBytes, name);
  }
  return size;
}

/** A gzip file ends with its unpacked size, or with that of its last member if it has several. */
export async function unpackGzip(packed: Buffer, name: string): Promise<Buffer> {
  const stated = packed.length < 4 ? 0 : packed.readUInt32LE(packed.length - 4);
  if (stated > LIMITS.fileBytes && stated <= packed.length * DEFLATE_PACKING) {
    throw new InputError(
      `${name} is truncated, or unpacks to more than ${LIMITS.fileBytes / 1e6} MB, the most that can be read; copy it again, or cut it into parts.`,
    );
  }
  const unpack = (size: number): Promise<Buffer> =>
    promisify(gunzip)(packed, { maxOutputLength: Math.max(size, 1), chunkSize: CHUNK_BYTES });
  try {
    return await unpack(Math.min(stated, LIMITS.fileBytes)).catch(async (error: unknown) => {
      if (error instanceof RangeError) return unpack(await measure(packed, name));
      throw error;
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${name} is a truncated or damaged gzip file; copy or download it again.`);
  }
}
