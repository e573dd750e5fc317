import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { openProjectFile } from '../../src-main/project/file';
import { Project } from '../../src-main/project/project';
import { MIGRATIONS } from '../../src-main/project/schema';
import { isogal, tempFolder } from '../support/cli.js';
import { OBEDIENT_NODE, smallDisk } from '../support/disks.js';
import { startHost } from '../support/host.js';
import { buildTrialProgram, folderWithGravity, jobWhen, shiftRequest } from '../support/trial.js';
import { toFormat1 } from '../workflow/support.js';

const home = folderWithGravity();
const FULL = 'the disk is full';

/** A project with an import and a finished run, as a kill during a second run leaves it. */
const crashed = join(home, 'crashed.isogal');

let bin;
beforeAll(async () => {
  bin = await buildTrialProgram();
  const path = join(home, 'first.isogal');
  await isogal(['shift', '--gravity', 'gravity.csv', '--by', '1', '--project', path], {
    bin,
    cwd: home,
  });
  const project = new Project(path, 'open');
  project.startRun(shiftRequest(2e-5));
  copyFileSync(path, crashed);
  project.close();
  const rows = Array.from({ length: 40_000 }, (_, i) => `${i % 200},${Math.floor(i / 200)},${i}`);
  writeFileSync(join(home, 'large.csv'), `easting,northing,gravity_mgal\n${rows.join('\n')}`);
});

async function hostOn(project, options) {
  const host = await startHost({ bin, home, project, ...options });
  onTestFinished(() => host.close());
  const finish = async (name, body) => jobWhen(host, await host.call(name, body));
  const look = async () => {
    const { layers, runs } = (await host.call('state')).project;
    return { layers: layers.map(({ name }) => name), runs: runs.map(({ status }) => status) };
  };
  return { ...host, finish, look };
}

function copyInto(folder, from = crashed) {
  const path = join(folder, 'Étude 重力.isogal');
  copyFileSync(from, path);
  return path;
}

const AFTER_CRASH = { layers: ['Shifted', 'Residual', 'gravity'], runs: ['done', 'interrupted'] };
const RENAME = { type: 'change-layer', layer: 1, change: { name: 'Bouguer' } };

async function expectToExport(host) {
  const path = join(tempFolder(), 'shifted.csv');
  await host.call('export', { dataset: 2, path });
  expect(readFileSync(path, 'utf8')).toMatch(/\n22,-4,16\b/);
}

it('opens on a full disk, refuses changes there, and carries on when there is room', async (test) => {
  const disk = smallDisk(test, 2);
  const path = copyInto(disk.folder);
  disk.fill();
  const host = await hostOn(path);
  expect(await host.look()).toEqual(AFTER_CRASH);
  await expectToExport(host);
  await expect(host.call('project/edit', RENAME)).rejects.toThrow(FULL);
  await expect(host.call('project/new', { path: join(disk.folder, 'new') })).rejects.toThrow(FULL);
  expect((await host.finish('tool/start', shiftRequest(0))).error.message).toMatch(FULL);

  // There is room for records, but not for these data.
  const large = { path: 'large.csv', options: {} };
  disk.fill(100_000);
  expect((await host.finish('import/start', large)).error.message).toMatch(FULL);
  expect(await host.look()).toEqual(AFTER_CRASH);
  disk.free();
  expect((await host.finish('import/start', large)).status).toBe('done');
  const run = { ...shiftRequest(0), inputs: { gravity: { dataset: 4 } } };
  disk.fill(100_000);
  expect((await host.finish('tool/start', run)).error.message).toMatch(FULL);
  disk.free();
  expect((await host.finish('tool/start', run)).status).toBe('done');

  disk.fill();
  await host.call('project/close');
  disk.free();
  expect(readdirSync(disk.folder)).toEqual(['Étude 重力.isogal']);
  await host.call('project/open', { path });
  expect(await host.look()).toEqual({
    layers: ['Shifted 2', 'Residual 2', 'large', ...AFTER_CRASH.layers],
    runs: [...AFTER_CRASH.runs, 'failed', 'done'],
  });
});

it('migrates nothing when there is no room for the backup', (test) => {
  const disk = smallDisk(test, 1);
  const path = copyInto(disk.folder);
  disk.fill(40_000);
  const later = [...MIGRATIONS, 'DELETE FROM layers'];
  expect(() => openProjectFile(path, 'open', later)).toThrow(FULL);
  expect(readFileSync(path).equals(readFileSync(crashed))).toBe(true);
  expect(readdirSync(disk.folder).sort()).toEqual(['.filler', 'Étude 重力.isogal']);
});

it.each([1, 2])(
  'shows and exports format %i in a read-only folder, and changes nothing',
  async (format) => {
    const folder = tempFolder();
    const path = copyInto(folder);
    if (format === 1) toFormat1(path);
    const bytes = readFileSync(path);
    chmodSync(folder, 0o555);
    onTestFinished(() => chmodSync(folder, 0o755));
    const host = await hostOn(path, { node: OBEDIENT_NODE });
    expect(await host.look()).toEqual(AFTER_CRASH);
    await host.call('project/view', { open: '3d' });
    await expectToExport(host);
    await expect(host.call('project/edit', RENAME)).rejects.toThrow('read-only folder');
    await expect(host.call('project/new', { path: join(folder, 'a') })).rejects.toThrow(
      'read-only',
    );
    expect((await host.finish('tool/start', shiftRequest(0))).error.message).toMatch('read-only');
    await host.close();
    expect(readFileSync(path).equals(bytes)).toBe(true);
  },
);

it('mends a half-written change, or says how to where the folder is read-only', async () => {
  const db = openProjectFile(copyInto(tempFolder()), 'open');
  // With so small a cache the change reaches the file before it is committed.
  db.pragma('cache_size = 1');
  db.exec('BEGIN; DELETE FROM layers; INSERT INTO dataset_parts VALUES (1, 1, zeroblob(1e6))');
  const folder = tempFolder();
  const path = copyInto(folder, db.name);
  copyFileSync(`${db.name}-journal`, `${path}-journal`);
  db.close();
  const list = () => isogal(['list', path, '--json'], { bin, node: OBEDIENT_NODE });
  chmodSync(folder, 0o555);
  const { stderr } = await list();
  chmodSync(folder, 0o755);
  expect(stderr).toMatch('copy it and its -journal file');
  const { datasets } = (await list()).json;
  expect(datasets.map(({ layer }) => layer)).toEqual(['gravity', 'Shifted', 'Residual']);
  expect(readdirSync(folder)).toHaveLength(1);
});

it('works in folders and files with spaces, signs and other scripts in their names', async () => {
  const folder = join(tempFolder(), "Съёмка 重力 #1 100% d'été?", 'جاذبية 🌍');
  mkdirSync(folder, { recursive: true });
  const [input, path, out] = ['βαρύτητα 1.csv', 'e\u0301 &.isogal', '結果 %41.csv'].map((name) =>
    join(folder, name),
  );
  copyFileSync(join(home, 'gravity.csv'), input);
  const args = ['shift', '--gravity', input, '--by', '1', '--project', path, '--out', out];
  expect((await isogal(args, { bin })).code).toBe(0);
  expect(readFileSync(out, 'utf8')).toMatch(/\n22,-4,16\b/);
  const host = await hostOn(path, { home: folder });
  expect(await host.look()).toEqual({
    layers: ['Shifted', 'Residual', 'βαρύτητα 1'],
    runs: ['done'],
  });
  expect((await host.call('state')).recent).toMatchObject([{ path, name: 'e\u0301 &' }]);
});
