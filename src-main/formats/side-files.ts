/** Whose the files beside an export are: a .prj may serve a CSV file and a shapefile of one name. */
import { readFile, readdir, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { sameCrs } from '../../src-common/data/crs';
import { FileExistsError, InputError } from '../../src-common/data/errors';
import type { Change } from '../atomic';
import { sameFile } from '../paths';
import { crsOfPrj } from './crs/prj';

export interface Permission {
  /** Files that the command reads. None is replaced. */
  inputs?: string[];
  /** Where the user can be asked: the side files that they have agreed to lose. */
  agreed?: string[];
  /** They have yet to agree to lose the main file, if it exists. */
  askFirst?: boolean;
}

/** Endings of the files that read a shared side file of their name. */
const READERS: Record<string, RegExp | undefined> = {
  prj: /^(shp|csv|tsv|txt|dat|xyz|asc|grd|gxf|zmap|bil|flt|msh|den|mod|sus|con)(\.gz)?$/,
  msh: /^(den|mod|sus|con)(\.gz)?$/,
};

/** Side files that may be of use by themselves, and so are never taken to be left over. */
const STANDALONE = ['msh', 'dbf', 'prj'];

const stemOf = (path: string): string => basename(path).replace(/\.[^.]*$/, '');
const endingOf = (path: string): string =>
  basename(path)
    .slice(stemOf(path).length + 1)
    .toLowerCase();
const isFile = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => undefined))?.isFile() ?? false;

/** The names of the files outside `own` that read the side file. */
async function otherReaders(side: string, own: string[]): Promise<string[]> {
  const [endings, start] = [READERS[endingOf(side)], `${stemOf(side).toLowerCase()}.`];
  if (!endings) return [];
  const ownNames = own.map((path) => basename(path).toLowerCase());
  return (await readdir(dirname(side))).filter((name) => {
    const lower = name.toLowerCase();
    return (
      lower.startsWith(start) &&
      endings.test(lower.slice(start.length)) &&
      !ownNames.includes(lower)
    );
  });
}

/** Whether the file says what the new one would, in any spelling. */
async function saysTheSame(path: string, bytes: Uint8Array): Promise<boolean> {
  const old = await readFile(path);
  if (old.equals(bytes)) return true;
  if (endingOf(path) === 'msh') return (await import('./meshes/ubc')).sameMeshFile(old, bytes);
  if (endingOf(path) !== 'prj') return false;
  const [a, b] = await Promise.all(
    [old, bytes].map((each) => crsOfPrj(each).catch(() => undefined)),
  );
  return a !== undefined && b !== undefined && sameCrs(a, b);
}

/** Why an existing side file is not the main file's to replace; undefined if it is. */
async function otherClaim(
  side: string,
  main: string,
  readers: string[],
  inputs: string[],
): Promise<string | undefined> {
  if (inputs.some((input) => sameFile(input, side))) return 'is an input';
  if (readers.length > 0) return `belongs to ${readers.join(' and ')}`;
  return STANDALONE.includes(endingOf(side)) && !(await isFile(main))
    ? 'is there already'
    : undefined;
}

/**
 * The changes to side files that are to be made along with `main`. One that would spoil another
 * file's is refused, or put to the user if they can be asked.
 */
export async function settleSideFiles(
  main: string,
  wanted: [path: string, bytes: Uint8Array | undefined][],
  { inputs = [], agreed, askFirst }: Permission,
  notes: string[],
): Promise<Change[]> {
  const own = [main, ...wanted.map(([path]) => path)];
  const changes: Change[] = [];
  const unasked = askFirst && (await isFile(main)) ? [main] : [];
  for (const [side, bytes] of wanted) {
    const readers = await otherReaders(side, own);
    if (!(await isFile(side))) {
      if (!bytes) continue;
      changes.push([side, bytes]);
      if (readers.length > 0) {
        notes.push(
          `${basename(side)} is written too, and will also be taken to describe ${readers.join(' and ')}.`,
        );
      }
      continue;
    }
    const claim = await otherClaim(side, main, readers, inputs);
    if (claim && !bytes) {
      notes.push(`${basename(side)} ${claim}, and does not describe ${basename(main)}.`);
      continue;
    }
    if (bytes && (claim || askFirst) && (await saysTheSame(side, bytes))) continue;
    if (claim && !agreed) {
      throw new InputError(
        `Writing ${basename(main)} would replace ${basename(side)}, which ${claim}; choose another name.`,
      );
    }
    if ((claim || askFirst) && !agreed?.includes(side)) unasked.push(side);
    changes.push([side, bytes]);
  }
  if (unasked.length > 0) throw new FileExistsError(...unasked);
  return changes;
}
