import { type GeoProjection, geoDistance, geoOrthographic } from 'd3-geo';
import { Vector3 } from 'three';
import { DEGREE } from '../../src-common/data/constants';
import type { Region } from '../../src-common/data/lattice';
import type { Point } from '../../src-common/graphics/pen';

/** The place in the middle of the view, in degrees, with north up. At zoom 1 the globe just fits. */
export interface Orientation {
  longitude: number;
  latitude: number;
  zoom: number;
}

export const WHOLE_EARTH: Orientation = { longitude: 0, latitude: 20, zoom: 1 };

const ZOOMS = { least: 0.5, most: 60 };

/** The share of the view's shorter side that the globe fills at zoom 1. */
const FILL = 0.88;

export function globeRadius({ zoom }: Orientation, [width, height]: Point): number {
  return (zoom * FILL * Math.min(width, height)) / 2;
}

/** The same view of the globe as the camera has, for what is drawn over it and for the pointer. */
export function globeProjection(orientation: Orientation, size: Point): GeoProjection {
  return geoOrthographic()
    .rotate([-orientation.longitude, -orientation.latitude])
    .scale(globeRadius(orientation, size))
    .translate([size[0] / 2, size[1] / 2]);
}

export function isFacing({ longitude, latitude }: Orientation, place: Point): boolean {
  return geoDistance([longitude, latitude], place) < Math.PI / 2;
}

/** On the unit sphere, with z through the north pole. A latitude may run on over the pole. */
export function unitVector(longitude: number, latitude: number): Vector3 {
  const [east, north] = [longitude * DEGREE, latitude * DEGREE];
  return new Vector3(
    Math.cos(north) * Math.cos(east),
    Math.cos(north) * Math.sin(east),
    Math.sin(north),
  );
}

/** After dragging the ground by so many pixels to the right and down. */
export function dragged(from: Orientation, [right, down]: Point, size: Point): Orientation {
  const degrees = 1 / (globeRadius(from, size) * DEGREE);
  const narrowing = Math.max(Math.cos(from.latitude * DEGREE), 0.4);
  return {
    zoom: from.zoom,
    longitude: (from.longitude - (right * degrees) / narrowing) % 360,
    latitude: Math.min(Math.max(from.latitude + down * degrees, -90), 90),
  };
}

export function zoomed(from: Orientation, factor: number): Orientation {
  return { ...from, zoom: Math.min(Math.max(from.zoom * factor, ZOOMS.least), ZOOMS.most) };
}

/** Looks at a geographic region; at a cap that goes round the Earth, from over its pole. */
export function facing({ west, east, south, north }: Region): Orientation {
  const round = east - west > 300;
  if (round && north - south > 100) return WHOLE_EARTH;
  const longitude = round ? 0 : (west + east) / 2;
  const latitude = round ? 90 * Math.sign(south + north) : (south + north) / 2;
  const corners = [south, north].map((edge) => geoDistance([longitude, latitude], [west, edge]));
  const reach = Math.sin(Math.min(Math.max(...corners), Math.PI / 2));
  return zoomed({ longitude, latitude, zoom: 1 }, 1 / reach);
}
