import {
  type BodyMeasures,
  type Threshold,
  measureBodies,
  within,
} from '../../../src-common/data/body';
import { type Mesh, meshSize } from '../../../src-common/data/mesh';

/** The parts of a thresholded body, largest first. Cells belong together if they share a face. */
export function connectedParts(mesh: Mesh, threshold: Threshold): BodyMeasures[] {
  const { values } = mesh;
  const { nx, ny, nz } = meshSize(mesh);
  const parts = new Int32Array(values.length).fill(-1);
  const waiting: number[] = [];
  let count = 0;
  const join = (cell: number): void => {
    if (parts[cell] >= 0 || !within(threshold, values[cell])) return;
    parts[cell] = count;
    waiting.push(cell);
  };
  const spread = (cell: number, stride: number, length: number): void => {
    const index = Math.floor(cell / stride) % length;
    if (index > 0) join(cell - stride);
    if (index < length - 1) join(cell + stride);
  };
  for (let seed = 0; seed < values.length; seed++) {
    join(seed);
    if (waiting.length === 0) continue;
    for (let cell; (cell = waiting.pop()) !== undefined;) {
      spread(cell, 1, nx);
      spread(cell, nx, ny);
      spread(cell, nx * ny, nz);
    }
    count++;
  }
  return measureBodies(mesh, count, (cell) => parts[cell]).sort((a, b) => b.volume - a.volume);
}
