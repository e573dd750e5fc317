// The spectra of the rows of a model's moments, for one group of four moments at a time.
//
// A cell has `count` moments. A row's spectra are length / 2 + 1 terms, as in `lib/real-tile.ts`.
// The workspace is 64 bytes for each point of the transform.
import { f64Address } from '../../../numerics/simd/assembly/lib/arrays';
import { add } from '../../../numerics/simd/assembly/lib/lanes';
import {
  POINT,
  TERM,
  analyseTile,
  clear,
  synthesiseTile,
} from '../../../numerics/simd/assembly/lib/real-tile';
import { claim } from '../../../numerics/simd/assembly/lib/workspace';

export function analyseMoments(
  from: i32,
  to: i32,
  moments: usize,
  nx: i32,
  count: i32,
  group: i32,
  roots: usize,
  length: i32,
  spectra: usize,
): void {
  const tile = claim(POINT * 2 * length);
  for (let row = from; row < to; row++) {
    clear(tile, POINT * length);
    for (let x = 0, i = 0; x < nx; x++, i = i + 1 === length ? 0 : i + 1) {
      const cell = f64Address(moments, (row * nx + x) * count + 4 * group),
        point = tile + POINT * i;
      v128.store(point, add(v128.load(point), v128.load(cell)));
      v128.store(point, add(v128.load(point, 16), v128.load(cell, 16)), 16);
    }
    analyseTile(tile, length, roots, spectra + TERM * row * (length / 2 + 1));
  }
}

export function synthesiseMoments(
  from: i32,
  to: i32,
  moments: usize,
  nx: i32,
  count: i32,
  group: i32,
  roots: usize,
  length: i32,
  spectra: usize,
): void {
  const tile = claim(POINT * 2 * length);
  for (let row = from; row < to; row++) {
    const points = synthesiseTile(tile, length, roots, spectra + TERM * row * (length / 2 + 1));
    for (let x = 0, i = 0; x < nx; x++, i = i + 1 === length ? 0 : i + 1) {
      const cell = f64Address(moments, (row * nx + x) * count + 4 * group),
        point = points + POINT * i;
      v128.store(cell, v128.load(point));
      v128.store(cell, v128.load(point, 16), 16);
    }
  }
}
