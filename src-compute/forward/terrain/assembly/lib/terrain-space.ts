// The plane or the sphere, as seen from one station. Positions are in map units (metres or
// degrees) and heights in metres. Attractions are downward, for unit density and without G.
//
// The separation of a point from the station, along(y) + ownShrink × shrink(y) × across(x), is the
// square of the distance on the plane, and of the chord on the unit sphere.
//
// Choices are written as expressions: in an inlined function the optimiser works out the value of
// an early `return` before it tests the condition.
import {
  add,
  addProduct,
  div,
  mul,
  splat,
  sub,
} from '../../../../numerics/simd/assembly/lib/lanes';
import { logRatio } from '../../../../numerics/simd/assembly/lib/odd-series';
import { rectanglePotential } from '../../../assembly/lib/rectangle';

const DEGREE: f64 = Math.PI / 180;

/** Below this square of an angle in radians, the series here are exact to 1e-10 and much faster. */
const SMALL_SQUARE: f64 = 4e-3;

/** Two Gauss nodes give a column to 1e-7 if it is shorter than this share of its distance. */
const SHORT_COLUMN: f64 = 0.03;

/** The two Gauss-Legendre nodes on -1..1 are at plus and minus this. */
export const PAIR_NODE: f64 = 0.5773502691896257;

export let sphere = false;
/** Metres in a map unit northward. */
export let unit: f64 = 1;
/** `shrink` at the station. */
export let ownShrink: f64 = 1;
let earthRadius: f64 = 0;
let ownX: f64 = 0;
let ownY: f64 = 0;
let ownHeight: f64 = 0;
let sinLatitude: f64 = 0;

/** A radius of 0 stands for the plane. */
export function enterSpace(radius: f64): void {
  earthRadius = radius;
  sphere = radius > 0;
  unit = sphere ? radius * DEGREE : 1;
}

export function moveTo(x: f64, y: f64, height: f64): void {
  ownX = x;
  ownY = y;
  ownHeight = height;
  ownShrink = sphere ? Math.cos(y * DEGREE) : 1;
  sinLatitude = sphere ? Math.sin(y * DEGREE) : 0;
}

/** Map units from the station eastward to `x`. */
export function eastward(x: f64): f64 {
  return (sphere ? x - 360 * Math.round((x - ownX) / 360) : x) - ownX;
}

// @inline
export function northward(y: f64): f64 {
  return y - ownY;
}

function sineSquared(angle: f64): f64 {
  const sine = Math.sin(angle);
  return sine * sine;
}

// @inline
function chordSquared(degrees: f64): f64 {
  const square = degrees * degrees * (DEGREE * DEGREE);
  return square < SMALL_SQUARE
    ? square * (1 - square * (1.0 / 12 - square * (1.0 / 360)))
    : 4 * sineSquared(degrees * (DEGREE / 2));
}

// @inline
function squared(step: f64): f64 {
  return sphere ? chordSquared(step) : step * step;
}

// @inline
export function across(x: f64): f64 {
  return squared(x - ownX);
}

// @inline
export function along(y: f64): f64 {
  return squared(y - ownY);
}

/** Zero beyond a pole, where the outer half of a grid's last row may lie. */
// @inline
function cosineOf(latitude: f64): f64 {
  const angle = (latitude - ownY) * DEGREE,
    square = angle * angle;
  const cos = 1 - square * (0.5 - square * (1.0 / 24));
  const sin = angle * (1 - square * (1.0 / 6 - square * (1.0 / 120)));
  const value =
    square < SMALL_SQUARE ? ownShrink * cos - sinLatitude * sin : Math.cos(latitude * DEGREE);
  return value > 0 ? value : 0;
}

/** The length of a map unit eastward, as a share of one northward. */
// @inline
export function shrink(y: f64): f64 {
  return sphere ? cosineOf(y) : 1;
}

// @inline
function arcOf(chord: f64, square: f64): f64 {
  return square < SMALL_SQUARE
    ? chord * (1 + square * (1.0 / 24 + square * (3.0 / 640)))
    : 2 * Math.asin(min(1, chord / 2));
}

// @inline
export function distanceOf(separation: f64): f64 {
  const chord = Math.sqrt(separation);
  return sphere ? earthRadius * arcOf(chord, separation) : chord;
}

// @inline
function flatPoint(separation: v128, down: f64): v128 {
  const square = add(separation, splat(down * down));
  return div(splat(down), mul(square, f64x2.sqrt(square)));
}

// @inline
function roundPoint(separation: v128, height: f64): v128 {
  const down = ownHeight - height,
    radius = earthRadius + height;
  const square = addProduct(
    splat(down * down),
    splat((earthRadius + ownHeight) * radius),
    separation,
  );
  const pull = mul(splat(radius * radius), addProduct(splat(down), splat(radius / 2), separation));
  return div(pull, mul(mul(square, splat(earthRadius * earthRadius)), f64x2.sqrt(square)));
}

/** The derivative of `column` with respect to its top. */
// @inline
export function point(separation: v128, height: f64): v128 {
  return sphere ? roundPoint(separation, height) : flatPoint(separation, ownHeight - height);
}

/** Newton's integral along the radius in closed form, with the cosine t of the angle. */
function tallColumn(separation: v128, bottom: f64, top: f64): v128 {
  const r = earthRadius + ownHeight,
    r1 = earthRadius + bottom,
    r2 = earthRadius + top;
  const up1 = bottom - ownHeight,
    up2 = top - ownHeight;
  const t = addProduct(splat(1), splat(-0.5), separation),
    thrice = mul(splat(3 * r), t);
  const l1 = f64x2.sqrt(addProduct(splat(up1 * up1), splat(r * r1), separation));
  const l2 = f64x2.sqrt(addProduct(splat(up2 * up2), splat(r * r2), separation));
  const upper = sub(div(splat(r2 * r2 * r2), l2), mul(l2, add(splat(r2), thrice)));
  const lower = sub(div(splat(r1 * r1 * r1), l1), mul(l1, add(splat(r1), thrice)));
  const drop = mul(splat(r / 2), separation);
  const logarithm = logRatio(add(add(l2, splat(up2)), drop), add(add(l1, splat(up1)), drop));
  const logs = mul(mul(splat(r), sub(mul(thrice, t), splat(r))), logarithm);
  return div(sub(sub(upper, lower), logs), splat(r * earthRadius * earthRadius));
}

// @inline
function roundColumn(separation: v128, bottom: f64, top: f64): v128 {
  const half = (top - bottom) / 2,
    middle = (top + bottom) / 2,
    short = SHORT_COLUMN * earthRadius;
  const offset = PAIR_NODE * half;
  return v128.any_true(f64x2.gt(splat(4 * half * half), mul(separation, splat(short * short))))
    ? tallColumn(separation, bottom, top)
    : mul(
        splat(half),
        add(roundPoint(separation, middle - offset), roundPoint(separation, middle + offset)),
      );
}

// @inline
function flatColumn(separation: v128, bottom: f64, top: f64): v128 {
  const upper = f64x2.sqrt(add(separation, splat((top - ownHeight) * (top - ownHeight))));
  const lower = f64x2.sqrt(add(separation, splat((bottom - ownHeight) * (bottom - ownHeight))));
  return div(sub(lower, upper), mul(lower, upper));
}

/** Of thin vertical columns, for each m² at sea level. Negative if `top` is below `bottom`. */
// @inline
export function column(separation: v128, bottom: f64, top: f64): v128 {
  return sphere ? roundColumn(separation, bottom, top) : flatColumn(separation, bottom, top);
}

/**
 * Of a cell centred on (x, y), taken as a prism in the station's frame. On the sphere it is widened
 * to the station's radius, where the nearest mass lies.
 */
export function prism(x: f64, y: f64, dx: f64, dy: f64, bottom: f64, top: f64): f64 {
  const widen = sphere ? 1 + ownHeight / earthRadius : 1;
  const northScale = unit * widen,
    eastScale = northScale * shrink(ownY + northward(y) * widen);
  const faces = rectanglePotential(
    splat(eastward(x) * eastScale),
    splat(northward(y) * northScale),
    f64x2(top - ownHeight, bottom - ownHeight),
    splat((dx / 2) * eastScale),
    splat((dy / 2) * northScale),
  );
  return f64x2.extract_lane(faces, 0) - f64x2.extract_lane(faces, 1);
}
