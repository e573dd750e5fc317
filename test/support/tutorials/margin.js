/** The made-up rifted margin of docs/tutorial-margin.md, as the files that a user would have. */
import { MGAL } from '../../../src-common/data/constants';
import { makeGrid } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { prismField } from '../../../src-compute/forward/prism';
import { seededRandom } from '../../../src-compute/numerics/random';
import { segyBytes } from '../../formats/segy-samples.js';
import { csvOf } from './files.js';

const [WEST, SOUTH, KM] = [380_000, 7_200_000, 1000];
const FRAME = {
  crs: { kind: 'epsg', code: 32732 },
  lattice: { nx: 61, ny: 41, x0: WEST, y0: SOUTH, dx: 4 * KM, dy: 4 * KM },
};

const rising = (at, middle, width) => (1 + Math.tanh((at - middle) / width)) / 2;
const bump = (...offsets) => Math.exp(-(Math.hypot(...offsets) ** 2));

/** The depths of the sea floor, the basement and the Moho. The ocean lies to the east. */
export function marginDepths(easting, northing) {
  const [east, y] = [(easting - WEST) / KM, (northing - SOUTH) / KM];
  const x = east + 10 * Math.sin(y / 35);
  const floor = 150 + 3400 * rising(x, 115, 35);
  const rifts = 4600 * bump((x - 95) / 42) + 2300 * bump((x - 170) / 16, (y - 105) / 45);
  const horst = 2200 * bump((x - 85) / 13, (y - 60) / 30);
  const moho = 33_000 - 19_000 * rising(x, 110, 45) - 2500 * bump((x - 170) / 30, (y - 105) / 50);
  return { floor, basement: floor + 900 + rifts - horst, moho };
}

/** Sediment compacts, and is a little lighter than the tutorial's guess. */
const sedimentDensity = (burial) => 2650 - 600 * Math.exp(-burial / 3000);

/** Cell edges from beyond one side of the map to beyond the other: fine on it, and then growing. */
function edgesOver(start, length) {
  const beyond = [8, 20, 40, 80, 200, 600, 3000].map((km) => km * KM);
  const inside = Array.from({ length: length / 3200 + 1 }, (_, i) => start + 3200 * i);
  return [
    ...beyond.map((off) => start - off).reverse(),
    ...inside,
    ...beyond.map((off) => start + length + off),
  ];
}

/** Against crust of 2800 kg/m³ down to 35 km, by a direct sum that owes nothing to the fast operator. */
function gravityAt({ x, y }) {
  const [across, along] = [edgesOver(WEST, 240 * KM), edgesOver(SOUTH, 160 * KM)];
  const prisms = across.slice(1).flatMap((east, i) =>
    along.slice(1).flatMap((north, j) => {
      const [west, south] = [across[i], along[j]];
      const { floor, basement, moho } = marginDepths((west + east) / 2, (south + north) / 2);
      const slab = (basement - floor) / 4;
      const sediments = [0, 1, 2, 3].map((k) => [
        floor + k * slab,
        floor + (k + 1) * slab,
        sedimentDensity((k + 0.5) * slab),
      ]);
      return [[0, floor, 1030], ...sediments, [moho, 35_000, 3300]].map(
        ([top, bottom, density]) => ({
          west,
          east,
          south,
          north,
          top: -top,
          bottom: -bottom,
          contrast: density - 2800,
        }),
      );
    }),
  );
  return x.map((easting, i) => {
    const at = { easting, northing: y[i], upward: 0 };
    return prisms.reduce((sum, prism) => sum + prismField('g_z', prism, prism.contrast, at), 0);
  });
}

/** The ends of the seismic lines, in km from the map's south-west corner. */
const LINES = { A: [0, 30, 240, 30], B: [0, 100, 240, 110], C: [120, 0, 135, 160] };

function placeOn(line, share) {
  const [x0, y0, x1, y1] = LINES[line];
  return [WEST + KM * (x0 + share * (x1 - x0)), SOUTH + KM * (y0 + share * (y1 - y0))].map(
    Math.round,
  );
}

function picksOf(surface, lines, error, random) {
  const rows = lines.flatMap((line) =>
    Array.from({ length: 31 }, (_, i) => {
      const place = placeOn(line, i / 30);
      return [
        line,
        ...place,
        Math.round(marginDepths(...place)[surface] + error * random.normal()),
        error,
      ];
    }),
  );
  return csvOf('line,easting_m,northing_m,depth_below_sea_level_m,depth_error_m', rows);
}

/** Line B in depth: a wavelet at each surface and at beds between the first two. */
function seismicLine(random) {
  const [traces, step] = [260, 50];
  const ricker = (off) => (1 - 2 * (off / 220) ** 2) * bump(off / 220);
  const place = (i) => placeOn('B', i / (traces - 1));
  function value(trace, sample) {
    const [{ floor, basement }, depth] = [marginDepths(...place(trace)), sample * step];
    const beds = [0.25, 0.45, 0.62, 0.8].map(
      (share) => 35 * ricker(depth - floor - share * (basement - floor)),
    );
    const noise = depth > floor ? 7 * random.normal() : 0;
    return Math.round(
      beds.reduce((a, b) => a + b, noise + 60 * (ricker(depth - floor) + ricker(depth - basement))),
    );
  }
  return segyBytes({
    format: 8,
    text: 'C 1 SYNTHETIC LINE B, DEPTH MIGRATED, EPSG:32732',
    traces,
    samples: 200,
    interval: step,
    trace: (i) => [
      [71, 2, 1],
      [181, 4, place(i)[0]],
      [185, 4, place(i)[1]],
    ],
    value,
  });
}

export function marginFiles() {
  const random = seededRandom(20);
  const places = cellCentres(FRAME.lattice);
  const field = gravityAt(places);
  const { mean } = statisticsOf(field);
  const observed = field.map((value, i) => {
    const regional = (6 * (places.y[i] - SOUTH)) / (160 * KM);
    return MGAL * Number(((value - mean) / MGAL + regional + random.normal()).toFixed(2));
  });
  const floor = places.x.map((x, i) => Math.round(marginDepths(x, places.y[i]).floor));
  return {
    'synthetic-free-air.tif': {
      ...makeGrid(FRAME, 'Free-air anomaly', 'gravity', observed),
      height: 0,
    },
    'synthetic-sea-floor.tif': makeGrid(FRAME, 'Sea floor', 'depth', floor),
    'synthetic-basement.csv': picksOf('basement', ['A', 'B', 'C'], 150, random),
    'synthetic-moho.csv': picksOf('moho', ['A', 'B'], 600, random),
    'synthetic-line.sgy': seismicLine(random),
  };
}
