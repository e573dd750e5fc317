import { expect, test } from 'vitest';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { positionColumns, positionsOf } from '../../src-common/data/table';
import { assignCrs } from '../../src-main/formats/crs/assign';
import { readText } from '../formats/files';
import { epsg, gridOf } from '../formats/gis-support';

function stationAt(x, y) {
  const columns = positionColumns(LOCAL, { x: Float64Array.of(x), y: Float64Array.of(y) });
  return { kind: 'table', name: 'Station', crs: LOCAL, columns };
}

const placeOf = ({ dataset }) => Object.values(positionsOf(dataset)).map(([value]) => value);

test('a grid keeps its numbers, values and height', async () => {
  const lattice = { nx: 2, ny: 2, x0: 5e5, y0: 71e5, dx: 10, dy: 10 };
  const grid = { ...gridOf(LOCAL, lattice, 'gravity', (x) => x), height: 80 };
  expect(await assignCrs(grid, epsg(32735))).toEqual({
    dataset: { ...grid, crs: epsg(32735) },
    notes: [],
  });
});

test('eastings and northings become degrees only if they can be', async () => {
  const { dataset } = await assignCrs(stationAt(27, -25), GEOGRAPHIC);
  expect(dataset.columns.map(({ name, quantity }) => [name, quantity].join())).toEqual([
    'longitude,longitude',
    'latitude,latitude',
  ]);
  await expect(assignCrs(stationAt(5e5, 71e5), GEOGRAPHIC)).rejects.toThrow(/cannot be latitudes/);
});

test('so do columns of those names on import', async () => {
  const read = await readText('easting,northing,g_mgal\n27.5,-25.5,1\n', { crs: GEOGRAPHIC });
  expect(placeOf(read)).toEqual([27.5, -25.5]);
});

test.each([
  ['feet', 3937 / 1200],
  ['metres', 1],
])('coordinates for a system in feet may be in %s', async (_, scale) => {
  const [x, y] = placeOf(await assignCrs(stationAt(1.9e6 * scale, 6e5 * scale), epsg(2227)));
  expect(x).toBeCloseTo(1.9e6, 3);
  expect(y).toBeCloseTo(6e5, 3);
});
