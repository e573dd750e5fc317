import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { G } from '../../src-common/data/constants';
import { InputError } from '../../src-common/data/errors';
import { makeGrid } from '../../src-common/data/grid';
import { layModel } from '../../src-common/data/laid-model';
import { checkLayeredModel } from '../../src-common/data/layer-checks';
import { seededRandom } from '../../src-compute/numerics/random';
import { readDataset, writeDataset } from '../../src-main/formats';
import { largestDifference } from '../support/arrays';
import { tempFolder } from '../support/cli';
import { runTool } from '../support/tools';

const UTM = { kind: 'epsg', code: 32730 };
const lattice = { nx: 4, ny: 3, x0: 300e3, y0: 7000e3, dx: 5000, dy: 5000 };
const folder = tempFolder();

/** Its value in each column. */
const saveGrid = (name, columns, { quantity = 'number', crs = UTM, ...cells } = {}) => {
  const values = Float64Array.from({ length: 12 }, (_, cell) => columns[cell % 4]);
  const grid = makeGrid({ crs, lattice: { ...lattice, ...cells } }, 'z', quantity, values);
  return writeDataset(grid, join(folder, name));
};
const saveText = (name, ...lines) => writeFileSync(join(folder, name), `${lines.join('\n')}\n`);

beforeAll(async () => {
  await saveGrid('floor.tif', [100, 500, 1000, 2000]);
  await saveGrid('crossing.tif', [900, 300, 3000, 4000]);
  await saveGrid('known.tif', [2500, NaN, NaN, NaN]);
  await saveGrid('other-zone.tif', [3e3, 3e3, 3e3, 3e3], { crs: { kind: 'epsg', code: 32731 } });
  await saveGrid('unplaced.asc', [3, 4, 5, 6], { crs: { kind: 'local' } });
  await saveGrid('elsewhere.asc', [3e3, 4e3, 5e3, 6e3], { crs: { kind: 'local' }, x0: 900e3 });
  await saveGrid('rho.tif', [2.6, 2.7, 2.8, 2.9]);
  await saveGrid('twt.tif', [1000, 1000, 1000, 4000]);
  saveText(
    'picks.csv',
    'line,easting_m,northing_m,depth_km,sigma_m',
    '7,300000,7000000,3,150',
    '8,310000,7005000,4,',
  );
  const nodes = Array.from(
    { length: 12 },
    (_, i) => `${300e3 + 5000 * (i % 4)},${7000e3 + 5000 * (i >> 2)},${-3 - (i % 4)}`,
  );
  saveText('xyz.csv', 'x,y,z', ...nodes);
  saveText('upside-down.csv', 'easting_m,northing_m,depth_m', '300000,7000000,-3000');
  saveText('times.csv', 'easting_m,northing_m,twt_ms', '315000,7000000,4000');
  saveText(
    'wells.csv',
    'well,easting_m,northing_m,depth_below_ground_m,reached',
    'A,305000,7000000,900,yes',
    'B,315000,7000000,400,no',
  );
});

const margin = (crust = {}, sediment = {}) => ({
  crs: 'EPSG:32730',
  layers: [
    { name: 'water', top: { depth: 0 }, density: 1030, velocity: 1500 },
    {
      name: 'sediment',
      top: { file: 'floor.tif', quantity: 'depth' },
      density: { surface: 2100, deep: 2650, scale: 3000, uncertainty: 100 },
      velocity: '3 km/s',
      ...sediment,
    },
    { name: 'crust', top: { free: true, picks: 'picks.csv' }, density: 2800, ...crust },
    { name: 'mantle', top: { depth: '30 km' }, density: '3.3 g/cm3' },
  ],
});

function read(file) {
  saveText('model.json', JSON.stringify(file));
  return readDataset(join(folder, 'model.json'));
}

/** The depths of the crust's top along the first row. */
async function crustDepths(top) {
  const { dataset } = await read(margin({ top }));
  return [...layModel(dataset, lattice).layers[2].top.subarray(0, 4)].map((h) => Math.round(-h));
}

describe('the file of a layered model', () => {
  it('gives heights, picks and densities in SI, and names its files', async () => {
    const { dataset, files } = await read(margin());
    const [, sediment, crust, mantle] = dataset.layers;
    expect(dataset.crs).toEqual(UTM);
    expect(sediment.top.surface.values[3]).toBe(-2000);
    expect(sediment.density).toMatchObject({ type: 'burial', surface: 2100, uncertainty: 100 });
    expect(crust.top.picks).toEqual([
      { x: 300e3, y: 7000e3, height: -3000, error: 150, line: '7' },
      { x: 310e3, y: 7005e3, height: -4000, line: '8' },
    ]);
    expect(mantle).toMatchObject({ top: { surface: -30e3 }, density: { value: 3300 } });
    expect(files.map((path) => basename(path))).toEqual(['floor.tif', 'picks.csv']);
  });

  it('measures wells from the sea floor', async () => {
    const { dataset } = await read(margin({ top: { free: true, wells: 'wells.csv' } }));
    expect(dataset.layers[2].top.wells).toMatchObject([
      { name: 'A', height: -1400, reached: true },
      { name: 'B', height: -2400, reached: false },
    ]);
  });

  it.each([
    [{ file: 'unplaced.asc', quantity: 'depth', unit: 'km' }, [3000, 4000, 5000, 6000]],
    [{ file: 'xyz.csv', quantity: 'Elevation', unit: 'km' }, [3000, 4000, 5000, 6000]],
    [{ file: 'floor.tif', quantity: 'thickness' }, [200, 1000, 2000, 4000]],
    [{ thickness: 50 }, [150, 550, 1050, 2050]],
    [{ file: 'twt.tif', quantity: 'time', unit: 'ms', clip: true }, [1400, 1000, 1000, 4000]],
    [{ file: 'crossing.tif', quantity: 'depth', clip: true }, [900, 500, 3000, 4000]],
    [{ free: true, picks: { file: 'times.csv', quantity: 'time' } }, [4000, 4000, 4000, 4000]],
    [{ file: 'grids\\FLOOR.tif', quantity: 'depth' }, [100, 500, 1000, 2000]],
  ])('reads the top %j', async (top, depths) => {
    expect(await crustDepths(top)).toEqual(depths);
  });

  it('is written with its grids beside it, and reads back the same', async () => {
    const grid = (file) => ({ file, quantity: 'depth' });
    const ends = { lower: { file: 'floor.tif' }, upper: { file: 'crossing.tif' } };
    const top = {
      free: true,
      picks: 'picks.csv',
      wells: 'wells.csv',
      known: grid('known.tif'),
      minDepth: grid('floor.tif'),
      maxDepth: 9000,
      band: ends,
    };
    const crust = {
      top,
      density: { file: 'rho.tif', unit: 'g/cm3', uncertainty: 30 },
      thicknessBand: ends,
      susceptibility: 0.02,
      remanence: { strength: 1, inclination: -40, declination: 170 },
      colour: '#aa5533',
    };
    const { dataset } = await read(
      margin(crust, { density: { velocity: 2900, relation: 'gardner' } }),
    );
    const path = join(tempFolder(), 'result.json');
    await writeDataset(dataset, path);
    expect(readFileSync(path, 'utf8')).toContain('"result.2-sediment-top.tif"');
    const unnamed = (model) =>
      JSON.stringify(model, (key, value) =>
        value?.kind === 'grid' ? { ...value, name: '' } : value,
      );
    expect(JSON.parse(unnamed((await readDataset(path)).dataset))).toEqual(
      JSON.parse(unnamed(dataset)),
    );
    expect(dataset.layers[2].density.value.values[0]).toBe(2600);
  });

  it.each([
    [{ top: { file: 'lost.tif', quantity: 'depth' } }, /"lost.tif" is missing/],
    [{ top: { file: 'floor.tif' } }, /depths or heights/],
    [{ top: { file: 'model.json', quantity: 'depth' } }, /layered model, not a grid/],
    [
      { top: { file: 'crossing.tif', quantity: 'depth' } },
      /crosses that of "sediment".* 3 cells of 12, by up to 200 m/,
    ],
    [{ top: { file: 'crossing.tif', quantity: 'height' } }, /depths given as heights/],
    [{ top: { depth: 6 } }, /in km\?/],
    [{ top: { free: true, picks: 'upside-down.csv' } }, /picks lie above.*depths given as heights/],
    [
      { top: { file: 'other-zone.tif', quantity: 'depth' } },
      /EPSG:32731, but the model's is EPSG:32730/,
    ],
    [{ top: { file: 'elsewhere.asc', quantity: 'depth' } }, /far from.*coordinate system/],
    [{ top: { file: 'twt.tif', quantity: 'time' } }, /"s" or "ms"/],
    [{ top: { free: true, minDepth: 5000, maxDepth: 4000 } }, /minimum depth is greater/],
    [{ top: { fre: true } }, /unknown key "fre"; its keys are .*free/],
    [{ top: {} }, /no depth or grid/],
    [{ density: undefined, densty: 2800 }, /unknown key "densty"/],
    [{ density: 2.8 }, /g\/cm3.*write 2800/],
    [{ density: { file: 'rho.tif' } }, /g\/cm3/],
    [{ density: { surface: 2.1, deep: 2650, scale: 3000 } }, /g\/cm3/],
    [{ density: { surface: 2100, deep: 2650, scale: 3 } }, /in km\?/],
    [{ density: { surface: 2100, deep: 2650 } }, /"scale"/],
    [{ density: -300 }, /not contrasts/],
    [{ density: { velocity: 6.1 } }, /km\/s/],
  ])('names the layer and the cause for %j', async (crust, cause) => {
    const { message } = await read(margin(crust)).catch((error) => error);
    expect(message).toMatch(/Layer "crust": /);
    expect(message).toMatch(cause);
  });

  it('finds a sea floor whose depths are called heights', async () => {
    const file = margin({}, { top: { file: 'floor.tif', quantity: 'height' } });
    await expect(read(file)).rejects.toThrow(/Layer "sediment".*depths given as heights/);
  });

  it('lets land rise through the sea, but not through rock', async () => {
    await saveGrid('coast.tif', [-200, 500, 1000, 2000]);
    const file = margin({}, { top: { file: 'coast.tif', quantity: 'depth' } });
    expect(checkLayeredModel((await read(file)).dataset)).toEqual([]);
    file.layers[0].density = 2000;
    await expect(read(file)).rejects.toThrow(/Layer "sediment": Its top crosses that of "water"/);
  });

  it('only warns where a free top crosses', async () => {
    const top = { file: 'crossing.tif', quantity: 'depth', free: true };
    const { dataset } = await read(margin({ top }));
    expect(checkLayeredModel(dataset)).toEqual([expect.stringMatching(/"crust".*cut off/)]);
  });

  it('gives a model or a plain message, whatever is put in place of any value', async () => {
    const random = seededRandom(5);
    const any = (list) => list[Math.floor(random.uniform() * list.length)];
    const junk = [
      null,
      undefined,
      true,
      0,
      -1,
      1e308,
      '',
      'x',
      '.',
      [],
      [[]],
      [{}],
      {},
      'picks.csv',
      'floor.tif',
      { file: 'picks.csv' },
    ];
    const places = (node) =>
      Object.keys(node).flatMap((key) => [
        [node, key],
        ...(typeof node[key] === 'object' ? places(node[key]) : []),
      ]);
    for (let trial = 0; trial < 150; trial++) {
      const file = margin();
      const [node, key] = any(places(file.layers));
      node[key] = any(junk);
      const fault = await read(file).then(
        () => undefined,
        (error) => error,
      );
      if (!fault) continue;
      expect(fault).toBeInstanceOf(InputError);
      expect(fault.message, JSON.stringify(file)).not.toMatch(/damaged|undefined|NaN|\[object/);
    }
  });
});

describe('a layered profile', () => {
  it('has the field of bodies of infinite strike, and is written and read by distance', async () => {
    const rows = Array.from({ length: 41 }, (_, i) => `${i / 10},${i === 20 ? 1990 : 2000}`);
    saveText('basement.csv', 'distance_km,depth_m', ...rows);
    saveText('along.csv', 'distance_m,depth_m', '500,2000');
    const layers = [
      { name: 'fill', top: { depth: 0 }, density: 2300 },
      {
        name: 'rock',
        top: { file: 'basement.csv', free: true, picks: 'along.csv' },
        density: 2800,
      },
    ];
    const path = join(tempFolder(), 'line.json');
    await writeDataset((await read({ profile: true, layers })).dataset, path);
    const model = (await readDataset(path)).dataset;
    expect(model.layers[1].top.picks).toEqual([{ x: 500, y: 0, height: -2000 }]);
    const { columns } = (await runTool('forward-layers', { model, height: 0 })).outputs.field;
    const rod = columns[0].values.map((x) => (2 * G * 5e5 * 1995) / ((x - 2000) ** 2 + 1995 ** 2));
    expect(largestDifference(columns.at(-1).values, rod)).toBeLessThan(1e-3 * rod[20]);
    const { thickness } = (await runTool('extract-layer', { model, layer: 'fill' })).outputs;
    expect(thickness.columns.map(({ values }) => values[20])).toEqual([2000, 1990]);
  });
});
