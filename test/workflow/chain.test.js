/** A chain of ten steps, however it comes by new data, ends as one made from them afresh. */
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { isogal, tempFolder } from '../support/cli.js';
import { startHost } from '../support/host.js';
import { contentsOf, newWorkbench, range, succeed, writeStations } from './support.js';

const folder = tempFolder();
const STOPPER = new URL('stop-at-step.js', import.meta.url).href;

async function makeChain(host, file, density) {
  const { path, add, run, edit } = await newWorkbench(host);
  const stations = await add(file);
  const [anomalies] = await run('reduce', { stations }, { density });
  const [projected] = await run('reproject', { data: anomalies });
  const [grid] = await run('grid-stations', { stations: projected });
  const [residual, regional] = await run('remove-trend', { data: grid });
  const [smooth] = await run('filter', { grid: residual }, { shortest: 8000 });
  const [raised] = await run('continue', { grid: smooth }, { by: 500 });
  const basin = { referenceDepth: 3000, contrast: 400, method: 'bott', height: 1500 };
  const [depth] = await run('invert-interface', { gravity: raised }, basin);
  const [field] = await run('forward-interface', { depth }, { contrast: 400, height: 1500 });
  const [misfit] = await run('grid-math', { a: raised, b: field });
  await run('sample-stations', { stations: projected, grid: misfit });
  await edit({ type: 'remove-layer', layer: smooth.id });
  await edit({
    type: 'change-layer',
    layer: depth.id,
    change: { name: 'Basement', style: { palette: 'grey' } },
  });
  await edit({ type: 'change-layers', layers: [regional.id], change: { group: 'Trends' } });
  const panels = [
    { type: 'map', layers: [depth.id] },
    { type: 'chart', run: depth.source.run, chart: 0 },
  ];
  await edit({ type: 'add-layout', name: 'Sheet', layout: { panels } });
  await host.call('project/close');
  return path;
}

/** Names aside, since a rename reaches only the results made after it. */
const valuesOf = ({ data }) =>
  Object.fromEntries(
    Object.entries(data).map(([layer, { values, lattice, columns }]) => [
      layer,
      { values, lattice, columns: columns?.map((each) => each.values) },
    ]),
  );

const looksOf = ({ layers }) =>
  layers.map(({ name, visible, style, group, renamed }) => ({
    name,
    visible,
    style,
    group,
    renamed,
  }));

let original, before, fresh, changes;

function copy() {
  const path = join(tempFolder(), 'chain.isogal');
  copyFileSync(original, path);
  return path;
}

function expectFresh(path) {
  const after = contentsOf(path);
  expect(valuesOf(after)).toEqual(valuesOf(fresh));
  expect(looksOf(after)).toEqual(looksOf(before));
  expect(after.layers.filter(({ outOfDate }) => outOfDate)).toEqual([]);
  const { id, source } = after.layers.find(({ name }) => name === 'Basement');
  expect(after.layouts[0].layout.panels).toEqual([
    { type: 'map', layers: [id] },
    { type: 'chart', run: source.run, chart: 0 },
  ]);
  return after;
}

beforeAll(async () => {
  mkdirSync(join(folder, 'later'));
  const grown = writeStations(folder, 'later/stations.csv', range(240).reverse());
  const host = await startHost();
  original = await makeChain(host, writeStations(folder, 'stations.csv', range(120)), 2670);
  fresh = contentsOf(await makeChain(host, grown, 2400));
  await host.close();
  before = contentsOf(original);
  changes = ['--replace', `stations=${grown}`, '--set', 'reduce.density=2.4g/cm3'];
});

it('is updated, with its suggestions made anew and its old results kept', async () => {
  const path = copy();
  const { json } = await succeed(['update', path, ...changes, '--json']);
  expect(json.runs.map(({ step }) => step)).toEqual(range(10).map((i) => i + 1));
  expect(json.notes.join()).toMatch('is chosen anew');
  const after = expectFresh(path);
  expect(after.data.Basement.lattice.dx).not.toBe(before.data.Basement.lattice.dx);
  expect(after.runs.slice(0, 10)).toEqual(
    before.runs.map((run) => ({ ...run, replacedBy: run.id + 10 })),
  );
  expect((await succeed(['update', path, ...changes])).stdout).toBe('Nothing is out of date.\n');
});

it('repeats only what lies below a setting', async () => {
  const { json } = await succeed([
    'update',
    copy(),
    '--set',
    'Basement.reference-depth=4km',
    '--json',
  ]);
  expect(json.runs.map(({ step }) => step)).toEqual([7, 8, 9, 10]);
  expect(json.runs[0].parameters.referenceDepth).toBe(4000);
});

describe.skipIf(process.platform === 'win32')('when it is stopped at its sixth step', () => {
  const stop = (path, signal) =>
    isogal(['update', path, ...changes], {
      node: [process.execPath, '--import', STOPPER],
      env: { STOP_AT: '6', STOP_SIGNAL: signal },
    });

  it('by a kill, says what is left and finishes it', async () => {
    const path = copy();
    expect((await stop(path, 'SIGKILL')).signal).toBe('SIGKILL');
    const { runs, data } = contentsOf(path);
    expect(runs.filter(({ outOfDate }) => outOfDate).map(({ id }) => id)).toEqual([6, 7, 8, 9, 10]);
    expect(data.Basement).toEqual(before.data.Basement);
    const exported = await succeed(['export', path, '--layer', 'Basement', '--out', `${path}.nc`]);
    expect(exported.stderr).toMatch('Out of date: "Basement"');
    expect((await succeed(['update', path, '--json'])).json.runs).toHaveLength(5);
    expectFresh(path);
  });

  it('by Ctrl-C, is as it was', async () => {
    const path = copy();
    expect((await stop(path, 'SIGINT')).code).toBe(130);
    const { layers, data, layouts } = contentsOf(path);
    expect({ layers, data, layouts }).toEqual({
      layers: before.layers,
      data: before.data,
      layouts: before.layouts,
    });
  });
});

it('is as it was after a step fails', async () => {
  const path = copy();
  const { code, stderr } = await isogal([
    'update',
    path,
    ...changes,
    '--set',
    '9.expression=a - c',
  ]);
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/Run 9 \(grid-math\) could not be repeated: /),
  ]);
  const { layers, data, runs } = contentsOf(path);
  expect({ layers, data, runs }).toEqual({
    layers: before.layers,
    data: before.data,
    runs: before.runs,
  });
});

describe('as a recipe', () => {
  const recipe = join(folder, 'recipe.json');
  beforeAll(() => succeed(['recipe', original, '--out', recipe]));

  it('is replayed on other data with an edited setting', async () => {
    const [edited, path] = ['edited.json', 'replayed.isogal'].map((name) => join(folder, name));
    const json = JSON.parse(readFileSync(recipe, 'utf8'));
    json.steps[1].settings.density = 2400;
    writeFileSync(edited, JSON.stringify(json));
    await succeed(['run', edited, '--project', path, ...changes.slice(0, 2)]);
    expectFresh(path);
  });

  it('names a missing file, and makes no project', async () => {
    const [moved, path] = ['moved.json', 'never.isogal'].map((name) => join(folder, name));
    writeFileSync(moved, readFileSync(recipe, 'utf8').replace('stations.csv', 'gone.csv'));
    const { code, stderr } = await isogal(['run', moved, '--project', path]);
    expect([code, existsSync(path)]).toEqual([1, false]);
    expect(stderr).toMatch(/gone\.csv for "stations"/);
  });
});
