// The potential of a mesh's layers at levels, one column of their spectra at a time
// (forward/mesh/potential.ts). A tile is as in numerics/simd/assembly/lib/stockham.ts.
import {
  addProduct,
  firstLanes,
  secondLanes,
  splat,
  sumOfLanes,
} from '../../../numerics/simd/assembly/lib/lanes';
import { clear, partOf } from '../../../numerics/simd/assembly/lib/real-tile';
import { put, transformTile } from '../../../numerics/simd/assembly/lib/stockham';
import { claim } from '../../../numerics/simd/assembly/lib/workspace';

/** For each term of the rows' spectra: `count` sheets of `rows`, which start at row `first`. */
@unmanaged
class Sheets {
  spectra: usize;
  count: i32;
  rows: i32;
  first: i32;
}

/** The bytes of one point of a tile, which holds the sheets in pairs. */
// @inline
function widthOf(sheets: Sheets): usize {
  return (((sheets.count + 1) >> 1) << 5) as usize;
}

/** Copies a column into a tile; or out of one whose real and imaginary parts are exchanged. */
// @inline
function copyColumn(sheets: Sheets, column: i32, tile: usize, length: i32, inwards: bool): void {
  const width = widthOf(sheets),
    sheetBytes = (sheets.rows as usize) << 4;
  for (let sheet = 0; sheet < sheets.count; sheet += 2) {
    // An odd sheet out is paired with itself.
    const next = sheet + 1 < sheets.count ? sheetBytes : 0;
    let a = sheets.spectra + sheetBytes * (column * sheets.count + sheet);
    for (let row = 0, i = sheets.first; row < sheets.rows; row++, a += 16) {
      const at = tile + width * i + (sheet << 4);
      if (inwards) {
        put(
          at,
          firstLanes(v128.load(a), v128.load(a + next)),
          secondLanes(v128.load(a), v128.load(a + next)),
        );
      } else {
        v128.store(a + next, secondLanes(v128.load(at, 16), v128.load(at)));
        v128.store(a, firstLanes(v128.load(at, 16), v128.load(at)));
      }
      i = i + 1 === length ? 0 : i + 1;
    }
  }
}

// @inline
function gainsAt(at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

/** Where in a point the real part of a sheet is. */
// @inline
function placeOf(sheet: i32): usize {
  return (((sheet >> 2) << 6) as usize) + partOf(sheet);
}

/** Each level as its gains times the layers, with real and imaginary parts exchanged. */
function toLevels(gains: usize, layers: usize, width: usize, levels: usize, count: i32): void {
  for (let level = 0; level < count; level++) {
    let real = splat(0),
      imaginary = splat(0);
    for (let at = layers; at < layers + width; at += 32, gains += 8) {
      const gain = gainsAt(gains);
      real = addProduct(real, gain, v128.load(at));
      imaginary = addProduct(imaginary, gain, v128.load(at, 16));
    }
    store<f64>(levels + placeOf(level), sumOfLanes(imaginary));
    store<f64>(levels + placeOf(level), sumOfLanes(real), 16);
  }
}

/** The transpose of `toLevels`. */
function toLayers(gains: usize, layers: usize, width: usize, levels: usize, count: i32): void {
  for (let at = layers; at < layers + width; at += 32, gains += 8) {
    let real = splat(0),
      imaginary = splat(0);
    for (let level = 0, own = gains; level < count; level++, own += width >> 2) {
      const gain = gainsAt(own),
        from = levels + placeOf(level);
      real = addProduct(real, gain, v128.load64_splat(from));
      imaginary = addProduct(imaginary, gain, v128.load64_splat(from, 16));
    }
    put(at, imaginary, real);
  }
}

/**
 * Convolves the layers into the levels along their columns, or the reverse. For each column and
 * each term up to `length` / 2, `gains` holds a single for every level and layer, with the layers
 * made even in number. The workspace is two tiles for the layers and two for the levels.
 */
export function convolveSheets(
  from: i32,
  to: i32,
  layers: Sheets,
  levels: Sheets,
  gains: usize,
  roots: usize,
  length: i32,
  reverse: bool,
): void {
  const source = reverse ? levels : layers,
    target = reverse ? layers : levels;
  const inWidth = widthOf(source),
    outWidth = widthOf(target);
  const inTile = claim(2 * inWidth * length),
    outTile = claim(2 * outWidth * length);
  const termBytes = (widthOf(layers) >> 2) * levels.count;
  for (let column = from; column < to; column++) {
    clear(inTile, inWidth * length);
    copyColumn(source, column, inTile, length, true);
    const terms = transformTile(inTile, inTile + inWidth * length, length, inWidth, roots);
    for (let f = 0; f < length; f++) {
      const own = gains + termBytes * (column * (length / 2 + 1) + min(f, length - f));
      const given = terms + inWidth * f,
        made = outTile + outWidth * f;
      put(made + outWidth - 32, splat(0), splat(0));
      if (reverse) toLayers(own, made, outWidth, given, levels.count);
      else toLevels(own, given, inWidth, made, levels.count);
    }
    const points = transformTile(outTile, outTile + outWidth * length, length, outWidth, roots);
    copyColumn(target, column, points, length, false);
  }
}
