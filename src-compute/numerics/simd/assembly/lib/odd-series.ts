// Logarithms and angles of two doubles at once, to rounding. Each costs one division: its argument
// is brought to within 0.201 of zero, where eleven terms of one series are enough.
import { add, addProduct, div, mul, splat, sub } from './lanes';

/** t + t u / 3 + t u² / 5 + ...: atanh t for u = t², and atan t for u = -t². */
// @inline
function oddSeries(t: v128, u: v128): v128 {
  const uu = mul(u, u);
  let even = addProduct(splat(1.0 / 15), uu, splat(1.0 / 19));
  let odd = addProduct(splat(1.0 / 17), uu, splat(1.0 / 21));
  even = addProduct(splat(1.0 / 11), uu, even);
  odd = addProduct(splat(1.0 / 13), uu, odd);
  even = addProduct(splat(1.0 / 7), uu, even);
  odd = addProduct(splat(1.0 / 9), uu, odd);
  even = addProduct(splat(1.0 / 3), uu, even);
  odd = addProduct(splat(1.0 / 5), uu, odd);
  return addProduct(t, mul(t, u), addProduct(even, u, odd));
}

/** The same to rounding for t within 1/17 of zero. */
// @inline
export function shortOddSeries(t: v128, u: v128): v128 {
  const uu = mul(u, u);
  const even = addProduct(splat(1.0 / 3), uu, addProduct(splat(1.0 / 7), uu, splat(1.0 / 11)));
  const odd = addProduct(splat(1.0 / 5), uu, splat(1.0 / 9));
  return addProduct(t, mul(t, u), addProduct(even, u, odd));
}

/** 2⁵², whose last bits count in ones. */
const UNITS: f64 = 4503599627370496;

/** ln(a / b), for positive normal numbers whose ratio is within a factor of 1e300 of 1. */
// @inline
export function logRatio(a: v128, b: v128): v128 {
  // The bits of a double are its binary logarithm to within 0.09, so this rounds that of the ratio.
  const power = i64x2.shr_u(i64x2.add(i64x2.sub(a, b), i64x2.splat(0x4008000000000000)), 52);
  const near = i64x2.add(b, i64x2.shl(i64x2.sub(power, i64x2.splat(1024)), 52));
  const t = div(sub(a, near), add(a, near));
  const half = oddSeries(t, mul(t, t));
  const twos = sub(v128.or(power, splat(UNITS)), splat(UNITS + 1024));
  return addProduct(add(half, half), twos, splat(Math.LN2));
}

/** The tangents of one, two and three sixteenths of π. */
const TAN_1: f64 = 0.198912367379658;
const TAN_2: f64 = 0.41421356237309503;
const TAN_3: f64 = 0.6681786379192989;

/** The angle of the point (x, y), from -π to π. It is 0 at the origin. */
// @inline
export function angleOf(x: v128, y: v128): v128 {
  const across = f64x2.abs(x),
    up = f64x2.abs(y);
  const less = f64x2.pmin(across, up),
    more = f64x2.pmax(across, up);
  const once = f64x2.gt(less, mul(more, splat(TAN_1))),
    twice = f64x2.gt(less, mul(more, splat(TAN_3)));
  const turn = v128.bitselect(splat(1), v128.and(once, splat(TAN_2)), twice);
  const eighth = splat(Math.PI / 8);
  const t = div(
    sub(less, mul(turn, more)),
    f64x2.pmax(addProduct(more, turn, less), splat(1e-300)),
  );
  let angle = add(
    oddSeries(t, f64x2.neg(mul(t, t))),
    add(v128.and(once, eighth), v128.and(twice, eighth)),
  );
  angle = v128.bitselect(sub(splat(Math.PI / 2), angle), angle, f64x2.gt(up, across));
  angle = v128.bitselect(sub(splat(Math.PI), angle), angle, f64x2.lt(x, splat(0)));
  return v128.xor(angle, v128.and(y, splat(-0.0)));
}
