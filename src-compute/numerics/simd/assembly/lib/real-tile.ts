// Fourier transforms of four real sequences at once, which pass as two complex ones.
//
// A point of the sequences is four doubles. A term of their spectra is `TERM` bytes: the real and
// then the imaginary parts of the first two, and the same of the other two. Only the terms up to
// length / 2 are kept, for the rest mirror them. A `tile` has room for 2 × length points.
import { add, mul, splat, sub } from './lanes';
import { put, transformTile } from './stockham';

export const POINT: usize = 32;
export const TERM: usize = 64;

/** Writes the spectra of the points in `tile` to `terms`. */
export function analyseTile(tile: usize, length: i32, roots: usize, terms: usize): void {
  const z = transformTile(tile, tile + POINT * length, length, POINT, roots);
  const half = splat(0.5);
  for (let f = 0; 2 * f <= length; f++, terms += TERM) {
    const a = z + POINT * f,
      b = f ? z + POINT * (length - f) : z;
    const ar = v128.load(a),
      ai = v128.load(a, 16),
      br = v128.load(b),
      bi = v128.load(b, 16);
    v128.store(terms, mul(half, add(ar, br)));
    v128.store(terms, mul(half, sub(ai, bi)), 16);
    v128.store(terms, mul(half, add(ai, bi)), 32);
    v128.store(terms, mul(half, sub(br, ar)), 48);
  }
}

/** Undoes `analyseTile`, scale included, and returns the address of the points. */
export function synthesiseTile(tile: usize, length: i32, roots: usize, terms: usize): usize {
  const scale = splat(1 / (length as f64));
  // The forward transform of the terms in reverse order is the inverse.
  for (let f = 0; 2 * f <= length; f++, terms += TERM) {
    const ownMirror = f === 0 || 2 * f === length;
    const imaginary = ownMirror ? splat(0) : scale;
    const ar = mul(scale, v128.load(terms)),
      ai = mul(imaginary, v128.load(terms, 16));
    const br = mul(scale, v128.load(terms, 32)),
      bi = mul(imaginary, v128.load(terms, 48));
    const here = tile + POINT * f,
      mirror = f ? tile + POINT * (length - f) : tile;
    v128.store(here, add(ar, bi));
    v128.store(here, sub(br, ai), 16);
    v128.store(mirror, sub(ar, bi));
    v128.store(mirror, add(br, ai), 16);
  }
  return transformTile(tile, tile + POINT * length, length, POINT, roots);
}

/** Where in a term the real part of a sequence is. Its imaginary part is 16 bytes on. */
// @inline
export function partOf(sequence: i32): usize {
  return (((sequence & 2) << 4) | ((sequence & 1) << 3)) as usize;
}

/**
 * The cosine transforms of even sequences, or the sine transforms of odd ones, given their points
 * up to length / 2. Here a point is `width` bytes, any multiple of 32. Returns the address of the
 * terms, laid out as the points.
 */
export function symmetricSpectra(
  tile: usize,
  length: i32,
  width: usize,
  roots: usize,
  odd: bool,
): usize {
  for (let i = 1; 2 * i < length; i++) {
    const from = tile + width * i,
      to = tile + width * (length - i);
    for (let at: usize = 0; at < width; at += POINT) {
      const real = v128.load(from + at),
        imaginary = v128.load(from + at, 16);
      // An odd sequence is multiplied by i, which makes its spectrum real.
      if (odd) {
        put(from + at, f64x2.neg(imaginary), real);
        put(to + at, imaginary, f64x2.neg(real));
      } else put(to + at, real, imaginary);
    }
  }
  if (odd) clear(tile, width);
  if (odd && length % 2 === 0) clear(tile + width * (length / 2), width);
  return transformTile(tile, tile + width * length, length, width, roots);
}

/** Sets a multiple of 16 bytes to zero. On a shared memory `memory.fill` is several times slower. */
export function clear(start: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(start + at, splat(0));
}
