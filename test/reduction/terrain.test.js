import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reliefAttraction } from '../../src-compute/forward/terrain/relief';
import { EARTH_RADIUS, G, MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { largestDifference, largestSize } from '../support/arrays';
import { tempFolder } from '../support/cli';
import { DENSITIES, directRelief, mountains, stationsOn } from './landscape';

const lattice = (step, x0 = 0, y0 = 0) => ({ nx: 101, ny: 83, x0, y0, dx: step, dy: step });

function fast(grid, stations, radius = Infinity) {
  const relief = { grid, densities: DENSITIES, radius };
  return reliefAttraction(relief, stations).map((attraction) => attraction / MGAL);
}

test.each([
  ['30 m prisms', LOCAL, lattice(30), 2000],
  ['1 km prisms with a coast', LOCAL, lattice(1000), 0],
  ['0.001° tesseroids', GEOGRAPHIC, lattice(0.001, 10, 46), 2000],
  ['0.1° tesseroids with a coast, over the date line', GEOGRAPHIC, lattice(0.1, 175, -45), 0],
  ['tesseroids near the pole', GEOGRAPHIC, lattice(0.1, 0, 81), 1000],
])('the tree is within 0.005 mGal of the direct sum of %s', (_, crs, cells, mean) => {
  const grid = mountains(crs, cells, mean);
  const stations = stationsOn(grid, 8);
  const direct = stations.map((station) => directRelief(grid, station) / MGAL);
  expect(largestSize(direct)).toBeGreaterThan(3);
  expect(largestDifference(fast(grid, stations), direct)).toBeLessThan(0.005);
});

test('it holds with blanks, and for stations in the air, underground and off the grid', () => {
  const grid = mountains(LOCAL, lattice(100), 500);
  const stations = stationsOn(grid, 9).map((station, i) =>
    i % 3
      ? { ...station, height: station.height + (i % 3 > 1 ? 800 : -60) }
      : { ...station, x: -900 },
  );
  grid.values.fill(NaN, 2000, 3500);
  for (let i = 0; i < grid.values.length; i += 37) grid.values[i] = NaN;
  const direct = stations.map((station) => directRelief(grid, station) / MGAL);
  expect(largestDifference(fast(grid, stations), direct)).toBeLessThan(0.005);
});

test('terrain fades out at the radius', () => {
  const grid = mountains(LOCAL, lattice(50), 1000);
  const stations = stationsOn(grid, 5);
  const direct = stations.map((station) => {
    const share = (x, y) => {
      const t = Math.min(1, Math.max(0, (Math.hypot(x - station.x, y - station.y) - 1900) / 200));
      return 1 - 3 * t ** 2 + 2 * t ** 3;
    };
    return directRelief(grid, station, share) / MGAL;
  });
  expect(largestDifference(fast(grid, stations, 2000), direct)).toBeLessThan(0.005);
  expect(largestDifference(fast(grid, stations), direct)).toBeGreaterThan(0.1);
});

test('it agrees with GMT gravprisms', () => {
  const grid = mountains(LOCAL, lattice(100), 2000);
  const stations = stationsOn(grid, 20).map((s) => ({ ...s, height: s.height + 1, ground: 0 }));
  const [cwd, { x, y }] = [tempFolder(), cellCentres(grid.lattice)];
  const prisms = Array.from(grid.values, (top, i) => `${x[i]} ${y[i]} 0 ${top}\n`);
  writeFileSync(join(cwd, 'prisms'), prisms.join(''));
  writeFileSync(join(cwd, 'at'), stations.map((s) => `${s.x} ${s.y} ${s.height}\n`).join(''));
  const flags = ['gravprisms', 'prisms', '-A', '-D2670', '-E100/100', '-Ff', '-Nat'];
  const lines = execFileSync('gmt', flags, { cwd, encoding: 'utf8' }).trim().split('\n');
  const peer = lines.map((line) => Number(line.split('\t').at(-1)));
  expect(largestDifference(fast(grid, stations), peer)).toBeLessThan(0.005);
});

test.each([
  ['0..359', { nx: 360, ny: 180, x0: 0, y0: -89.5 }],
  ['0..360', { nx: 361, ny: 180, x0: 0, y0: -89.5 }],
  ['-180..180 with both poles', { nx: 361, ny: 181, x0: -180, y0: -90 }],
])('a global grid over %s attracts as a shell', (_, size) => {
  const frame = { crs: GEOGRAPHIC, lattice: { ...size, dx: 1, dy: 1 } };
  const grid = makeGrid(frame, 'shell', 'height', new Float64Array(size.nx * size.ny).fill(1000));
  const top = EARTH_RADIUS + 1000;
  const shell = ((4 / 3) * Math.PI * G * 2670 * (top ** 3 - EARTH_RADIUS ** 3)) / top ** 2 / MGAL;
  const level = { y: 20.2, height: 1000, ground: 0, slabDensity: 2670, tied: false };
  const found = fast(
    grid,
    [0, -0.3, 180, 359.7].map((x) => ({ ...level, x })),
  );
  expect(largestDifference(found, Array(4).fill(shell))).toBeLessThan(0.005);
});

test('a station inside, on or over a coarse cell gets a small and continuous correction', () => {
  const cells = lattice(1000);
  const grid = makeGrid(
    { crs: LOCAL, lattice: cells },
    'flat',
    'height',
    new Float64Array(101 * 83).fill(1000),
  );
  const station = (height) => ({
    x: 50_200,
    y: 40_000,
    height,
    ground: height,
    slabDensity: 2670,
    tied: true,
  });
  const [inside, on, over] = fast(grid, [985, 1000, 1000.001].map(station));
  // Left inside the cell, the first would be 1.7 mGal.
  expect(Math.abs(inside)).toBeLessThan(0.02);
  expect(on).toBeCloseTo(0, 9);
  expect(over).toBeCloseTo(0, 6);
});

test.each([
  [LOCAL, 1000],
  [GEOGRAPHIC, 0.01],
])('the correction does not jump as a station crosses cells (%o)', (crs, step) => {
  const grid = mountains(crs, lattice(step), 2000);
  const ground = grid.values[40 * 101 + 50] - 80;
  const level = { y: 40.3 * step, height: ground, ground, slabDensity: 2670, tied: true };
  const along = (shift) => [50, 50.5, 51, 51.5].map((u) => ({ ...level, x: (u + shift) * step }));
  expect(largestDifference(fast(grid, along(-1e-6)), fast(grid, along(1e-6)))).toBeLessThan(0.002);
});
