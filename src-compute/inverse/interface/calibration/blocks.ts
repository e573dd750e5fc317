import { DEGREE, METRES_PER_DEGREE } from '../../../../src-common/data/constants';
import { type Frame, columnAt } from '../../../../src-common/data/lattice';
import type { ControlPoint } from '../control';

/** The indices of the points in each occupied square, `size` metres on a side. */
export function blocksOf(frame: Frame, points: readonly ControlPoint[], size: number): number[][] {
  const { y0, dx, dy } = frame.lattice;
  const unit = frame.crs.kind === 'geographic' ? METRES_PER_DEGREE : 1;
  const blocks = new Map<string, number[]>();
  points.forEach(({ x, y }, i) => {
    const row = Math.floor(((y - y0 + dy / 2) * unit) / size);
    const latitude = y0 - dy / 2 + ((row + 0.5) * size) / unit;
    const width = dx * unit * (unit === 1 ? 1 : Math.abs(Math.cos(latitude * DEGREE)));
    const key = [row, Math.floor(((columnAt(frame, x) + 0.5) * width) / size)].join();
    const block = blocks.get(key) ?? [];
    block.push(i);
    blocks.set(key, block);
  });
  return [...blocks.values()];
}
