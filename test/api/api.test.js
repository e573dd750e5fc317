import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { isogal } from '../support/cli.js';
import { startHost } from '../support/host.js';
import {
  buildTrialProgram,
  folderWithGravity,
  jobWhen,
  projectWithGravity,
  shiftRequest,
} from '../support/trial.js';

let bin, host;
beforeAll(async () => {
  bin = await buildTrialProgram();
  host = await startHost({ bin, home: folderWithGravity() });
});
afterAll(() => host.close());

const post = (path, query, body, to = host) =>
  to.answer(`/api/${path}?${new URLSearchParams(query)}`, { method: 'POST', body });

it('describes its tools, examples and formats', async () => {
  const { tools, examples, exportFormats } = await host.call('catalogue');
  expect(tools.map(({ name }) => name)).toEqual(['shift', 'spin', 'fail']);
  expect(examples[0].name).toBe('two-shifts');
  expect(exportFormats.flatMap(({ extensions }) => extensions)).toContain('csv');
});

it('streams the state first, and the new layers before the job that made them ends', async () => {
  await projectWithGravity(host);
  const input = Readable.fromWeb((await host.request('/api/events')).body);
  await host.call('tool/start', shiftRequest(1e-5));
  const events = [];
  for await (const line of createInterface({ input })) {
    events.push(JSON.parse(line));
    if (events.at(-1).job?.status === 'done') break;
  }
  input.destroy();
  expect(events[0].state.project.layers).toHaveLength(1);
  expect(events.at(-2).state.project.layers).toHaveLength(3);
  expect(events.some(({ state }) => state?.project.runs[0]?.status === 'running')).toBe(true);
});

it('previews and imports an upload, and removes uploads on exit', async () => {
  const own = await startHost({ bin, home: folderWithGravity() });
  const bytes = readFileSync(join(own.home, 'gravity.csv'));
  const { path } = await post('upload', { name: 'Relevé 1.csv', batch: 'a' }, bytes, own);
  const second = await post('upload', { name: '../../b.prj', batch: 'a' }, 'text', own);
  expect([basename(path), dirname(second.path)]).toEqual(['Relevé 1.csv', dirname(path)]);
  expect((await own.call('import/preview', { path, options: {} })).summary.kind).toBe('grid');
  await own.call('project/new');
  await jobWhen(own, await own.call('import/start', { path, options: {}, name: 'Bouguer' }));
  const { name, values } = await own.answer('/api/datasets/1');
  expect([name, values.length]).toEqual(['Bouguer', 6]);
  await own.close();
  expect(existsSync(dirname(dirname(path)))).toBe(false);
  const again = await startHost({ bin, home: own.home });
  expect((await again.call('state')).recent).toMatchObject([{ name: 'Untitled' }]);
  await again.close();
});

it('fails the import of a missing file, naming it', async () => {
  await host.call('project/new');
  const job = await host.call('import/start', { path: 'absent.csv', options: {} });
  expect((await jobWhen(host, job)).error.message).toMatch(/absent\.csv/);
});

it('asks before replacing a file, and never replaces a project', async () => {
  const project = await projectWithGravity(host);
  const path = join(host.home, 'out.csv');
  await post('save', { path }, 'old');
  await expect(post('save', { path }, 'new')).rejects.toMatchObject({ exists: true });
  await expect(host.call('export', { dataset: 1, path })).rejects.toMatchObject({ exists: true });
  expect(readFileSync(path, 'utf8')).toBe('old');
  await host.call('export', { dataset: 1, path, overwrite: true });
  expect(readFileSync(path, 'utf8')).toMatch(/gravity_mgal\r?\n20,-5,10\b/);
  await expect(post('save', { path: project, overwrite: 1 }, 'x')).rejects.toThrow('a project');
  await expect(host.call('project/new', { path: project })).rejects.toThrow('already exists');
});

it('keeps its project open and locked when asked for it again, or for a file that is none', async () => {
  const { project } = await host.call('project/new', { path: join(host.home, 'Kept') });
  await expect(host.call('project/open', { path: 'gravity.csv' })).rejects.toThrow('not an Isogal');
  expect((await host.call('project/open', { path: 'Kept.isogal' })).project).toEqual(project);
  expect((await isogal(['list', project.path], { bin })).stderr).toMatch('is open in another');
});

it('edits, undoes and keeps the view, and refuses a malformed edit', async () => {
  await projectWithGravity(host);
  const change = (change) => host.call('project/edit', { type: 'change-layer', layer: 1, change });
  await change({ visible: false });
  expect((await host.call('state')).project.undo).toBe('Hide gravity');
  await expect(change({ opacity: 2 })).rejects.toThrow('change.opacity');
  await expect(change({ name: ' ' })).rejects.toThrow('a layer needs a name');
  await host.call('project/view', { open: '3d' });
  const { project } = await host.call('project/undo');
  expect(project).toMatchObject({ layers: [{ visible: true }], view: { open: '3d' } });
  expect((await host.call('project/redo')).project.layers[0].visible).toBe(false);
  await host.call('project/close');
  await expect(host.call('project/undo')).rejects.toThrow('No project is open');
});

it('lists a folder, subfolders first', async () => {
  const path = folderWithGravity();
  mkdirSync(join(path, 'z'));
  for (const name of ['line 10', 'line 9', '.hidden']) writeFileSync(join(path, name), '');
  const { entries, parent } = await host.call('folder', { path });
  expect(entries.map(({ name }) => name)).toEqual(['z', 'gravity.csv', 'line 9', 'line 10']);
  expect(parent).toBe(dirname(path));
  await expect(host.call('folder', { path: join(path, 'y') })).rejects.toThrow('not an existing');
});
