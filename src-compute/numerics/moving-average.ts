import { DEGREE, METRES_PER_DEGREE } from '../../src-common/data/constants';
import { type Frame, cellSize, columnsAround } from '../../src-common/data/lattice';

/**
 * Averages a line of values over a window `width` cells wide, in place. A cell partly inside
 * counts in part, so the result changes smoothly with the width. The window is cut at the ends,
 * unless the line closes on itself after `period` cells.
 */
function averageLine(line: Float64Array, width: number, period?: number): void {
  const length = period ?? line.length;
  const sums = new Float64Array(length + 1);
  for (let i = 0; i < length; i++) sums[i + 1] = sums[i] + line[i];
  const integral = (to: number): number => {
    const turns = period ? Math.floor(to / period) : 0;
    const within = to - turns * length;
    const cell = Math.min(Math.floor(within), length - 1);
    return turns * sums[length] + sums[cell] + (within - cell) * (sums[cell + 1] - sums[cell]);
  };
  const half = Math.min(width, period ?? Infinity) / 2;
  for (let i = 0; i < line.length; i++) {
    const from = period ? i + 0.5 - half : Math.max(i + 0.5 - half, 0);
    const to = period ? i + 0.5 + half : Math.min(i + 0.5 + half, length);
    line[i] = (integral(to) - integral(from)) / (to - from);
  }
}

/** The moving average along each row, over a window `width` metres wide. */
export function averageRows(values: Float64Array, frame: Frame, width: number): Float64Array {
  const { nx, ny, y0, dx, dy } = frame.lattice;
  const out = values.slice();
  for (let row = 0; row < ny; row++) {
    const cell =
      frame.crs.kind === 'geographic'
        ? dx * METRES_PER_DEGREE * Math.abs(Math.cos((y0 + row * dy) * DEGREE))
        : dx;
    averageLine(out.subarray(row * nx, (row + 1) * nx), width / cell, columnsAround(frame));
  }
  return out;
}

/** The moving average over a square window `width` metres wide. */
export function movingAverage(values: Float64Array, frame: Frame, width: number): Float64Array {
  const { nx, ny } = frame.lattice;
  const out = averageRows(values, frame, width);
  const line = new Float64Array(ny);
  for (let column = 0; column < nx; column++) {
    for (let row = 0; row < ny; row++) line[row] = out[row * nx + column];
    averageLine(line, width / cellSize(frame).height);
    for (let row = 0; row < ny; row++) out[row * nx + column] = line[row];
  }
  return out;
}
