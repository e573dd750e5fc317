// Upright columns of fill. A column's field is a weighted sum of the potentials of its level faces.
import {
  f64Address,
  i32At,
  pairAt,
  setF64,
  setPair,
  splatAt,
} from '../../../numerics/simd/assembly/lib/arrays';
import {
  add,
  addProduct,
  div,
  mul,
  splat,
  sub,
  sumOfLanes,
} from '../../../numerics/simd/assembly/lib/lanes';
import { rectanglePotential } from '../../assembly/lib/rectangle';

const FACES = 4;

/** A pair of columns is this many pairs of doubles: its place and size, then its faces. */
const PAIR_LENGTH = 4 + 4 * FACES;

/** Beyond this many of its half sides, a face is a point with a quadrupole. */
const FAR_HALF_SIDES: f64 = 7;

/** A near face is moved by this share of its width to find the potential's vertical slope. */
const NUDGE: f64 = 1e-5;

/** The last pair's change of field with thickness. */
let slope = f64x2(0, 0);

/** Each face holds its height and weight, and the rates at which both change with thickness. */
function nearPair(pair: usize, x: v128, y: v128, up: v128, withSlope: bool): v128 {
  const halfWidth = pairAt(pair, 4),
    halfLength = pairAt(pair, 6);
  const nudge = mul(splat(NUDGE), f64x2.pmin(halfWidth, halfLength));
  let field = splat(0);
  slope = splat(0);
  for (let face = pair + 64; face < pair + 16 * PAIR_LENGTH; face += 64) {
    const z = sub(pairAt(face, 0), up);
    const potential = rectanglePotential(x, y, z, halfWidth, halfLength);
    field = addProduct(field, pairAt(face, 2), potential);
    if (!withSlope) continue;
    const lower = rectanglePotential(x, y, sub(z, nudge), halfWidth, halfLength);
    const rate = mul(pairAt(face, 4), div(sub(potential, lower), nudge));
    slope = addProduct(addProduct(slope, pairAt(face, 2), rate), pairAt(face, 6), potential);
  }
  return field;
}

// @inline
function farPair(pair: usize, x: v128, y: v128, up: v128, withSlope: bool): v128 {
  const a = pairAt(pair, 4),
    b = pairAt(pair, 6);
  const ax = mul(a, x),
    by = mul(b, y);
  const spread = mul(splat(0.5), addProduct(mul(ax, ax), by, by));
  const size = mul(splat(1.0 / 6), addProduct(mul(a, a), b, b));
  const aside = addProduct(mul(x, x), y, y);
  let field = splat(0),
    change = splat(0);
  for (let face = pair + 64; face < pair + 16 * PAIR_LENGTH; face += 64) {
    const z = sub(pairAt(face, 0), up);
    const inverse = div(splat(1), f64x2.sqrt(addProduct(aside, z, z)));
    const square = mul(inverse, inverse),
      along = mul(spread, square);
    const potential = addProduct(inverse, mul(inverse, square), sub(along, size));
    field = addProduct(field, pairAt(face, 2), potential);
    if (!withSlope) continue;
    const curved = addProduct(splat(1), square, sub(mul(splat(5), along), mul(splat(3), size)));
    const rate = mul(mul(pairAt(face, 4), z), mul(mul(inverse, square), curved));
    change = addProduct(sub(change, mul(pairAt(face, 2), rate)), pairAt(face, 6), potential);
  }
  const area = mul(splat(4), mul(a, b));
  if (withSlope) slope = mul(area, change);
  return mul(area, field);
}

// @inline
function pairField(pair: usize, station: usize, curvature: f64, withSlope: bool): v128 {
  const x = sub(pairAt(pair, 0), splatAt(station, 0)),
    y = sub(pairAt(pair, 2), splatAt(station, 1));
  const aside = addProduct(mul(x, x), y, y);
  const reach = mul(splat(FAR_HALF_SIDES), f64x2.pmax(pairAt(pair, 4), pairAt(pair, 6)));
  const up = splatAt(station, 2);
  return v128.any_true(f64x2.lt(aside, mul(reach, reach)))
    ? nearPair(pair, x, y, up, withSlope)
    : farPair(pair, x, y, addProduct(up, splat(curvature / 2), aside), withSlope);
}

/** The field of all the columns at each station, which is its x, y and height. */
export function sumColumns(
  from: i32,
  to: i32,
  stations: usize,
  table: usize,
  pairs: i32,
  curvature: f64,
  out: usize,
): void {
  for (let i = from; i < to; i++) {
    const station = f64Address(stations, 3 * i);
    let sum = splat(0);
    for (let j = 0; j < pairs; j++)
      sum = add(sum, pairField(f64Address(table, 2 * PAIR_LENGTH * j), station, curvature, false));
    setF64(out, i, sumOfLanes(sum));
  }
}

/**
 * Adds the change of field with each column's thickness to a row for each group of stations.
 * Group i is the stations from `starts[i]` up to `starts[i + 1]`, each times its weight.
 */
export function columnRows(
  from: i32,
  to: i32,
  starts: usize,
  stations: usize,
  weights: usize,
  table: usize,
  pairs: i32,
  curvature: f64,
  slopes: usize,
): void {
  for (let group = from; group < to; group++) {
    for (let i = i32At(starts, group); i < i32At(starts, group + 1); i++) {
      const station = f64Address(stations, 3 * i),
        weight = splatAt(weights, i);
      for (let j = 0; j < pairs; j++) {
        pairField(f64Address(table, 2 * PAIR_LENGTH * j), station, curvature, true);
        const at = 2 * (group * pairs + j);
        setPair(slopes, at, addProduct(pairAt(slopes, at), weight, slope));
      }
    }
  }
}
