import { expect, test } from 'vitest';
import { isBuried } from '../../src-common/graphics/look';
import { gridFrom, plane } from '../support/models';

const shown = (frame, at, opacity = 1) => ({
  layer: { opacity },
  dataset: gridFrom(frame, 'depth', at),
});

test('a grid loses its legend only under one that hides all of it', () => {
  const frame = plane(3, 3, 100);
  const under = shown(frame, () => 1);
  const buriedBy = (over) => isBuried(under, [over, under]);
  expect(buriedBy(shown(frame, () => 2))).toBe(true);
  expect(buriedBy(shown(frame, () => 2, 0.5))).toBe(false);
  expect(buriedBy(shown(frame, (x) => (x ? 2 : NaN)))).toBe(false);
  expect(buriedBy(shown(plane(2, 3, 100), () => 2))).toBe(false);
  expect(isBuried(under, [under, shown(frame, () => 2)])).toBe(false);
});
