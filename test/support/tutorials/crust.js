/** The made-up land of docs/tutorial-crust.md, alone on an Earth with 35 km of crust. */
import { gzipSync } from 'node:zlib';
import { DEGREE, G } from '../../../src-common/data/constants';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { makeGrid } from '../../../src-common/data/grid';
import { MODEL_CONSTANTS, termIndex } from '../../../src-common/data/harmonics';
import { cellCentres } from '../../../src-common/data/lattice';
import { analyse } from '../../../src-compute/numerics/harmonics/analysis';
import {
  addCoefficients,
  scaleDegrees,
  zeroCoefficients,
} from '../../../src-compute/numerics/harmonics/coefficients';
import { seededRandom } from '../../../src-compute/numerics/random';
import {
  meridianPosition,
  normalZonal,
} from '../../../src-compute/processing/reduction/normal-gravity';
import { bump, valuesOn } from '../../../src-compute/examples/interface/synthetic';
import { csvOf } from './files.js';

const MAX_DEGREE = 100;
const [ROCK, CONTRAST, NORMAL_MOHO] = [2670, 400, 35_000];
const SEISMIC_NOISE = 1000;
/** Of the series for rⁿ, which is then right to a part in 10⁹. */
const POWERS = 14;
/** Of WGS84: the tangent of a geodetic latitude over that of the geocentric one. */
const STEEPENING = 1 / (1 - 0.00669438);

const range = (x, y) => bump((x + 135 + 0.35 * (y + 35)) / 3, (y + 35) / 6.5);
const ground = (x, y) => 3600 * range(x, y) + 900 * bump((x + 126) / 4, (y + 30) / 3);

/** A root under the range, none under the upland, and a rift that the ground does not show. */
const moho = (x, y) =>
  NORMAL_MOHO + 22_000 * range(x, y) - 9000 * bump((x + 125) / 3.2, (y + 39) / 3.2);

export const trueThickness = (x, y) => moho(x, y) + ground(x, y);

/**
 * Adds the potential of a layer between two heights above the ellipsoid:
 * 4πGρa³ / (GM (2n + 1)) times the coefficients of the integral of (r/a)ⁿ⁺² d(r/a).
 */
function addLayer(model, density, bottom, top) {
  const { gm, radius } = MODEL_CONSTANTS;
  const lattice = { nx: 360, ny: 180, x0: -179.5, y0: -89.5, dx: 1, dy: 1 };
  const { x, y } = cellCentres(lattice);
  const logRadii = (height) =>
    y.map((geocentric, i) => {
      const latitude = Math.atan(STEEPENING * Math.tan(geocentric * DEGREE)) / DEGREE;
      const { axial, z } = meridianPosition(latitude, height(x[i], latitude));
      return Math.log(Math.hypot(axial, z) / radius);
    });
  const [low, high] = [logRadii(bottom), logRadii(top)];
  for (let k = 1, factorial = 1; k <= POWERS; factorial *= ++k) {
    const power = high.map((value, i) => (value ** k - low[i] ** k) / factorial);
    const gain = (n) => (4 * Math.PI * G * radius ** 3 * (n + 3) ** (k - 1)) / (gm * (2 * n + 1));
    addCoefficients(model, scaleDegrees(analyse(power, lattice, MAX_DEGREE), gain), density);
  }
}

function modelText() {
  const model = zeroCoefficients(MAX_DEGREE);
  addLayer(model, ROCK, () => 0, ground);
  addLayer(
    model,
    -CONTRAST,
    (x, y) => -moho(x, y),
    () => -NORMAL_MOHO,
  );
  for (let n = 0; n <= 20; n += 2) model.c[termIndex(n, 0)] += normalZonal(n, MODEL_CONSTANTS);
  const lines = [
    'begin_of_head',
    'product_type gravity_field',
    'modelname synthetic-model',
    `earth_gravity_constant ${MODEL_CONSTANTS.gm}`,
    `radius ${MODEL_CONSTANTS.radius}`,
    `max_degree ${MAX_DEGREE}`,
    'errors no',
    'end_of_head',
  ];
  for (let n = 0, i = 0; n <= MAX_DEGREE; n++) {
    for (let m = 0; m <= n; m++, i++) {
      const pair = [model.c[i], model.s[i]].map((term) => term.toExponential(m ? 4 : 12));
      lines.push(`gfc ${n} ${m} ${pair.join(' ')}`);
    }
  }
  return `${lines.join('\n')}\n`;
}

export function crustFiles() {
  const random = seededRandom(8);
  const rows = Array.from({ length: 24 }, () => {
    const [x, y] = [-141 + 21 * random.uniform(), -44 + 18 * random.uniform()];
    const depth = moho(x, y) + SEISMIC_NOISE * random.normal();
    return [x.toFixed(2), y.toFixed(2), (depth / 1000).toFixed(1)];
  });
  const frame = {
    crs: GEOGRAPHIC,
    lattice: { nx: 81, ny: 81, x0: -150, y0: -55, dx: 0.5, dy: 0.5 },
  };
  return {
    'synthetic-model.gfc.gz': gzipSync(modelText()),
    'synthetic-topography.tif': makeGrid(frame, 'Topography', 'height', valuesOn(frame, ground)),
    'synthetic-seismic.csv': csvOf('longitude,latitude,depth_km', rows),
  };
}
