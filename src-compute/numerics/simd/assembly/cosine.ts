// The orthonormal cosine transform (DCT-II) of lines, in place, by Makhoul's (1980) reordering.
//
// Steps are in doubles. `turns` holds the cosine and sine of πk / (2 length) for k up to length / 2.
// The workspace is 128 bytes for each point of a line, and 128 more.
import { f64Address, splatAt } from './lib/arrays';
import { add, mul, splat, sub } from './lib/lanes';
import { POINT, TERM, analyseTile, synthesiseTile } from './lib/real-tile';
import { claim } from './lib/workspace';

/** Even points go first, and then the odd ones backwards. */
// @inline
function placeOf(i: i32, length: i32, reordered: bool): i32 {
  return !reordered ? i : i & 1 ? length - 1 - (i >> 1) : i >> 1;
}

/** Copies up to four lines to points of four doubles, or back. The last line stands for any missing. */
function copyLines(
  points: usize,
  start: usize,
  lines: i32,
  length: i32,
  lineStep: i32,
  pointStep: i32,
  reordered: bool,
  back: bool,
): void {
  const b = f64Address(0, min(1, lines - 1) * lineStep),
    c = f64Address(0, min(2, lines - 1) * lineStep),
    d = f64Address(0, (lines - 1) * lineStep);
  for (let i = 0; i < length; i++) {
    const at = f64Address(start, i * pointStep),
      point = points + POINT * placeOf(i, length, reordered);
    if (back) {
      store<f64>(at + d, load<f64>(point, 24));
      store<f64>(at + c, load<f64>(point, 16));
      store<f64>(at + b, load<f64>(point, 8));
      store<f64>(at, load<f64>(point));
    } else {
      v128.store(point, v128.load64_lane(at + b, v128.load64_zero(at), 1));
      v128.store(point, v128.load64_lane(at + d, v128.load64_zero(at + c), 1), 16);
    }
  }
}

/**
 * Term k of the reordered line gives cosine terms k and length - k by a reflection, which is its
 * own inverse. Cosine term `length` does not exist, and `points` has room for it.
 */
function reflect(points: usize, terms: usize, length: i32, turns: usize, back: bool): void {
  for (let k = 0; 2 * k <= length; k++) {
    const norm = Math.sqrt((k ? 2.0 : 1.0) / length);
    const scale = splat(back ? 1 / norm : norm);
    const cos = mul(scale, splatAt(turns, 2 * k)),
      sin = mul(scale, splatAt(turns, 2 * k + 1));
    for (let pair: usize = 0; pair < POINT; pair += 16) {
      const low = points + POINT * k + pair,
        high = points + POINT * (length - k) + pair;
      const real = terms + TERM * k + pair * 2,
        imaginary = real + 16;
      const a = v128.load(back ? low : real),
        b = k ? v128.load(back ? high : imaginary) : splat(0);
      v128.store(back ? imaginary : high, sub(mul(sin, a), mul(cos, b)));
      v128.store(back ? real : low, add(mul(cos, a), mul(sin, b)));
    }
  }
}

export function cosineLines(
  from: i32,
  to: i32,
  data: usize,
  roots: usize,
  turns: usize,
  length: i32,
  lineStep: i32,
  pointStep: i32,
  inverse: bool,
): void {
  const tile = claim(POINT * 2 * length),
    terms = claim(TERM * (length / 2 + 1)),
    cosines = claim(POINT * (length + 1));
  for (let line = from; line < to; line += 4) {
    const start = f64Address(data, line * lineStep),
      lines = min(4, to - line);
    if (inverse) {
      copyLines(cosines, start, lines, length, lineStep, pointStep, false, false);
      reflect(cosines, terms, length, turns, true);
      const points = synthesiseTile(tile, length, roots, terms);
      copyLines(points, start, lines, length, lineStep, pointStep, true, true);
    } else {
      copyLines(tile, start, lines, length, lineStep, pointStep, true, false);
      analyseTile(tile, length, roots, terms);
      reflect(cosines, terms, length, turns, false);
      copyLines(cosines, start, lines, length, lineStep, pointStep, false, true);
    }
  }
}
