import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TOOLS } from '../../src-compute/tools/list';
import { entryOf, tidied, valueOf } from '../../src-renderer/forms/fields';
import { columnChoices, fitOf } from '../../src-renderer/forms/inputs';
import { withoutCompanions } from '../../src-renderer/import/companions';
import { neighbourOf } from '../../src-renderer/import/neighbour';
import { drawingOrder, treeOf } from '../../src-renderer/state/tree';
import { sieved } from '../../src-renderer/map/sieve';
import { slidersOf } from '../../src-renderer/runs/sliders';
import { share } from '../../src-renderer/state/share';
import { formatOf } from '../../src-renderer/table/cells';
import { rowsInRange, sortedRows } from '../../src-renderer/table/rows';
import { formatRange } from '../../src-common/data/format';

const column = (quantity, ...values) => ({
  name: quantity,
  quantity,
  values: Float64Array.from(values),
});

describe('fields', () => {
  const depth = { type: 'number', quantity: 'depth', unit: 'km' };

  test.each([
    [depth, 35_000, '35', 'km'],
    [{ type: 'number', quantity: 'gravity' }, 2e-5, '2', 'mGal'],
    [{ type: 'numbers', quantity: 'depth' }, [0, 20_000], '0, 20', 'km'],
    [{ type: 'spacing' }, { value: 160, unit: 'm' }, '160', 'm'],
    [{ type: 'spacing' }, { value: 0.05, unit: 'deg' }, '0.05', '°'],
    [{ type: 'region' }, { west: 170, east: -170, south: -5, north: 5 }, '170 / -170 / -5 / 5'],
    [{ type: 'path' }, [1, 2, 3, -4], '1, 2\n3, -4'],
    [{ type: 'crs' }, { kind: 'epsg', code: 32735 }, 'EPSG:32735'],
    [{ type: 'crs' }, { kind: 'geographic' }, 'geographic'],
    [{ type: 'flag' }, false, ''],
  ])('%j shows %j and reads it back', (parameter, value, text, unit) => {
    expect(entryOf(parameter, value)).toEqual({ text, unit });
    expect(valueOf(parameter, { text, unit })).toEqual(value);
  });

  test("every tool's defaults pass through its form unchanged", () => {
    const parameters = TOOLS.flatMap(({ description }) => description.parameters);
    for (const each of parameters.filter((parameter) => parameter.default !== undefined)) {
      const back = valueOf(each, entryOf(each, each.default));
      expect(back).toEqual(
        typeof back === 'number' ? expect.closeTo(each.default, 12) : each.default,
      );
    }
  });

  test('a typed unit beats the switch, and then moves to it', () => {
    expect(valueOf(depth, { text: '500 m', unit: 'km' })).toBe(500);
    expect(tidied(depth, { text: '500 m', unit: 'km' })).toEqual({ text: '500', unit: 'm' });
    expect(valueOf({ type: 'spacing' }, { text: '160m', unit: '°' })).toEqual({
      value: 160,
      unit: 'm',
    });
    expect(() => valueOf(depth, { text: '3,5', unit: 'km' })).toThrow(/decimals with a point/);
  });
});

describe('inputs', () => {
  const input = { kinds: ['table'], quantities: ['gravity'] };
  const columns = [
    { name: 'x', quantity: 'easting' },
    { name: 'free_air', quantity: 'gravity' },
    { name: 'bouguer', quantity: 'gravity' },
    { name: 'sigma', quantity: 'gravity', uncertainty: true },
    { name: 'line', quantity: 'number' },
  ];

  test('data of another quantity are not offered', () => {
    const grids = ['gravity', 'number', 'depth'].map((quantity) => ({ kind: 'grid', quantity }));
    expect(grids.map((grid) => fitOf({ ...input, kinds: ['grid'] }, grid))).toEqual([
      'good',
      'possible',
      'none',
    ]);
    expect(fitOf(input, { kind: 'overlay' })).toBe('none');
  });

  test('the main column is proposed if it suits', () => {
    const table = { kind: 'table', columns, main: 'line' };
    expect(columnChoices(input, table)).toEqual({
      names: ['free_air', 'bouguer', 'line'],
      best: 'bouguer',
    });
    expect(columnChoices(input, { ...table, main: 'free_air' }).best).toBe('free_air');
  });
});

describe('sliders', () => {
  function reachOf(limits, value) {
    const tool = {
      parameters: [{ key: 'k', type: 'number', quantity: 'density', live: true, ...limits }],
    };
    return slidersOf(tool, { parameters: { k: value } }).flatMap(({ step, from, to }) => [
      value + from * step,
      value + to * step,
    ]);
  }

  test('a flag can rule them out', () => {
    const depth = { key: 'k', type: 'number', quantity: 'depth', live: true };
    const tool = { parameters: [depth, { key: 'auto', type: 'flag', noSliders: true }] };
    const count = (auto) => slidersOf(tool, { parameters: { k: 400, auto } }).length;
    expect([count(false), count(true)]).toEqual([1, 0]);
  });

  test('they reach half the value each way, within its limits', () => {
    expect(reachOf({}, 400)).toEqual([200, 600]);
    expect(reachOf({}, -400)).toEqual([-600, -200]);
    expect(reachOf({ max: 450 }, 400)).toEqual([200, 450]);
    expect(reachOf({ min: 0 }, 0)).toEqual([0, 10]);
    expect(reachOf({ quantity: 'depth', unit: 'km' }, 0)).toEqual([-1000, 1000]);
  });

  test('a parameter that the run did not use has none', () => {
    expect(reachOf({}, undefined)).toEqual([]);
    expect(reachOf({ when: { method: ['other'] } }, 400)).toEqual([]);
  });
});

describe('rows', () => {
  test('they sort as a stable sort does, with blanks last either way', () => {
    const values = fc.array(fc.oneof(fc.integer({ min: -5, max: 5 }), fc.constant(NaN)));
    const check = (list, descending) => {
      const key = (row) => (Number.isNaN(list[row]) ? 99 : descending ? -list[row] : list[row]);
      const expected = list.map((_, row) => row).sort((a, b) => key(a) - key(b));
      expect([...sortedRows(column('number', ...list), descending)]).toEqual(expected);
    };
    fc.assert(fc.property(values, fc.boolean(), check), { seed: 1 });
    expect([...sortedRows({ quantity: 'text', values: ['S10', '', 'S2'] }, false)]).toEqual([
      2, 0, 1,
    ]);
  });

  test('a range holds its limits, and blanks are neither in nor out', () => {
    const values = column('number', 1, 2, NaN, 3, 4);
    expect(rowsInRange(values, 2, 3, false)).toEqual([1, 3]);
    expect(rowsInRange(values, 2, Infinity, true)).toEqual([0]);
  });

  test('cells keep the digits that matter, under a heading with the unit', () => {
    const printed = (of) => [formatOf(of).heading, ...[...of.values.keys()].map(formatOf(of).text)];
    expect(printed(column('gravity', 9.78131305, NaN, 9.79))).toEqual([
      'gravity (mGal)',
      '978131.305',
      '',
      '979000.000',
    ]);
    expect(printed(column('depth', 35_500, 8000))).toEqual(['depth (km)', '35.5', '8.0']);
    expect(printed(column('time', 86_400))).toEqual(['time (UTC)', '1970-01-02 00:00:00']);
    expect(formatRange(9.7813131, 9.7813189, 'gravity')).toBe('978131.31 to 978131.89 mGal');
  });
});

test('companion files are not imported in their own right', () => {
  const files = ['a.shp', 'A.DBF', 'a.prj', 'b.ers', 'b', 'c.tif', 'c.tif.aux.xml', 'lone.dbf'];
  const kept = withoutCompanions(files.map((name) => ({ name })));
  expect(kept.map(({ name }) => name)).toEqual(['a.shp', 'b.ers', 'c.tif', 'lone.dbf']);
});

test("a run's other outputs are nested under its main one, and drawn over it", () => {
  const [depth, residual] = ['depth', 'residual'].map((output) => ({ source: { run: 1, output } }));
  const [survey, runs] = [{ name: 'survey' }, [{ id: 1, outputs: { depth: 2, residual: 3 } }]];
  const stacked = [survey, depth, residual];
  expect(drawingOrder(treeOf(stacked, runs), stacked)).toEqual([survey, residual, depth]);
  expect(treeOf([residual], runs)).toEqual([{ layer: residual, children: [] }]);
});

test('a new state keeps the identity of whatever did not change', () => {
  const old = {
    layers: [
      { id: 1, style: {} },
      { id: 2, style: { range: [0, 1] } },
    ],
  };
  const next = {
    layers: [
      { id: 2, style: { range: [0, 1] } },
      { id: 1, style: { reversed: true } },
    ],
  };
  const shared = share(old, next);
  expect(shared).toEqual(next);
  expect(shared.layers[0]).toBe(old.layers[1]);
  expect(share(old, structuredClone(old))).toBe(old);
});

test('local metres are questioned only where they fall on other data', () => {
  const at = (crs, west) => ({ crs, region: { west, east: west + 10, south: 0, north: 10 } });
  const [local, utm] = [{ kind: 'local' }, { kind: 'epsg', code: 32733 }];
  const others = [{}, at({ kind: 'geographic' }, 0), at(local, 0), at(utm, 50), at(utm, 5)];
  expect(neighbourOf(at(local, 0), others)).toEqual({ crs: utm });
  expect(neighbourOf(at(local, 20), others)).toBeUndefined();
  expect(neighbourOf(at(utm, 0), others)).toBeUndefined();
});

test('a table is offered the degrees, the UTM zone or the datum of the data that it falls on', () => {
  const region = { west: 27, east: 28, south: -26, north: -25 };
  const cape = { name: 'Survey', crs: { kind: 'geographic', code: 4222 }, region };
  const offered = (kind, west, south) => {
    const own = { west, east: west + 0.1, south, north: south + 0.1 };
    return neighbourOf({ kind: 'table', crs: { kind }, region: own }, [cape])?.crs;
  };
  expect(offered('local', 27.5, -25.5)).toEqual(cape.crs);
  expect(offered('geographic', 27.5, -25.5)).toEqual(cape.crs);
  expect(offered('local', 550_000, 7_180_000)).toEqual({ kind: 'epsg', code: 32735 });
  expect(offered('local', 550_000, 6_000_000)).toBeUndefined();
});

test('a crowded survey keeps the topmost station of each square in sight, across the date line', async () => {
  const box = { left: 0.99, right: 1.01, top: 0.5, bottom: 0.52 };
  const under = [0.9912, 0.5012];
  const pairs = Float64Array.from(
    [under, [0.0051, 0.5101], [0.9913, 0.5013], [0.5, 0.51], [0.995, 0.6], [NaN, NaN]].flat(),
  );
  const { rows, crowded } = await sieved(pairs, box, 1000, 2);
  expect([...rows]).toEqual([1, 2]);
  expect(crowded).toBe(false);
  const heap = Float64Array.from(Array(9).fill(under).flat());
  expect(await sieved(heap, box, 1000, 2)).toMatchObject({
    rows: Uint32Array.of(8),
    crowded: true,
  });
});
