import { describe, expect, test } from 'vitest';
import { tesseroidField } from '../../src-compute/forward/tesseroid';
import { DEGREE, EARTH_RADIUS, MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { transformPositions } from '../../src-common/data/projection';
import { CAP_RADIUS, bouguerCap } from '../../src-compute/processing/reduction/bouguer';
import { normalGravity } from '../../src-compute/processing/reduction/normal-gravity';
import { runTool } from '../support/tools';
import { dataOf, tableOf } from './tables';

/** 2πG in mGal for each kg/m². */
const PLATE = 4.193586e-5;
const UTM = { kind: 'epsg', code: 32632 };
const gamma = (latitude, height) => normalGravity(latitude, height) / MGAL;

function at45(height, more = {}) {
  const all = (value) => height.map(() => value);
  return tableOf({ longitude: all(9), latitude: all(45), height, gravity: all(980_500), ...more });
}

function level(height, quantity = 'height') {
  const lattice = { nx: 41, ny: 41, x0: 8.8, y0: 44.8, dx: 0.01, dy: 0.01 };
  return makeGrid(
    { crs: GEOGRAPHIC, lattice },
    'level',
    quantity,
    new Float64Array(1681).fill(height),
  );
}

async function reduce(values) {
  const { outputs, warnings, notes } = await runTool('reduce', values);
  return { ...dataOf(outputs.anomalies), table: outputs.anomalies, warnings, notes };
}

describe('closed forms', () => {
  test('normal gravity on the ellipsoid is that of WGS84', () => {
    expect(gamma(45, 0)).toBeCloseTo(980619.7769, 4);
    expect(gamma(0, 0)).toBeCloseTo(978032.53359, 4);
    expect(gamma(-90, 0)).toBeCloseTo(983218.49379, 4);
  });

  test.each([-400, 1000, 3000])('at %d m it follows the second-order series', (h) => {
    const [a, f, m] = [6378137, 1 / 298.257223563, 0.00344978650684];
    const series = gamma(30, 0) * (1 - (2 / a) * (1 + f + m - f / 2) * h + (3 * h * h) / a ** 2);
    expect(Math.abs(gamma(30, h) - series)).toBeLessThan(1e-5 * Math.abs(h));
  });

  test.each([
    [2000, 2000],
    [2000, 5000],
    [-3000, 0],
  ])('a cap to %d m seen from %d m equals a tesseroid round the pole', (ground, height) => {
    const south = 90 - CAP_RADIUS / EARTH_RADIUS / DEGREE;
    const body = {
      west: 0,
      east: 360,
      south,
      north: 90,
      bottom: Math.min(0, ground),
      top: Math.max(0, ground),
    };
    const pole = { longitude: 0, latitude: 90, height };
    const expected = tesseroidField('g_z', body, 2670 * Math.sign(ground), pole);
    expect(bouguerCap(2670, ground, height, CAP_RADIUS) / MGAL).toBeCloseTo(expected / MGAL, 3);
  });
});

describe('reduce', () => {
  test('keeps rows and columns, and takes the plate from the disturbance', async () => {
    const out = await reduce({
      stations: at45([1000, NaN, 0], { station: ['c', 'b', 'a'] }),
      density: 2000,
    });
    expect(out.station).toEqual(['c', 'b', 'a']);
    expect(out.disturbance[2]).toBeCloseTo(-119.7769, 4);
    expect(out.disturbance[0] - out.bouguer[0]).toBeCloseTo(PLATE * 2000 * 1000, 4);
    expect(out.bouguer[1]).toBeNaN();
    expect(out.table.main).toBe('bouguer_cap');
    expect(out.warnings).toEqual([expect.stringContaining('blank at 1 station,')]);
  });

  test('its own output reduces again, from the observed column', async () => {
    const first = await reduce({ stations: at45([1000]) });
    expect((await reduce({ stations: first.table })).bouguer).toEqual(first.bouguer);
  });

  test('a geoid moves the disturbance, whichever height is given', async () => {
    const levelled = await reduce({ stations: at45([500]), geoid: level(40) });
    const gnss = await reduce({ stations: at45([540]), heights: 'ellipsoid', geoidHeight: 40 });
    expect(levelled.disturbance[0] - levelled.free_air[0]).toBeCloseTo(40 * 0.3085, 2);
    expect(gnss.bouguer[0]).toBeCloseTo(levelled.bouguer[0], 8);
  });

  test('negative heights are land with a warning, or water depths when told', async () => {
    const stations = at45([-100]);
    const unsaid = await reduce({ stations });
    expect(unsaid.warnings[0]).toMatch(/Negative heights at 1 station.*--negative-heights/);
    expect(unsaid.bouguer[0]).toBeCloseTo(980_500 - gamma(45, -100) + PLATE * 2670 * 100, 4);
    const ship = await reduce({ stations, negativeHeights: 'water-depth', terrain: level(-100) });
    expect(ship.warnings).toEqual([]);
    expect(ship.bouguer[0]).toBeCloseTo(980_500 - gamma(45, 0) + PLATE * 1640 * 100, 4);
    expect(ship.terrain_correction[0]).toBeCloseTo(0, 6);
    const afloat = await reduce({ stations: at45([0]), terrain: level(-100) });
    expect(afloat.complete_bouguer[0]).toBeCloseTo(ship.complete_bouguer[0], 6);
  });

  test('under an aircraft the plate ends at the ground', async () => {
    const out = await reduce({ stations: at45([2000]), terrain: level(300), platform: 'above' });
    expect(out.disturbance[0] - out.bouguer[0]).toBeCloseTo(PLATE * 2670 * 300, 4);
    expect(out.warnings).toEqual([]);
  });

  test('counts stations below and outside the terrain, and its blanks', async () => {
    const terrain = level(1000);
    terrain.values.fill(NaN, 0, 3);
    const stations = at45([985, 1000, 1000.001, 1000], { longitude: [9, 9, 9, 12] });
    const out = await reduce({ stations, terrain });
    expect(out.warnings.join('\n')).toMatch(
      /3 blank cells[^]*not cover 1 station,[^]*above 1 station, by up to 15 m/,
    );
    expect(Math.max(...out.terrain_correction.map(Math.abs))).toBeLessThan(0.02);
    expect(out.table.main).toBe('complete_bouguer');
  });

  test('one hill gives one correction on the plane and the sphere, for stations in either system', async () => {
    const hill = async (crs, lattice) => {
      const { x, y } = await transformPositions(cellCentres(lattice), crs, UTM);
      const heights = x.map(
        (e, i) => 200 + 600 * Math.exp(-((e - 5e5) ** 2 + (y[i] - 5e6) ** 2) / 1e6),
      );
      return makeGrid({ crs, lattice }, 'hill', 'height', heights);
    };
    const { x, y } = await transformPositions(
      { x: Float64Array.of(5e5), y: Float64Array.of(5e6) },
      UTM,
      GEOGRAPHIC,
    );
    const rest = { height: [800], gravity: [980_500] };
    const tables = [
      tableOf({ easting: [5e5], northing: [5e6], ...rest }, UTM),
      tableOf({ longitude: x, latitude: y, ...rest }),
    ];
    const grids = [
      await hill(UTM, { nx: 161, ny: 161, x0: 496_000, y0: 4_996_000, dx: 50, dy: 50 }),
      await hill(GEOGRAPHIC, {
        nx: 161,
        ny: 161,
        x0: 8.948,
        y0: y[0] - 0.036,
        dx: 0.00065,
        dy: 0.00045,
      }),
    ];
    const outs = await Promise.all(
      tables.flatMap((stations) =>
        grids.map((terrain) => reduce({ stations, terrain, terrainRadius: 3500 })),
      ),
    );
    expect(outs[0].terrain_correction[0]).toBeGreaterThan(10);
    for (const out of outs) {
      expect(out.bouguer[0]).toBeCloseTo(outs[0].bouguer[0], 6);
      expect(out.terrain_correction[0] / outs[0].terrain_correction[0]).toBeCloseTo(1, 2);
    }
  });

  const local = tableOf(
    { easting: [0, 0], northing: [0, 1000], height: [0, 0], gravity: [5, 5] },
    LOCAL,
  );

  test('local stations keep the northward gradient, and relative gravity draws a warning', async () => {
    const out = await reduce({ stations: local, latitude: 45 });
    expect(out.normal_gravity[1] - out.normal_gravity[0]).toBeCloseTo(0.814, 2);
    expect(out.warnings[0]).toMatch(/not absolute/);
    expect(out.table.main).toBe('bouguer');
  });

  test.each([
    [{ stations: local }, /--latitude/],
    [{ density: 2.67 }, /2.67 g\/cm3/],
    [{ heights: 'ellipsoid' }, /need a geoid/],
    [{ geoid: level(900) }, /no geoid/],
    [{ platform: 'above' }, /needs a terrain grid/],
    [{ terrain: level(-32768) }, /value for blanks/],
    [{ terrain: level(0), stations: at45([5], { longitude: [100] }) }, /No station lies on/],
    [{ stations: tableOf({ longitude: [9], latitude: [45], gravity: [1] }) }, /no height column/],
  ])('refuses what it cannot settle (%#)', async (values, message) => {
    await expect(reduce({ stations: at45([5]), ...values })).rejects.toThrow(message);
  });
});
