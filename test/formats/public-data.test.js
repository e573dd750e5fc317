import { expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { statisticsOf } from '../../src-common/data/statistics';
import { rowCount } from '../../src-common/data/table';
import { tideCorrection } from '../../src-compute/processing/reduction/tide';
import { parseColumnList, previewFile, readDataset } from '../../src-main/formats';
import { largestDifference } from '../support/arrays';
import { describeShared, sharedPath } from '../support/shared';
import { column, shown } from './files';

const MOHO = 'south-america-moho';
const GRAVITY = `${MOHO}/processed-goco5s-data-sam-h50km-1deg.txt`;

function read(name, columns, options) {
  return readDataset(sharedPath(`data/${name}`), {
    columns: columns && parseColumnList(columns),
    ...options,
  });
}

/** Compares to as many decimals as the expected figures have. */
function expectRange(values, range) {
  const { min, max } = statisticsOf(values);
  const decimals = range.map((figure) => String(figure).split('.')[1]?.length ?? 0);
  expect([min, max].map((value, i) => Number(value.toFixed(decimals[i])))).toEqual(range);
}

describeShared('public tables give their documented size and range', () => {
  test.each([
    [`${MOHO}/south-american-moho.txt`, undefined, [151, 201], [7174.35, 72103.1]],
    [`${MOHO}/GMSA12.xyz.gz`, undefined, [241, 301], [6, 64.55]],
    [
      `${MOHO}/assumpcao2013/model1_Crust_thickn_SAm.xyz.gz`,
      'lon,lat,value',
      [121, 121],
      [8, 81.45],
    ],
    [`${MOHO}/assumpcao2013/model3_MohoD_SAm.xyz.gz`, undefined, [376, 391], [-2.53, 75.02]],
    ['global-grids/ETOPO1_1degree_bed_global.txt.gz', undefined, [361, 181], [-9200, 5855]],
    ['global-grids/gzz_1degree.txt.gz', undefined, [361, 181], [-1.8068, 1.8706]],
    [GRAVITY, `latitude,longitude,${'_,'.repeat(10)}gravity`, [61, 81], [-282.06, 452.76]],
  ])('grid %s', async (name, columns, size, range) => {
    const { dataset } = await read(name, columns);
    expect([dataset.lattice.nx, dataset.lattice.ny]).toEqual(size);
    expectRange(shown(dataset), range);
  });

  test.each([
    [GRAVITY, undefined, 4941, 'disturbance', [-127.46, 128.8]],
    [`${MOHO}/seismic-moho-depth.csv`, undefined, 937, 'latitude', [-54.14, 13.95]],
    [`${MOHO}/synthetic/synthetic-data-simple.txt`, undefined, 79 * 99, 'height', [50000, 50000]],
    [
      'southern-africa/south-africa-gravity.ast',
      'lat,lon,height,gravity',
      14559,
      'gravity',
      [978131.3, 979766.7],
    ],
    ['southern-africa/bushveld_gravity.csv', undefined, 3877, 'longitude', [25, 32]],
    ['laguna-del-maule/LdM_grav_obs.grv', undefined, 191, 'gravity', [-18.6309, 9.917]],
    ['laguna-del-maule/LdM_topo.topo.gz', undefined, 381924, 'height', [2050, 3104]],
    ['formats/ubc-grav3d/dobs.grv', undefined, 676, 'sd', [0.0005, 0.0005]],
    ['formats/ubc-grav3d/survey.loc', undefined, 676, 'easting', [-500, 500]],
    ['weardale-granite/bott_residual_bouguer.xg', undefined, 521, 'value', [-38.461, -8.371]],
    ['weardale-granite/bott_bouguer.xg', 'distance_km,gravity', 521, 'distance', [0, 52000]],
    ['basin-profiles/pelotas/pelotas-profile-gz.txt', 'gravity', 149, 'gravity', [-37.79, 47.27]],
    [
      'basin-profiles/san-jacinto/gravity_anomaly_Chai1988_2a.dat',
      'gravity',
      101,
      'gravity',
      [-22.73, -1.46],
    ],
  ])('table %s', async (name, columns, rows, key, range) => {
    const { dataset } = await read(name, columns);
    expect(rowCount(dataset)).toBe(rows);
    expectRange(column(dataset, key), range);
  });

  test('the preview proposes the last column, which makes a gravity grid at its height', async () => {
    const { variable, variables, table } = await previewFile(sharedPath(`data/${GRAVITY}`));
    expect([variable, variables.length, table.lattice]).toEqual(['sedfree_bouguer', 11, true]);
    const { dataset } = await read(GRAVITY, undefined, {
      as: 'grid',
      variable,
      columns: table.columns,
    });
    expect(dataset).toMatchObject({
      quantity: 'gravity',
      height: 50_000,
      lattice: { nx: 61, ny: 81, x0: 270 },
    });
    expectRange(shown(dataset), [-282.06, 452.76]);
  });

  test('the compilation that loses its first column keeps every row', async () => {
    const name = `${MOHO}/assumpcao2013/Compilation_SAm.06NOV2012.IXYEHU.dat`;
    const { dataset, notes } = await read(name, 'id,lon,lat,height,thickness_km,sigma');
    expect(rowCount(dataset)).toBe(937);
    expectRange(column(dataset, 'lon'), [-86.3, -35.1]);
    expectRange(column(dataset, 'thickness'), [8000, 85000]);
    expect(notes.join()).toMatch(/183 rows.*lines 755/);
  });

  test.each([
    ['L1033700_94.xyz.gz', 16077, 1],
    ['EastVicTest.xyz.gz', 6618, 4],
    ['CanobiePlan.xyz', 159, 78],
  ])('Geosoft %s', async (name, rows, lines) => {
    const names = column((await read(`formats/geosoft-xyz/${name}`)).dataset, 'line');
    expect([names.length, new Set(names).size]).toEqual([rows, lines]);
  });

  test.each([
    ['CG5.dat', 89, '40', '2020-08-20T12:55:58Z', 52, 6311.118, 0.066],
    ['CG6.dat', 90, '10', '2020-08-20T12:42:52Z', 51.99917, 5149.369, 0.0671],
    ['e220706b.TXT', 70, '0-071-0a', '2023-07-06T08:25:03Z', 47.8079262, 6208.309, -0.027],
    ['GravityCG5.txt', 35, '88888', '2019-08-16T10:08:32Z', -25.6, 3184.569, 0.06],
  ])('Scintrex %s', async (name, rows, station, time, ...rest) => {
    const { dataset } = await read(`formats/scintrex/${name}`);
    const first = ['station', 'time', 'latitude', 'reading', 'tide_applied'].map(
      (key) => column(dataset, key)[0],
    );
    expect([rowCount(dataset), ...first]).toEqual([
      rows,
      station,
      Date.parse(time) / 1000,
      ...rest,
    ]);
  });

  test.each(['CG5.dat', 'CG6.dat', 'e220706b.TXT', 'GravityCG5.txt'])(
    "%s: the meter's tide is the tide at the time and place read",
    async (name) => {
      const { dataset } = await read(`formats/scintrex/${name}`);
      const [time, x, y] = ['time', 'longitude', 'latitude'].map((key) => column(dataset, key));
      const computed = time.map((seconds, row) => tideCorrection(seconds, x[row], y[row]) / MGAL);
      // A clock that is an hour out would miss by about 0.03 mGal.
      expect(largestDifference(computed, column(dataset, 'tide_applied'))).toBeLessThan(0.006);
    },
  );

  test.each([
    ['amazon_new.bln', 211],
    ['greenland.bln', 352],
  ])('outline %s', async (name, points) => {
    const { dataset } = await read(`grace/auxiliary/${name}`);
    expect([dataset.crs.kind, dataset.shapes[0].parts[0].length / 2]).toEqual([
      'geographic',
      points,
    ]);
  });
});
