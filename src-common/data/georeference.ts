/** The place of a picture on a map, and its fit to control points. */
import { DEGREE, METRES_PER_DEGREE } from './constants';
import { type Crs, longitudeNear } from './crs';
import { InputError } from './errors';
import type { Transform } from './projection';
import { statisticsOf } from './statistics';
import { formatMeasure } from './units';

type Vector = [x: number, y: number];

/** Where the picture's top left corner lies, and the steps of one pixel to the right and down. */
export interface Affine {
  origin: Vector;
  along: Vector;
  across: Vector;
}

/** A place in a picture, in pixels from its top left corner, and the same place on the map. */
export interface ControlPoint {
  column: number;
  row: number;
  x: number;
  y: number;
}

export interface ControlFit {
  toMap: Affine;
  /** How far the fit puts each point from its given place, in metres. */
  residuals: number[];
  rms: number;
  /** The side of a square as large as a pixel, in metres. */
  pixel: number;
  /** The picture comes out as its mirror image, as when x and y are swapped. */
  mirrored: boolean;
}

/** Points count as in line when their spread across it is less than this share of that along it. */
const IN_LINE = 0.01;

/** A fit is doubted when its residuals are more than this many pixels. */
const CLOSE_FIT = 10;

/** The area of a pixel; negative for an upright picture, whose rows count southwards. */
export function determinant({ along, across }: Affine): number {
  return along[0] * across[1] - along[1] * across[0];
}

export function fromPixels({ origin, along, across }: Affine): Transform {
  return (column, row) => [
    origin[0] + column * along[0] + row * across[0],
    origin[1] + column * along[1] + row * across[1],
  ];
}

export function toPixels(toMap: Affine): Transform {
  const [{ origin, along, across }, area] = [toMap, determinant(toMap)];
  return (east, north) => {
    const [x, y] = [east - origin[0], north - origin[1]];
    return [(x * across[1] - y * across[0]) / area, (y * along[0] - x * along[1]) / area];
  };
}

/** After a linear change of the map's coordinates. */
export function moveAffine({ origin, along, across }: Affine, move: Transform): Affine {
  return { origin: move(...origin), along: move(...along), across: move(...across) };
}

function centred(values: number[]): { mean: number; offsets: number[] } {
  const { mean } = statisticsOf(values);
  return { mean, offsets: values.map((value) => value - mean) };
}

const dot = (a: number[], b: number[]): number => a.reduce((sum, each, i) => sum + each * b[i], 0);

function inLine(u: number[], v: number[]): boolean {
  const [uu, uv, vv] = [dot(u, u), dot(u, v), dot(v, v)];
  return !(uu * vv - uv * uv > (IN_LINE * (uu + vv)) ** 2);
}

/** The affine map that minimises the sum of the squared distances from the points' given places. */
export function fitControlPoints(points: ControlPoint[], crs: Crs): ControlFit {
  if (points.length < 3) throw new InputError('A picture is placed by three points or more.');
  const degrees = crs.kind === 'geographic';
  if (degrees && points.some(({ y }) => Math.abs(y) > 90)) {
    throw new InputError('A point has a latitude beyond 90°; choose the system that it is in.');
  }
  const eastings = points.map(({ x }) => (degrees ? longitudeNear(x, points[0].x) : x));
  const [u, v, x, y] = [
    points.map(({ column }) => column),
    points.map(({ row }) => row),
    eastings,
    points.map((point) => point.y),
  ].map(centred);
  if (inLine(u.offsets, v.offsets) || inLine(x.offsets, y.offsets)) {
    throw new InputError('The points lie along one line; add one well away from it.');
  }
  const [uu, uv, vv] = [
    dot(u.offsets, u.offsets),
    dot(u.offsets, v.offsets),
    dot(v.offsets, v.offsets),
  ];
  const [east, north] = [x, y].map(({ mean, offsets }) => {
    const [byU, byV] = [dot(u.offsets, offsets), dot(v.offsets, offsets)];
    const along = (vv * byU - uv * byV) / (uu * vv - uv * uv);
    const across = (uu * byV - uv * byU) / (uu * vv - uv * uv);
    return { origin: mean - along * u.mean - across * v.mean, along, across };
  });
  const toMap: Affine = {
    origin: [east.origin, north.origin],
    along: [east.along, north.along],
    across: [east.across, north.across],
  };
  const tall = degrees ? METRES_PER_DEGREE : 1;
  const wide = degrees ? tall * Math.cos(y.mean * DEGREE) : 1;
  const residuals = points.map((point, i) => {
    const fitted = fromPixels(toMap)(point.column, point.row);
    return Math.hypot(wide * (fitted[0] - eastings[i]), tall * (fitted[1] - point.y));
  });
  const area = determinant(toMap) * wide * tall;
  const { rms } = statisticsOf(residuals);
  return { toMap, residuals, rms, pixel: Math.sqrt(Math.abs(area)), mirrored: area > 0 };
}

/** How good a fit is, as full sentences, and whether it is to be doubted. */
export function describeFit(fit: ControlFit): { text: string; doubtful: boolean } {
  const { residuals, rms, pixel, mirrored } = fit;
  const loose = rms > CLOSE_FIT * pixel;
  const sentences = [
    residuals.length === 3
      ? 'Three points always fit exactly; add a fourth to check them.'
      : `The ${residuals.length} points fit to ${formatMeasure(rms, 'length', 3)} RMS, or ${(rms / pixel).toFixed(1)} pixels.`,
    loose && "Check the points with the largest residuals, and that the system is the map's own.",
    mirrored && 'The picture comes out mirrored; check that x and y are not swapped.',
  ];
  return { text: sentences.filter(Boolean).join(' '), doubtful: loose || mirrored };
}
