import { describe, expect, test } from 'vitest';
import { EARTH_RADIUS, G } from '../../src-common/data/constants';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { termIndex } from '../../src-common/data/harmonics';
import { statisticsOf } from '../../src-common/data/statistics';
import { CellHarmonics, areaShares, globalLattice } from '../../src-compute/forward/global/cells';
import { equivalentLayer, gradientKernel } from '../../src-compute/forward/global/slabs';
import { directSum } from '../../src-compute/forward/interface/model';
import { linear } from '../../src-compute/inverse/core/simulation';
import { Columns } from '../../src-compute/inverse/global-moho/columns';
import { Sensitivity } from '../../src-compute/inverse/global-moho/sensitivity';
import { isotropic, wienerFilter } from '../../src-compute/inverse/global-moho/wiener';
import { scaleDegrees, zeroCoefficients } from '../../src-compute/numerics/harmonics/coefficients';
import { synthesisePoints } from '../../src-compute/numerics/harmonics/synthesis';
import { seededRandom } from '../../src-compute/numerics/random';
import { minus, rms } from '../../src-compute/numerics/vectors';
import { expectConsistent } from '../support/simulation';

const random = seededRandom(5);
const between = (count, low, high) =>
  Float64Array.from({ length: count }, () => low + (high - low) * random.uniform());

describe('the harmonics of cells', () => {
  test.each([12, 15])(
    'give back their coefficients from the least cell values, %i rows',
    (rows) => {
      const cells = new CellHarmonics(rows, rows - 1);
      const values = between(2 * rows * rows, -1, 1);
      const given = cells.analyse(values);
      const least = cells.cellsOf(given);
      const back = cells.analyse(least);
      expect(rms(minus(back.c, given.c)) + rms(minus(back.s, given.s))).toBeLessThan(1e-13);
      const overlap = areaShares(cells.lattice).map(
        (a, i) => a * least[i] * (values[i] - least[i]),
      );
      expect(Math.abs(statisticsOf(overlap).mean)).toBeLessThan(1e-15);
    },
  );
});

describe('slabs', () => {
  test('make a shell that attracts as a point mass', () => {
    const all = (value) => new Float64Array(2 * 15 * 15).fill(value);
    const shell = { top: all(-2000), bottom: all(90_000), density: all(3000) };
    const layer = equivalentLayer([shell], new CellHarmonics(15, 20), 20_000);
    const mass =
      (4 / 3) * Math.PI * 3000 * ((EARTH_RADIUS + 2000) ** 3 - (EARTH_RADIUS - 90_000) ** 3);
    const exact = (2 * G * mass) / (EARTH_RADIUS + 250_000) ** 3;
    expect((layer.c[0] * gradientKernel(0, 20_000, 250_000)) / exact).toBeCloseTo(1, 11);
    expect(rms(layer.c.slice(1)) / layer.c[0]).toBeLessThan(1e-11);
  });

  test('agree with tesseroids, under rough relief and a density gradient', () => {
    const [rows, height, gradient] = [45, 2_000_000, 0.004];
    const count = 2 * rows * rows;
    const [top, bottom] = [between(count, -5000, 20_000), between(count, 20_000, 90_000)];
    const density = between(count, 2000, 3000);
    const stations = { x: between(6, -180, 180), y: between(6, -90, 90) };
    const layer = equivalentLayer(
      [{ top, bottom, density, gradient }],
      new CellHarmonics(rows, 89),
      30_000,
    );
    const ours = synthesisePoints(
      scaleDegrees(layer, (n) => gradientKernel(n, 30_000, height)),
      stations,
    );
    const model = {
      frame: { crs: GEOGRAPHIC, lattice: globalLattice(rows) },
      law: { type: 'linear', surface: density, gradient },
      reference: bottom,
      padding: 0,
      component: 'g_zz',
    };
    const theirs = directSum(model, { ...stations, height: stations.x.map(() => height) }, top);
    expect(rms(minus(ours, theirs)) / rms(theirs)).toBeLessThan(1e-5);
  });
});

function layered(rows, provinces, calibration) {
  const all = (value) => new Float64Array(2 * rows * rows).fill(value);
  const earth = {
    lattice: globalLattice(rows),
    crust: [2700, 2800, 2900].map((density, i) => ({
      top: all(10_000 * i),
      density: all(density),
    })),
    mantle: { density: all(3300), gradient: 0.001, base: 100_000 },
  };
  return new Columns(earth, provinces, calibration);
}

test("the Moho's derivative matches finite differences and its transpose", () => {
  const [cells, reference] = [new CellHarmonics(12, 11), 25_000];
  const provinces = { names: ['a', 'b'], of: Int32Array.from(between(288, 0, 2)) };
  const [given, moho] = [{ scale: [1, 1], bias: [0, 0], mantleScale: 1 }, between(288, 21e3, 50e3)];
  const columns = layered(12, provinces, given);
  const none = { cells, losses: zeroCoefficients(11), reference };
  const passed = new Sensitivity(columns, provinces, none, moho);
  expectConsistent(linear(passed), between(6, -1, 1));

  // A column keeps its mass when its Moho sinks by what the unfiltered row says.
  const changed = layered(12, provinces, { ...given, scale: [1.0001, 1.0001], bias: [0.2, 0.2] });
  const massOf = (of, depths) =>
    of
      .slabs(depths)
      .reduce(
        (sum, { top: [a], bottom: [b], density: [rho], gradient = 0 }) =>
          sum + (rho + (gradient * (a + b)) / 2) * (b - a),
        0,
      );
  const [, [byScale, byBias]] = passed.unfiltered(0);
  const sunk = moho.map((depth) => depth + 0.0001 * byScale + 0.2 * byBias);
  const gained = massOf(changed, moho) - massOf(columns, moho);
  expect(Math.abs(massOf(changed, sunk) - massOf(columns, moho))).toBeLessThan(gained / 500);
});

test('the load of a relief is the integral of its contrast, and gives the relief back', () => {
  const columns = layered(
    2,
    { of: new Int32Array(8) },
    { scale: [1.01], bias: [-20], mantleScale: 1 },
  );
  const moho = Float64Array.of(15_000, 3000, 10_000, 19_999, 20_000, 25_000, 40_000, 70_000);
  const load = columns.load(moho, 25_000);
  expect(load[0]).toBeCloseTo(5000 * (3317.5 - 2808) + 5000 * (3322.5 - 2909), 5);
  expect(rms(minus(columns.mohoOf(load, 25_000), moho))).toBeLessThan(1e-8);
});

test('the Wiener filter weighs each coefficient by its own error, and reports what it loses', () => {
  const load = zeroCoefficients(2);
  load.c.fill(1);
  const errors = isotropic(Float64Array.of(0, 0, 5));
  errors.c[termIndex(2, 0)] = 3;
  const { filtered, variance } = wienerFilter(load, errors, Float64Array.of(0, 3, 5));
  expect([...filtered.c]).toEqual([1, 1, 1, 0.1, 0.5, 0.5]);
  expect(variance).toBeCloseTo(0.9 + 4 * 0.5, 12);
});
