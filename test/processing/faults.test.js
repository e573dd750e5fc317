import { expect, test } from 'vitest';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { cellCentres } from '../../src-common/data/lattice';
import { statisticsOf } from '../../src-common/data/statistics';
import { positionColumns } from '../../src-common/data/table';
import { seededRandom } from '../../src-compute/numerics/random';
import { runTool } from '../support/tools';

const SIDE = 10_000;

/** Grids random samples of `truth`; `error` is over every cell. `place` takes metres to the system. */
async function grid(
  truth,
  shapes,
  { crs = LOCAL, place = (x, y) => [x, y], count = 500, ...more } = {},
) {
  const random = seededRandom(4);
  const points = Array.from({ length: count }, () => [
    SIDE * random.uniform(),
    SIDE * random.uniform(),
  ]);
  const sampled = points.filter((point) => !Number.isNaN(truth(...point)));
  const [x, y] = [0, 1].map((axis) => Float64Array.from(sampled, (point) => place(...point)[axis]));
  const depths = {
    name: 'depth',
    quantity: 'depth',
    values: Float64Array.from(sampled, (point) => truth(...point)),
  };
  const stations = {
    kind: 'table',
    name: 'Picks',
    crs,
    columns: [...positionColumns(crs, { x, y }), depths],
  };
  const faults = shapes && {
    kind: 'overlay',
    name: 'Faults',
    crs,
    shapes: shapes.map(([type, ...vertices]) => ({
      type,
      parts: [Float64Array.from(vertices.flatMap((vertex) => place(...vertex)))],
      properties: {},
    })),
  };
  const result = await runTool('grid-stations', { stations, faults, fill: true, ...more });
  const { values, lattice } = result.outputs.grid;
  const cells = cellCentres(lattice);
  const misses = (back = (...point) => point) =>
    statisticsOf(values.map((value, i) => value - truth(...back(cells.x[i], cells.y[i]))));
  return { ...result, values, misses };
}

const hills = (x, y) => 1000 + 0.03 * y + 60 * Math.sin(x / 2000);
const worst = ({ min, max }) => Math.max(-min, max);
const STEP = [['line', [3010, -2000], [5010, 5000], [4010, 12_000]]];
const stepped = (x, y) =>
  hills(x, y) + (x > 5010 - (y < 5000 ? (5000 - y) / 3.5 : (y - 5000) / 7) ? 500 : 0);

test.each([250, 40])('a step of 500 m stays sharp on cells of %i m', async (value) => {
  const spacing = { value, unit: 'm' };
  const [cut, smooth] = [
    await grid(stepped, STEP, { spacing }),
    await grid(stepped, undefined, { spacing }),
  ];
  expect(worst(smooth.misses())).toBeGreaterThan(300);
  expect(worst(cut.misses())).toBeLessThan(15);
  expect(cut.figure.misfitMax).toBeLessThan(5);
  expect(cut.warnings).toEqual([]);
});

test('a fault that runs along nodes dies out at its tip', async () => {
  const scissors = (x, y) =>
    hills(x, y) + (Math.sign(x - 5000.5) * Math.max(6000 - y, 0) ** 2) / 2e5;
  const { misses } = await grid(scissors, [['line', [5000, -2000], [5000, 6000]]]);
  expect(worst(misses())).toBeLessThan(15);
});

test('a block with no station is blank', async () => {
  const inside = (x, y) => Math.max(Math.abs(x - 5000), Math.abs(y - 5000)) < 1110;
  const ring = [['polygon', [3890, 3890], [6110, 3890], [6110, 6110], [3890, 6110]]];
  const spacing = { value: 200, unit: 'm' };
  const { values, misses, notes } = await grid((x, y) => (inside(x, y) ? NaN : hills(x, y)), ring, {
    spacing,
  });
  expect(values.filter(Number.isNaN).length).toBe(11 * 11);
  expect(worst(misses())).toBeLessThan(15);
  expect(notes.join()).toContain('hold no station');
});

test('a fault may cross the date line', async () => {
  const place = (x, y) => [((x / 1e5 + 359.955) % 360) - 180, y / 1e5];
  const { misses } = await grid(stepped, STEP, { crs: GEOGRAPHIC, place });
  expect(
    worst(misses((x, y) => [(((x + 360 - 179.955 + 1) % 360) - 1) * 1e5, y * 1e5])),
  ).toBeLessThan(15);
});

test('faults that miss the grid, or that a setting would smooth over, are named', async () => {
  const far = [['line', [5e5, 0], [5e5, 1e4]]];
  expect((await grid(hills, far)).warnings.join()).toContain('check its coordinate system');
  await expect(grid(hills, STEP, { block: { value: 900, unit: 'm' } })).rejects.toThrow(
    'smooth across',
  );
});
