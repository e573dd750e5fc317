import { G, MGAL } from '../../../src-common/data/constants';
import { LOCAL } from '../../../src-common/data/crs';
import { metric } from '../../../src-common/data/run';
import { type Table, positionColumns } from '../../../src-common/data/table';
import { seededRandom } from '../../numerics/random';
import { figureValue } from '../interface/synthetic';
import type { Example } from '../example';
import { foundBodies, worstErrors } from './compare';

const CONTRAST = 800;
const NOISE = 0.005 * MGAL;
const REGIONAL = 1.5 * MGAL;

/** Easting, northing, depth and radius. */
// prettier-ignore
export const TEN_SPHERES = [
  [520, 610, 210, 110], [1480, 430, 330, 170], [2460, 700, 160, 80], [3390, 540, 420, 190],
  [840, 1720, 460, 230], [2010, 1590, 240, 130], [2420, 1840, 280, 120], [3310, 1980, 190, 100],
  [1290, 2620, 150, 90], [2750, 2560, 370, 160],
];

export function tenSpheres(): Table {
  const random = seededRandom(6);
  const x = Float64Array.from({ length: 1200 }, (_, i) => 100 * ((i % 40) + random.uniform()));
  const y = x.map((_, i) => 100 * (Math.floor(i / 40) + random.uniform()));
  const height = x.map((east, i) => 60 + 40 * Math.sin(east / 600) * Math.cos(y[i] / 450));
  const values = x.map((_, i) =>
    TEN_SPHERES.reduce(
      (sum, [east, north, depth, radius]) => {
        const down = depth + height[i];
        const ratio = radius / Math.hypot(east - x[i], north - y[i], down);
        return sum + (4 / 3) * Math.PI * G * CONTRAST * down * ratio ** 3;
      },
      REGIONAL + NOISE * random.normal(),
    ),
  );
  const columns: Table['columns'] = [
    ...positionColumns(LOCAL, { x, y }),
    { name: 'height', quantity: 'height', values: height },
    { name: 'gravity', quantity: 'gravity', values },
  ];
  return {
    kind: 'table',
    name: 'Ten ore bodies (synthetic)',
    crs: LOCAL,
    columns,
    main: 'gravity',
  };
}

export const spheresExample: Example = {
  name: 'ten-bodies',
  title: 'Ten ore bodies',
  summary:
    'Ten synthetic spheres under 1200 stations on hilly ground. Their number, the noise of 0.005 mGal and the regional level are not given.',
  async run({ keep, run }) {
    const gravity = keep(tenSpheres());
    const result = await run('find-bodies', { contrast: CONTRAST, regional: 'level' }, { gravity });
    const found = foundBodies(result);
    const { centre, radius } = worstErrors(found, TEN_SPHERES);
    const [regional, rms] = [figureValue(result, 'regional'), figureValue(result, 'rms')];
    return [
      { ...metric('count', 'Bodies', found.length), truth: TEN_SPHERES.length },
      metric('centreError', 'Worst centre error', centre, 'length'),
      metric('radiusError', 'Worst radius error', radius, 'length'),
      { ...metric('regional', 'Regional level', regional, 'gravity'), truth: REGIONAL },
      { ...metric('rms', 'RMS residual', rms, 'gravity'), truth: NOISE },
    ];
  },
};
