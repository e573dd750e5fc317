import { geoArea, geoEquirectangular, geoStream } from 'd3-geo';
import type { Geometry, MultiLineString, MultiPolygon, Position } from 'geojson';
import { feature, mesh } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import { DEGREE } from '../data/constants';
import type { Region } from '../data/lattice';

/** A `countries` file of the world-atlas package (Natural Earth). */
export type CountriesFile = Topology<{ countries: GeometryCollection; land: GeometryCollection }>;

export interface Atlas {
  land: MultiPolygon;
  coasts: MultiLineString;
  borders: MultiLineString;
}

/** Runs of longitude, latitude pairs. `lakes` are the holes in `land`. */
export type Outlines = Record<'land' | 'lakes' | 'coasts' | 'borders', Float64Array[]>;

/** The finest file cuts land along the date line. The cut is no coast. */
function withoutSeam(line: Position[]): Position[][] {
  const onSeam = ([longitude]: Position): boolean => Math.abs(longitude) > 179.99;
  const pieces: Position[][] = [];
  line.forEach((position, i) => {
    const cut = i > 0 && onSeam(position) && onSeam(line[i - 1]) && position[1] !== line[i - 1][1];
    if (i === 0 || cut) pieces.push([]);
    pieces[pieces.length - 1].push(position);
  });
  return pieces;
}

export function readAtlas(file: CountriesFile): Atlas {
  const { countries, land } = file.objects;
  const polygons = feature(file, land)
    .features.flatMap(({ geometry }) => (geometry as MultiPolygon).coordinates)
    // A few islets are wound backwards, which on a sphere means everything but the islet.
    .filter((coordinates) => geoArea({ type: 'Polygon', coordinates }) < 2 * Math.PI);
  return {
    land: { type: 'MultiPolygon', coordinates: polygons },
    coasts: {
      type: 'MultiLineString',
      coordinates: mesh(file, land).coordinates.flatMap(withoutSeam),
    },
    borders: mesh(file, countries, (a, b) => a !== b),
  };
}

function clippedRuns(geometry: Geometry, { west, east, south, north }: Region): Float64Array[] {
  const middle = (west + east) / 2;
  const projection = geoEquirectangular()
    .rotate([-middle, 0])
    .scale(1 / DEGREE)
    .translate([middle, 0])
    .precision(0)
    .clipExtent([
      [west, -north],
      [east, -south],
    ]);
  const runs: Float64Array[] = [];
  let run: number[] = [];
  const ignore = (): void => undefined;
  const collector = {
    point: (x: number, y: number) => void run.push(x, -y),
    lineStart: () => void (run = []),
    lineEnd: () => void runs.push(Float64Array.from(run)),
    polygonStart: ignore,
    polygonEnd: ignore,
  };
  geoStream(geometry, projection.stream(collector));
  return runs.filter(({ length }) => length >= 4);
}

function isClockwise(ring: Float64Array): boolean {
  let area = 0;
  for (let i = 0, before = ring.length - 2; i < ring.length; before = i, i += 2) {
    area += (ring[i] - ring[before]) * (ring[i + 1] + ring[before + 1]);
  }
  return area > 0;
}

/** The atlas cut to a region, with longitudes written as the region's are: no jump at the date line. */
export function outlinesIn(atlas: Atlas, region: Region): Outlines {
  const rings = clippedRuns(atlas.land, region);
  return {
    land: rings.filter(isClockwise),
    lakes: rings.filter((ring) => !isClockwise(ring)),
    coasts: clippedRuns(atlas.coasts, region),
    borders: clippedRuns(atlas.borders, region),
  };
}
