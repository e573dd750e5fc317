import { expect, test } from 'vitest';
import { principalSections } from '../../src-common/data/basin';
import { LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import {
  checkOutline,
  outsideRim,
  shapeThrough,
  withVertex,
  withoutVertex,
} from '../../src-common/data/shape-editing';
import { valuesOn } from '../../src-compute/examples/interface/synthetic';

const square = (x, side) => [x, 0, x + side, 0, x + side, side, x, side];
const REGION = { west: -50, east: 50, south: -50, north: 50 };

test('a ring stays closed when its first vertex is moved, or one is added or removed', () => {
  const shape = shapeThrough('polygon', square(0, 10));
  const first = { part: 0, index: 0 };
  const pairs = ({ parts }) => [...parts[0]];
  expect(pairs(withVertex(shape, first, [1, 2], false))).toEqual([
    1, 2, 10, 0, 10, 10, 0, 10, 1, 2,
  ]);
  expect(pairs(withVertex(shape, first, [-3, 5], true))).toEqual([-3, 5, ...square(0, 10), -3, 5]);
  const triangle = withoutVertex(shape, first);
  expect(pairs(triangle)).toEqual([10, 0, 10, 10, 0, 10, 10, 0]);
  expect(withoutVertex(triangle, first)).toBeUndefined();
});

test('a rim makes a frame with a hole, a second rim a second hole, and they may not cross', () => {
  const { index, shape } = outsideRim([], square(0, 10), REGION);
  expect([index, shape.parts[0][0], shape.parts.length]).toEqual([undefined, -55, 2]);
  const second = outsideRim([shape], square(20, 10), REGION);
  expect([second.index, second.shape.parts.length]).toEqual([0, 3]);
  expect(() => outsideRim([shape], [5, 5, 20, 5, 20, 20], REGION)).toThrow(/crosses/);
});

test('an outline that crosses itself is refused', () => {
  expect(() => checkOutline([0, 0, 10, 10, 10, 0, 0, 8])).toThrow(/crosses itself/);
});

test('the principal sections of a trough run along and across it, from rim to rim', () => {
  const frame = { crs: LOCAL, lattice: { nx: 101, ny: 101, x0: -500, y0: -500, dx: 10, dy: 10 } };
  const [cos, sin] = [Math.cos(0.5), Math.sin(0.5)];
  const trough = (x, y) =>
    Math.max(1 - ((x * cos + y * sin) / 350) ** 2 - ((y * cos - x * sin) / 120) ** 2, 0);
  const lines = principalSections(makeGrid(frame, 'Fill', 'thickness', valuesOn(frame, trough)));
  const measure = ([x0, y0, x1, y1]) => [
    Math.atan2(y1 - y0, x1 - x0),
    Math.hypot(x1 - x0, y1 - y0),
  ];
  const [[along, length], [across, width]] = [lines.along, lines.across].map(measure);
  expect(along).toBeCloseTo(0.5, 2);
  expect(across).toBeCloseTo(0.5 + Math.PI / 2, 2);
  expect(length / 700).toBeCloseTo(1.24, 1);
  expect(width / 240).toBeCloseTo(1.24, 1);
});
