/** Steps as the window makes, edits and repeats them. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { activeRows, rowCount, rowNumber } from '../../src-common/data/table';
import { ROOT } from '../../src-main/installation';
import { tempFolder } from '../support/cli.js';
import { startHost } from '../support/host.js';
import { jobWhen } from '../support/trial.js';
import { newWorkbench, range, stationLine, writeStations } from './support.js';

const folder = tempFolder();
const STATIONS = writeStations(folder, 'stations.csv', range(60));

let host;
beforeAll(async () => void (host = await startHost()));
afterAll(() => host.close());

const ids = (...layers) =>
  layers
    .flat()
    .map(({ id }) => id)
    .sort((a, b) => a - b);
const column = (table, name) => table.columns.find((each) => each.name === name).values;
const namesOff = (table) => column(table, 'station').filter((_, row) => table.excluded?.[row]);
const turn = (bench, { id }, rows, excluded = true) =>
  bench.edit({ type: 'exclude-rows', layer: id, rows, excluded });

async function shortChain(file = STATIONS) {
  const bench = await newWorkbench(host);
  const stations = await bench.add(file);
  const [anomalies] = await bench.run('reduce', { stations });
  const [grid, misfit] = await bench.run('grid-stations', { stations: anomalies });
  const trend = await bench.run('remove-trend', { data: grid });
  return { bench, stations, anomalies, grid, misfit, trend };
}

it('inverts new data at their own height, and keeps a height that was typed', async () => {
  const bench = await newWorkbench(host);
  const model = await bench.add(join(ROOT, 'docs/data/synthetic-model.gfc.gz'));
  const area = {
    region: { west: 10, east: 16, south: 10, north: 16 },
    spacing: { value: 1, unit: 'deg' },
  };
  const [gravity] = await bench.run('synthesise', { model }, { ...area, height: 50e3 });
  await bench.run('invert-interface', { gravity }, { method: 'bott' });
  await bench.run('invert-interface', { gravity }, { method: 'bott', height: 50e3 });
  await bench.run('synthesise', { model }, { ...area, height: 100e3 }, { replaces: 1 });
  await bench.update();
  const { runs } = await bench.state();
  expect(runs.slice(4).map(({ step, parameters }) => [step, parameters.height])).toEqual([
    [2, 100e3],
    [3, 50e3],
  ]);
});

it('takes a second run of a tool for a branch, which outdates nothing and hides the first', async () => {
  const { bench, anomalies, grid, trend } = await shortChain();
  await bench.run('grid-stations', { stations: { ...anomalies, column: 'height' } });
  await bench.run('remove-trend', { data: grid }, { degree: 2 });
  expect(await bench.stale()).toEqual([]);
  expect([(await bench.layer(grid)).visible, (await bench.layer(trend[0])).visible]).toEqual([
    true,
    false,
  ]);
  await bench.done('project/update', { run: 3 });
  expect((await bench.state()).runs.at(-1).inputs.data.layer).toBe(grid.id);
});

it('does not confuse two imports of one name', async () => {
  const { bench, stations } = await shortChain();
  mkdirSync(join(folder, 'other'));
  const other = await bench.add(writeStations(folder, 'other/stations.csv', range(30)));
  await bench.edit({ type: 'remove-layer', layer: stations.id });
  await turn(bench, other, [0]);
  expect(await bench.stale()).toEqual([]);
  const [again] = await bench.done('project/update', { run: 1 });
  expect(rowCount(await bench.data(again))).toBe(60);
});

it('marks all below an edit, and takes an update back and forth in one move', async () => {
  const { bench, stations, grid, misfit, trend } = await shortChain();
  await bench.run('reduce', { stations }, { density: 2000 }, { replaces: 1 });
  expect(await bench.stale()).toEqual(ids(grid, misfit, trend));
  const before = await bench.state();
  expect(ids(await bench.update())).toEqual(ids(grid, misfit, trend));
  const after = await bench.state();
  expect([after.undo, await bench.stale()]).toEqual(['Update', []]);
  const shown = ({ layers, runs }) => ({ layers, runs });
  expect(shown((await host.call('project/undo')).project)).toEqual(shown(before));
  expect(shown((await host.call('project/redo')).project)).toEqual(shown(after));
});

it('keeps what a cancelled update had, and does the rest later', async () => {
  const { bench, stations, trend } = await shortChain();
  await turn(bench, stations, [1]);
  const job = await host.call('project/update', {});
  await host.call('job/cancel', { job: job.id });
  await jobWhen(host, job);
  expect(ids((await bench.state()).layers)).toHaveLength(6);
  await bench.update();
  expect(await bench.stale()).toEqual([]);
  expect((await bench.layer(trend[0])).dataset).not.toBe(trend[0].dataset);
});

it('refuses an edit that would feed a step with its own result', async () => {
  const { bench, trend } = await shortChain();
  await expect(
    bench.run('remove-trend', { data: trend[0] }, {}, { replaces: 3 }),
  ).rejects.toMatchObject({ parameter: 'data' });
});

it('makes one run of a double click, and none of a mistake', async () => {
  const { bench, grid } = await shortChain();
  const request = { tool: 'filter', inputs: await bench.references({ grid }), parameters: {} };
  expect((await bench.job('tool/start', request)).error.message).toMatch('Give the shortest');
  const twice = [0, 1].map(() =>
    host.call('tool/start', { ...request, parameters: { shortest: 9000 } }),
  );
  for (const job of await Promise.all(twice)) await jobWhen(host, job);
  expect((await bench.state()).runs.slice(3)).toMatchObject([{ tool: 'filter', status: 'done' }]);
});

it('names later results after a renamed layer', async () => {
  const { bench, grid } = await shortChain();
  await bench.edit({ type: 'change-layer', layer: grid.id, change: { name: 'Bouguer' } });
  expect((await bench.run('remove-trend', { data: grid }))[0].name).toBe('Bouguer residual');
  expect(await bench.stale()).toEqual([]);
});

it('parts a fitted model from its fit once it is edited, and never replaces the edit', async () => {
  const bench = await newWorkbench(host);
  const lines = range(21).map((i) => `${i * 200},${(3 / (1 + ((i - 10) / 4) ** 2)).toFixed(3)}`);
  writeFileSync(join(folder, 'line.csv'), `distance_m,gravity_mgal\n${lines.join('\n')}`);
  const gravity = await bench.add(join(folder, 'line.csv'));
  const [start] = (await bench.edit({ type: 'add-polygons', profile: gravity.id })).project.layers;
  const draw = ({ id }, bottom) => {
    const vertices = [1500, 400, 2500, 400, 2500, bottom, 1500, bottom];
    const bodies = [{ name: 'Block', outline: [0, 1, 2, 3], contrast: 300, free: true }];
    return bench.edit({
      type: 'change-polygons',
      layer: id,
      model: { vertices, bodies },
      action: 'Draw',
    });
  };
  await draw(start, 1000);
  const [fitted, ...fit] = await bench.run('fit-polygons', { gravity, model: start });
  await bench.edit({ type: 'change-layers', layers: ids(fit), change: { visible: true } });
  await draw(fitted, 2000);
  const edited = await bench.layer(fitted);
  expect([edited.source, edited.style.profile]).toEqual([undefined, gravity.id]);
  expect((await bench.state()).layers.filter(({ source, visible }) => source && visible)).toEqual(
    [],
  );
  await turn(bench, gravity, [0]);
  await bench.update();
  expect(await bench.layer(fitted)).toEqual(edited);
});

it('reads a new file by its headings, where columns were given by their order', async () => {
  const bench = await newWorkbench(host);
  const write = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
  const columns = [
    { name: 'easting', quantity: 'easting', unit: 'm' },
    { name: 'northing', quantity: 'northing', unit: 'm' },
    { name: 'gravity', quantity: 'gravity', unit: 'mGal' },
  ];
  const layer = await bench.add(write('abc.csv', 'a,b,c\n1,2,3\n4,6,9\n'), {
    options: { columns },
  });
  await host.call('project/crs', { layer: layer.id, crs: { kind: 'epsg', code: 32735 } });
  const recipe = join(folder, 'abc.json');
  await host.call('recipe/save', { path: recipe });
  write('abc.csv', 'c,new,b,a\n3,0,2,1\n9,0,6,4\n');
  const expected = await bench.data(layer);
  const again = await newWorkbench(host);
  expect(await again.data((await again.done('recipe/run', { path: recipe }))[0])).toMatchObject({
    crs: expected.crs,
    columns: expected.columns.toReversed(),
  });
});

describe('a station', () => {
  it('keeps its row number, and is switched off at its source from a misfit table', async () => {
    const { bench, stations, anomalies, grid, misfit, trend } = await shortChain();
    await turn(bench, stations, [2, 5]);
    await bench.update();
    const table = await bench.data(misfit);
    expect(range(6).map((row) => rowNumber(table, row))).toEqual([1, 2, 4, 5, 7, 8]);
    expect(await host.call('project/stations', { layer: misfit.id, rows: [10] })).toEqual({
      sources: [stations.id],
    });
    await turn(bench, misfit, [10]);
    expect(namesOff(await bench.data(stations))).toEqual(['S2', 'S5', 'S12']);
    expect(await bench.stale()).toEqual(ids(anomalies, grid, misfit, trend));
    await bench.update();
    expect(rowCount(activeRows(await bench.data(misfit)))).toBe(57);
  });

  it('is followed through another coordinate system, and told from a repeat at its place', async () => {
    const repeat = stationLine(7).replace(/\d$/, (digit) => (+digit + 1) % 10);
    const bench = await newWorkbench(host);
    const stations = await bench.add(writeStations(folder, 'twice.csv', [...range(40), repeat]));
    const [projected] = await bench.run('reproject', { data: stations });
    const [, misfit] = await bench.run('grid-stations', { stations: projected });
    await turn(bench, misfit, [40]);
    const { excluded } = await bench.data(stations);
    expect(range(41).filter((row) => excluded[row])).toEqual([40]);
    await bench.update();
    expect((await bench.data(projected)).excluded).toBeUndefined();
  });

  it('is switched off in its own survey from a merged one', async () => {
    const bench = await newWorkbench(host);
    const first = await bench.add(writeStations(folder, 'first.csv', range(30)));
    const second = await bench.add(writeStations(folder, 'second.csv', range(60).slice(20)));
    const [merged] = await bench.run('merge-surveys', { 'surveys.0': first, 'surveys.1': second });
    const names = column(await bench.data(merged), 'station');
    await turn(
      bench,
      merged,
      ['S3', 'S50'].map((name) => names.indexOf(name)),
    );
    expect([namesOff(await bench.data(first)), namesOff(await bench.data(second))]).toEqual([
      ['S3'],
      ['S50'],
    ]);
  });

  it("is told from a well in an inversion's results", async () => {
    const { bench, stations, anomalies } = await shortChain();
    const lines = [20, 5, 33].map((i, k) => `W${k},${stationLine(i).split(',').slice(1, 3)},3000`);
    writeFileSync(
      join(folder, 'wells.csv'),
      `well,longitude,latitude,depth_m\n${lines.join('\n')}`,
    );
    const control = await bench.add(join(folder, 'wells.csv'));
    const settings = { referenceDepth: 3000, method: 'bott' };
    const made = await bench.run('invert-interface', { gravity: anomalies, control }, settings);
    for (const output of ['residual', 'control']) {
      await turn(
        bench,
        made.find(({ source }) => source.output === output),
        [1],
      );
    }
    expect(namesOff(await bench.data(stations))).toEqual(['S1']);
    expect([...(await bench.data(control)).excluded]).toEqual([0, 1, 0]);
  });

  it('that is switched on again leaves nothing out of date or off', async () => {
    const { bench, stations, misfit } = await shortChain();
    await turn(bench, misfit, [4]);
    await turn(bench, stations, [4], false);
    expect(await bench.stale()).toEqual([]);
    expect((await bench.layer(misfit)).dataset).toBe(misfit.dataset);
  });

  it('stays off in a grown, reordered and corrected file, and in a recipe', async () => {
    const { bench, stations, misfit } = await shortChain();
    await turn(bench, misfit, [3, 9, 11]);
    const rows = range(90)
      .filter((i) => i !== 11)
      .reverse();
    const moved = rows.map((i) => (i === 9 ? stationLine(9).replace(',25.', ',25.0') : i));
    const path = writeStations(folder, 'grown.csv', moved);
    const { notes } = await bench.job('import/start', { path, options: {}, replaces: stations.id });
    expect(notes.join()).toMatch(
      'stay switched off in "stations": 2; not found in the new data: 1',
    );
    expect(namesOff(await bench.data(stations))).toEqual(['S9', 'S3']);
    await bench.update();
    const expected = await bench.data(misfit);
    expect(rowCount(activeRows(expected))).toBe(87);
    const recipe = join(folder, 'off.json');
    await host.call('recipe/save', { path: recipe });
    expect(readFileSync(recipe, 'utf8')).toMatch('"name": "S9"');
    const again = await newWorkbench(host);
    const layers = await again.done('recipe/run', { path: recipe });
    expect(await again.data(layers.find(({ name }) => name === misfit.name))).toEqual(expected);
  });

  it('that was adjusted from readings stays off when they are reduced again', async () => {
    const bench = await newWorkbench(host);
    const readings = await bench.add(join(ROOT, 'docs/data/synthetic-readings.dat'));
    const [stations] = await bench.run('reduce-readings', { readings });
    await turn(bench, stations, [5]);
    const off = namesOff(await bench.data(stations));
    expect((await bench.layer(readings)).dataset).toBe(readings.dataset);
    await bench.run('reduce-readings', { readings }, { tide: 'as-read' }, { replaces: 1 });
    expect([off.length, namesOff(await bench.data(stations))]).toEqual([1, off]);
  });
});
