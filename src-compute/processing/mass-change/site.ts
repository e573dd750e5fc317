import { GEOGRAPHIC, longitudeNear } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Region, centreRegion } from '../../../src-common/data/lattice';
import type { Overlay } from '../../../src-common/data/overlay';
import { orderedRegion } from '../editing/frames';
import { type Basin, basinOf } from './basin';

/** A basin, or a point as a basin of one cell. */
export type Site = Basin & { name: string; point: boolean };

/** Degrees round a point or a basin that a pursuit maps when it is given no region. */
export const SURROUNDINGS = 20;

export async function siteOf(at?: number[], basin?: Overlay): Promise<Site | undefined> {
  if (at && basin) throw new InputError('Give either a point or a basin, not both.', 'at');
  if (basin) return { ...(await basinOf(basin)), name: `over ${basin.name}`, point: false };
  if (!at) return undefined;
  const [x0, y0] = at;
  if (at.length !== 2 || Math.abs(x0) > 360 || Math.abs(y0) > 90) {
    throw new InputError(
      `${at.join()} is not a longitude,latitude in degrees, such as -60,-4.`,
      'at',
    );
  }
  const lattice = { nx: 1, ny: 1, x0, y0, dx: 1, dy: 1 };
  return { lattice, areas: Float64Array.of(1), name: `at ${x0}°, ${y0}°`, point: true };
}

/** A pursuit sees only its region, so that must hold the site. */
export function pursuitRegion(given: Region | undefined, site: Site | undefined): Region {
  if (!site) {
    if (given) return given;
    throw new InputError(
      'A pursuit maps a part of the Earth; give a region, a point or a basin.',
      'region',
    );
  }
  const { west, east, south, north } = centreRegion(site.lattice);
  if (!given) {
    const round = (degrees: number, side: number): number =>
      Math.round(degrees + side * SURROUNDINGS);
    return {
      west: round(west, -1),
      east: round(east, 1),
      south: Math.max(round(south, -1), -90),
      north: Math.min(round(north, 1), 90),
    };
  }
  const region = orderedRegion(given, GEOGRAPHIC);
  const [middle, width] = [(region.west + region.east) / 2, region.east - region.west];
  const offset = Math.abs(longitudeNear((west + east) / 2, middle) - middle);
  const across = width >= 360 || 2 * offset + east - west <= width;
  if (across && south >= region.south && north <= region.north) return region;
  throw new InputError(
    `The series ${site.name} reaches outside the region; widen the region.`,
    'region',
  );
}
