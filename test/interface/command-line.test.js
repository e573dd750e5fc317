import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { largestDifference } from '../support/arrays';
import { isogal, tempFolder } from '../support/cli';
import { describeShared, sharedColumns, sharedPath } from '../support/shared';

const words = (line) => line.split(' ');

describeShared('interfaces from the command line', () => {
  test("Harmonica's stations come back in their order, within 0.002 mGal", async () => {
    const cwd = tempFolder();
    const name = 'reference/moho-gravity-scattered.csv';
    const { code, stderr } = await isogal(
      [
        ...words(
          'forward-interface --reference-depth 35km --contrast 500 --contrast-gradient -3 --out g.csv',
        ),
        ...['--depth', sharedPath('reference/moho-depth.csv'), '--stations', sharedPath(name)],
      ],
      { cwd },
    );
    expect(code, stderr).toBe(0);
    const [header, ...rows] = readFileSync(join(cwd, 'g.csv'), 'utf8').trim().split(/\r?\n/);
    expect(header).toBe('longitude,latitude,height_m,gravity_mgal');
    const column = (i) => rows.map((row) => Number(row.split(',')[i]));
    expect(column(0)).toEqual([...sharedColumns(name).longitude]);
    expect(largestDifference(column(3), sharedColumns(name).linear_mgal)).toBeLessThan(0.002);
  });

  test('South America, at 35 km and 400 kg/m³, is within 7 km of the seismic depths', async () => {
    const cwd = tempFolder();
    const { code, stderr, json } = await isogal(
      [
        ...words(
          'invert-interface --height 50km --reference-depth 35km --contrast 400 --out moho.tif --json',
        ),
        ...[
          '--gravity',
          sharedPath('data/south-america-moho/processed-goco5s-data-sam-h50km-1deg.txt'),
        ],
        ...['--columns', `latitude,longitude,${'_,'.repeat(10)}gravity`],
        ...['--control', sharedPath('data/south-america-moho/seismic-moho-depth.csv')],
      ],
      { cwd },
    );
    expect(code, stderr).toBe(0);
    expect(json.figures.controlPoints).toBe(937);
    expect(Math.abs(json.figures.controlMean)).toBeLessThan(2000);
    expect(json.figures.controlStandardDeviation).toBeLessThanOrEqual(7000);
    const info = await isogal(words('info moho.tif --json'), { cwd });
    expect(info.json).toMatchObject({ kind: 'grid', nx: 61, ny: 81, y: [-60, 20], blanks: 0 });
    expect(info.json.max).toBeCloseTo(json.figures.maxDepth, 1);
  });
});

test('a density model goes from one command to the next as a file', async () => {
  const cwd = tempFolder();
  const made = await isogal(
    words(
      'density-model --law tabulated --depths 0,1km,3km --contrasts 500,400,0.2g/cm3 --out law.json',
    ),
    { cwd },
  );
  expect(made.code, made.stderr).toBe(0);
  writeFileSync(join(cwd, 'basin.csv'), 'distance_km,depth_m\n0,0\n2,900\n4,1800\n6,900\n8,0\n');
  const run = (...law) =>
    isogal([...words('forward-interface --depth basin.csv --reference-depth 0 --json'), ...law], {
      cwd,
    });
  const [table, uniform] = [
    await run('--density-model', 'law.json'),
    await run('--contrast', '500'),
  ];
  expect(table.code, table.stderr).toBe(0);
  const share = table.json.figures.min / uniform.json.figures.min;
  expect(share).toBeGreaterThan(0.8);
  expect(share).toBeLessThan(0.9);
});
