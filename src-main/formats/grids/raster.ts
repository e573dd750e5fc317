import { DEGREE } from '../../../src-common/data/constants';
import type { Lattice } from '../../../src-common/data/lattice';
import { checkSize, damaged } from './checks';

export type Vector = [x: number, y: number];

/** Values in the order of their file, run after run, with their place in any orientation. */
export interface Raster {
  values: Float64Array;
  /** How many values make one run, be it a row or a column. */
  runLength: number;
  /** The centre of the first cell. */
  origin: Vector;
  /** From one value of a run to the next. */
  along: Vector;
  /** From one run to the next. */
  across: Vector;
}

export interface Upright {
  lattice: Lattice;
  values: Float64Array;
}

/** A raster counts as unrotated when that moves no cell by more than this share of a cell. */
const ALIGNED = 1e-6;

/** Resampling makes at most this many cells of one, however oblong it is. */
const MOST_SPLIT = 16;

/** Rows that run east, the southernmost first. */
export function rasterOf({ lattice, values }: Upright): Raster {
  const { nx, x0, y0, dx, dy } = lattice;
  return { values, runLength: nx, origin: [x0, y0], along: [dx, 0], across: [0, dy] };
}

/** The raster after a linear change of coordinates. */
export function mapRaster(raster: Raster, map: (vector: Vector) => Vector): Raster {
  const [origin, along, across] = [raster.origin, raster.along, raster.across].map(map);
  return { ...raster, origin, along, across };
}

/** The raster turned anticlockwise about `pivot`. */
export function rotateRaster(raster: Raster, degrees: number, pivot: Vector): Raster {
  if (degrees === 0) return raster;
  const [cos, sin] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
  const origin: Vector = [raster.origin[0] - pivot[0], raster.origin[1] - pivot[1]];
  const turned = mapRaster({ ...raster, origin }, ([x, y]) => [
    x * cos - y * sin,
    x * sin + y * cos,
  ]);
  return { ...turned, origin: [turned.origin[0] + pivot[0], turned.origin[1] + pivot[1]] };
}

/** Blanks, in place, the values equal to `dummy`, also as single precision rounds it. */
export function blankDummies(values: Float64Array, dummy: number | undefined): Float64Array {
  if (dummy === undefined || Number.isNaN(dummy)) return values;
  const single = Math.fround(dummy);
  // Dummies near the end of a type's range are printed to as few as six digits.
  const slack = Math.abs(dummy) >= 1e20 && Number.isFinite(dummy) ? Math.abs(dummy) * 1e-5 : 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === single || Math.abs(values[i] - dummy) <= slack) values[i] = NaN;
  }
  return values;
}

export function rescale(values: Float64Array, scale: number, offset = 0): Float64Array {
  if (!Number.isFinite(scale + offset)) throw damaged('its scale or offset is not a number');
  if (scale === 1 && offset === 0) return values;
  for (let i = 0; i < values.length; i++) values[i] = values[i] * scale + offset;
  return values;
}

function runCount({ values, runLength }: Raster): number {
  return values.length / runLength;
}

/** The axis (0 for x) that the runs follow; undefined for a rotated or sheared raster. */
function runAxis(raster: Raster): number | undefined {
  const { along, across, runLength } = raster;
  return [0, 1].find(
    (axis) =>
      Math.abs(along[1 - axis]) * runLength <= ALIGNED * Math.abs(across[1 - axis]) &&
      Math.abs(across[axis]) * runCount(raster) <= ALIGNED * Math.abs(along[axis]),
  );
}

export function isRotated(raster: Raster): boolean {
  return runAxis(raster) === undefined;
}

/** The raster on a lattice: reordered if it lies along the axes, and otherwise resampled. */
export function upright(raster: Raster): Upright {
  const { origin, along, across } = raster;
  const area = along[0] * across[1] - along[1] * across[0];
  const reach = (Math.hypot(...along) + Math.hypot(...across)) * raster.values.length;
  if (!Number.isFinite(origin[0] + origin[1] + area + reach) || area === 0) {
    throw damaged('its origin or cell size is zero, missing or not a number');
  }
  const axis = runAxis(raster);
  return axis === undefined ? resample(raster, area) : reorder(raster, axis);
}

function reorder(raster: Raster, axis: number): Upright {
  const [x, y] = [0, 1].map((each) => {
    const [step, count, stride] =
      each === axis
        ? [raster.along[each], raster.runLength, 1]
        : [raster.across[each], runCount(raster), raster.runLength];
    const first = step < 0 ? count - 1 : 0;
    return {
      count,
      start: raster.origin[each] + first * step,
      step: Math.abs(step),
      offset: first * stride,
      stride: Math.sign(step) * stride,
    };
  });
  const lattice = { nx: x.count, ny: y.count, x0: x.start, y0: y.start, dx: x.step, dy: y.step };
  const stored = raster.values;
  if (x.stride === 1 && y.stride === x.count) return { lattice, values: stored };
  const values = new Float64Array(stored.length);
  for (let row = 0, to = 0; row < y.count; row++) {
    let from = x.offset + y.offset + row * y.stride;
    for (let column = 0; column < x.count; column++, from += x.stride) values[to++] = stored[from];
  }
  return { lattice, values };
}

/** The lattice has the finer of the raster's two spacings and a node on its first cell. */
function resample(raster: Raster, area: number): Upright {
  const { origin, along, across } = raster;
  const finer = Math.min(Math.hypot(...along), Math.hypot(...across));
  const step = Number(Math.max(finer, Math.sqrt(Math.abs(area) / MOST_SPLIT)).toPrecision(13));
  const [[west, nx], [south, ny]] = [0, 1].map((axis) => {
    const sides = [along[axis] * (raster.runLength - 1), across[axis] * (runCount(raster) - 1)];
    const first = Math.round((Math.min(sides[0], 0) + Math.min(sides[1], 0)) / step);
    const last = Math.round((Math.max(sides[0], 0) + Math.max(sides[1], 0)) / step);
    return [first * step, last - first + 1];
  });
  checkSize(nx, ny);
  const values = new Float64Array(nx * ny);
  for (let row = 0; row < ny; row++) {
    for (let column = 0; column < nx; column++) {
      const [x, y] = [west + column * step, south + row * step];
      const u = (x * across[1] - y * across[0]) / area;
      values[row * nx + column] = interpolate(raster, u, (y * along[0] - x * along[1]) / area);
    }
  }
  const lattice = { nx, ny, x0: origin[0] + west, y0: origin[1] + south, dx: step, dy: step };
  return { lattice, values };
}

/**
 * Between `b` and `c` at the share `t`, by cubic convolution (Keys 1981), which keeps peaks that
 * bilinear weights would flatten. A blank outer value is extrapolated from the other three.
 */
function cubic(a: number, b: number, c: number, d: number, t: number): number {
  if (Number.isNaN(b + c)) return t < 0.5 ? b : c;
  if (Number.isNaN(a) && Number.isNaN(d)) return b + t * (c - b);
  if (Number.isNaN(a)) a = 3 * (b - c) + d;
  if (Number.isNaN(d)) d = 3 * (c - b) + a;
  return b + (t / 2) * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

/** The value at place `u` of run `v`; blank where the nearest cell is. */
function interpolate(raster: Raster, u: number, v: number): number {
  const { values, runLength } = raster;
  const at = (place: number, run: number): number =>
    place < 0 || place >= runLength ? NaN : (values[run * runLength + place] ?? NaN);
  if (Number.isNaN(at(Math.round(u), Math.round(v)))) return NaN;
  const [i, j] = [Math.floor(u), Math.floor(v)];
  const inRun = (run: number): number =>
    cubic(at(i - 1, run), at(i, run), at(i + 1, run), at(i + 2, run), u - i);
  return cubic(inRun(j - 1), inRun(j), inRun(j + 1), inRun(j + 2), v - j);
}
