/** The package's API, through its name and its build. `test/slow/install.test.js` installs it. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { ROOT, builtPath } from '../../src-main/installation';
import { largestSize } from '../support/arrays.js';
import { tempFolder } from '../support/cli.js';
import { expectScriptToWork } from '../support/installed.js';
import { withCommand } from './support.js';

const api = await import(pathToFileURL(builtPath('index.js')).href);
const STATIONS = join(ROOT, 'docs/data/synthetic-stations.csv');

it('is four names', () => {
  expect(Object.keys(api).sort()).toEqual(['read', 'run', 'tools', 'write']);
  expect(api.tools.find(({ name }) => name === 'reduce').parameters).toContainEqual(
    expect.objectContaining({ key: 'density', type: 'number', default: 2670 }),
  );
});

it.skipIf(process.platform === 'win32')("does the manual's job as Python does", async () => {
  const cwd = tempFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/isogal'));
  const { stdout, python } = await expectScriptToWork(cwd);
  const ours = await api.read(join(cwd, 'residual.tif'));
  const options = { cwd, env: withCommand(), encoding: 'utf8', stdio: 'pipe' };
  expect(execFileSync('python3', ['-c', python], options)).toBe(stdout);
  const theirs = await api.read(join(cwd, 'residual.tif'));
  const gaps = ours.values.map((value, i) => value - theirs.values[i] || 0);
  expect(largestSize(gaps)).toBeLessThan(1e-15);
});

it('takes a path for an input, and the column that was read', async () => {
  const stations = await api.read(STATIONS, { variable: 'height' });
  const [heights, gravity] = await Promise.all(
    [stations, STATIONS].map((each) => api.run('grid-stations', { stations: each, spacing: 1000 })),
  );
  expect([heights, gravity].map(({ outputs }) => outputs.grid.quantity)).toEqual([
    'height',
    'gravity',
  ]);
});

it('stops when it is aborted', async () => {
  const controller = new AbortController();
  const options = {
    signal: controller.signal,
    onProgress: () => setTimeout(() => controller.abort()),
  };
  await expect(api.run('grid-stations', { stations: STATIONS }, options)).rejects.toMatchObject({
    name: 'AbortError',
  });
});

it.each([
  [() => api.run('grid-stations'), { name: 'InputError', parameter: 'stations' }],
  [() => api.run('continue', { by: 'far' }), { parameter: 'by' }],
  [() => api.run('continue', { grid: STATIONS, by: 100 }), { parameter: 'grid' }],
  [
    () => api.run('contour', { grid: { values: [] } }),
    { message: expect.stringMatching('is not a dataset') },
  ],
  [
    () => api.read(STATIONS, { colums: 'x' }),
    { message: expect.stringMatching('"colums" is not one of') },
  ],
  [() => api.write(undefined, 'a.tif'), { name: 'InputError' }],
])('rejects a mistake, %#', (call, error) => expect(call()).rejects.toMatchObject(error));
