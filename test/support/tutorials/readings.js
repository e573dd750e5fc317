/** The made-up valley of docs/tutorial-readings.md, and the days spent surveying it. */
import { prismField } from '../../../src-compute/forward/prism';
import { MGAL } from '../../../src-common/data/constants';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { makeGrid } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import { transformPositions } from '../../../src-common/data/projection';
import { seededRandom } from '../../../src-compute/numerics/random';
import { normalGravity } from '../../../src-compute/processing/reduction/normal-gravity';
import { tideCorrection } from '../../../src-compute/processing/reduction/tide';
import { bump, valuesOn } from '../../../src-compute/examples/interface/synthetic';
import { csvOf } from './files.js';

const UTM_33S = { kind: 'epsg', code: 32733 };
const [WEST, SOUTH] = [640_000, 7_300_000];
const [ROCK, CONTRAST] = [2670, 400];
const [COLUMNS, ROWS, SPACING] = [18, 14, 700];
const BASE = { name: '100', gravity: 978_850 };

/** The meter's zero, its drift in an hour and its noise, in mGal. */
const METER = { zero: -974_200, drift: 0.02, noise: 0.005 };
const START = Date.UTC(2024, 4, 6, 6) / 1000;
const SECONDS_A_STOP = 1200;

/** Metres east and north of the survey's corner are the arguments of these surfaces. */
function fill(x, y) {
  const along = (x - 6000) * 0.94 + (y - 4500) * 0.34;
  const across = (y - 4500) * 0.94 - (x - 6000) * 0.34;
  const troughs =
    1000 * bump((along + 1000) / 1900, across / 1400) +
    600 * bump((along - 1900) / 1300, (across - 200) / 1100);
  return Math.max(troughs - 50, 0);
}

const ground = (x, y) => 40 + 0.002 * x + 110 * bump((x - 2500) / 2600, (y - 8200) / 1500);

const regional = (x, y) => (0.0004 * x - 0.0003 * y) * MGAL;

/** A direct sum of prisms, finer than the terrain grid: a slab, the relief about it, the fill. */
function attraction(x, y) {
  const [cell, height] = [100, ground(x, y)];
  const at = { easting: x, northing: y, upward: height };
  const far = { west: -1e7, east: 1e7, south: -1e7, north: 1e7 };
  let sum = prismField('g_z', { ...far, bottom: 0, top: height }, ROCK, at);
  const lattice = { nx: 160, ny: 130, x0: x % cell, y0: y % cell, dx: cell, dy: cell };
  const centres = cellCentres({ ...lattice, x0: lattice.x0 - 2000, y0: lattice.y0 - 2000 });
  centres.x.forEach((east, i) => {
    const [west, south, top] = [
      east - cell / 2,
      centres.y[i] - cell / 2,
      ground(east, centres.y[i]),
    ];
    const column = { west, east: west + cell, south, north: south + cell, top };
    sum += prismField('g_z', { ...column, bottom: height }, ROCK, at);
    sum -= prismField('g_z', { ...column, bottom: top - fill(east, centres.y[i]) }, CONTRAST, at);
  });
  return sum;
}

async function stationsOf(random) {
  const near = (node) => Math.round(SPACING * (node + 0.4 * (random.uniform() - 0.5)));
  const x = Float64Array.from({ length: COLUMNS * ROWS }, (_, i) => near(i % COLUMNS));
  const y = x.map((_, i) => near(Math.floor(i / COLUMNS)));
  const mapped = { x: x.map((east) => east + WEST), y: y.map((north) => north + SOUTH) };
  const degrees = await transformPositions(mapped, UTM_33S, GEOGRAPHIC);
  const stations = Array.from(x, (east, i) => {
    const [longitude, latitude, height] = [degrees.x[i], degrees.y[i], ground(east, y[i])];
    const gravity = normalGravity(latitude, height) + attraction(east, y[i]) + regional(east, y[i]);
    const name = String(Number(BASE.name) + i);
    return { name, x: mapped.x[i], y: mapped.y[i], longitude, latitude, height, gravity };
  });
  // The regional field has whatever level gives the base its round value.
  const level = BASE.gravity - stations[0].gravity / MGAL;
  return stations.map((station) => ({ ...station, gravity: station.gravity / MGAL + level }));
}

/** A row of stations a day, with the base before, between and after. */
function dumpOf(stations, random) {
  const [base] = stations;
  const rows = Array.from({ length: ROWS }, (_, day) => {
    const row = stations.slice(Math.max(day * COLUMNS, 1), (day + 1) * COLUMNS);
    const route = [base, ...row.slice(0, COLUMNS / 2), base, ...row.slice(COLUMNS / 2), base];
    return route.map(({ name, longitude, latitude, gravity }, stop) => {
      const time = START + 86_400 * day + SECONDS_A_STOP * stop;
      const drift = (METER.drift * (time - START)) / 3600;
      const reading = gravity + METER.zero + drift + METER.noise * random.normal();
      const tide = tideCorrection(time, longitude, latitude) / MGAL;
      const [date, clock] = new Date(time * 1000).toISOString().slice(0, 19).split('T');
      return [name, date, clock, reading.toFixed(4), 0, 0.012, tide.toFixed(4), 60, 11011].join(
        '\t',
      );
    });
  });
  const header = [
    '/\t\tCG-6 Survey',
    '/\t\tSurvey Name:\tSYNTHETIC',
    '/',
    '/Station\tDate\tTime\tCorrGrav\tLine\tStdDev\tTideCorr\tMeasurDur\tCorrections[drift-temp-na-tide-tilt]',
  ];
  return csvOf(header.join('\n'), rows.flat());
}

export async function readingsFiles() {
  const random = seededRandom(6);
  const stations = await stationsOf(random);
  const lattice = { nx: 81, ny: 66, x0: WEST - 2000, y0: SOUTH - 2000, dx: 200, dy: 200 };
  const frame = { crs: UTM_33S, lattice };
  const heights = valuesOn(frame, (x, y) => ground(x - WEST, y - SOUTH));
  return {
    'synthetic-readings.dat': dumpOf(stations, random),
    'synthetic-gps.csv': csvOf(
      'station,easting_m,northing_m,height_m',
      stations.map(({ name, x, y, height }) => [name, x, y, height.toFixed(2)]),
    ),
    'synthetic-terrain.tif': makeGrid(frame, 'Terrain', 'height', heights),
  };
}
