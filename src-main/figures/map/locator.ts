import { WORLD } from '../../../src-common/graphics/atlas';
import { toPoints } from '../../../src-common/graphics/pen';
import {
  type GeoPermissibleObjects,
  geoArea,
  geoDistance,
  geoOrthographic,
  geoStream,
} from 'd3-geo';
import type { MultiLineString, Position } from 'geojson';
import { type Polyline, densify, regionRing, simplify } from '../../../src-common/graphics/runs';
import { DEGREE } from '../../../src-common/data/constants';
import type { Region } from '../../../src-common/data/lattice';
import { INK, type Mark } from '../page/marks';
import { readOutlines } from './atlas';
import { stepAcross } from './plane';
import { FINENESS } from './view';

const COLOURS = { sea: '#dfe9f1', land: '#c9c7bc', border: '#ffffff', region: '#d7191c' };

/** The globe is shown to this many times the map's reach, and to at least so many degrees. */
const SURROUNDINGS = 7;
const LEAST_REACH = 22;

/** A region that is less than this many points across is marked by a dot. */
const SPECK = 3;

function multiLine(runs: Polyline[]): MultiLineString {
  return { type: 'MultiLineString', coordinates: runs.map(toPoints) };
}

/** On a sphere, a lake's ring as it is wound would mean all but the lake. */
function sphericalPolygon(ring: Polyline): Position[][] {
  const outline = toPoints(ring);
  const inverted = geoArea({ type: 'Polygon', coordinates: [outline] }) > 2 * Math.PI;
  return [inverted ? outline.toReversed() : outline];
}

/** A round inset of the globe about a region, which is outlined on it. */
export function locator(region: Region, x: number, y: number, diameter: number): Mark[] {
  const { west, east, south, north } = region;
  const cap = east - west > 180 && Math.max(-south, north) >= 90;
  const centre: [number, number] = [
    (west + east) / 2,
    cap ? Math.sign(south + north) * 90 : (south + north) / 2,
  ];
  const extent = Math.max(geoDistance(centre, [west, south]), geoDistance(centre, [west, north]));
  const reach = Math.min(Math.max((SURROUNDINGS * extent) / DEGREE, LEAST_REACH), 90);
  const radius = diameter / 2;
  const globe = radius / Math.sin(reach * DEGREE);
  const middle: [number, number] = [x + radius, y + radius];
  const projection = geoOrthographic()
    .rotate([-centre[0], -centre[1]])
    .clipAngle(reach)
    .scale(globe)
    .translate(middle);
  const runsOf = (geometry: GeoPermissibleObjects): Polyline[] => {
    const runs: number[][] = [];
    const ignore = (): void => undefined;
    const lineStart = (): void => void runs.push([]);
    const point = (east: number, down: number): void => void runs[runs.length - 1].push(east, down);
    geoStream(
      geometry,
      projection.stream({
        point,
        lineStart,
        lineEnd: ignore,
        polygonStart: ignore,
        polygonEnd: ignore,
      }),
    );
    return runs.map((run) => simplify(run, FINENESS));
  };
  const { land, borders } = readOutlines(WORLD, Infinity);
  const rim = south + north < 0 ? north : south;
  const edge = densify(cap ? [west, rim, east, rim] : regionRing(region), 4 * stepAcross(region));

  const mark: Mark =
    2 * extent * globe < SPECK
      ? { type: 'dots', centres: middle, radius: 1.8, fill: COLOURS.region }
      : {
          type: 'path',
          runs: runsOf(multiLine([edge])),
          stroke: COLOURS.region,
          width: 0.9,
        };
  return [
    { type: 'dots', centres: middle, radius, fill: COLOURS.sea },
    {
      type: 'path',
      runs: runsOf({ type: 'MultiPolygon', coordinates: land.map(sphericalPolygon) }),
      closed: true,
      fill: COLOURS.land,
    },
    { type: 'path', runs: runsOf(multiLine(borders)), stroke: COLOURS.border, width: 0.25 },
    mark,
    { type: 'dots', centres: middle, radius, stroke: INK },
  ];
}
