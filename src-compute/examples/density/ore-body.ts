import { type Prism, prismField } from '../../forward/prism';
import { MGAL } from '../../../src-common/data/constants';
import { LOCAL } from '../../../src-common/data/crs';
import { makeGrid } from '../../../src-common/data/grid';
import { metric } from '../../../src-common/data/run';
import { type NumberColumn, type Table, positionColumns } from '../../../src-common/data/table';
import { seededRandom } from '../../numerics/random';
import { bump, figureValue, valuesOn } from '../interface/synthetic';
import type { Example } from '../example';
import { centroidOf, modelOf, series } from './synthetic';

const CONTRAST = 600;
const NOISE = 0.01 * MGAL;
const SIDE = 15;
const SPACING = 70;

/** Three slabs of equal size that step down to the east. Their faces lie on no cell's. */
const SLABS: Prism[] = [0, 1, 2].map((step) => ({
  west: 335 + 55 * step,
  east: 545 + 55 * step,
  south: 370,
  north: 650,
  top: 15 - 65 * step,
  bottom: -50 - 65 * step,
}));

const ground = (x: number, y: number): number =>
  70 + 0.02 * x + 60 * bump((x - 250) / 260, (y - 720) / 300);

export const oreBodyExample: Example = {
  name: 'ore-body',
  title: 'Compact inversion in 3D: a dipping ore body',
  summary:
    'A synthetic body under a hillside, seen by 225 scattered stations with 0.01 mGal of noise.',
  async run({ keep, run }) {
    const frame = { crs: LOCAL, lattice: { nx: 71, ny: 71, x0: -200, y0: -200, dx: 20, dy: 20 } };
    const topography = keep(
      makeGrid(frame, 'Hillside (synthetic)', 'height', valuesOn(frame, ground)),
    );
    const random = seededRandom(2);
    const near = (node: number): number => SPACING * (node + 0.6 * (random.uniform() - 0.5));
    const x = series(SIDE * SIDE, (i) => near(i % SIDE));
    const y = series(SIDE * SIDE, (i) => near(Math.floor(i / SIDE)));
    const heights = x.map((east, i) => ground(east, y[i]));
    const values = x.map((easting, i) => {
      const at = { easting, northing: y[i], upward: heights[i] };
      const noise = NOISE * random.normal();
      return SLABS.reduce((sum, slab) => sum + prismField('g_z', slab, CONTRAST, at), noise);
    });
    const columns: NumberColumn[] = [
      ...positionColumns(LOCAL, { x, y }),
      { name: 'height', quantity: 'height', values: heights },
      { name: 'gravity', quantity: 'gravity', values },
    ];
    const gravity = keep<Table>({
      kind: 'table',
      name: 'Residual anomaly (synthetic)',
      crs: LOCAL,
      columns,
      main: 'gravity',
    });
    const result = await run(
      'invert-density',
      { noise: NOISE, bounds: [0, CONTRAST], cell: 40, maxDepth: 400 },
      { gravity, topography },
    );
    const [easting, northing, depth] = centroidOf(
      modelOf(result),
      (_, density) => density > CONTRAST / 2,
    );
    const { west, east, south, north, top, bottom } = SLABS[1];
    const mass = SLABS.length * (east - west) * (north - south) * (top - bottom) * CONTRAST;
    return [
      {
        ...metric('easting', 'Easting of the centroid', easting, 'easting'),
        truth: (west + east) / 2,
      },
      {
        ...metric('northing', 'Northing of the centroid', northing, 'northing'),
        truth: (south + north) / 2,
      },
      { ...metric('depth', 'Depth of the centroid', depth, 'depth'), truth: -(top + bottom) / 2 },
      { ...metric('mass', 'Excess mass', figureValue(result, 'mass'), 'mass'), truth: mass },
      { ...metric('rms', 'RMS residual', figureValue(result, 'rms'), 'gravity'), truth: NOISE },
    ];
  },
};
