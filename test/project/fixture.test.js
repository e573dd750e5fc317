/** Every later version must open this project whole. Mend the program, never the fixture. */
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { summarise } from '../../src-common/data/dataset';
import { unpack } from '../../src-common/data/packing';
import { Project } from '../../src-main/project/project';
import { isogal, tempFolder } from '../support/cli.js';
import { startHost } from '../support/host.js';
import { jobWhen } from '../support/trial.js';
import { DATASETS, LAYOUT, LOOKS, SNAPSHOTS, VIEW } from './format-1.js';

const FIXTURE = fileURLToPath(new URL('../fixtures/format-1.isogal', import.meta.url));

/** Opening may migrate a project, so only copies are opened. */
function copy() {
  const path = join(tempFolder(), 'format-1.isogal');
  copyFileSync(FIXTURE, path);
  return path;
}

let project, state;
beforeAll(() => {
  project = new Project(copy(), 'open');
  state = project.state();
});
afterAll(() => project.close());

const load = (id) => unpack(project.bytes(id));
const worstGap = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

it('is of format 1', () => {
  // SQLite's header has the user version at byte 60.
  expect(readFileSync(FIXTURE).readUInt32BE(60)).toBe(1);
});

it.each(DATASETS.map((dataset, i) => [dataset.name, dataset, i + 1]))(
  'gives back %s with its summary and its look',
  (name, dataset, id) => {
    expect(load(id)).toEqual(dataset);
    expect(state.datasets[id]).toEqual(summarise(dataset));
    const layer = { id, dataset: id, name, visible: true, opacity: 1, style: {}, ...LOOKS[id] };
    expect(state.layers.find((each) => each.id === id)).toEqual(layer);
  },
);

it('gives back the order of its layers, its view, its layout and the snapshots in it', () => {
  const imported = state.layers.filter(({ source }) => !source).map(({ id }) => id);
  expect(imported).toEqual([11, 9, 7, 6, 5, 4, 2, 10, 8, 3, 1]);
  expect(state.view).toEqual(VIEW);
  expect(state.layouts).toEqual([{ id: 1, name: 'Sheet 1', layout: LAYOUT }]);
  expect(SNAPSHOTS.map((_, i) => unpack(project.snapshot(i + 1)))).toEqual(SNAPSHOTS);
});

it('gives back its runs, with their results and reports', () => {
  const [forward, inversion, failed] = state.runs;
  expect(state.runs.map(({ status }) => status)).toEqual([
    'done',
    'done',
    'failed',
    'cancelled',
    'interrupted',
  ]);
  expect(failed.error).toMatch('is an image');
  expect(inversion).toMatchObject({
    tool: 'invert-interface',
    version: '0.1.0',
    parameters: { referenceDepth: 0, contrast: 400, height: 50, padding: 0, method: 'bott' },
    inputs: {
      gravity: { dataset: Object.values(forward.outputs)[0] },
      control: { dataset: 2, column: 'depth' },
    },
  });
  const { depth, residual } = inversion.outputs;
  expect(state.layers.find(({ dataset }) => dataset === depth).source).toEqual({
    run: 2,
    output: 'depth',
  });
  expect(worstGap(load(depth).values, DATASETS[0].values)).toBeLessThan(5);
  const misfits = load(residual).values;
  const rms = Math.hypot(...misfits) / Math.sqrt(misfits.length);
  const { figures, charts } = inversion.report;
  expect(figures.find(({ key }) => key === 'rms').value / rms).toBeCloseTo(1, 6);
  expect(charts[0].series[0].y.at(-1) / rms).toBeCloseTo(1, 6);
});

it('runs its interrupted run again', async () => {
  const host = await startHost({ project: copy() });
  const { tool, parameters, inputs } = state.runs.at(-1);
  const { error, layers } = await jobWhen(
    host,
    await host.call('tool/start', { tool, parameters, inputs }),
  );
  expect(error).toBeUndefined();
  const { dataset } = (await host.call('state')).project.layers.find(({ id }) => id === layers[0]);
  const { values } = await host.answer(`/api/datasets/${dataset}`);
  expect(worstGap(values, DATASETS[0].values)).toBeLessThan(5);
  await host.close();
});

it.each([
  [
    'layout',
    ['map', '--dpi', '50', '--project'],
    ['Basement map', 'Depth in 3D', 'Chalk', 'Roughness'],
  ],
  ['report', ['report'], ['Basement', '400']],
])('still draws its %s', async (_, command, words) => {
  const pdf = join(tempFolder(), 'out.pdf');
  const { code, stderr } = await isogal([...command, copy(), '--out', pdf]);
  expect(code, stderr).toBe(0);
  const text = execFileSync('pdftotext', [pdf, '-'], { encoding: 'utf8' });
  expect(words.filter((each) => !text.includes(each))).toEqual([]);
});
