/** The made-up prospect of docs/tutorial-ore-body.md, on a local mine grid. */
import { prismField } from '../../../src-compute/forward/prism';
import { MGAL } from '../../../src-common/data/constants';
import { LOCAL } from '../../../src-common/data/crs';
import { makeGrid } from '../../../src-common/data/grid';
import { seededRandom } from '../../../src-compute/numerics/random';
import { bump, valuesOn } from '../../../src-compute/examples/interface/synthetic';
import { csvOf } from './files.js';

const CONTRAST = 1000;
const NOISE = 0.01;
const [SIDE, SPACING] = [21, 70];

/** Three slabs that step down to the east. */
const SLABS = [0, 1, 2].map((step) => ({
  west: 560 + 45 * step,
  east: 710 + 45 * step,
  south: 570,
  north: 830,
  top: 40 - 45 * step,
  bottom: -5 - 45 * step,
}));

export const ORE = {
  mass: 3 * 150 * 260 * 45 * CONTRAST,
  easting: 680,
  northing: 700,
  depth: 27.5,
};

const ground = (x, y) => 70 + 0.02 * x + 50 * bump((x - 350) / 300, (y - 1050) / 350);

/** In mGal. */
const regional = (x, y) => -31 + 0.0012 * x - 0.0007 * y;

export function oreFiles() {
  const random = seededRandom(5);
  const near = (node) => Math.round(SPACING * (node + 0.3 * (random.uniform() - 0.5)));
  const rows = Array.from({ length: SIDE * SIDE }, (_, i) => {
    const [x, y] = [near(i % SIDE), near(Math.floor(i / SIDE))];
    const at = { easting: x, northing: y, upward: ground(x, y) };
    const ore = SLABS.reduce((sum, slab) => sum + prismField('g_z', slab, CONTRAST, at), 0);
    const anomaly = ore / MGAL + regional(x, y) + NOISE * random.normal();
    return [`P${i + 1}`, x, y, at.upward.toFixed(2), anomaly.toFixed(3)];
  });
  const frame = { crs: LOCAL, lattice: { nx: 61, ny: 61, x0: -200, y0: -200, dx: 30, dy: 30 } };
  return {
    'synthetic-survey.csv': csvOf('station,easting_m,northing_m,height_m,bouguer_mgal', rows),
    'synthetic-hillside.tif': makeGrid(frame, 'Hillside', 'height', valuesOn(frame, ground)),
  };
}
