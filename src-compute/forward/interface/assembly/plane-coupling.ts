// The shells' kernels on the plane, and their product with the moments' spectra.
//
// Transforms are 2 halfX by 2 halfY. The kernels of one height are four singles for each group of
// shells, each term across and each term up to halfY, in that order. The fields' spectra are
// complex numbers for each height, each term across and every term up.
import { addField, addShells } from './lib/coupling';
import { mul, splat } from '../../../numerics/simd/assembly/lib/lanes';
import { claimForPlane, planeSheets, standOnPlane } from './lib/plane-sheets';
import {
  POINT,
  TERM,
  clear,
  symmetricSpectra,
} from '../../../numerics/simd/assembly/lib/real-tile';
import type { Shells } from './lib/shells';
import { toCoefficients } from './lib/shells';
import { highPair, lowPair, singlesOf } from '../../../numerics/simd/assembly/lib/singles';
import { transformTile } from '../../../numerics/simd/assembly/lib/stockham';
import { claim } from '../../../numerics/simd/assembly/lib/workspace';

const FOUR: usize = 16;

/** Samples rows of cells north-east of a node, and transforms them across. */
export function planeKernelRows(
  from: i32,
  to: i32,
  shells: Shells,
  height: f64,
  halfX: i32,
  halfY: i32,
  roots: usize,
  kernels: usize,
): void {
  const width = shells.width,
    terms = halfX + 1;
  const samples = claim(width * terms),
    tile = claim(width * 4 * halfX);
  claimForPlane(shells, terms);
  standOnPlane(shells, 0, 0, height);
  for (let row = from; row < to; row++) {
    planeSheets(shells, samples, 0, terms, row, row > from);
    for (let x = 0; x < terms; x++) toCoefficients(shells, samples + width * x, tile + width * x);
    const spectra = symmetricSpectra(tile, 2 * halfX, width, roots, shells.east === 1);
    let at = kernels + FOUR * row;
    for (let group: usize = 0; group < width; group += POINT) {
      for (let f = 0; f < terms; f++, at += FOUR * (halfY + 1))
        v128.store(at, singlesOf(spectra + width * f + group));
    }
  }
}

/** Finishes the transform, for each group and term across. */
export function planeKernelColumns(
  from: i32,
  to: i32,
  halfY: i32,
  odd: bool,
  roots: usize,
  kernels: usize,
): void {
  const tile = claim(POINT * 4 * halfY);
  for (let column = from; column < to; column++) {
    const start = kernels + FOUR * column * (halfY + 1);
    for (let y = 0; y <= halfY; y++) {
      const four = v128.load(start + FOUR * y);
      v128.store(tile + POINT * y, lowPair(four));
      v128.store(tile + POINT * y, highPair(four), 16);
    }
    const spectra = symmetricSpectra(tile, 2 * halfY, POINT, roots, odd);
    for (let y = 0; y <= halfY; y++) v128.store(start + FOUR * y, singlesOf(spectra + POINT * y));
  }
}

function copyTerms(
  to: usize,
  toStep: usize,
  from: usize,
  fromStep: usize,
  count: i32,
  scale: f64,
): void {
  const factor = splat(scale);
  for (let i = 0; i < count; i++, to += toStep, from += fromStep) {
    v128.store(to, mul(factor, v128.load(from)));
    v128.store(to, mul(factor, v128.load(from, 16)), 16);
    v128.store(to, mul(factor, v128.load(from, 32)), 32);
    v128.store(to, mul(factor, v128.load(from, 48)), 48);
  }
}

function addColumnField(field: usize, kernel: usize, column: usize, length: i32): void {
  for (let y = 0; y < length; y++)
    addField(field + FOUR * y, v128.load(kernel + FOUR * min(y, length - y)), column + TERM * y);
}

/** The terms go in reverse order, so that a forward transform undoes them. */
function addColumnShells(field: usize, kernel: usize, column: usize, length: i32): void {
  for (let y = 0; y < length; y++) {
    const term = y ? column + TERM * (length - y) : column;
    addShells(field + FOUR * y, v128.load(kernel + FOUR * min(y, length - y)), term);
  }
}

/**
 * For each term across: transforms one group's `spectra` of `ny` rows upwards and adds their field
 * at each height to `fields`; or, if `transposed`, writes `spectra` from `fields`. `kernels` starts
 * at that group, and `levelStep` is the singles between heights.
 */
export function couplePlane(
  from: i32,
  to: i32,
  spectra: usize,
  ny: i32,
  halfX: i32,
  halfY: i32,
  roots: usize,
  kernels: usize,
  levels: i32,
  levelStep: i32,
  fields: usize,
  transposed: bool,
): void {
  const length = 2 * halfY,
    terms = halfX + 1,
    rowStep = TERM * terms;
  const tile = claim(TERM * length),
    spare = claim(TERM * length);
  for (let f = from; f < to; f++) {
    const rows = spectra + TERM * f;
    let column = tile;
    if (transposed) clear(tile, TERM * length);
    else {
      copyTerms(tile, TERM, rows, rowStep, ny, 1);
      clear(tile + TERM * ny, TERM * (length - ny));
      column = transformTile(tile, spare, length, TERM, roots);
    }
    for (let level = 0; level < levels; level++) {
      const field = fields + FOUR * (level * terms + f) * length;
      const kernel = kernels + FOUR * (level * (levelStep / 4) + f * (halfY + 1));
      if (transposed) addColumnShells(field, kernel, column, length);
      else addColumnField(field, kernel, column, length);
    }
    if (transposed)
      copyTerms(
        rows,
        rowStep,
        transformTile(tile, spare, length, TERM, roots),
        TERM,
        ny,
        1.0 / length,
      );
  }
}
