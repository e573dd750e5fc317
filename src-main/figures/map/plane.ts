/** What a map shows and in which projection, before it has a size. */
import {
  type MapProjection,
  mapProjection,
  proposeProjection,
  projectablePart,
} from '../../../src-common/graphics/map-projections';
import { runBounds, densify, mapRun, regionRing } from '../../../src-common/graphics/runs';
import { type Crs, GEOGRAPHIC, crsLabel, unwrapLongitudes } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Region } from '../../../src-common/data/lattice';
import type { ProjectionName } from '../../../src-common/data/page-layout';
import { epsgSystem, transformBetween } from '../../../src-common/data/projection';

export type Earth = Pick<MapProjection, 'forward' | 'inverse'>;

export interface ProjectedPlane {
  projection: ProjectionName;
  proposed: ProjectionName;
  description: string;
  /** The data's system, and the region shown in it. */
  crs: Crs;
  region: Region;
  /** The plane's metres are the data's own eastings and northings. */
  own: boolean;
  /** Between degrees and the plane. Local metres have no such link. */
  earth?: Earth;
  /** Unless the plane is the data's own: the region in degrees, and its edge on the plane. */
  degrees?: Region;
  edge?: number[];
  bounds: Region;
}

/** Straight pieces in the longer side of a frame. */
const PIECES = 360;

/** The longest piece of a line across a region that still looks curved when projected. */
export function stepAcross({ west, east, south, north }: Region): number {
  return Math.max(east - west, north - south) / PIECES;
}

export function goesRound({ west, east }: Region): boolean {
  return east - west > 359.999;
}

/** The longitudes and latitudes that a rectangle of a plane holds. */
export function degreesIn({ forward, inverse }: Earth, bounds: Region): Region | undefined {
  const edge = mapRun(densify(regionRing(bounds), stepAcross(bounds)), inverse);
  if (edge.length === 0) return undefined;
  const longitudes = unwrapLongitudes(Float64Array.from(edge.filter((_, i) => i % 2 === 0)));
  const found = runBounds(edge.map((value, i) => (i % 2 ? value : longitudes[i / 2])));
  for (const pole of [-90, 90]) {
    const [x, y] = forward(0, pole);
    if (!(x > bounds.west && x < bounds.east && y > bounds.south && y < bounds.north)) continue;
    Object.assign(found, { west: -180, east: 180 }, pole < 0 ? { south: -90 } : { north: 90 });
  }
  return found;
}

function projectedEdge(region: Region, { forward }: Earth): number[] {
  return mapRun(densify(regionRing(region), stepAcross(region)), forward);
}

function geographicPlane(asked: Region, chosen?: ProjectionName): ProjectedPlane {
  const whole = {
    ...asked,
    east: Math.min(asked.east, asked.west + 360),
    south: Math.max(asked.south, -90),
    north: Math.min(asked.north, 90),
  };
  if (!(whole.south < whole.north)) {
    throw new InputError('The region lies beyond a pole; give it in degrees.', 'region');
  }
  const proposed = proposeProjection(whole);
  const projection = chosen ?? proposed;
  const region = projectablePart(projection, whole);
  const { description, ...earth } = mapProjection(projection, region);
  const edge = projectedEdge(region, earth);
  const shape = { earth, degrees: region, edge, bounds: runBounds(edge) };
  return { projection, proposed, description, crs: GEOGRAPHIC, region, own: false, ...shape };
}

/**
 * The plane with its projection fitted to the latitudes `shown` about its middle. The scale of a
 * cropped map would otherwise be true only at parallels that are off the page.
 */
export function fittedTo(
  plane: ProjectedPlane,
  shown: Region,
  chosen?: ProjectionName,
): ProjectedPlane {
  const { earth: before, degrees: whole, bounds } = plane;
  if (!before || !whole) return plane;
  const projection =
    chosen ?? (plane.projection === 'world' ? proposeProjection(shown) : plane.projection);
  const degrees = projectablePart(projection, whole);
  const { description, ...earth } = mapProjection(projection, {
    ...degrees,
    south: shown.south,
    north: shown.north,
  });
  const [across, up] = [(bounds.east - bounds.west) / 2, (bounds.north - bounds.south) / 2];
  const [x, y] = earth.forward(...before.inverse(bounds.west + across, bounds.south + up));
  const moved = { west: x - across, east: x + across, south: y - up, north: y + up };
  return {
    ...plane,
    projection,
    description,
    earth,
    degrees,
    edge: projectedEdge(degrees, earth),
    bounds: moved,
  };
}

async function onWgs84(region: Region, crs: Crs): Promise<Region> {
  const toDegrees = await transformBetween(crs, GEOGRAPHIC);
  const [west, south] = toDegrees(region.west, region.south);
  const [east, north] = toDegrees(region.east, region.north);
  return Number.isNaN(west + east) ? region : { west, east, south, north };
}

export async function planeFor(
  crs: Crs,
  asked: Region,
  chosen?: ProjectionName,
): Promise<ProjectedPlane> {
  // 170 to -170 runs east across the date line.
  const crosses = crs.kind === 'geographic' && asked.east < asked.west;
  const region = crosses ? { ...asked, east: asked.east + 360 } : asked;
  if (!(region.west < region.east && region.south < region.north)) {
    throw new InputError('The region must run from west to east and south to north.', 'region');
  }
  if (crs.kind === 'geographic') return geographicPlane(await onWgs84(region, crs), chosen);
  const own = {
    projection: 'data',
    proposed: 'data',
    crs,
    region,
    own: true,
    bounds: region,
  } as const;
  if (crs.kind === 'local') return { ...own, description: 'Local coordinates' };
  const earth = {
    forward: await transformBetween(GEOGRAPHIC, crs),
    inverse: await transformBetween(crs, GEOGRAPHIC),
  };
  const degrees = degreesIn(earth, region);
  if (!chosen || chosen === 'data' || !degrees) {
    const description = `${(await epsgSystem(crs.code)).name} (${crsLabel(crs)})`;
    return { ...own, description, earth: degrees && earth };
  }
  return { ...geographicPlane(degrees, chosen), proposed: 'data', crs, region };
}
