/** The files of docs/tutorial-field-office.md, over the basin of `basin.js`. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { G, MGAL } from '../../../src-common/data/constants';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { sampleGrid } from '../../../src-common/data/grid';
import { cellCentres, edgeRegion } from '../../../src-common/data/lattice';
import { transformBetween } from '../../../src-common/data/projection';
import { distanceInside } from '../../../src-common/data/ring';
import { seededRandom } from '../../../src-compute/numerics/random';
import { dataOf } from '../../reduction/tables.js';
import { tempFolder } from '../cli.js';
import { tutorialBasin } from './basin.js';
import { csvOf } from './files.js';

/** In mGal: what the old survey's datum lacks, and the change at each monitoring station by autumn. */
export const OLD_DATUM = 13.4;
export const CHANGES = { Rock: 0, W1: -0.012, W2: -0.041, W3: -0.066, W4: -0.035, W5: -0.004 };

/** The station whose height lost its point. */
export const MISTYPED = { station: 'S3', height: '1280.8' };

function surveys({ gravity }, toDegrees) {
  const { station, easting, northing, height, bouguer } = dataOf(gravity);
  const random = seededRandom(2);
  const [fresh, old] = [[], []];
  station.forEach((name, i) => {
    if (i % 3 > 0 || i % 30 === 0) {
      const place = toDegrees(easting[i], northing[i]).map((degrees) => degrees.toFixed(6));
      const typed = height[i].toFixed(1);
      fresh.push([
        name,
        ...place,
        name === MISTYPED.station ? 10 * typed : typed,
        bouguer[i].toFixed(3),
      ]);
    }
    if (i % 3 > 0) return;
    const plate = (2 * Math.PI * G * 2670 * height[i]) / MGAL;
    const freeAir = bouguer[i] + plate - OLD_DATUM + 0.05 * random.normal();
    const cells = [easting[i], northing[i]].map(Math.round);
    old.push([name, ...cells, (height[i] / 0.3048).toFixed(1), (10 * freeAir).toFixed(1)]);
  });
  return {
    'synthetic-new.csv': csvOf('station,longitude,latitude,height_m,bouguer_mgal', fresh),
    'synthetic-old.csv': csvOf('Stn,Easting,Northing,Height (ft),Free air (g.u.)', old),
  };
}

/** The basement on a net of seismic lines 1 km apart. None is picked where the fault zone hides it. */
function picks({ surface }, thickness, toDegrees) {
  const { west, east, south, north } = edgeRegion(thickness.lattice);
  const rows = [];
  for (let y = south + 500, j = 0; y < north - 400; y += 250, j++) {
    for (let x = west + 500, i = 0; x < east - 400; x += 250, i++) {
      const near = [-1, 1]
        .flatMap((side) => [
          [x + 120 * side, y],
          [x, y + 120 * side],
        ])
        .map((place) => sampleGrid(thickness, ...place));
      if ((i % 4 && j % 4) || Math.max(...near) - Math.min(...near) > 100) continue;
      const elevation = sampleGrid(surface, x, y) - sampleGrid(thickness, x, y);
      if (!Number.isNaN(elevation))
        rows.push([...toDegrees(x, y).map((degrees) => degrees.toFixed(5)), Math.round(elevation)]);
    }
  }
  return rows;
}

/** Two meters go twice round the stations, each with its own zero and drift. */
function readings(date, share, seed, place) {
  const [names, random] = [Object.keys(CHANGES), seededRandom(seed)];
  const rows = [
    ['G1', 3100, 0.02, names],
    ['G2', 2450, -0.035, [names[0], ...names.slice(1).reverse()]],
  ].flatMap(([meter, zero, drift, route]) =>
    [...route, ...route, route[0]].map((name, visit) => {
      const time = new Date(Date.parse(`${date}T08:00Z`) + visit * 1.5e6).toJSON().slice(0, 16);
      const value =
        zero -
        1.7 * names.indexOf(name) +
        share * CHANGES[name] +
        (drift * visit) / 2.4 +
        0.004 * random.normal();
      return [name, meter, time, ...place(names.indexOf(name)), 1100, value.toFixed(3)];
    }),
  );
  return csvOf('station,meter,time_utc,longitude,latitude,height_m,reading_mgal', rows);
}

/** Bedrock and fill in the colours of a geological map, as a GeoTIFF. */
function geologicalMap(thickness) {
  const { lattice } = thickness;
  const { west, east, south, north } = edgeRegion(lattice);
  const side = 600;
  const [dx, dy] = [(east - west) / side, (south - north) / side];
  const { x, y } = cellCentres({
    nx: side,
    ny: side,
    x0: west + dx / 2,
    y0: north + dy / 2,
    dx,
    dy,
  });
  const COLOURS = [
    [250, 240, 190],
    [226, 170, 160],
    [176, 190, 214],
    [190, 208, 170],
  ];
  const unit = (i) =>
    sampleGrid(thickness, x[i], y[i]) > 1
      ? 0
      : 1 + (Math.floor((x[i] + 0.6 * y[i] + 700 * Math.sin(y[i] / 1900)) / 3100) % 3);
  const folder = tempFolder();
  const [source, target] = ['map.ppm', 'map.tif'].map((name) => join(folder, name));
  writeFileSync(
    source,
    Buffer.concat([
      Buffer.from(`P6 ${side} ${side} 255\n`),
      Buffer.from([...x].flatMap((_, i) => COLOURS[unit(i)])),
    ]),
  );
  const flags = `-q -a_srs EPSG:32733 -a_ullr ${west} ${north} ${east} ${south} -co COMPRESS=DEFLATE -co PHOTOMETRIC=RGB -co PREDICTOR=2`;
  execFileSync('gdal_translate', [...flags.split(' '), source, target]);
  return readFileSync(target);
}

/** Of the fill within corners in degrees, by the cells whose centres lie inside. */
export async function trueVolume(corners) {
  const { crs, lattice, values } = tutorialBasin().truth.thickness;
  const toMetres = await transformBetween(GEOGRAPHIC, crs);
  const ring = corners.flatMap((corner) => toMetres(...corner));
  const { x, y } = cellCentres(lattice);
  const inside = values.filter((_, i) => distanceInside(ring, x[i], y[i]) > 0);
  return inside.reduce((sum, each) => sum + each) * lattice.dx * lattice.dy;
}

export async function fieldOfficeFiles() {
  const { inputs, truth } = tutorialBasin();
  const toDegrees = await transformBetween(inputs.gravity.crs, GEOGRAPHIC);
  const place = (i) =>
    toDegrees(643_000 + 1500 * i, 7_305_000 + 300 * i).map((degrees) => degrees.toFixed(5));
  return {
    ...surveys(inputs, toDegrees),
    'synthetic-picks.csv': csvOf(
      'longitude,latitude,elevation_m',
      picks(inputs, truth.thickness, toDegrees),
    ),
    'synthetic-spring.csv': readings('2024-04-10', 0, 3, place),
    'synthetic-autumn.csv': readings('2024-10-08', 1, 4, place),
    'synthetic-geology.tif': geologicalMap(truth.thickness),
  };
}
