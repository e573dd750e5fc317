import proj4 from 'proj4';
import { type Crs, longitudeNear } from '../../src-common/data/crs';
import type { DatasetSummary } from '../../src-common/data/dataset';
import { type Region, middleAndCorners, regionsOverlap } from '../../src-common/data/lattice';

export type Placed = Pick<DatasetSummary, 'name' | 'crs' | 'region'> & { kind?: string };

/** Data on which a file falls if it is in `crs`. */
export interface Neighbour {
  name: string;
  crs: Crs;
}

/** Over more degrees of longitude than this, no one UTM zone is that of the data. */
const MAX_ZONE_SPAN = 12;

function overlapInDegrees(own: Region, other: Region): boolean {
  if (Math.max(-own.south, own.north) > 90 || Math.max(-own.west, own.east) > 360) return false;
  const turn = longitudeNear(own.west, (other.west + other.east) / 2) - own.west;
  return regionsOverlap({ ...own, west: own.west + turn, east: own.east + turn }, other);
}

/** The UTM zone of a region in degrees, if `own` in that zone falls on it. */
function zoneOver(own: Region, degrees: Region): Crs | undefined {
  if (degrees.east - degrees.west > MAX_ZONE_SPAN) return undefined;
  const places = middleAndCorners(degrees);
  const [longitude, latitude] = places[0];
  const zone = Math.min(Math.floor((longitudeNear(longitude, 0) + 180) / 6) + 1, 60);
  const toZone = proj4(`+proj=utm +zone=${zone}${latitude < 0 ? ' +south' : ''} +datum=WGS84`);
  const [x, y] = [0, 1].map((axis) => places.map((place) => toZone.forward(place)[axis]));
  const region = {
    west: Math.min(...x),
    east: Math.max(...x),
    south: Math.min(...y),
    north: Math.max(...y),
  };
  if (!regionsOverlap(own, region)) return undefined;
  return { kind: 'epsg', code: (latitude < 0 ? 32700 : 32600) + zone };
}

type Test = (own: Region, crs: Crs, region: Region) => Crs | false | undefined;

/** The likeliest first. */
const FOR_LOCAL_METRES: Test[] = [
  (own, crs, region) => crs.kind === 'epsg' && regionsOverlap(own, region) && crs,
  (own, crs, region) => crs.kind === 'geographic' && overlapInDegrees(own, region) && crs,
  (own, crs, region) => crs.kind === 'geographic' && zoneOver(own, region),
];

/** A table in degrees that names no datum may be on that of its neighbours. */
const onOtherDatum: Test = (own, crs, region) =>
  crs.kind === 'geographic' && crs.code !== undefined && overlapInDegrees(own, region) && crs;

/** Data on which a file that names no system falls, and the system that it then merely omits. */
export function neighbourOf(data: Placed | undefined, others: Placed[]): Neighbour | undefined {
  if (!data?.crs || !data.region) return undefined;
  const plainDegrees = data.kind === 'table' && data.crs.kind === 'geographic' && !data.crs.code;
  const tests = data.crs.kind === 'local' ? FOR_LOCAL_METRES : plainDegrees ? [onOtherDatum] : [];
  for (const test of tests) {
    for (const { name, crs, region } of others) {
      const found = crs && region && test(data.region, crs, region);
      if (found) return { name, crs: found };
    }
  }
  return undefined;
}
