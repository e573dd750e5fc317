/** What differs on Windows. Elsewhere these are run under Wine, by `test/slow/wine.test.js`. */
import {
  closeSync,
  copyFileSync,
  mkdirSync,
  openSync,
  readFileSync,
  readdirSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeFileAtomic, writeFilesAtomic } from '../../src-main/atomic';
import { Project } from '../../src-main/project/project';
import { isogal } from '../support/cli.js';
import { folderWithGravity } from '../support/trial.js';

/** libuv's UV_FS_O_EXLOCK: no other program may open the file, as when a spreadsheet has it. */
const EXCLUSIVE = 0x1000_0000;

describe.runIf(process.platform === 'win32')('on Windows', () => {
  it('takes backslashes, spaces, any letters and wildcards in either case', async () => {
    const cwd = folderWithGravity();
    mkdirSync(join(cwd, 'Étude 重力'));
    const converted = await isogal(['convert', 'GRAV*.CSV', 'Étude 重力\\Bouguer é.nc'], { cwd });
    expect(converted.code, converted.stderr).toBe(0);
    const { json } = await isogal(['info', join(cwd, 'étude*', '*.nc'), '--json'], { cwd });
    expect(json.max).toBeCloseTo(15);
  });

  it('names a file that another program holds, and changes nothing', async () => {
    const cwd = folderWithGravity();
    const [free, held] = ['free.csv', 'held.csv'].map((name) => join(cwd, name));
    for (const path of [free, held]) writeFileSync(path, 'older');
    const lock = openSync(held, EXCLUSIVE);
    const reason = /held\.csv.*another program has it open/;
    expect((await isogal(['info', held])).stderr).toMatch(reason);
    expect((await isogal(['convert', 'gravity.csv', held], { cwd })).stderr).toMatch(reason);
    await expect(
      writeFilesAtomic([
        [free, 'newer'],
        [held, 'newer'],
      ]),
    ).rejects.toThrow(reason);
    closeSync(lock);
    expect([free, held].map((path) => readFileSync(path, 'utf8'))).toEqual(['older', 'older']);
    expect(readdirSync(cwd)).toEqual(['free.csv', 'gravity.csv', 'held.csv']);
  });

  it('replaces a file that is held for a moment, as a virus scanner holds it', async () => {
    const path = join(folderWithGravity(), 'gravity.csv');
    const lock = openSync(path, 'r');
    const written = writeFileAtomic(path, 'newer');
    setTimeout(() => closeSync(lock), 200);
    await written;
    expect(readFileSync(path, 'utf8')).toBe('newer');
  });

  it('reports on a project that is open elsewhere, and refuses to write to it', async () => {
    const cwd = folderWithGravity();
    const path = join(cwd, 'Étude 重力.isogal');
    copyFileSync(new URL('../fixtures/format-1.isogal', import.meta.url), path);
    const project = new Project(path, 'open');
    const reported = await isogal(['report', path, '--out', 'report.pdf'], { cwd });
    const refused = await isogal(['example', 'basin', '--project', path.toUpperCase()]);
    project.close();
    expect(reported.code, reported.stderr).toBe(0);
    expect(refused.stderr).toMatch(/open in another/);
  });
});
