import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileError } from './file-error';

/** The SHA-256 of a file, by which it is known again wherever it is moved. */
export async function fileDigest(path: string): Promise<string> {
  const hash = createHash('sha256');
  try {
    await pipeline(createReadStream(path), hash);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
  return hash.digest('hex');
}

/** The digests of a file that was read and of the `parts` read with it. A pipe has none. */
export async function digestsOf(
  path: string,
  parts: string[] = [],
): Promise<{ digest?: string; parts?: Record<string, string> }> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return {};
  const pairs = await Promise.all(
    parts.map(async (part) => [resolve(part), await fileDigest(part)] as const),
  );
  return {
    digest: await fileDigest(path),
    ...(parts.length > 0 && { parts: Object.fromEntries(pairs) }),
  };
}
