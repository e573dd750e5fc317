import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { sampleGrid } from '../../src-common/data/grid';
import { gridAt } from '../../src-common/data/series';
import { dot } from '../../src-compute/numerics/dense';
import { seededRandom } from '../../src-compute/numerics/random';
import { CycleFit } from '../../src-compute/processing/mass-change/cycle';
import { basinOf } from '../../src-compute/processing/mass-change/basin';
import { smoothingGains } from '../../src-compute/processing/mass-change/smoothing';
import { executeTool } from '../../src-compute/tools/kit/execute';
import { findExample } from '../../src-compute/examples/list';
import { findTool } from '../../src-compute/tools/list';
import { readDataset, writeDataset } from '../../src-main/formats';
import { largestDifference } from '../support/arrays';
import { isogal, tempFolder } from '../support/cli';
import { describeShared, sharedPath } from '../support/shared';

const R = 6_371_000;

test.each(['global-model', 'wet-seasons'])('the example %s finds its truth', async (name) => {
  const run = (tool, parameters, inputs) => executeTool(findTool(tool), parameters, inputs);
  const [{ value, truth }] = await findExample(name).run({ keep: (data) => data, run });
  expect(Math.abs(value / truth - 1)).toBeLessThan(0.02);
});

describe('trend and annual cycle', () => {
  const monthsFrom2003 = (months) => months.map((month) => Date.UTC(2003, month, 16) / 1000);

  test('are found in months with gaps, within errors that allow for wet spells', () => {
    const random = seededRandom(1);
    const months = [...Array(96).keys()].filter((month) => month % 11 !== 3);
    const fit = new CycleFit(monthsFrom2003(months));
    const truth = { trend: -0.02, amplitude: 0.15, phase: 250 };
    const ratios = Array.from({ length: 100 }, () => {
      let weather = 0;
      const values = Float64Array.from(months, (month) => {
        const years = (month + 0.5) / 12;
        weather = 0.5 * weather + 0.03 * random.normal();
        return 1 - 0.02 * years + 0.15 * Math.cos(2 * Math.PI * (years - 250 / 360)) + weather;
      });
      const [found, error] = [fit.of(values), fit.errors(values)];
      return Object.keys(truth).map((key) => (found[key] - truth[key]) / error[key]);
    });
    for (const k of [0, 1, 2]) {
      const rms = Math.hypot(...ratios.map((each) => each[k])) / 10;
      expect(Math.abs(rms - 1)).toBeLessThan(0.3);
    }
  });

  test.each([
    ['one summer', [4, 5, 6, 7, 8, 9]],
    ['every January', [0, 12, 24, 36, 48, 60, 72]],
  ])('are not fitted to %s', (_, months) => {
    expect(new CycleFit(monthsFrom2003(months)).determined).toBe(false);
  });

  test('are the same in the maps as in the series', async () => {
    let result;
    const run = async (tool, ...request) =>
      (result = await executeTool(findTool(tool), ...request));
    await findExample('wet-seasons').run({ keep: (data) => data, run });
    const figure = (key) => result.figures.find((each) => each.key === key).value;
    const [longitude, latitude] = /(-?\d+)°, (-?\d+)°/.exec(result.outputs.series.name).slice(1);
    const mapped = (key) => sampleGrid(result.outputs[key], +longitude, +latitude);
    expect(figure('annualAmplitude') / figure('range')).toBeCloseTo(0.5, 1);
    expect(mapped('amplitude') / figure('annualAmplitude')).toBeCloseTo(1, 1);
    expect(mapped('phase')).toBeCloseTo(figure('annualPhase'), 0);
    expect(mapped('trend')).toBeCloseTo(figure('trend'), 2);
  });
});

describe('filters', () => {
  test('the Gaussian has its closed form at degree 1, and never rises again', () => {
    const gains = smoothingGains({ filter: 'gaussian', radius: 1000e3 }, 300);
    const b = Math.LN2 / (1 - Math.cos(1000e3 / R));
    expect(gains[1]).toBeCloseTo(1 / Math.tanh(b) - 1 / b, 12);
    expect(gains.every((gain, n) => gain >= 0 && (n === 0 || gain <= gains[n - 1]))).toBe(true);
  });

  test('the cubic is half at half its width, where its wavelet joins it', () => {
    const [cubic, wavelet] = ['cubic', 'cubic-wavelet'].map((filter) =>
      smoothingGains({ filter }, 49),
    );
    expect([cubic[0], cubic[25], wavelet[0], wavelet[25]]).toEqual([1, 0.5, 0, 0.5]);
    expect(cubic[49]).toBeCloseTo(0.001184, 9);
  });
});

describe('basins', () => {
  const box = (west, east, south, north) => [
    west,
    south,
    east,
    south,
    east,
    north,
    west,
    north,
    west,
    south,
  ];
  const sine = (latitude) => Math.sin((latitude * Math.PI) / 180);
  const zone = (width, south, north) =>
    ((width * Math.PI) / 180) * R * R * (sine(north) - sine(south));

  test.each([
    ['across Greenwich in 0..360', [box(350, 10, 0, 30)], zone(20, 0, 30)],
    ['across the date line, clockwise', [box(-170, 170, 0, 30)], zone(20, 0, 30)],
    ['with a hole', [box(0, 20, 0, 30), box(5, 15, 10, 20)], zone(20, 0, 30) - zone(10, 10, 20)],
    ['round a pole', [[0, -70, 120, -70, 240, -70, 0, -70]], zone(360, -90, -70)],
    ['drawn right round', [box(-180, 180, -90, -70)], zone(360, -90, -70)],
  ])('the area of one %s', async (_, rings, area) => {
    const shapes = [
      { type: 'polygon', parts: rings.map((ring) => Float64Array.from(ring)), properties: {} },
    ];
    const { areas } = await basinOf({ name: 'basin', crs: GEOGRAPHIC, shapes });
    expect(areas.reduce((sum, each) => sum + each) / area).toBeCloseTo(1, 4);
  });
});

describeShared('GRACE in 2008', () => {
  // Centimetres of water from January to December, computed independently.
  const AMAZON = [-14, 3, 19, 32, 43, 37, 13, -7, -30, -38, -37, -22];
  const ORINOCO = [-6, -12, -18, -23, -13, -3, 16, 19, 17, 12, 9, 2];
  const folder = sharedPath('data/grace/csr-rl06-2008');
  const files = () => readdirSync(folder).map((name) => join(folder, name));
  const read = async (name) => (await readDataset(sharedPath(`data/${name}`))).dataset;
  let months;
  beforeAll(async () => {
    months = await Promise.all(files().map(async (path) => (await readDataset(path)).dataset));
  });

  function run(parameters, others = {}, given = months) {
    const inputs = Object.fromEntries(given.map((month, i) => [`months.${i}`, month]));
    const spacing = { value: 6, unit: 'deg' };
    return executeTool(
      findTool('mass-change'),
      { spacing, ...parameters },
      { ...inputs, ...others },
    );
  }
  const centimetres = ({ outputs }) => outputs.series.columns[1].values.map((v) => v * 100);

  test('the command gives the Amazon in time order, and stores its months', async () => {
    const project = join(tempFolder(), 'grace.isogal');
    const flags = '--min-degree 3 --max-degree 60 --gaussian 400km --at=-60,-4 --json'.split(' ');
    const { json } = await isogal([
      'mass-change',
      '--months',
      ...files().reverse(),
      ...flags,
      '--project',
      project,
    ]);
    expect(json.series.map(({ date }) => +date.slice(5, 7))).toEqual(AMAZON.map((_, i) => i + 1));
    expect(
      largestDifference(
        json.series.map((row) => row.waterHeight * 100),
        AMAZON,
      ),
    ).toBeLessThan(1);
    const [stored] = (await isogal(['list', project, '--json'])).json.runs;
    expect(Object.keys(stored.inputs)).toHaveLength(12);
  });

  test('the maps hold the Orinoco, in netCDF and CSV too', async () => {
    const { maps } = (await run({ minDegree: 3 })).outputs;
    const ours = maps.times.map((_, month) => sampleGrid(gridAt(maps, month), -66, 6));
    expect(
      largestDifference(
        ours.map((v) => v * 100),
        ORINOCO,
      ),
    ).toBeLessThan(1);
    const [nc, csv] = ['nc', 'csv'].map((extension) => join(tempFolder(), `maps.${extension}`));
    for (const path of [nc, csv]) await writeDataset(maps, path);
    const bands = String(execFileSync('gdallocationinfo', ['-valonly', '-geoloc', nc, '-66', '6']));
    expect(largestDifference(bands.trim().split('\n').map(Number), ours)).toBeLessThan(1e-12);
    const rows = readFileSync(csv, 'utf8')
      .split('\n')
      .filter((row) => row.startsWith('-66,6,2008-'));
    expect(
      largestDifference(
        rows.map((row) => +row.split(',')[3]),
        ours,
      ),
    ).toBeLessThan(1e-12);
  });

  test('a matching pursuit finds the same seasons', async () => {
    const region = { west: -80, east: -45, south: -20, north: 14 };
    const parameters = { method: 'pursuit', minDegree: 3, steps: 300, at: [-60, -4], region };
    const { maps, series } = (await run({ ...parameters, spacing: { value: 2, unit: 'deg' } }))
      .outputs;
    const north = maps.times.map((_, month) => sampleGrid(gridAt(maps, month), -66, 6));
    const likeness = (...pair) => {
      const [a, b] = pair.map((values) => Float64Array.from(values));
      return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
    };
    expect(likeness(series.columns[1].values, AMAZON)).toBeGreaterThan(0.95);
    expect(likeness(north, ORINOCO)).toBeGreaterThan(0.9);
    await expect(run({ ...parameters, at: [20, 0] })).rejects.toThrow(/outside the region/);
    await expect(run({ method: 'pursuit' })).rejects.toThrow(/give a region/);
  });

  test('Greenland loses mass over the summer', async () => {
    const result = await run(
      { minDegree: 3 },
      { basin: await read('grace/auxiliary/greenland.bln') },
    );
    const mass = result.outputs.series.columns[2].values;
    expect(result.figures.find(({ key }) => key === 'area').value / 2.2e12).toBeCloseTo(1, 0);
    expect(mass[4] - mass[8]).toBeGreaterThan(100e12);
  });

  test('degree 1 is that of TN-13, and C20 that of TN-14', async () => {
    const degreeOne = await read('grace/auxiliary/TN-13_GEOC_CSR_RL0602.txt');
    const c20 = await read('grace/auxiliary/TN-14_C30_C20_GSFC_SLR.txt');
    await expect(run({}, { c20: degreeOne })).rejects.toThrow(/no C20, so it is not TN-14/);
    await expect(run({}, { degreeOne: c20 })).rejects.toThrow(/no C10, so it is not TN-13/);
    for (const [n, love, { columns }] of [
      [1, 0.021, degreeOne],
      [2, -0.303, c20],
    ]) {
      const terms = columns[2].values.filter(
        (_, i) => new Date(columns[0].values[i] * 1000).getUTCFullYear() === 2008,
      );
      const mean = terms.reduce((sum, term) => sum + term) / 12;
      // At the pole only the zonal term counts. The Earth's mean density is 5.495 of water's.
      const scale = (100 * 6378136.3 * 5.495 * (2 * n + 1) ** 1.5) / 3 / (1 + love);
      const parameters = { minDegree: n, maxDegree: n, filter: 'none', at: [0, 90] };
      const found = centimetres(await run(parameters, { degreeOne, c20 }));
      expect(
        largestDifference(
          found,
          terms.map((term) => (term - mean) * scale),
        ),
      ).toBeLessThan(0.002);
    }
  });

  test('bad requests name their fault', async () => {
    const undated = { ...months[0], span: undefined };
    await expect(run({}, {}, [])).rejects.toThrow('Months is required');
    await expect(run({}, {}, [months[0]])).rejects.toThrow(/two or more/);
    await expect(run({}, {}, [months[0], months[0]])).rejects.toThrow(/both centred on 2008-01-16/);
    await expect(run({}, {}, [undated, months[1]])).rejects.toThrow(/which month/);
    await expect(run({ maxDegree: 120 })).rejects.toThrow(/only degree 96/);
    await expect(run({ at: [-4, -100] })).rejects.toThrow(/longitude,latitude/);
    await expect(run({}, { 'basin.0': months[0] })).rejects.toThrow(/no parameter "basin.0"/);
  });
});
