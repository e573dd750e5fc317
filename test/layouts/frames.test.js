import { expect, it } from 'vitest';
import { ARRANGEMENTS, arranged, dragFrame } from '../../src-renderer/layout/frames';

const overlap = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

it.each(Object.keys(ARRANGEMENTS))('arranges panels as "%s" apart and on the page', (way) => {
  for (const count of [2, 3, 5, 12]) {
    const frames = arranged(Array(count).fill({}), way).map(({ frame }) => frame);
    for (const frame of frames) {
      expect(Math.min(frame.width, frame.height)).toBeGreaterThan(0.05);
      expect(frames.filter((other) => overlap(frame, other))).toEqual([frame]);
    }
    expect(Math.max(...frames.map(({ x, width }) => x + width))).toBeCloseTo(1, 3);
    expect(Math.max(...frames.map(({ y, height }) => y + height))).toBeCloseTo(1, 3);
  }
});

it('keeps a dragged panel on the page, the right way round, and snaps it to its neighbours', () => {
  const frame = { x: 0.2, y: 0.2, width: 0.4, height: 0.3 };
  expect(dragFrame(frame, [5, -5])).toEqual({ ...frame, x: 0.6, y: 0 });
  expect(dragFrame(frame, [5, 5], { x: 'start' })).toEqual({ ...frame, x: 0.5, width: 0.1 });
  const snap = { others: [{ x: 0.7, y: 0, width: 0.3, height: 0.8 }], reach: [0.02, 0.02] };
  const resized = dragFrame(frame, [0.05, 0.29], { x: 'end', y: 'end' }, snap);
  expect(resized).toEqual({ ...frame, width: 0.45, height: 0.6 });
});
