import proj4 from 'proj4';
import { type Crs, longitudeNear } from '../../src-common/data/crs';
import { type Region, middleAndCorners, regionsOverlap } from '../../src-common/data/lattice';
import {
  type Match,
  type Neighbour,
  type Placed,
  findNeighbour,
  onProjected,
} from '../../src-common/data/neighbour';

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

/** The likeliest first. */
const FOR_LOCAL_METRES: Match[] = [
  onProjected,
  (own, crs, region) => crs.kind === 'geographic' && overlapInDegrees(own, region) && crs,
  (own, crs, region) => crs.kind === 'geographic' && zoneOver(own, region),
];

/** A table in degrees that names no datum may be on that of its neighbours. */
const onOtherDatum: Match = (own, crs, region) =>
  crs.kind === 'geographic' && crs.code !== undefined && overlapInDegrees(own, region) && crs;

/** Data on which a file that names no system falls, and the system that it then merely omits. */
export function neighbourOf(
  data: (Placed & { kind?: string }) | undefined,
  others: Placed[],
): Neighbour | undefined {
  if (data?.crs?.kind === 'local') return findNeighbour(data.region, others, FOR_LOCAL_METRES);
  const plainDegrees = data?.kind === 'table' && data.crs?.kind === 'geographic' && !data.crs.code;
  return plainDegrees ? findNeighbour(data.region, others, [onOtherDatum]) : undefined;
}
