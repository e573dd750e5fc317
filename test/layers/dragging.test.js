import { describe, expect, test } from 'vitest';
import { makeGrid } from '../../src-common/data/grid';
import { layModel } from '../../src-common/data/laid-model';
import { cellCentres } from '../../src-common/data/lattice';
import { withLayer } from '../../src-common/data/layered-model';
import { gripTop, withMovedTop } from '../../src-common/data/section/horizon';
import { statisticsOf } from '../../src-common/data/statistics';
import { FieldChange } from '../../src-compute/forward/layers/change';
import { LayersOperator } from '../../src-compute/forward/layers/operator';

const PLANE = {
  crs: { kind: 'local' },
  lattice: { nx: 30, ny: 24, x0: 0, y0: 0, dx: 2000, dy: 2000 },
};
const FINE = { ...PLANE, lattice: { ...PLANE.lattice, dx: 150, dy: 150 } };
const SPHERE = {
  crs: { kind: 'geographic' },
  lattice: { nx: 30, ny: 24, x0: 172, y0: -55, dx: 0.5, dy: 0.5 },
};

/** A top whose depth is a function of column and row. */
function depths(frame, depth) {
  const values = new Float64Array(30 * 24).map((_, cell) => -depth(cell % 30, (cell / 30) | 0));
  return makeGrid(frame, 'Top', 'height', values);
}

function margin(frame) {
  const constant = (value) => ({ type: 'constant', value });
  const top = (depth) => ({ surface: depths(frame, depth) });
  const layers = [
    { name: 'water', top: { surface: 0 }, density: constant(1030) },
    {
      name: 'sediment',
      top: top((i) => 100 + 60 * i),
      density: { type: 'burial', surface: 2100, deep: 2650, scale: 3000 },
    },
    {
      name: 'crust',
      top: top((i, j) => 5000 + 800 * Math.sin(i / 4 + j / 7)),
      density: constant(2800),
    },
    { name: 'mantle', top: top((i) => 30000 - 400 * i), density: constant(3300) },
  ];
  return { kind: 'layers', name: 'Margin', crs: frame.crs, layers };
}

/** A grip at a column and row, with a radius in cells. */
function gripAt({ crs, lattice: { x0, y0, dx, dy } }, index, column, row, cells = 7) {
  const radius = cells * dy * (crs.kind === 'geographic' ? 111_000 : 1);
  return { index, x: x0 + column * dx, y: y0 + row * dy, radius };
}

test.each([
  ['a shallow sea floor, whose law of burial moves with it', PLANE, 1, 8, -1500],
  ['the basement', PLANE, 2, 15, 2500],
  ['the Moho at the edge, which goes on outwards', PLANE, 3, 28, 6000],
  ['a sea floor under small cells', FINE, 1, 8, -900],
  ['the Moho on the sphere, across the date line', SPHERE, 3, 16, -8000],
  ['the basement at the edge on the sphere', SPHERE, 2, 1, 2000],
])(
  'the change of field from dragging %s is that of two whole forwards',
  (_, frame, index, column, rise) => {
    const model = margin(frame);
    const laid = layModel(model, frame.lattice);
    const moved = gripTop(model, laid, gripAt(frame, index, column, 11))(rise);
    const places = cellCentres(frame.lattice);
    const stations = { ...places, height: places.x.map(() => 10) };
    const operator = new LayersOperator(laid, stations);
    const [before, after] = [laid, moved].map(({ layers }) => operator.forward(layers));
    const whole = statisticsOf(after.map((value, i) => Math.abs(value - before[i])));
    const change = new FieldChange(frame, stations).between(laid.layers, moved.layers);
    const error = statisticsOf(change.map((value, i) => Math.abs(value - after[i] + before[i])));
    expect(whole.max).toBeGreaterThan(3e-5);
    expect(error.max).toBeLessThan(0.02 * whole.max);
  },
);

describe('a dragged top', () => {
  const centre = 11 * 30 + 15;
  function drag(model, index, rise) {
    const laid = layModel(model, PLANE.lattice);
    const moved = gripTop(model, laid, gripAt(PLANE, index, 15, 11))(rise);
    const stored = layModel(withMovedTop(model, moved, index), PLANE.lattice);
    expect(stored.layers.map(({ top }) => top)).toEqual(moved.layers.map(({ top }) => top));
    return [laid, moved].map(({ layers }) => layers.map(({ top }) => top));
  }
  const withTop = (index, change, model = margin(PLANE)) =>
    withLayer(model, index, { top: { ...model.layers[index].top, ...change } });

  test('follows fully at the grip, and not at all beyond the radius', () => {
    const [before, after] = drag(margin(PLANE), 3, 1000);
    const rises = [0, 6, 7].map((off) => after[3][centre + off] - before[3][centre + off]);
    expect(rises).toEqual([1000, expect.closeTo(49.5, 0), 0]);
  });

  test('stops at its neighbours, which stay', () => {
    for (const [rise, neighbour] of [
      [9e4, 1],
      [-9e4, 3],
    ]) {
      const [before, after] = drag(margin(PLANE), 2, rise);
      expect(after[2][centre]).toBe(before[neighbour][centre]);
      expect(after[neighbour]).toEqual(before[neighbour]);
    }
  });

  test('stops at its limits, and stays where it is known', () => {
    const known = depths(PLANE, (i, j) => (i === 16 && j === 11 ? 5200 : NaN));
    const [, after] = drag(withTop(2, { free: true, ceiling: -3000, known }), 2, 9000);
    expect([after[2][centre], after[2][centre + 1]]).toEqual([-3000, -5200]);
  });

  test('rises through the sea as land', () => {
    const [, after] = drag(margin(PLANE), 1, 1500);
    expect([after[0][centre], after[1][centre], after[0][0]]).toEqual([500, 500, 0]);
  });

  test('is marked as a sketch only if it was drawn through its own picks', () => {
    const picks = [{ x: 0, y: 0, height: -5000 }];
    const sketched = (model) =>
      withMovedTop(model, layModel(model, PLANE.lattice), 2).layers[2].top.sketched;
    expect(sketched(withTop(2, { free: true, picks, surface: undefined }))).toBe(true);
    expect(sketched(withTop(2, { free: true, picks }))).toBeUndefined();
  });

  test('leaves in place a top that started from it', () => {
    const [before, after] = drag(withTop(2, { free: true, surface: undefined }), 3, 4000);
    expect(after[2]).toEqual(before[2]);
  });
});
