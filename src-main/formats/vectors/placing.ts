/** Shapes as geometries in the coordinates of a file. */
import type { Geometry, Position } from 'geojson';
import { type Crs, GEOGRAPHIC, longitudeNear } from '../../../src-common/data/crs';
import type { Shape } from '../../../src-common/data/overlay';
import { epsgSystem, transformBetween } from '../../../src-common/data/projection';
import { fileSystemOf, toFile } from '../crs/system';
import { rounded } from '../tables/exported';

/** Null for a shape that has no place in the file's system. */
export type Placer = (shape: Pick<Shape, 'type' | 'parts'>) => Geometry | null;

/** Turning by 360 leaves noise in the thirteenth decimal. */
function turned(longitude: number, turns: number): number {
  return turns ? Number((longitude + 360 * turns).toFixed(12)) : longitude;
}

function wrapped([x, y]: Position): Position {
  return [Math.abs(x) <= 180 ? x : turned(x, -Math.round(x / 360)), y];
}

/** Each step goes the short way round, unless it was drawn right round the Earth. */
function unbroken(run: Position[], near: number): Position[] {
  let last = near;
  return run.map(([x, y], i) => {
    const step = x - run[i - 1]?.[0];
    const wanted = Math.abs(step) === 360 ? last + step : last;
    last = Math.abs(x - wanted) <= 180 ? x : turned(x, Math.round((wanted - x) / 360));
    return [last, y];
  });
}

/** A line in pieces that each lie within ±180°, as RFC 7946 asks. */
function cutAtDateLine(line: Position[]): Position[][] {
  const pieces: Position[][] = [];
  let lap = NaN;
  const add = (from: Position, to: Position): void => {
    const middle = (from[0] + to[0]) / 2;
    const back = ([x, y]: Position): Position => [turned(x, -lap), y];
    if (!(Math.abs(middle - 360 * lap) <= 180)) {
      lap = Math.abs(middle) <= 180 ? 0 : Math.round(middle / 360);
      pieces.push([back(from)]);
    }
    pieces[pieces.length - 1].push(back(to));
  };
  unbroken(line, 0).forEach((to, i, all) => {
    if (i === 0) return;
    const from = all[i - 1];
    const seam = longitudeNear(180, (from[0] + to[0]) / 2);
    if ((from[0] - seam) * (to[0] - seam) >= 0) return add(from, to);
    const share = (seam - from[0]) / (to[0] - from[0]);
    const crossing = [seam, rounded(from[1] + share * (to[1] - from[1]))];
    add(from, crossing);
    add(crossing, to);
  });
  return pieces;
}

/** Whole, with the middle of the outline within ±180°. A ring round a pole is closed over it. */
function ringsInDegrees(rings: Position[][]): Position[][] {
  const outline = unbroken(rings[0], 0);
  const middle = outline.reduce((sum, [x]) => sum + x, 0) / outline.length;
  const turns = Math.abs(middle) <= 180 ? 0 : -Math.round(middle / 360);
  return [outline, ...rings.slice(1).map((hole) => unbroken(hole, middle))].map((ring) => {
    const [[first, latitude], [last]] = [ring[0], ring[ring.length - 1]];
    const pole = latitude < 0 ? -90 : 90;
    const cap = Math.abs(last - first) > 180 ? [last, first].map((x) => [x, pole]) : [];
    return [...ring, ...cap].map(([x, y]) => [turned(x, turns), y]);
  });
}

function closed(run: Position[]): Position[] {
  const [first, last] = [run[0], run[run.length - 1]];
  return first[0] === last[0] && first[1] === last[1] ? run : [...run, first];
}

/** Anticlockwise for an outline and clockwise for a hole, as RFC 7946 asks. */
function wound(ring: Position[], index: number): Position[] {
  const area = ring.slice(1).reduce((sum, [x, y], i) => sum + ring[i][0] * y - x * ring[i][1], 0);
  return area > 0 === (index === 0) ? ring : ring.toReversed();
}

function geometryOf(type: Shape['type'], runs: Position[][], degrees: boolean): Geometry | null {
  if (type === 'point') {
    const points = degrees ? runs.flat().map(wrapped) : runs.flat();
    if (points.length > 1) return { type: 'MultiPoint', coordinates: points };
    return points.length ? { type: 'Point', coordinates: points[0] } : null;
  }
  if (type === 'line') {
    const lines = (degrees ? runs.flatMap(cutAtDateLine) : runs).filter((run) => run.length > 1);
    if (lines.length > 1) return { type: 'MultiLineString', coordinates: lines };
    return lines.length ? { type: 'LineString', coordinates: lines[0] } : null;
  }
  if (!(runs[0]?.length > 2)) return null;
  const rings = runs.filter((run) => run.length > 2).map(closed);
  const coordinates = (degrees ? ringsInDegrees(rings).map(closed) : rings).map(wound);
  return { type: 'Polygon', coordinates };
}

/** Into degrees, or else into the unit and axes of the data's own system. */
export async function placerFor(crs: Crs, inDegrees: boolean): Promise<Placer> {
  const degrees = inDegrees || crs.kind === 'geographic';
  const own = crs.kind === 'epsg' && !degrees && fileSystemOf(await epsgSystem(crs.code));
  const transform = await transformBetween(crs, inDegrees ? GEOGRAPHIC : crs);
  return ({ type, parts }) => {
    const runs = parts.map((part) => {
      const run: Position[] = [];
      for (let i = 0; i < part.length; i += 2) {
        const [x, y] = own ? toFile(own, [part[i], part[i + 1]]) : transform(part[i], part[i + 1]);
        if (Number.isFinite(x + y)) run.push([rounded(x), rounded(y)]);
      }
      return run;
    });
    return geometryOf(type, runs, degrees);
  };
}
