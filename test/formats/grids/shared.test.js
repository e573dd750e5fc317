import { readFileSync, readdirSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sampleGrid } from '../../../src-common/data/grid';
import { statisticsOf } from '../../../src-common/data/statistics';
import { standardUnit } from '../../../src-common/data/units';
import { previewFile, readDataset } from '../../../src-main/formats';
import { readCrust1Layers } from '../../../src-main/formats/grids/crust1';
import { GRID_READERS } from '../../../src-main/formats/grids/index';
import { openSource } from '../../../src-main/formats/source';
import { describeShared, sharedPath } from '../../support/shared.js';
import { expectLattice, expectValues, workshop } from './support.js';

const { run, save } = workshop();
const data = (name) => sharedPath(`data/${name}`);
const gridOf = async (name, options) => (await readDataset(data(name), options)).dataset;

const MOHO = 'south-america-moho';
const GLOBE = { x0: -180, y0: -90 };

/** Columns, rows, least and most in the standard unit, blanks, quantity and system or lattice. */
// prettier-ignore
const FILES = {
  'formats/surfer/surfer-6-ascii.grd': [222, 182, -251.926, 175.437, 0, 'number'],
  'formats/surfer/sample-1-surfer6.grd': [4, 3, 0, 3, 1, 'number'],
  'formats/surfer/minimal-2x2-zeros.binary.grd': [2, 2, 0, 0, 0, 'number'],
  'formats/surfer/minimal-2x2-zeros.surfer7.grd': [2, 2, 0, 0, 0, 'number'],
  'formats/geosoft-grd/om_expected.nc': [50, 49, -0.9928663, 45.25926, 655, 'number'],
  'formats/gxf/g2_101_104_49_52_2kba.gxf': [132, 182, -78.636, -3.626, 259, 'gravity', { x0: -872_000, y0: -1_482_000 }],
  'formats/ermapper/Gravmap2019-grid-grv_fa.ers': [253, 351, -194.408, 513.717, 0, 'number', 28355],
  'formats/ermapper/Gravmap2019-grid-grv_fa': [253, 351, -194.408, 513.717, 0, 'number', 28355],
  'formats/gmt-netcdf/grav.V18.par.surf.1km.sq.nc': [160, 160, -60.02318, 33.82673, 0, 'number'],
  'formats/gmt-netcdf/static_earth_relief.nc': [8, 14, 190, 981, 0, 'height', { x0: -54.5, y0: -23.5 }],
  'formats/gmt-netcdf/earth_relief_20m_holes.grd': [31, 31, -4929.5, 1601, 171, 'height'],
  'formats/gmt-netcdf/tut_bathy.nc': [73, 61, -5475, -89, 0, 'height'],
  'formats/gmt-netcdf/guinea_bay.nc': [61, 61, -4994, -100, 0, 'height'],
  'formats/geotiff/elev.tif': [95, 90, 141, 547, 95 * 90 - 4608, 'height'],
  'formats/geotiff/elev_vinschgau.tif': [252, 194, 388, 3863, 445, 'number', 32632],
  'formats/esri-ascii/grav.asc.gz': [232, 481, -143.148, -100.135, 40128, 'number', { x0: -20_125, dx: 125 }],
  'formats/zmap/NStopo.dat.gz': [435, 208, -3800.96, 2104.69, 0, 'number', { dx: 3000, dy: 3000 }],
  'formats/icgem-gdf/icgem-sample.gdf': [8, 7, 0, 7, 0, 'gravity', { x0: 150, y0: 16 }],
  'formats/icgem-gdf/icgem-sample-with-height.gdf': [8, 7, 0, 7, 0, 'gravity'],
  'global-grids/etopo1-0.5deg.nc': [721, 361, -8409, 5651, 0, 'height', GLOBE],
  'global-grids/gravity-earth-0.5deg.nc': [721, 361, 974_764, 980_183.6, 0, 'gravity', GLOBE],
  'global-grids/geoid-earth-0.5deg.nc': [721, 361, -106.257, 84.723, 0, 'length', GLOBE],
  'global-grids/EIGEN-6C4-gravity-30m.gdf.gz': [721, 361, 974_755.43, 980_198.51, 0, 'gravity', GLOBE],
  'global-grids/EIGEN-6C4-geoid-1deg.gdf.gz': [361, 181, -106.184, 84.917, 0, 'length', GLOBE],
  'global-grids/earth_relief_10m.grd': [2161, 1081, -10_399, 6280, 0, 'height', GLOBE],
  'crust1/crust1.bnds.gz': [360, 180, 7400, 74_810, 0, 'depth', { x0: -179.5, y0: -89.5 }],
  [`${MOHO}/south-america-goco05s-gravity-250km-0.5deg.gdf`]: [111, 151, 905_134.09, 909_131.19, 0, 'gravity', { x0: 275 }],
  [`${MOHO}/south-america-topography.gdf`]: [111, 151, -7222, 5485, 0, 'height', { y0: -60 }],
  [`${MOHO}/assumpcao2013/model1_Crust_thickn_SAm_T0.5.grd`]: [121, 121, 8.0, 81.45, 0, 'number'],
  [`${MOHO}/assumpcao2013/model3_MohoDepth_tomo_2012Set.grd`]: [376, 391, -2.53, 75.02, 47_908, 'number'],
  'southern-africa/south-africa-topography.nc': [211, 171, -5007, 3286, 0, 'height', { dx: 0.1 }],
};

/** Files that GDAL reads too, and so can place for us. */
const BY_GDAL = /surfer-6|\.ers$|gmt-netcdf|geotiff|esri-ascii|zmap|topography\.nc|_10m|etopo1/;

/** Half a unit of the last decimal that a published figure has. */
const roundingOf = (value) => 0.5 / 10 ** (String(value).split('.')[1]?.length ?? 0);

function expectPlacedAsGdal(name, grid) {
  const { nx, ny, x0, y0, dx, dy } = grid.lattice;
  const cells = [0.21, 0.43, 0.58, 0.77].map(
    (at) => Math.floor(at * ny) * nx + Math.floor(at ** 2 * nx),
  );
  const file = `${name.endsWith('.gz') ? '/vsigzip/' : ''}${data(name)}`;
  const valid = cells.filter((i) => !Number.isNaN(grid.values[i]));
  const input = valid.map(
    (i) => `${x0 + ((i % nx) + 0.4) * dx} ${y0 + (Math.floor(i / nx) - 0.4) * dy}\n`,
  );
  const flags = '--config ZMAP_PIXEL_IS_POINT YES -valonly -geoloc';
  const found = run(`gdallocationinfo ${flags}`, file, { input: input.join('') });
  expectValues(
    found.trim().split('\n').map(Number),
    valid.map((i) => grid.values[i]),
    1e-4,
  );
}

describeShared('public grids', () => {
  test.each(Object.entries(FILES))(
    '%s',
    async (name, [nx, ny, min, max, blanks, quantity, place]) => {
      const grid = await gridOf(name);
      const found = statisticsOf(grid.values);
      const { factor } = standardUnit(grid.quantity);
      expect([grid.lattice.nx, grid.lattice.ny, grid.quantity]).toEqual([nx, ny, quantity]);
      expect(grid.values.length - found.count).toBe(blanks);
      expect(Math.abs(found.min / factor - min)).toBeLessThanOrEqual(roundingOf(min));
      expect(Math.abs(found.max / factor - max)).toBeLessThanOrEqual(roundingOf(max));
      if (typeof place === 'number') expect(grid.crs).toEqual({ kind: 'epsg', code: place });
      else expectLattice(grid.lattice, place ?? {});
      if (BY_GDAL.test(name)) expectPlacedAsGdal(name, grid);
    },
  );

  test('means and small files match their published figures', async () => {
    const figures = async (name) => statisticsOf((await gridOf(`formats/${name}`)).values);
    expect((await figures('surfer/surfer-6-ascii.grd')).mean).toBeCloseTo(-26.814633, 5);
    expect((await figures('zmap/NStopo.dat.gz')).mean).toBeCloseTo(-531.92306539, 7);
    expect(await figures('surfer/surfer-6-ascii-tiny.grd')).toMatchObject({
      count: 100,
      max: 97.19,
    });
    const small = await gridOf('formats/esri-ascii/vd2.asc');
    expectLattice(small.lattice, { nx: 5, ny: 9, x0: 0, y0: 0, dx: 100 });
    expect(sampleGrid(small, 100, 800)).toBe(20);
  });

  test.each(['sample-1-surfer10.grd', 'sample1.binary.grd', 'sample1.surfer7.grd'])(
    'Surfer %s has the south row first',
    async (name) => {
      const { lattice, values } = await gridOf(`formats/surfer/${name}`);
      expectLattice(lattice, { nx: 4, ny: 3, x0: 0, y0: 0, dx: 10, dy: 10 });
      expectValues(values, [0, 1, 1, 2, 2, 3, 3, 1, 1, 3, NaN, 1]);
    },
  );

  test.each(
    Object.entries({
      byte: 0.15,
      short: 1e-3,
      long: 1e-7,
      float: 1e-8,
      double: 1e-8,
      compress: 1e-8,
    }),
  )('Geosoft %s equals the netCDF copy', async (kind, tolerance) => {
    const expected = await gridOf('formats/geosoft-grd/om_expected.nc');
    const grid = await gridOf(`formats/geosoft-grd/om_${kind}.grd`);
    expectLattice(grid.lattice, { nx: 50, ny: 49, x0: 1, y0: -24, dx: 1, dy: 1 });
    expectValues(grid.values, expected.values, tolerance);
  });

  test('the rotated Geosoft grid has its values where a turn of -30° puts them', async () => {
    const flat = await gridOf('formats/geosoft-grd/om_expected.nc');
    const { dataset, notes } = await readDataset(data('formats/geosoft-grd/om_rotate.grd'));
    expect(notes.join()).toMatch(/rotated by -30°/);
    expect(dataset.crs.kind).toBe('local');
    const [cos, sin] = [Math.sqrt(3) / 2, -0.5];
    const misfits = flat.values.map((value, i) => {
      const [u, v] = [i % 50, Math.floor(i / 50)];
      return sampleGrid(dataset, 1 + u * cos - v * sin, -24 + u * sin + v * cos) - value;
    });
    expect(statisticsOf(misfits).count).toBeGreaterThan(1700);
    // The values vary by 11 overall, and by about 3 from cell to cell, which two resamplings blur.
    expect(statisticsOf(misfits).rms).toBeLessThan(3);
  });

  test.each([
    ['model1_Crust_thickn_SAm_T0.5.grd', 'model1_Crust_thickn_SAm.xyz.gz'],
    ['model3_MohoDepth_tomo_2012Set.grd', 'model3_MohoD_SAm.xyz.gz'],
  ])('%s agrees with its listing', async (name, listing) => {
    const grid = await gridOf(`${MOHO}/assumpcao2013/${name}`);
    const text = gunzipSync(readFileSync(data(`${MOHO}/assumpcao2013/${listing}`))).toString();
    const rows = text
      .trim()
      .split('\n')
      .filter((_, i) => i % 97 === 0)
      .map((row) => row.trim().split(/\s+/).map(Number));
    expect(grid.crs.kind).toBe('geographic');
    expectValues(
      rows.map(([x, y]) => sampleGrid(grid, x, y)),
      rows.map((row) => row[2]),
      1e-3,
    );
  });

  test('ICGEM grids keep their height, and the Andes and the Indian Ocean low their places', async () => {
    const topography = await gridOf(`${MOHO}/south-america-topography.gdf`);
    expect(sampleGrid(topography, -68, -18)).toBeGreaterThan(3500);
    expect(
      sampleGrid(await gridOf('global-grids/EIGEN-6C4-geoid-1deg.gdf.gz'), 79, 5),
    ).toBeLessThan(-100);
    expect((await gridOf('formats/icgem-gdf/icgem-sample.gdf')).height).toBe(1100);
    expect((await gridOf('global-grids/gravity-earth-0.5deg.nc')).height).toBe(10_000);
    const uneven = 'formats/icgem-gdf/icgem-sample-with-height.gdf';
    expect((await gridOf(uneven)).height).toBeUndefined();
    expect(sampleGrid(await gridOf(uneven, { variable: 'h_over_geoid' }), 152, 28)).toBe(180);
  });

  test('the Canadian GXF is smooth in both directions, as it is not when read by rows', async () => {
    const { values } = await gridOf('formats/gxf/g2_101_104_49_52_2kba.gxf');
    expect(values[11 * 132] / 1e-5).toBeCloseTo(-62.032, 9);
    for (const step of [1, 132]) {
      const differences = values.map((value, i) => value - values[i + step]);
      expect(statisticsOf(differences.filter((_, i) => i % 132 < 131)).rms).toBeLessThan(2e-5);
    }
  });

  test('CRUST1.0 offers its layers and thicknesses', async () => {
    const bounds = 'crust1/crust1.bnds.gz';
    expect((await previewFile(data(bounds))).notes.join()).toMatch(/positive down/);
    expect(sampleGrid(await gridOf(bounds), 85.5, 32.5)).toBeGreaterThan(65_000);
    const atPole = async (variable) => sampleGrid(await gridOf(bounds, { variable }), -179.5, 89.5);
    expect(await atPole('crustal_thickness')).toBeCloseTo(11_750 - 3690, 6);
    expect(await atPole('sediment_thickness')).toBeCloseTo(4990 - 3690, 6);
    expect(await atPole('2')).toBeCloseTo(-3690, 6);
    const layers = await readCrust1Layers(await openSource(data('crust1/crust1.rho.gz')));
    const densities = layers.map((layer) => sampleGrid(layer, -179.5, 89.5));
    expectValues(densities, [1020, 920, 1930, NaN, NaN, 2550, 2850, 3050, 3340], 1e-9);
    expect(statisticsOf(layers[8].values)).toMatchObject({ min: 3010, max: 3460 });
    const water = await gridOf('crust1/crust1.vs.gz', { variable: 'water' });
    expect([water.quantity, water.values[0]]).toEqual(['velocity', 0]);
  });

  test('CRUST1.0 is known under another name, and when cut short', async () => {
    const text = gunzipSync(readFileSync(data('crust1/crust1.vp.gz')));
    await expect(readDataset(save('copy.txt', text.subarray(0, -55)))).rejects.toThrow(/truncated/);
  });

  test('no other public file is taken for a grid format', async () => {
    const grids =
      /^formats\/(surfer|geosoft-grd|gxf|ermapper|gmt|geotiff|esri|zmap|icgem)|^crust1\/crust|\.(nc|grd|gdf|ers|tif)(\.gz)?$/i;
    const entries = readdirSync(data(''), { recursive: true });
    const others = entries.filter((name) => /\.\w+$/.test(name) && !grids.test(name));
    expect(others.length).toBeGreaterThan(50);
    for (const name of others) {
      const source = await openSource(data(name));
      expect(GRID_READERS.find((reader) => reader.recognises(source))?.name, name).toBeUndefined();
    }
  });
});
