// The spectra along longitude of the shells' kernels; see `forward/interface/sphere-kernels.ts`.
//
// A row of nodes has a block for each group of four shells. A block is in units of 16 bytes: for
// each row of cells, a unit whose first two integers are where its terms start and how many there
// are; and then the terms, each four singles.
import { i32At, setI32 } from '../../../numerics/simd/assembly/lib/arrays';
import { addProduct, mul, splat, sub } from '../../../numerics/simd/assembly/lib/lanes';
import { POINT, symmetricSpectra } from '../../../numerics/simd/assembly/lib/real-tile';
import type { Shells } from './lib/shells';
import { toCoefficients } from './lib/shells';
import { singlesOf } from '../../../numerics/simd/assembly/lib/singles';
import { claimForSphere, sphereSheets, standOnSphere } from './lib/sphere-sheets';
import { claim } from '../../../numerics/simd/assembly/lib/workspace';

const UNIT: usize = 16;

let tile: usize = 0;
let mirror: usize = 0;

/** A step from 0 at t = -1 to 1 at t = 1, within 1e-5, shaped like the error function. */
function smoothStep(t: f64): f64 {
  return 1 / (1 + Math.exp(-t * (7.3 + 4.4 * t * t)));
}

/** The spectrum at each depth, term by term, from `size` samples over `length` columns. */
function rowSpectrum(
  shells: Shells,
  row: i32,
  size: i32,
  roots: usize,
  length: f64,
  blend: f64,
): usize {
  const width = shells.width,
    step = length / size;
  for (let i = 0; 2 * i <= size; i++) {
    const offset = step * i,
      sample = tile + width * i;
    const blended = blend > 0 && offset > length / 2 - blend;
    sphereSheets(shells, sample, offset, row);
    if (blended) sphereSheets(shells, mirror, offset - length, row);
    const share = splat(blended ? smoothStep((offset - length / 2) / blend) : 0);
    for (let k: usize = 0; k < width; k += 16) {
      let value = v128.load(sample + k);
      if (blended) value = addProduct(value, share, sub(v128.load(mirror + k), value));
      v128.store(sample + k, mul(splat(step), value));
    }
  }
  const spectrum = symmetricSpectra(tile, size, width, roots, shells.east === 1);
  const coefficients = spectrum === tile ? tile + width * size : tile;
  for (let f = 0; 2 * f <= size; f++)
    toCoefficients(shells, spectrum + width * f, coefficients + width * f);
  return coefficients;
}

function largestMagnitude(start: usize, bytes: usize): f64 {
  let largest = splat(0);
  for (let at: usize = 0; at < bytes; at += 16)
    largest = f64x2.pmax(largest, f64x2.abs(v128.load(start + at)));
  return Math.max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

/** How many of `terms` reach to the last one with a shell, of those in `bytes`, above `floor`. */
function termsAbove(floor: f64, spectrum: usize, width: usize, bytes: usize, terms: i32): i32 {
  while (terms > 0 && largestMagnitude(spectrum + width * (terms - 1), bytes) <= floor) terms--;
  return terms;
}

/** Appends a row's terms to a block of which `used` units are taken, and returns how many now are. */
function append(block: usize, used: i32, row: i32, spectrum: usize, width: usize, terms: i32): i32 {
  setI32(block, 4 * row, used);
  setI32(block, 4 * row + 1, terms);
  for (let f = 0; f < terms; f++)
    v128.store(block + UNIT * (used + f), singlesOf(spectrum + width * f));
  return used + terms;
}

/**
 * Item i is row `firstRow + i` of nodes. Its blocks go to `blocks`, each with room for `room`
 * units, and the units that they take to `used`. For each number of terms, `samplings` holds how
 * many samples will give them and the address of that transform's roots; its last entry is whole.
 */
export function sphereKernelRows(
  from: i32,
  to: i32,
  shells: Shells,
  firstRow: i32,
  height: f64,
  ny: i32,
  length: i32,
  blend: f64,
  cut: f64,
  samplings: usize,
  blocks: usize,
  room: i32,
  used: usize,
): void {
  const width = shells.width,
    groups = (width / POINT) as i32,
    longest = length / 2 + 1;
  tile = claim(width * 2 * length);
  mirror = claim(width);
  claimForSphere(shells);
  for (let item = from; item < to; item++) {
    standOnSphere(shells, 0, firstRow + item, height);
    for (let group = 0; group < groups; group++) setI32(used, item * groups + group, ny);
    const own = min(max(firstRow + item, 0), ny - 1);
    let floor: f64 = 0,
      terms = longest,
      besideOwn = longest;
    // Outwards from the nearest row: each spectrum's length tells how finely to sample the next.
    for (let i = 0; i < ny; i++) {
      const row = own + i < ny ? own + i : ny - 1 - i;
      if (row === own - 1) terms = besideOwn;
      let spectrum: usize = 0;
      for (let wanted = terms; ; wanted = longest) {
        const size = i32At(samplings, 2 * wanted);
        spectrum = rowSpectrum(
          shells,
          row,
          size,
          i32At(samplings, 2 * wanted + 1) as usize,
          length,
          blend,
        );
        // A kernel that is odd towards the north all but vanishes in the nearest row.
        if (i <= (shells.north & 1))
          floor = cut * largestMagnitude(spectrum, width * (size / 2 + 1));
        terms = termsAbove(floor, spectrum, width, width, size / 2 + 1);
        // An odd kernel's last term is zero however coarsely it is sampled.
        if (size === length || terms + (shells.east & 1) <= size / 2) break;
      }
      if (i === 0) besideOwn = terms;
      for (let group = 0, block = item * groups; group < groups; group++, block++) {
        const start = spectrum + POINT * group;
        const kept = termsAbove(floor, start, width, POINT, terms);
        setI32(
          used,
          block,
          append(blocks + UNIT * room * block, i32At(used, block), row, start, width, kept),
        );
      }
    }
  }
}

/** Copies the used part of each block to its address. Threads share the cost of fresh pages. */
export function keepSphereBlocks(
  from: i32,
  to: i32,
  blocks: usize,
  room: i32,
  used: usize,
  addresses: usize,
): void {
  for (let block = from; block < to; block++) {
    const source = blocks + UNIT * room * block,
      target = i32At(addresses, block) as usize;
    const bytes = UNIT * i32At(used, block);
    for (let at: usize = 0; at < bytes; at += UNIT) v128.store(target + at, v128.load(source + at));
  }
}
