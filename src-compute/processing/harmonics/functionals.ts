/** What can be measured of a model's potential, on the WGS84 ellipsoid's terms or on a sphere. */
import { DEGREE, EARTH_RADIUS } from '../../../src-common/data/constants';
import { type Harmonics, isWholeEarth, termIndex } from '../../../src-common/data/harmonics';
import type { Lattice } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import { type Coefficients, scaleDegrees } from '../../numerics/harmonics/coefficients';
import { gradientSeries } from '../../numerics/harmonics/gradient';
import { rowsOf } from '../../numerics/harmonics/legendre';
import { type Advance, synthesise, synthesisePoints } from '../../numerics/harmonics/synthesis';
import { SPIN, meridianPosition, normalGravity, normalZonal } from '../reduction/normal-gravity';

export type Functional = 'disturbance' | 'anomaly' | 'gradient' | 'potential' | 'geoid' | 'gravity';

type Constants = Pick<Harmonics, 'gm' | 'radius'>;

export type Places = { lattice: Lattice; height: number } | (Positions & { heights: Float64Array });

/** The ellipsoid's terms beyond this are below rounding. */
const NORMAL_DEGREE = 20;

function addNormalField(field: Coefficients, constants: Constants, factor: number): void {
  for (let n = 0; n <= Math.min(NORMAL_DEGREE, field.maxDegree); n += 2) {
    field.c[termIndex(n, 0)] += factor * normalZonal(n, constants);
  }
}

/** A band of the model's degrees, less WGS84's own field if the model is of the whole Earth. */
export function disturbingField(
  model: Harmonics,
  minDegree = 0,
  maxDegree = model.maxDegree,
): Harmonics {
  const field = scaleDegrees(model, () => 1, maxDegree);
  if (isWholeEarth(model)) {
    field.c[0] ||= 1;
    addNormalField(field, model, -1);
  }
  for (const part of [field.c, field.s]) part.fill(0, 0, termIndex(minDegree, 0));
  return { ...model, ...field };
}

/**
 * The spherical form: a functional is GM/r Σ (R/r)ⁿ (…) Pnm times `gain(n)` / r^`power`. Gravity is
 * positive down, and the gradient positive over excess mass.
 */
export function sphericalForm(
  functional: Exclude<Functional, 'gravity'>,
  gm: number,
): { gain: (degree: number) => number; power: number } {
  return {
    potential: { gain: () => 1, power: 0 },
    geoid: { gain: () => 1 / gm, power: -2 },
    disturbance: { gain: (n: number) => n + 1, power: 1 },
    anomaly: { gain: (n: number) => n - 1, power: 1 },
    gradient: { gain: (n: number) => (n + 1) * (n + 2), power: 2 },
  }[functional];
}

/** The places as circles about the axis: a grid's rows, or one for each point. */
interface Sites {
  /** As they were given. */
  latitudes: Float64Array;
  heights: Float64Array;
  radii: Float64Array;
  axials: Float64Array;
  circleOf(place: number): number;
  longitudeOf(place: number): number;
  /** Σ (R/r)ⁿ (…) Pnm at each place. */
  sum(series: Coefficients): Float64Array;
}

function sitesOf(
  places: Places,
  radius: number,
  sphere: number | undefined,
  advance: Advance,
): Sites {
  const onGrid = 'lattice' in places;
  const latitudes = onGrid ? rowsOf(places.lattice).latitudes : places.y;
  const heights = onGrid ? latitudes.map(() => places.height) : places.heights;
  const [radii, geocentric] = [heights.map((height) => (sphere ?? 0) + height), latitudes.slice()];
  for (let i = 0; sphere === undefined && i < radii.length; i++) {
    const { axial, z } = meridianPosition(latitudes[i], heights[i]);
    radii[i] = Math.hypot(axial, z);
    geocentric[i] = Math.atan2(z, axial) / DEGREE;
  }
  const ratios = radii.map((r) => radius / r);
  const axials = radii.map((r, i) => r * Math.cos(geocentric[i] * DEGREE));
  const circles = { latitudes, heights, radii, axials };
  if (!onGrid) {
    const { x } = places;
    const sum: Sites['sum'] = (series) =>
      synthesisePoints(series, { x, y: geocentric }, ratios, advance);
    return { ...circles, sum, circleOf: (i) => i, longitudeOf: (i) => x[i] };
  }
  const { nx, x0, dx } = places.lattice;
  return {
    ...circles,
    sum: (series) => synthesise(series, places.lattice, { latitudes: geocentric, ratios }, advance),
    circleOf: (i) => Math.floor(i / nx),
    longitudeOf: (i) => x0 + (i % nx) * dx,
  };
}

function radial(
  field: Harmonics,
  functional: Exclude<Functional, 'gravity'>,
  sites: Sites,
): Float64Array {
  const { gain, power } = sphericalForm(functional, field.gm);
  const scales = sites.radii.map((r) => field.gm / r ** (power + 1));
  return sites.sum(scaleDegrees(field, gain)).map((sum, i) => sum * scales[sites.circleOf(i)]);
}

/** The size of the gradient of the disturbing, the normal and the centrifugal potential together. */
function fullGravity(field: Harmonics, sites: Sites): Float64Array {
  const whole = scaleDegrees(field, () => 1, Math.max(field.maxDegree, NORMAL_DEGREE));
  addNormalField(whole, field, 1);
  const [x, y, z] = gradientSeries(whole).map((series) => sites.sum(series));
  return z.map((_, i) => {
    const [circle, longitude] = [sites.circleOf(i), sites.longitudeOf(i) * DEGREE];
    const scale = field.gm / (field.radius * sites.radii[circle]);
    const outward = SPIN ** 2 * sites.axials[circle];
    const gx = scale * x[i] + outward * Math.cos(longitude);
    const gy = scale * y[i] + outward * Math.sin(longitude);
    return Math.sqrt(gx * gx + gy * gy + (scale * z[i]) ** 2);
  });
}

/** Disturbance and anomaly compare sizes of gravity, as a survey's do; the geoid is Bruns's T/γ. */
function againstEllipsoid(field: Harmonics, functional: Functional, sites: Sites): Float64Array {
  const { latitudes, heights, circleOf } = sites;
  const normal = latitudes.map((latitude, i) => normalGravity(latitude, heights[i]));
  const disturbance = (): Float64Array =>
    fullGravity(field, sites).map((g, i) => g - normal[circleOf(i)]);
  if (functional === 'disturbance') return disturbance();
  const rise = radial(field, 'potential', sites).map((t, i) => t / normal[circleOf(i)]);
  if (functional === 'geoid') return rise;
  const freeAir = latitudes.map(
    (latitude, i) =>
      (normalGravity(latitude, heights[i] - 100) - normalGravity(latitude, heights[i] + 100)) / 200,
  );
  return disturbance().map((value, i) => value - freeAir[circleOf(i)] * rise[i]);
}

/**
 * A functional of a disturbing field, in SI. Latitudes are geodetic and heights are above WGS84,
 * unless `sphere` gives the radius of a sphere on which both are taken instead.
 */
export function evaluateField(
  field: Harmonics,
  functional: Functional,
  places: Places,
  { sphere, advance }: { sphere?: number; advance?: Advance } = {},
): Float64Array {
  const exact = sphere === undefined && ['disturbance', 'anomaly', 'geoid'].includes(functional);
  const vector = functional === 'gravity' || (exact && functional !== 'geoid');
  const passes = vector ? 3 + Number(functional === 'anomaly') : 1;
  let begun = 0;
  const sites = sitesOf(places, field.radius, sphere, (fraction) => {
    if (fraction === 0) begun++;
    advance?.((begun - 1 + fraction) / passes);
  });
  if (functional === 'gravity') return fullGravity(field, sites);
  return exact ? againstEllipsoid(field, functional, sites) : radial(field, functional, sites);
}

/** The potential whose functional, `height` metres above the sphere, has these coefficients. */
export function potentialFrom(
  series: Harmonics,
  field: Parameters<typeof sphericalForm>[0],
  height: number,
): Harmonics {
  const { gm, radius } = series;
  const [r, { gain, power }] = [EARTH_RADIUS + height, sphericalForm(field, gm)];
  // An anomaly says nothing of degree 1.
  const undo = (n: number): number =>
    gain(n) && ((r / radius) ** n * r ** (power + 1)) / (gm * gain(n));
  return { ...series, ...scaleDegrees(series, undo) };
}
