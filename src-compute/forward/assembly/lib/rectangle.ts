// The potential of a level rectangle of unit surface density, without G: the alternating sum of
// `gravityCorner` (forward/prism.ts) over its corners. A prism attracts downward with that of its
// top less that of its bottom. The corners' eight logarithms are taken as four, and their four
// angles as one.
import { add, addProduct, div, mul, splat, sub } from '../../../numerics/simd/assembly/lib/lanes';
import { angleOf, logRatio, shortOddSeries } from '../../../numerics/simd/assembly/lib/odd-series';

/** Keeps a logarithm or an angle finite on the line of an edge, where its factor is zero. */
const ON_EDGE: f64 = 1e-200;

/**
 * The integral of 1 / r along an edge from `from` to a positive `to`, whose ends are at the
 * distances `near` and `far`, and whose line is at a squared distance `aside`.
 */
// @inline
function alongEdge(from: v128, to: v128, near: v128, far: v128, aside: v128): v128 {
  const start = add(f64x2.abs(from), near),
    end = add(to, far);
  // from + near would cancel where `from` is negative; there it is aside / start.
  const passes = f64x2.lt(from, splat(0));
  const below = f64x2.pmax(v128.bitselect(aside, start, passes), splat(ON_EDGE));
  return logRatio(v128.bitselect(mul(end, start), end, passes), below);
}

/** The same integral is 2 atanh(length / (near + far)). This is half of it, for a distant edge. */
// @inline
function halfAlongFarEdge(length: v128, near: v128, far: v128): v128 {
  const t = div(length, add(near, far));
  return shortOddSeries(t, mul(t, t));
}

/** From this many of its longer sides away, every argument suits `shortOddSeries`. */
const FAR_SIDES: f64 = 9;

/** `far` spares the arguments their reduction. It changes nothing beyond rounding. */
// @inline
function potential(x: v128, y: v128, z: v128, halfWidth: v128, halfLength: v128, far: bool): v128 {
  // By symmetry the centre may be taken to lie north-east.
  const west = sub(f64x2.abs(x), halfWidth),
    east = add(f64x2.abs(x), halfWidth);
  const south = sub(f64x2.abs(y), halfLength),
    north = add(f64x2.abs(y), halfLength);
  const up = f64x2.abs(z),
    zz = mul(z, z),
    ss = mul(south, south),
    nn = mul(north, north);
  const toWest = addProduct(zz, west, west),
    toEast = addProduct(zz, east, east);
  const sw = f64x2.sqrt(add(toWest, ss)),
    nw = f64x2.sqrt(add(toWest, nn));
  const se = f64x2.sqrt(add(toEast, ss)),
    ne = f64x2.sqrt(add(toEast, nn));

  // Each corner's angle is that of up r + i x y, so the solid angle is that of their product.
  const sn = mul(south, north);
  const eastRe = addProduct(mul(zz, mul(ne, se)), mul(east, east), sn);
  const eastIm = mul(mul(up, east), sub(mul(north, se), mul(south, ne)));
  const westRe = addProduct(mul(zz, mul(nw, sw)), mul(west, west), sn);
  const westIm = mul(mul(up, west), sub(mul(north, sw), mul(south, nw)));
  const re = addProduct(mul(eastRe, westRe), eastIm, westIm),
    im = sub(mul(eastIm, westRe), mul(eastRe, westIm));
  if (far) {
    const t = div(im, f64x2.pmax(re, splat(ON_EDGE))),
      width = add(halfWidth, halfWidth),
      length = add(halfLength, halfLength);
    const sides = sub(
      mul(east, halfAlongFarEdge(length, se, ne)),
      mul(west, halfAlongFarEdge(length, sw, nw)),
    );
    const ends = sub(
      mul(north, halfAlongFarEdge(width, nw, ne)),
      mul(south, halfAlongFarEdge(width, sw, se)),
    );
    return sub(mul(splat(2), add(sides, ends)), mul(up, shortOddSeries(t, f64x2.neg(mul(t, t)))));
  }
  let sum = mul(east, alongEdge(south, north, se, ne, toEast));
  sum = sub(sum, mul(west, alongEdge(south, north, sw, nw, toWest)));
  sum = addProduct(sum, north, alongEdge(west, east, nw, ne, add(zz, nn)));
  sum = sub(sum, mul(south, alongEdge(west, east, sw, se, add(zz, ss))));
  const angle = angleOf(re, im);
  // Only over the rectangle can it pass π.
  const wrapped = f64x2.lt(f64x2.pmax(f64x2.pmax(west, south), angle), splat(0));
  return sub(sum, mul(up, add(angle, v128.and(wrapped, splat(2 * Math.PI)))));
}

function nearPotential(x: v128, y: v128, z: v128, halfWidth: v128, halfLength: v128): v128 {
  return potential(x, y, z, halfWidth, halfLength, false);
}

/** The rectangle's centre is at (x, y, z) from the station. Valid everywhere. */
// @inline
export function rectanglePotential(
  x: v128,
  y: v128,
  z: v128,
  halfWidth: v128,
  halfLength: v128,
): v128 {
  const reach = mul(splat(2 * FAR_SIDES), f64x2.pmax(halfWidth, halfLength));
  const near = v128.any_true(
    f64x2.lt(addProduct(addProduct(mul(x, x), y, y), z, z), mul(reach, reach)),
  );
  return near
    ? nearPotential(x, y, z, halfWidth, halfLength)
    : potential(x, y, z, halfWidth, halfLength, true);
}
