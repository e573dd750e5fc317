import { basename } from 'node:path';
import type { Crs } from '../../../src-common/data/crs';
import type { Source } from '../format';

/** The file of the same name with another extension. */
export function companion(source: Source, extension: string): Promise<Uint8Array | undefined> {
  const stem = basename(source.path).replace(/(\.[^.]*)?(\.gz)?$/i, '');
  return source.sibling(`${stem}.${extension}`);
}

export async function crsOfPrj(
  bytes: Uint8Array | undefined,
  notes?: string[],
): Promise<Crs | undefined> {
  return bytes && (await import('./wkt')).crsFromWkt(new TextDecoder().decode(bytes), notes);
}

/** The coordinate system that a .prj beside the file states. */
export async function crsBeside(source: Source, notes?: string[]): Promise<Crs | undefined> {
  return /\.prj$/i.test(source.path) ? undefined : crsOfPrj(await companion(source, 'prj'), notes);
}
