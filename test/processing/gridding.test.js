import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { DEGREE, METRES_PER_DEGREE, MGAL } from '../../src-common/data/constants';
import { sampleGrid } from '../../src-common/data/grid';
import { cellSize } from '../../src-common/data/lattice';
import { statisticsOf } from '../../src-common/data/statistics';
import { ClusterTree } from '../../src-compute/forward/points/cluster-tree';
import { potentialSum } from '../../src-compute/forward/points/potential-sum';
import { seededRandom } from '../../src-compute/numerics/random';
import { filtersExample, griddingExample } from '../../src-compute/examples/grids';
import { executeTool, suggestParameters } from '../../src-compute/tools/kit/execute';
import { findTool } from '../../src-compute/tools/list';
import { describeShared, sharedPath } from '../support/shared';
import { runTool } from '../support/tools';
import {
  GEOGRAPHIC,
  LOCAL,
  column,
  errorOf,
  planarMass,
  sphericalMass,
  sumOf,
  tableOf,
} from './fields';
import { gmtSurface } from './gmt-surface';

const metres = (value) => ({ value, unit: 'm' });
const degrees = (value) => ({ value, unit: 'deg' });
const run = (values) => runTool('grid-stations', values);
const SOURCES = 'equivalent-sources';

function scatter(count, [west, east, south, north], height = () => 0) {
  const random = seededRandom(count);
  return Array.from({ length: count }, () => {
    const [x, y] = [
      west + (east - west) * random.uniform(),
      south + (north - south) * random.uniform(),
    ];
    return [x, y, height(x, y)];
  });
}

const SQUARE = [0, 10_000, 0, 10_000];
const mass = planarMass(4000, 6000, 1500);

describe('minimum curvature', () => {
  test('gives a plane back exactly, whatever the quantity', async () => {
    const plane = (x, y) => 3000 + 0.1 * x - 0.2 * y;
    const { grid } = (await run({ stations: tableOf(LOCAL, scatter(30, SQUARE), plane, 'depth') }))
      .outputs;
    expect(grid.quantity).toBe('depth');
    expect(errorOf(grid, plane).max).toBeLessThan(1e-9);
  });

  test('honours stations between the nodes', async () => {
    const { outputs, figure } = await run({
      stations: tableOf(LOCAL, scatter(1500, SQUARE), mass),
      spacing: metres(200),
    });
    expect(errorOf(outputs.grid, mass).rms).toBeLessThan(0.001);
    expect(figure.misfitRms / mass(4000, 6000)).toBeLessThan(5e-4);
  });

  test('a round anomaly stays round at 60° N', async () => {
    const ring = Array.from({ length: 24 }, (_, k) => [
      10 + 2 * Math.cos(k * 15 * DEGREE),
      60 + Math.sin(k * 15 * DEGREE),
    ]);
    const stations = tableOf(GEOGRAPHIC, [[10, 60], ...ring], (x, y, h, i) => (i ? 0 : 1));
    const { grid } = (await run({ stations, spacing: degrees(0.05), fill: true })).outputs;
    const north = (sampleGrid(grid, 10, 60.4) + sampleGrid(grid, 10, 59.6)) / 2;
    expect(north).toBeGreaterThan(0.3);
    expect(Math.abs(sampleGrid(grid, 10.8, 60) - north)).toBeLessThan(0.005);
  });

  test('tension curbs the overshoot beside a step', async () => {
    const stations = tableOf(LOCAL, scatter(200, SQUARE), (x) => (x > 5000 ? 1 : 0));
    const peak = async (tension) =>
      (await run({ stations, spacing: metres(100), tension })).figure.max;
    expect((await peak(0.9)) - 1).toBeLessThan(((await peak(0)) - 1) / 2);
  });

  test('stations along one line give a strip', async () => {
    const rows = Array.from({ length: 50 }, (_, i) => [100 * i, 100 * i]);
    const { outputs, figure } = await run({
      stations: tableOf(LOCAL, rows, (x) => Math.sin(x / 900)),
      tension: 0,
    });
    expect(figure.misfitRms).toBeLessThan(0.01);
    expect(figure.max).toBeLessThan(1.5);
    expect(sampleGrid(outputs.grid, 4000, 500)).toBeNaN();
  });
});

describe.each(['minimum-curvature', SOURCES])('%s', (method) => {
  test.each([
    [0, (x) => (x + 360) % 360],
    [180, (x) => (x > 180 ? x - 360 : x)],
  ])('grids across the seam at %i°', async (seam, write) => {
    const field = sphericalMass(seam + 0.3, -40, 150e3);
    const rows = scatter(600, [seam - 5, seam + 5, -44, -36]).map(([x, y]) => [write(x), y]);
    const { grid } = (await run({ stations: tableOf(GEOGRAPHIC, rows, field), method })).outputs;
    expect(grid.lattice.nx * grid.lattice.dx).toBeLessThan(11);
    expect(errorOf(grid, field).rms).toBeLessThan(0.005);
  });

  test('closes round the Earth', async () => {
    const field = sphericalMass(178, 20, 2500e3);
    const stations = tableOf(GEOGRAPHIC, scatter(1200, [-180, 180, -90, 90]), field);
    const { grid } = (await run({ stations, method, spacing: degrees(4), fill: true })).outputs;
    expect(grid.lattice).toMatchObject({ nx: 91, x0: -180 });
    expect(grid.values[27 * 91]).toBeCloseTo(grid.values[27 * 91 + 90], 10);
    expect(errorOf(grid, field).rms).toBeLessThan(0.005);
  });

  test('averages repeated stations, and leaves out and counts empty rows', async () => {
    const rows = scatter(100, SQUARE);
    const stations = tableOf(LOCAL, [...rows, ...rows, [5, 5]], (x, y, h, i) =>
      i === 200 ? NaN : i < 100 ? 1 : 3,
    );
    const { figure, warnings } = await run({ stations, method });
    expect([figure.min, figure.max, figure.misfitRms].map((value) => value.toFixed(6))).toEqual([
      '2.000000',
      '2.000000',
      '1.000000',
    ]);
    expect(warnings.join()).toMatch(/left out: 1/);
  });
});

describe('equivalent sources', () => {
  test('level a survey on hills', async () => {
    const rows = scatter(
      1000,
      SQUARE,
      (x, y) => 300 + 300 * Math.sin(x / 900) * Math.cos(y / 1300),
    );
    const stations = tableOf(LOCAL, rows, mass);
    const level = (x, y) => mass(x, y, 600);
    const { grid } = (await run({ stations, method: SOURCES, height: 600 })).outputs;
    expect(grid.height).toBe(600);
    expect(errorOf(grid, level).max).toBeLessThan(0.01);
    expect(errorOf((await run({ stations })).outputs.grid, level).max).toBeGreaterThan(0.2);
    await expect(run({ stations, method: SOURCES, height: -9000 })).rejects.toThrow(
      /too near the sources/,
    );
  });

  test('continue upward on the sphere', async () => {
    const field = sumOf(sphericalMass(20, -50, 200e3), sphericalMass(25, -42, 250e3));
    const stations = tableOf(
      GEOGRAPHIC,
      scatter(1200, [0, 45, -62, -30], (x) => 100 * x),
      field,
    );
    const { grid } = (await run({ stations, method: SOURCES, height: 50e3 })).outputs;
    expect(errorOf(grid, (x, y) => field(x, y, 50e3)).rms).toBeLessThan(0.002);
  });

  test('the tree sum equals the direct one', () => {
    const random = seededRandom(2);
    const cloud = [1e5, 1e5, 2e3].map((side) =>
      new Float64Array(5000).map(() => side * random.uniform()),
    );
    const [[x, y, z], strengths] = [cloud, cloud[0].map(() => random.normal())];
    const tree = (embed) => new ClusterTree(cloud, embed, 6);
    const sums = potentialSum(
      tree((...place) => place),
      [tree((u, v, w) => [u, v, -w - 3000])],
    )([strengths]);
    const direct = sums
      .slice(0, 100)
      .map((_, i) =>
        strengths.reduce(
          (sum, s, j) => sum + s / Math.hypot(x[i] - x[j], y[i] - y[j], z[i] + z[j] + 3000),
          0,
        ),
      );
    const error = statisticsOf(direct.map((sum, i) => sum - sums[i])).rms;
    expect(error / statisticsOf(direct).rms).toBeLessThan(1e-4);
  });
});

describe('the lattice', () => {
  const stations = tableOf(GEOGRAPHIC, scatter(200, [20, 20.1, -60.05, -59.95]), (x) => x);

  test('160 m on geographic data is converted', async () => {
    const { width, height } = cellSize(
      (await run({ stations, spacing: metres(160) })).outputs.grid,
    );
    expect([width, height].map(Math.round)).toEqual([160, 160]);
  });

  test('a grid too large is refused with its size', async () => {
    await expect(run({ stations, spacing: metres(0.01) })).rejects.toThrow(
      /\d{6} × \d{7} cells.*write 0.01deg/,
    );
  });

  test('the form proposes the spacing that a run takes: a quarter of the line spacing', async () => {
    const rows = Array.from({ length: 21 * 400 }, (_, i) => [
      25 * (i % 400),
      400 * Math.floor(i / 400),
    ]);
    const lines = tableOf(LOCAL, rows, mass);
    expect(suggestParameters(findTool('grid-stations'), { stations: lines })).toEqual({
      spacing: metres(100),
    });
    const { grid } = (await run({ stations: lines })).outputs;
    expect(grid.lattice.dx).toBe(100);
    expect(grid.values.includes(NaN)).toBe(false);
  });

  test('a region may write its longitudes the other way, and must hold a station', async () => {
    const region = { west: -340, east: -339.95, south: -60, north: -59.96 };
    const { grid } = (await run({ stations, region, spacing: degrees(0.01) })).outputs;
    expect(grid.lattice).toMatchObject({ nx: 6, ny: 5, x0: -340 });
    expect(errorOf(grid, (x) => x + 360).max).toBeLessThan(1e-9);
    await expect(run({ stations, region: { ...region, west: 0, east: 0.1 } })).rejects.toThrow(
      /No station/,
    );
  });

  test('cells are blank just beyond the blanking distance', async () => {
    const three = tableOf(
      GEOGRAPHIC,
      [
        [0, 60],
        [4, 60],
        [2, 63],
      ],
      (x) => x,
    );
    const { grid } = (
      await run({
        stations: three,
        spacing: degrees(0.1),
        blankingDistance: 0.52 * METRES_PER_DEGREE,
      })
    ).outputs;
    const known = [
      [1, 60],
      [1.1, 60],
      [0, 60.5],
      [0, 60.6],
    ].map(([x, y]) => !Number.isNaN(sampleGrid(grid, x, y)));
    expect(known).toEqual([true, false, true, false]);
  });

  test('larger blocks average noise away', async () => {
    const random = seededRandom(5);
    const noisy = tableOf(LOCAL, scatter(4000, SQUARE), () => 10 + random.normal());
    const error = async (block) =>
      errorOf((await run({ stations: noisy, spacing: metres(200), block })).outputs.grid, () => 10)
        .rms;
    expect(await error(metres(1000))).toBeLessThan((await error(undefined)) / 3);
  });
});

test.each([griddingExample, filtersExample])(
  'the $name example comes close to its truth',
  async (example) => {
    const figures = await example.run({
      keep: (dataset) => dataset,
      run: (tool, parameters, inputs) => executeTool(findTool(tool), parameters, inputs),
    });
    const { value, truth } = figures.find((figure) => figure.truth);
    expect(Math.abs(value / truth - 1)).toBeLessThan(0.1);
  },
);

describeShared('Southern Africa', () => {
  /** Bouguer anomalies by Somigliana's formula and the usual gradients, every tenth withheld. */
  function surveys() {
    const rows = readFileSync(sharedPath('data/southern-africa/south-africa-gravity.ast'), 'utf8')
      .trim()
      .split(/\r?\n/)
      .map((line) => line.trim().split(/\s+/).map(Number))
      .map(([latitude, longitude, elevation, gravity]) => {
        const [s, height] = [Math.sin(latitude * DEGREE) ** 2, Math.max(elevation, 0)];
        const normal =
          (978032.53359 * (1 + 0.00193185265241 * s)) / Math.sqrt(1 - 0.00669437999013 * s);
        return [
          longitude,
          latitude,
          height,
          (gravity - normal + (0.3086 - 0.1119) * height) * MGAL,
        ];
      });
    const kept = rows.filter((_, i) => i % 10);
    return {
      stations: tableOf(GEOGRAPHIC, kept, (x, y, h, i) => kept[i][3]),
      withheld: rows.filter((_, i) => i % 10 === 0),
    };
  }

  test(
    'withheld stations are predicted as well as by GMT surface',
    { timeout: 120_000 },
    async () => {
      const { stations, withheld } = surveys();
      const request = {
        stations,
        spacing: degrees(0.05),
        region: { west: 11, east: 33, south: -36, north: -17 },
        fill: true,
      };
      const miss = (grid) =>
        statisticsOf(withheld.map(([x, y, , value]) => value - sampleGrid(grid, x, y))).rms / MGAL;
      const { grid } = (await run(request)).outputs;
      const points = {
        x: column(stations, 'longitude'),
        y: column(stations, 'latitude'),
        values: column(stations, 'value').map((v) => v / MGAL),
      };
      const peers = [0, 0.25].map((tension) =>
        miss({ ...grid, values: gmtSurface(points, grid, tension).values.map((v) => v * MGAL) }),
      );
      const levelled = (await run({ ...request, method: SOURCES, height: 1000 })).outputs.grid;
      expect(miss(grid)).toBeLessThan(1.01 * Math.min(...peers));
      expect(miss(levelled)).toBeLessThan(1.05 * Math.min(...peers));
    },
  );
});
