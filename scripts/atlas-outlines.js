// Natural Earth's outlines, from a `countries` file of the world-atlas package.
import { geoArea, geoEquirectangular, geoStream } from 'd3-geo';
import { feature, mesh } from 'topojson-client';

/** The finest file cuts land along the date line. The cut is no coast. */
function withoutSeam(line) {
  const onSeam = ([longitude]) => Math.abs(longitude) > 179.99;
  const pieces = [];
  line.forEach((position, i) => {
    const cut = i > 0 && onSeam(position) && onSeam(line[i - 1]) && position[1] !== line[i - 1][1];
    if (i === 0 || cut) pieces.push([]);
    pieces.at(-1).push(position);
  });
  return pieces;
}

/** Longitude, latitude pairs, cut at the date line so that they can be drawn on a plane. */
function flatRuns(geometry) {
  const projection = geoEquirectangular()
    .scale(180 / Math.PI)
    .translate([0, 0])
    .precision(0);
  const runs = [];
  const ignore = () => undefined;
  const collector = {
    point: (x, y) => runs.at(-1).push(x, -y),
    lineStart: () => runs.push([]),
    lineEnd: ignore,
    polygonStart: ignore,
    polygonEnd: ignore,
  };
  geoStream(geometry, projection.stream(collector));
  return runs.filter(({ length }) => length >= 4);
}

/** The closed rings of land and its lakes, the coasts, and the borders. */
export function readOutlines(file) {
  const { countries, land } = file.objects;
  const polygons = feature(file, land)
    .features.flatMap(({ geometry }) => geometry.coordinates)
    // A few islets are wound backwards, which on a sphere means everything but the islet.
    .filter((coordinates) => geoArea({ type: 'Polygon', coordinates }) < 2 * Math.PI);
  const rings = flatRuns({ type: 'MultiPolygon', coordinates: polygons });
  const coasts = mesh(file, land).coordinates.flatMap(withoutSeam);
  return [
    rings.map((ring) => [...ring, ring[0], ring[1]]),
    flatRuns({ type: 'MultiLineString', coordinates: coasts }),
    flatRuns(mesh(file, countries, (a, b) => a !== b)),
  ];
}
