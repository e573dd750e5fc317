import { expect, test } from 'vitest';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { distortionOver } from '../../src-common/data/ground';
import { cellCentres } from '../../src-common/data/lattice';
import { transformBetween, transformPositions } from '../../src-common/data/projection';
import { statisticsOf } from '../../src-common/data/statistics';
import { positionColumns, positionsOf } from '../../src-common/data/table';
import { executeTool } from '../../src-compute/tools/kit/execute';
import { findTool } from '../../src-compute/tools/list';
import { epsg, gridOf } from '../formats/gis-support.js';

const [UTM, MERCATOR] = [epsg(32633), epsg(3857)];
const run = (name, parameters, inputs) => executeTool(findTool(name), parameters, inputs);
const peak = ({ values }) => statisticsOf(values.map(Math.abs)).max;

/** One bump of 1.5 km radius on the ground at 15° E, 60° N, sampled in either system. */
async function bump(crs, quantity, value, step = crs === UTM ? 250 : 500) {
  const [x, y] = (await transformBetween(GEOGRAPHIC, crs))(15, 60);
  const [east, north] = (await transformBetween(GEOGRAPHIC, UTM))(15, 60);
  const toUtm = await transformBetween(crs, UTM);
  const lattice = { nx: 41, ny: 41, x0: x - 20 * step, y0: y - 20 * step, dx: step, dy: step };
  return gridOf(crs, lattice, quantity, (...place) => {
    const [u, v] = toUtm(...place);
    return value(Math.exp(-((u - east) ** 2 + (v - north) ** 2) / 1500 ** 2));
  });
}

test.each([
  [
    'forward-interface',
    { referenceDepth: 2000, contrast: 400 },
    'depth',
    'depth',
    (b) => 2000 - 800 * b,
  ],
  ['derivative', { kind: 'vertical' }, 'grid', 'gravity', (b) => 1e-4 * b],
  ['continue', { by: 1000 }, 'grid', 'gravity', (b) => 1e-4 * b],
])(
  '%s gives the same peak in Web Mercator as in UTM',
  async (name, parameters, key, quantity, value) => {
    const [utm, mercator] = [
      await bump(UTM, quantity, value),
      await bump(MERCATOR, quantity, value),
    ];
    const expected = await run(name, parameters, { [key]: utm });
    const found = await run(name, parameters, { [key]: mercator });
    const [a, b] = [found, expected].map(({ outputs }) => Object.values(outputs)[0]);
    expect(peak(a) / peak(b)).toBeCloseTo(1, 2);
    expect(a.crs).toEqual(MERCATOR);
    for (const [part, size] of Object.entries(mercator.lattice))
      expect(a.lattice[part]).toBeCloseTo(size, 5);
    expect(found.notes.join()).toMatch(/Ground metres are used/);
    expect(found.warnings).toEqual(expected.warnings);
    expect(expected.notes.join()).not.toMatch(/ground/i);
  },
);

test('stations in another system meet a stretched surface where they are', async () => {
  const depth = (b) => 2000 - 800 * b;
  const utm = await bump(UTM, 'depth', depth);
  const places = cellCentres({ nx: 3, ny: 1, x0: 15, y0: 60, dx: 0.02, dy: 1 });
  const parameters = { referenceDepth: 2000, contrast: 400 };
  const fields = [];
  for (const [surface, crs] of [
    [utm, UTM],
    [await bump(MERCATOR, 'depth', depth), GEOGRAPHIC],
  ]) {
    const columns = positionColumns(crs, await transformPositions(places, GEOGRAPHIC, crs));
    const stations = { kind: 'table', name: 'Stations', crs, columns };
    const [table] = Object.values(
      (await run('forward-interface', parameters, { depth: surface, stations })).outputs,
    );
    expect(positionsOf(table)).toEqual(positionsOf(stations));
    fields.push(table.columns.find(({ quantity }) => quantity === 'gravity').values);
  }
  fields[0].forEach((value, i) => expect(fields[1][i] / value).toBeCloseTo(1, 2));
});

test('a scale that varies over the data draws a warning, and so does a profile', async () => {
  const wide = await bump(MERCATOR, 'gravity', (b) => b, 20_000);
  const { warnings } = await run('derivative', { kind: 'vertical' }, { grid: wide });
  expect(warnings.join()).toMatch(/lengths are still up to 5.\d% out/);
  const { x0, y0 } = wide.lattice;
  const line = await run('sample-line', { line: [x0, y0, x0 + 1e5, y0] }, { grid: wide });
  expect(line.warnings.join()).toMatch(/distances along a profile/);
});

test('the scale is right at a pole', async () => {
  const region = { west: 1_999_000, east: 2_001_000, south: 1_999_000, north: 2_001_000 };
  const { stretch } = await distortionOver(epsg(32761), region);
  for (const factor of stretch) expect(1 / factor).toBeCloseTo(0.994, 4);
});
