import { chmodSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { isogal, startIsogal } from '../support/cli.js';
import { buildTrialProgram, folderWithGravity, until } from '../support/trial.js';

let bin, cwd;
beforeAll(async () => {
  bin = await buildTrialProgram();
  cwd = folderWithGravity();
  writeFileSync(join(cwd, 'wells.txt'), '-4.5 20.5 31\n-4.2 21.7 42\n-4.9 21.1 38\n');
  symlinkSync(join(cwd, 'gravity.csv'), join(cwd, 'link.csv'));
});

const run = (line, options) => isogal(line.split(' '), { bin, cwd, ...options });
const lines = (name) => readFileSync(join(cwd, name), 'utf8').trim().split(/\r?\n/);
const SHIFT = 'shift --gravity gravity.csv';

describe('data files', () => {
  it('are described in standard units', async () => {
    const grid = { kind: 'grid', nx: 3, ny: 2, x: [20, 22], y: [-5, -4], min: 10, max: 15 };
    const more = { mean: 12.5, blanks: 0, unit: 'mGal', quantity: 'gravity', crs: 'geographic' };
    expect((await run('info gravity.csv --json')).json).toMatchObject({ ...grid, ...more });
    const { json } = await run('info wells.txt --columns latitude,longitude,depth_km --json');
    expect(json).toMatchObject({ kind: 'table', rows: 3, x: [20.5, 21.7], unit: 'm' });
    expect(json.columns[2].max).toBe(42_000);
  });

  it('are converted', async () => {
    await run('convert wells.txt wells.csv --columns latitude,longitude,depth --unit km');
    expect(lines('wells.csv').slice(0, 2)).toEqual([
      'longitude,latitude,depth_m',
      '20.5,-4.5,31000',
    ]);
  });
});

describe('a tool', () => {
  it('takes units and negative values, writes its results, and prints one object', async () => {
    const { json, stderr } = await run(
      `${SHIFT} --by -3 --depth 2km --at=-60,-4 --no-change --crs EPSG:32735 --json ` +
        '--control-points wells.txt --control-points-columns latitude,longitude,depth ' +
        '--control-points-unit km --out a.csv --out-residual b.csv',
    );
    expect(json).toMatchObject({
      tool: 'shift',
      parameters: { by: -3, depth: 2000, at: [-60, -4], noChange: true, crs: 'EPSG:32735' },
      figures: { first: 7, control: 31_000 },
      outputs: { shifted: { crs: 'geographic', max: 12, file: 'a.csv' } },
      warnings: ['This is a trial.'],
    });
    expect(stderr).toContain('Warning: This is a trial.');
    expect([lines('a.csv')[1], lines('b.csv')[1]]).toEqual(['20,-5,7', '20,-5,-3']);
  });

  it('has help made from its description', async () => {
    const help = (await run('shift --help')).stdout.replace(/\s+/g, ' ');
    expect(help).toContain('--by <NUMBER> Shift. For trials. (required; in mGal unless a unit');
    expect(help).toMatch(/default: 35 km.*Advanced: --crs.*--out-residual.*--columns/);
    expect(help.match(/--control-points-columns/g)).toHaveLength(1);
    expect((await run('--help')).stdout).toMatch(/convert IN OUT.*grid\?\s+shift +Shift/s);
  });

  it('stores each input once in a project, and takes layers by name', async () => {
    await run(`${SHIFT} --by 1 --project p.isogal`);
    await run(`${SHIFT} --by 2 --project p.isogal`);
    const last = await run('shift --gravity Shifted --by 4 --project p.isogal --out c.csv');
    expect(last.stdout).toMatch(/First value +15 mGal/);
    expect(lines('c.csv')[1]).toBe('20,-5,15');
    const { datasets, runs } = (await run('list p.isogal --json')).json;
    expect(datasets).toHaveLength(7);
    expect(runs[2]).toMatchObject({ parameters: { by: 4 }, inputs: { gravity: { dataset: 2 } } });
    const absent = await run('shift --gravity Moho --by 4 --project p.isogal');
    expect(absent.stderr).toMatch('--gravity: "Moho" is neither a file nor a layer');
  });

  it('is stopped by Ctrl-C, and its run is marked cancelled', async () => {
    for (const args of [['spin'], ['spin', '--project', 'stopped.isogal']]) {
      const { child, output, ended } = startIsogal(args, { bin, cwd, detached: true });
      await until(() => output.stderr.includes('Turn 0'));
      // A terminal signals the whole process group.
      process.kill(-child.pid, 'SIGINT');
      const { code, signal } = await ended;
      expect(code ?? signal).toBe(args.length > 1 ? 130 : 'SIGINT');
    }
    expect((await run('list stopped.isogal --json')).json.runs[0].status).toBe('cancelled');
  });
});

it('prints an example beside its published and true figures, and can store it', async () => {
  expect((await run('example --json')).json.examples[0].name).toBe('two-shifts');
  expect((await run('example two-shifts')).stdout).toMatch(/First value +3 mGal +3.1 mGal +3 mGal/);
  const { json } = await run('example two-shifts --project e.isogal --json');
  expect(json).toMatchObject({ figures: { first: 3 }, published: { first: 3.1 } });
  expect((await run('list e.isogal')).stdout).toMatch(/synthetic +grid.*\n2 +shift .* done/s);
});

it.each([
  ['shfit', /Unknown command 'shfit'; did you mean shift\?/],
  [`${SHIFT} --by 1 --dept 3`, /Unknown option '--dept'; did you mean --depth\?/],
  [SHIFT, /--by: Shift is required/],
  [`${SHIFT} --by 1,5`, /--by: "1,5" is not a number/],
  [`${SHIFT} --by 1 --out link.csv`, /--out: "link.csv" is also an input/],
  [`${SHIFT} --by 1 --out x.csv --out-residual x.csv`, /--out: --out-residual also writes/],
  [`${SHIFT} --by 1 --control-points-unit km`, /--control-points-unit: .* is not given/],
  ['spin --out x.docx', /--out: .*x\.docx/],
  ['spin --out nowhere/x.csv', /--out: .*nowhere/],
  ['shift --gravity absent.csv --by 1 --project never.isogal', /--gravity: .*absent\.csv/],
  ['info gravity.csv --as mesh', /--as: "mesh" is not one of/],
  ['convert gravity.csv gravity.csv', /is also an input/],
  ['list gravity.csv', /is not an Isogal project/],
])('fails in one line: %s', async (line, message) => {
  const { code, stdout, stderr } = await run(line);
  expect(stderr).toMatch(message);
  expect([code, stdout, stderr.split('\n').length]).toEqual([1, '', 2]);
  expect(existsSync(join(cwd, 'never.isogal'))).toBe(false);
});

it('lists a project in a read-only folder, but will not run in it', async () => {
  const folder = folderWithGravity();
  await run(`${SHIFT} --by 1 --project p.isogal`, { cwd: folder });
  for (const each of [folder, dirname(dirname(bin))]) chmodSync(each, 0o555);
  // Nothing is read-only to root.
  const options = { cwd: folder, ...(process.getuid() === 0 && { uid: 65534, gid: 65534 }) };
  const refused = await run(`${SHIFT} --by 1 --project p.isogal`, options);
  const listed = await run('list p.isogal --json', options);
  for (const each of [folder, dirname(dirname(bin))]) chmodSync(each, 0o700);
  expect(refused.stderr).toMatch('read-only folder');
  expect(listed.json.runs).toHaveLength(1);
});
