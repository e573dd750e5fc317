import { InputError } from '../src-common/data/errors';

type Causes = Record<string, string | undefined>;

const EITHER: Causes = {
  EBUSY: 'another program has it open; close it there',
  EISDIR: 'it is a folder',
  ENOTDIR: 'its folder does not exist',
  ENAMETOOLONG: 'its name is too long',
  EIO: 'the disk failed or was removed; check it and try again',
};

const UNREADABLE = 'permission is denied, or another program has it open';
const UNWRITABLE =
  'permission is denied, for it or its folder is read-only or another program has it open; close it there, or choose another folder';
const MAKE_ROOM = 'free some space, or choose another disk';

const CAUSES: Record<'read' | 'write', Causes> = {
  read: { ...EITHER, ENOENT: 'there is no such file', EACCES: UNREADABLE, EPERM: UNREADABLE },
  write: {
    ...EITHER,
    ENOENT: EITHER.ENOTDIR,
    EACCES: UNWRITABLE,
    EPERM: UNWRITABLE,
    EROFS: 'the disk is read-only; choose another disk',
    ENOSPC: `the disk is full; ${MAKE_ROOM}`,
    EDQUOT: `the disk quota is used up; ${MAKE_ROOM}`,
    EFBIG: 'the disk allows no file so large; choose another disk',
  },
};

/** The system's error as a sentence for the user, where it is one that the user can mend. */
export function fileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  const cause = CAUSES[action][(error as NodeJS.ErrnoException).code ?? ''];
  return cause ? new InputError(`Cannot ${action} ${path}: ${cause}.`) : error;
}
