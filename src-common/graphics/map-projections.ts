/**
 * Projections for printed maps, on the WGS 84 ellipsoid, in metres. Equation numbers are those of
 * Snyder (1987), Map Projections: A Working Manual. Unlike proj4's, these never wrap a longitude,
 * so that both edges of the world can be drawn, and they go on smoothly past the frame.
 */
import { geoEqualEarthRaw } from 'd3-geo';
import { DEGREE } from '../data/constants';
import type { Region } from '../data/lattice';
import type { ProjectionName } from '../data/page-layout';
import type { Transform } from '../data/projection';
import { formatDegrees } from './coordinates';

export interface MapProjection {
  /** From longitude and latitude. */
  forward: Transform;
  inverse: Transform;
  description: string;
}

const AXIS = 6_378_137;
const E2 = 0.00669437999014;
const E = Math.sqrt(E2);

/** Mercator is proposed while its scale stays within this share of the stated one. */
const MERCATOR_STRETCH = 0.02;
const MERCATOR_LIMIT = 85;

/** A cone of no slope is a cylinder, where the conic equations divide by zero. */
const LEAST_CONE = 1e-4;

/** The radius of a parallel over the axis (14-15). */
function parallelRadius(latitude: number): number {
  return Math.cos(latitude * DEGREE) / Math.sqrt(1 - E2 * Math.sin(latitude * DEGREE) ** 2);
}

/** Grows with the area between the equator and a parallel (3-12). */
function zoneArea(latitude: number): number {
  const sin = Math.sin(latitude * DEGREE);
  return (1 - E2) * (sin / (1 - E2 * sin * sin) + Math.atanh(E * sin) / E);
}

const POLE_AREA = zoneArea(90);

function withSeries(angle: number, second: number, fourth: number): number {
  return (angle + second * Math.sin(2 * angle) + fourth * Math.sin(4 * angle)) / DEGREE;
}

/** The inverse of `zoneArea` (3-18), to 0.3 m. */
function latitudeOfArea(area: number): number {
  const authalic = Math.asin(Math.min(Math.max(area / POLE_AREA, -1), 1));
  return withSeries(authalic, E2 / 3 + (31 * E2 * E2) / 180, (23 * E2 * E2) / 360);
}

/** Isometric latitude (3-7). */
function isometric(latitude: number): number {
  const sin = Math.sin(latitude * DEGREE);
  return Math.atanh(sin) - E * Math.atanh(E * sin);
}

/** The inverse of `isometric` (3-5), to 0.4 m. */
function latitudeOfIsometric(psi: number): number {
  return withSeries(Math.atan(Math.sinh(psi)), E2 / 2 + (5 * E2 * E2) / 24, (7 * E2 * E2) / 48);
}

/** The latitude a share of the way up a region, in whole degrees or, for a small one, minutes. */
function standardParallel({ south, north }: Region, share: number): [value: number, text: string] {
  const step = north - south > 3 ? 3600 : 60;
  const value = (Math.round(((south + share * (north - south)) * 3600) / step) * step) / 3600;
  return [value, formatDegrees('y', value, step)];
}

function albers(region: Region, centre: number): MapProjection {
  // A sixth of the way in from each edge spreads the error evenly (Snyder, p. 99).
  const [[first, from], [second, to]] = [1 / 6, 5 / 6].map((at) => standardParallel(region, at));
  const [m1, m2] = [parallelRadius(first) ** 2, parallelRadius(second) ** 2];
  const slope =
    first === second ? Math.sin(first * DEGREE) : (m1 - m2) / (zoneArea(second) - zoneArea(first));
  const n = Math.abs(slope) < LEAST_CONE ? LEAST_CONE : slope;
  const c = m1 + n * zoneArea(first);
  return {
    description: `Albers equal-area conic projection on WGS 84, true to scale at ${from} and ${to}`,
    forward(longitude, latitude) {
      const radius = (AXIS * Math.sqrt(Math.max(c - n * zoneArea(latitude), 0))) / n;
      const turn = n * (longitude - centre) * DEGREE;
      return [radius * Math.sin(turn), -radius * Math.cos(turn)];
    },
    inverse(x, y) {
      const turn = n > 0 ? Math.atan2(x, -y) : Math.atan2(-x, y);
      const area = (c - (x * x + y * y) * (n / AXIS) ** 2) / n;
      return [centre + turn / n / DEGREE, latitudeOfArea(area)];
    },
  };
}

function mercator(region: Region, centre: number): MapProjection {
  const [parallel, text] = standardParallel(region, 0.5);
  const radius = AXIS * parallelRadius(parallel);
  return {
    description: `Mercator projection on WGS 84, true to scale at ${text}`,
    forward: (x, y) => [radius * (x - centre) * DEGREE, radius * isometric(y)],
    inverse: (x, y) => [centre + x / radius / DEGREE, latitudeOfIsometric(y / radius)],
  };
}

function polar(region: Region, centre: number): MapProjection {
  const pole = region.south + region.north < 0 ? -1 : 1;
  const [parallel, text] = standardParallel(region, 0.5);
  const near = Math.min(pole * parallel, 89.999);
  const equator = AXIS * parallelRadius(near) * Math.exp(isometric(near));
  return {
    description: `Polar stereographic projection on WGS 84, true to scale at ${text}`,
    forward(longitude, latitude) {
      const radius = equator * Math.exp(-isometric(pole * latitude));
      const turn = (longitude - centre) * DEGREE;
      return [radius * Math.sin(turn), -pole * radius * Math.cos(turn)];
    },
    inverse: (x, y) => [
      centre + Math.atan2(x, -pole * y) / DEGREE,
      pole * latitudeOfIsometric(Math.log(equator / Math.sqrt(x * x + y * y))),
    ],
  };
}

/** The typings have this as a factory, but it is the projection itself, in radians. */
const equalEarthOnSphere = geoEqualEarthRaw as unknown as Transform & { invert: Transform };

function equalEarth(_: Region, centre: number): MapProjection {
  const radius = AXIS * Math.sqrt(POLE_AREA / 2);
  return {
    description: 'Equal Earth projection on WGS 84, true to area',
    forward(longitude, latitude) {
      const authalic = Math.asin(zoneArea(latitude) / POLE_AREA);
      const [x, y] = equalEarthOnSphere((longitude - centre) * DEGREE, authalic);
      return [radius * x, radius * y];
    },
    inverse(x, y) {
      const [turn, authalic] = equalEarthOnSphere.invert(x / radius, y / radius);
      return [centre + turn / DEGREE, latitudeOfArea(POLE_AREA * Math.sin(authalic))];
    },
  };
}

/** Longitude and latitude on straight, even axes. */
function equirectangular(region: Region, centre: number): MapProjection {
  const [parallel, text] = standardParallel(region, 0.5);
  const across = AXIS * parallelRadius(parallel) * DEGREE;
  // The meridian's radius of curvature (4-18).
  const up = (AXIS * (1 - E2) * DEGREE) / (1 - E2 * Math.sin(parallel * DEGREE) ** 2) ** 1.5;
  return {
    description: `Longitude and latitude on WGS 84, true to scale at ${text}`,
    forward: (x, y) => [across * (x - centre), up * y],
    inverse: (x, y) => [centre + x / across, y / up],
  };
}

const MAKERS = { data: equirectangular, conic: albers, mercator, polar, world: equalEarth };

/** The projection fitted to a region in degrees, whose middle meridian stands upright. */
export function mapProjection(name: ProjectionName, region: Region): MapProjection {
  return MAKERS[name](region, (region.west + region.east) / 2);
}

/** As much of a region as a projection can show. */
export function projectablePart(name: ProjectionName, region: Region): Region {
  const { south, north } = region;
  const within = (low: number, high: number): Region =>
    south < high && north > low
      ? { ...region, south: Math.max(south, low), north: Math.min(north, high) }
      : { ...region, south: Math.max(south, -89.9), north: Math.min(north, 89.9) };
  if (name === 'mercator') return within(-MERCATOR_LIMIT, MERCATOR_LIMIT);
  if (name !== 'polar' || north - south <= 90) return region;
  return south + north < 0 ? within(-90, 0) : within(0, 90);
}

/** The projection that distorts a region in degrees least. */
export function proposeProjection({ west, east, south, north }: Region): ProjectionName {
  const [wide, middle] = [east - west, (south + north) / 2];
  const farthest = Math.max(-south, north);
  const nearest = south * north < 0 ? 0 : Math.min(Math.abs(south), Math.abs(north));
  const oneSided = south * north >= 0;
  if (oneSided && (wide > 180 ? farthest >= 60 : farthest > 80 && nearest >= 55)) return 'polar';
  if (wide > 180 || north - south > 130) return 'world';
  const stretch = (latitude: number): number =>
    Math.abs(parallelRadius(middle) / parallelRadius(latitude) - 1);
  return Math.max(stretch(farthest), stretch(nearest)) <= MERCATOR_STRETCH ? 'mercator' : 'conic';
}
