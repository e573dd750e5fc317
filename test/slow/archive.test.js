/**
 * Has electron-builder pack the program around a dummy in place of Electron, so that nothing is
 * downloaded, and runs what it packed under Node.
 */
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, expect, it, vi } from 'vitest';
import { ROOT } from '../../src-main/installation';
import { tempFolder } from '../support/cli.js';
import { expectToWork } from '../support/installed.js';

vi.setConfig({ testTimeout: 600_000, hookTimeout: 900_000 });

const require = createRequire(import.meta.url);

/** The mark by which fuses are found in the binary, the version of their list, and its length. */
const FUSES = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08' + '10110001';

const output = tempFolder();
const built = (path) => join(output, 'linux-unpacked', path);

beforeAll(async () => {
  const { Arch, Platform, build } = require('app-builder-lib');
  const electronDist = tempFolder();
  mkdirSync(join(electronDist, 'resources'));
  writeFileSync(join(electronDist, 'electron'), FUSES, 'latin1');
  await build({
    projectDir: ROOT,
    targets: Platform.LINUX.createTarget('dir', Arch.x64),
    config: { electronDist, directories: { output } },
    publish: 'never',
  });
});

it('sets the fuses', async () => {
  const { FuseV1Options, getCurrentFuseWire } = require('@electron/fuses');
  const wire = await getCurrentFuseWire(built('isogal-desktop'));
  const on = Object.keys(wire).filter((fuse) => wire[fuse] === '1'.charCodeAt(0));
  expect(on.map((fuse) => FuseV1Options[fuse])).toEqual([
    'EnableEmbeddedAsarIntegrityValidation',
    'OnlyLoadAppFromAsar',
  ]);
});

it('leaves licences, native code and the working processes outside the archive', () => {
  const unpacked = [
    'dist/compute-process.js',
    'dist/file-process.js',
    'node_modules/better-sqlite3/prebuilds/linux-x64.node',
    'node_modules/@resvg/resvg-wasm/index_bg.wasm',
  ].map((path) => `app.asar.unpacked/${path}`);
  const wanted = ['LICENSE', 'THIRD-PARTY-NOTICES.md', 'third-party-licences.txt', ...unpacked];
  expect(wanted.filter((path) => !existsSync(built(`resources/${path}`)))).toEqual([]);
});

it('packs all that the program needs', async () => {
  const app = tempFolder();
  require('@electron/asar').extractAll(built('resources/app.asar'), app);
  for (const path of ['dist/electron-main.js', 'dist/preload.cjs', 'assets/icon.png']) {
    expect(existsSync(join(app, path)), path).toBe(true);
  }
  // Electron has no use for the command line or for Node 20's SQLite, but this test has.
  cpSync(join(ROOT, 'bin'), join(app, 'bin'), { recursive: true });
  const sqlite = 'node_modules/better-sqlite3-node20';
  symlinkSync(join(ROOT, sqlite), join(app, sqlite));
  await expectToWork({ bin: join(app, 'bin/isogal.js') });
});

it('fails the smoke test, rather than skip it, when a workflow names a program that is absent', () => {
  const { status, stdout } = spawnSync('npx', ['--no', 'vitest', 'run', 'test/hosts/smoke'], {
    cwd: ROOT,
    env: { ...process.env, NO_COLOR: '1', ISOGAL_APP: built('absent') },
    encoding: 'utf8',
  });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/Tests +1 failed/)]);
});
