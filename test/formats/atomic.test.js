import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { writeDataset } from '../../src-main/formats';
import { saved, scratch } from './files';
import { gridOf } from './gis-support';

/** The file system's calls in order, and those that are to fail: of one name, from the `nth` on. */
const disk = vi.hoisted(() => ({
  calls: [],
  fault: undefined,
  note(name) {
    const { call, nth, code } = this.fault ?? {};
    this.calls.push(name);
    if (name === call && this.calls.filter((each) => each === name).length >= nth) {
      throw Object.assign(new Error(code), { code });
    }
  },
}));

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const noted =
    (name, call) =>
    (...args) => (disk.note(name), call(...args));
  return {
    ...fs,
    renameSync: noted('rename', fs.renameSync),
    accessSync: noted('access', fs.accessSync),
  };
});

vi.mock('node:fs/promises', async (original) => {
  const fs = await original();
  async function open(path, flags, mode) {
    const file = await fs.open(path, flags, mode);
    const sync = file.sync.bind(file);
    file.sync = async () => (disk.note(flags === 'r' ? 'flush folder' : 'flush file'), sync());
    return file;
  }
  return { ...fs, open };
});

beforeEach(() => void Object.assign(disk, { calls: [], fault: undefined }));

const LATTICE = { nx: 60, ny: 60, x0: 0, y0: 0, dx: 1, dy: 1 };
const ramp = (slope) => gridOf(GEOGRAPHIC, LATTICE, 'depth', (x, y) => slope * (x + y));
const contentsOf = (folder) =>
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'hex')]);

test('every file is on the disk before any is replaced, and the folder after', async () => {
  await writeDataset(ramp(1), join(scratch(), 'a.asc'));
  expect(disk.calls.filter((call) => call !== 'access').join()).toBe(
    `${'flush file,'.repeat(3)}${'rename,'.repeat(3)}flush folder`,
  );
});

describe.each([
  ['a.tif', 1],
  ['a.gpkg', 1],
  ['a.asc', 3],
  ['a.shp', 6],
])('%s stays as it was', (name, files) => {
  test.each([
    ['flush file', 'ENOSPC', /^Cannot write .*: the disk is full; free some space/],
    ['rename', 'EBUSY', /^Cannot write .*: another program has it open; close it there\.$/],
  ])('whichever %s fails', async (call, code, message) => {
    const folder = scratch();
    await writeDataset(ramp(1), join(folder, name));
    writeFileSync(join(folder, 'a.qix'), 'an index');
    const before = contentsOf(folder);
    for (let nth = 1; nth <= files; nth++) {
      Object.assign(disk, { calls: [], fault: { call, nth, code } });
      await expect(writeDataset(ramp(2), join(folder, name))).rejects.toThrow(message);
      expect(contentsOf(folder)).toEqual(before);
    }
  });
});

test('a first export that fails leaves nothing, and a read-only folder is named as the cause', async () => {
  const folder = scratch();
  disk.fault = { call: 'rename', nth: 4, code: 'EPERM' };
  await expect(writeDataset(ramp(1), join(folder, 'a.shp'))).rejects.toThrow('permission');
  Object.assign(disk, { calls: [], fault: { call: 'access', nth: 1, code: 'EACCES' } });
  await expect(writeDataset(ramp(1), join(folder, 'a.shp'))).rejects.toThrow(
    /folder is read-only.*choose another folder/,
  );
  expect(readdirSync(folder)).toEqual([]);
});

describe.skipIf(process.platform === 'win32')('on Unix', () => {
  test('a write that the system cuts short leaves the old file', async () => {
    const [from, to] = [join(scratch(), 'a.tif'), saved('old', 'a.csv')];
    await writeDataset(ramp(1), from);
    const command = [process.execPath, 'bin/isogal.js', 'convert', from, to];
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 8; exec "$@"', 'sh', ...command]);
    expect([status, String(stderr)]).toEqual([
      1,
      expect.stringMatching(/^isogal: Cannot write .* no file so large; .*\.\n$/),
    ]);
    expect(contentsOf(join(to, '..'))).toEqual([['a.csv', '6f6c64']]);
  });

  test('a pipe is not replaced by a file', async () => {
    const path = join(scratch(), 'a.csv');
    execFileSync('mkfifo', [path]);
    await expect(writeDataset(ramp(1), path)).rejects.toThrow('not an ordinary file');
    expect(statSync(path).isFIFO()).toBe(true);
  });
});
