import { InputError } from '../../../src-common/data/errors';
import { LIMITS, formatCount } from '../../../src-common/data/limits';

/** Deflate packs at most this many bytes into one. */
export const DEFLATE_PACKING = 1032;

/** The same for any method but Zstandard: TIFF's LZW reaches about 1360. */
export const MAX_PACKING = 1400;

export function truncated(detail: string): InputError {
  return new InputError(`The file is truncated: ${detail}; copy or export it again.`);
}

export function damaged(detail: string): InputError {
  return new InputError(`The file is damaged: ${detail}; copy or export it again.`);
}

/** Refuses a size that no grid has or that is over the limit. Call it before allocating. */
export function checkSize(columns: number, rows: number): void {
  if (![columns, rows].every((count) => Number.isInteger(count) && count > 0)) {
    throw damaged(`its header gives a grid of ${columns} by ${rows} cells`);
  }
  if (columns * rows > LIMITS.gridCells) {
    throw new InputError(
      `The header gives ${columns} by ${rows} cells, over the limit of ${formatCount(LIMITS.gridCells)}; ` +
        'crop or thin the grid first.',
    );
  }
}

/** Refuses a file that ends before byte `end`, to which `what` should reach. */
export function checkHolds(bytes: Uint8Array, end: number, what: string): void {
  if (!(end <= bytes.length)) {
    throw truncated(`it has ${bytes.length} bytes but needs ${end} for ${what}`);
  }
}

/** Runs a library's decoder, whose own errors mean nothing to the user. */
export async function decoding<T>(what: string, decode: () => T | Promise<T>): Promise<T> {
  try {
    return await decode();
  } catch (error) {
    throw error instanceof InputError ? error : damaged(`${what} cannot be decoded`);
  }
}

/** The index of the band or variable that `wanted` names, by name or by number from 1. */
export function chooseVariable(names: string[], wanted: string | undefined, usual = 0): number {
  if (wanted === undefined) return usual;
  const index = [
    names.indexOf(wanted),
    names.findIndex((name) => name.toLowerCase() === wanted.trim().toLowerCase()),
    Number(wanted) - 1,
  ].find((candidate) => candidate in names);
  if (index !== undefined) return index;
  throw new InputError(
    `The file has no variable "${wanted}"; choose one of ${names.join(', ')}, or its number from 1.`,
  );
}
