// Single cells of terrain, and the radius at which terrain fades out.
import {
  add,
  addProduct,
  mul,
  splat,
  sumOfLanes,
} from '../../../../numerics/simd/assembly/lib/lanes';
import {
  PAIR_NODE,
  across,
  along,
  column,
  distanceOf,
  ownShrink,
  prism,
  shrink,
  sphere,
  unit,
} from './terrain-space';

/** A cell is summed at its 2 x 2 Gauss nodes from this many times its width away. */
const CELL_REACH: f64 = 3;
/** The error of that grows with the cell, so one wider than this many metres must be further. */
const WIDE_CELL: f64 = 500;
const WIDE_CELL_REACH: f64 = 5;
/** Nearer than that and from this far, it is summed at 3 x 3 nodes. */
const NEAR_CELL_REACH: f64 = 2;

/** Curvature across this many metres is about 1e-5 of the attraction of a plate. */
const WIDEST_PRISM: f64 = 50;

/** No corner is further than this many widths from the centre, with a margin for the sphere. */
const HALF_DIAGONAL: f64 = 0.8;

/** Terrain fades out over this share of the radius, either side of it. */
const FADE: f64 = 0.05;

/** Where terrain fades, nothing wider than this share of the radius is summed whole. */
const FADE_WIDTH: f64 = 0.1;

/** The three Gauss-Legendre nodes on -1..1 are at 0 and at plus and minus this. */
export const NODE: f64 = 0.7745966692414834;

let radius: f64 = 0;

export function fadeAt(metres: f64): void {
  radius = metres;
}

/** Falls smoothly from 1 at 0 to 0 at 1. */
export function taper(share: f64): f64 {
  return share <= 0 ? 1 : share >= 1 ? 0 : 1 - share * share * (3 - 2 * share);
}

/** Whether all of something `size` wide and `distance` away has faded out. */
// @inline
export function isBeyond(distance: f64, size: f64): bool {
  return distance - HALF_DIAGONAL * size > radius * (1 + FADE);
}

/** Whether any part of it has begun to fade. */
// @inline
export function isFading(distance: f64, size: f64): bool {
  return distance + HALF_DIAGONAL * size > radius * (1 - FADE);
}

// @inline
export function isTooWideToFade(size: f64): bool {
  return size > FADE_WIDTH * radius;
}

function fadingAt(separation: f64): f64 {
  return taper((distanceOf(separation) / radius - 1 + FADE) / (2 * FADE));
}

// @inline
export function faded(value: v128, separation: v128, fades: bool): v128 {
  return fades
    ? mul(
        value,
        f64x2(
          fadingAt(f64x2.extract_lane(separation, 0)),
          fadingAt(f64x2.extract_lane(separation, 1)),
        ),
      )
    : value;
}

/** Two columns on the parallel `y`, each times the length of a map unit there. */
// @inline
function columnsAt(acrosses: v128, y: f64, bottom: f64, top: f64, fades: bool): v128 {
  const narrowing = shrink(y);
  const separation = addProduct(splat(along(y)), splat(ownShrink * narrowing), acrosses);
  return faded(mul(splat(narrowing), column(separation, bottom, top)), separation, fades);
}

function meanOfFour(x: f64, y: f64, dx: f64, dy: f64, bottom: f64, top: f64, fades: bool): f64 {
  const east = (PAIR_NODE / 2) * dx,
    north = (PAIR_NODE / 2) * dy;
  const sides = f64x2(across(x - east), across(x + east));
  return (
    sumOfLanes(
      add(
        columnsAt(sides, y - north, bottom, top, fades),
        columnsAt(sides, y + north, bottom, top, fades),
      ),
    ) / 4
  );
}

function meanOfNine(x: f64, y: f64, dx: f64, dy: f64, bottom: f64, top: f64, fades: bool): f64 {
  const east = (NODE / 2) * dx;
  const sides = f64x2(across(x - east), across(x + east)),
    middle = splat(across(x));
  let sum = splat(0);
  for (let j = -1; j <= 1; j++) {
    const north = y + (j as f64) * (NODE / 2) * dy;
    // The weights are 5, 8 and 5 eighteenths, and both lanes hold the middle.
    const row = addProduct(
      mul(splat(5), columnsAt(sides, north, bottom, top, fades)),
      splat(4),
      columnsAt(middle, north, bottom, top, fades),
    );
    sum = addProduct(sum, splat(j ? 5 : 8), row);
  }
  return sumOfLanes(sum) / (18 * 18);
}

/** A cell of unit density, halved until each part is far away or small enough to be a prism. */
export function cell(x: f64, y: f64, dx: f64, dy: f64, bottom: f64, top: f64): f64 {
  if (top === bottom) return 0;
  const narrowing = shrink(y),
    wide = dx * narrowing > dy;
  const distance = distanceOf(along(y) + ownShrink * narrowing * across(x));
  const size = unit * (wide ? dx * narrowing : dy);
  if (isBeyond(distance, size)) return 0;
  const fades = isFading(distance, size);
  if (!(fades && isTooWideToFade(size))) {
    const area = dx * dy * unit * unit;
    if (distance > size * (size > WIDE_CELL ? WIDE_CELL_REACH : CELL_REACH))
      return area * meanOfFour(x, y, dx, dy, bottom, top, fades);
    if (distance > NEAR_CELL_REACH * size)
      return area * meanOfNine(x, y, dx, dy, bottom, top, fades);
    if (!sphere || size <= WIDEST_PRISM) return prism(x, y, dx, dy, bottom, top);
  }
  return wide
    ? cell(x - dx / 4, y, dx / 2, dy, bottom, top) + cell(x + dx / 4, y, dx / 2, dy, bottom, top)
    : cell(x, y - dy / 4, dx, dy / 2, bottom, top) + cell(x, y + dy / 4, dx, dy / 2, bottom, top);
}
