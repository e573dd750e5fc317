import { firstLanes, mul, secondLanes, splat } from './lib/lanes';
import { transformTile } from './lib/stockham';
import { workspace } from './lib/workspace';

/** Lines in a tile: four complex numbers fill a cache line. */
const LINES = 4;

/**
 * Transforms lines of interleaved complex numbers in place. Steps are in complex numbers.
 * The workspace is 128 bytes for each point of a line.
 */
export function fftLines(
  from: i32,
  to: i32,
  data: usize,
  roots: usize,
  length: i32,
  lineStep: i32,
  pointStep: i32,
  inverse: bool,
): void {
  const real: usize = inverse ? 16 : 0,
    imaginary = real ^ 16;
  const scale = splat(inverse ? 1 / (length as f64) : 1);
  const step = (pointStep as usize) << 4;
  for (let first = from; first < to; first += LINES) {
    const lines = min(LINES, to - first);
    const width = ((lines + 1) >> 1) << 5;
    const start = data + ((first * lineStep) << 4);
    const tile = workspace();
    for (let line = 0; line < lines; line += 2) {
      // An odd line out is paired with itself.
      const next = line + 1 < lines ? (lineStep as usize) << 4 : 0;
      let a = start + ((line * lineStep) << 4);
      for (let i = 0, at = tile + (line << 4); i < length; i++, a += step, at += width) {
        const one = v128.load(a),
          other = v128.load(a + next);
        v128.store(at + real, firstLanes(one, other));
        v128.store(at + imaginary, secondLanes(one, other));
      }
    }
    const result = transformTile(tile, tile + length * width, length, width, roots);
    for (let line = 0; line < lines; line += 2) {
      const next = line + 1 < lines ? (lineStep as usize) << 4 : 0;
      let a = start + ((line * lineStep) << 4);
      for (let i = 0, at = result + (line << 4); i < length; i++, a += step, at += width) {
        const re = mul(scale, v128.load(at + real)),
          im = mul(scale, v128.load(at + imaginary));
        v128.store(a + next, secondLanes(re, im));
        v128.store(a, firstLanes(re, im));
      }
    }
  }
}
