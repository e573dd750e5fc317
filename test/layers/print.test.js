import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { readDataset } from '../../src-main/formats';
import { segyBytes } from '../formats/segy-samples.js';
import { newProject, wordsIn } from '../reports/support.js';
import { isogal, tempFolder } from '../support/cli.js';
import { latticeRows } from '../support/views.js';

const cwd = tempFolder();
const read = async (file) => (await readDataset(join(cwd, file))).dataset;

beforeAll(() => {
  const grid = (column, valueAt) =>
    [
      `easting,northing,${column}`,
      ...latticeRows([0, 30_000, 2000], [0, 20_000, 2000], valueAt),
    ].join('\n');
  const layers = [
    { name: 'water', top: { depth: 0 }, density: 1030 },
    { name: 'sand', top: { file: 'floor.csv' }, density: 2200 },
    { name: 'granite', top: { depth: 4000 }, density: 2700 },
  ];
  const trace = (i) => [
    [71, 2, 1],
    [181, 4, 5000],
    [185, 4, 500 * i],
  ];
  const files = {
    'floor.csv': grid('depth_m', () => 1000),
    'base.csv': grid('depth_m', (x) => 3000 + x / 30),
    'gravity.csv': grid('free_air_mgal', (_, y) => 50 + y / 2000),
    'model.json': JSON.stringify({ crs: 'local', layers }),
    'depth.sgy': segyBytes({ traces: 41, interval: 50, trace }),
    'time.sgy': segyBytes({ traces: 41, text: 'C 1 TWT', trace }),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
});

const section = (flags) =>
  isogal(['section', '--model', 'model.json', ...flags.split(' ')], { cwd });

test('isogal section draws the fit along the line that is asked for', async () => {
  // Flat layers have no field, so the residual is the data less their mean: 2 mGal at y = 14 km.
  const { code } = await section(
    '--gravity gravity.csv --line 0,14000,30000,14000 --exaggeration 3 --out a.svg',
  );
  expect(code).toBe(0);
  const svg = readFileSync(join(cwd, 'a.svg'), 'utf8');
  for (const words of ['RMS misfit 2 mGal', 'vertical ×3', '2200 kg/m³'])
    expect(svg).toContain(words);
});

test('it follows a seismic line, and refuses one in time that it cannot convert', async () => {
  await section('--seismic depth.sgy --out b.svg');
  expect(readFileSync(join(cwd, 'b.svg'), 'utf8')).toMatch(/<image.*5000 m.*20000 m/s);
  const { code, stderr } = await section('--seismic time.sgy --out c.svg');
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/--seismic: .*"water" has no interval velocity/),
  ]);
});

test("the report of a model's run maps its layers and cuts it both ways", async () => {
  const { project, add, run, pages } = newProject('Report');
  const tops = { 'tops.0': add(await read('floor.csv')), 'tops.1': add(await read('base.csv')) };
  const given = { names: 'water, sand, granite', densities: [1030, 2200, 2700], free: 'granite' };
  const words = (await pages(await run('start-layers', given, tops))).flatMap(({ marks }) =>
    wordsIn(marks),
  );
  expect(words.join(' ')).toMatch(
    /Thickness of sand.*Top of granite.*West to east.*South to north/,
  );
  expect(words).not.toContain('Thickness of water');
  project.close();
});
