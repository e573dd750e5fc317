import { EARTH_RADIUS, G, MGAL } from '../../../src-common/data/constants';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { makeGrid } from '../../../src-common/data/grid';
import { metric } from '../../../src-common/data/run';
import { positionColumns } from '../../../src-common/data/table';
import type { Example } from '../example';
import { figureValue, valuesOn } from './synthetic';

const GLOBE = {
  crs: GEOGRAPHIC,
  lattice: { nx: 360, ny: 180, x0: -179.5, y0: -89.5, dx: 1, dy: 1 },
};
const THICKNESS = 40_000;

/** The paper's density is `AT_CENTRE + SLOPE × radius`. */
const AT_CENTRE = 6151;
const SLOPE = -0.001;

/** The paper gives -666.47 mGal with G = 6.67e-11. */
const PUBLISHED = (-666.47 * MGAL * G) / 6.67e-11;

export const shellExample: Example = {
  name: 'shell',
  title: 'Spherical shell',
  summary:
    "Cui and Wang's (2023) test of accuracy: a synthetic shell of 1° tesseroids, seen from its own surface between the poles.",
  async run({ keep, run }) {
    const depth = keep(
      makeGrid(
        GLOBE,
        'Top of the shell (synthetic)',
        'depth',
        valuesOn(GLOBE, () => 0),
      ),
    );
    const positions = {
      x: Float64Array.of(0, 0, 12.5, -60.2, 0),
      y: Float64Array.of(90, 0, 45.5, -33.3, -90),
    };
    const stations = keep({
      kind: 'table',
      name: 'Stations (synthetic)',
      crs: GEOGRAPHIC,
      columns: positionColumns(GEOGRAPHIC, positions),
    });
    const result = await run(
      'forward-interface',
      {
        referenceDepth: THICKNESS,
        contrast: AT_CENTRE + SLOPE * EARTH_RADIUS,
        contrastGradient: -SLOPE,
        height: 0,
        direct: true,
      },
      { depth, stations },
    );
    const massWithin = (r: number): number =>
      4 * Math.PI * ((AT_CENTRE * r ** 3) / 3 + (SLOPE * r ** 4) / 4);
    const truth =
      (G * (massWithin(EARTH_RADIUS) - massWithin(EARTH_RADIUS - THICKNESS))) / EARTH_RADIUS ** 2;
    const worst = Math.max(
      ...['min', 'max'].map((key) => Math.abs(figureValue(result, key) / truth - 1)),
    );
    return [
      {
        ...metric('gravity', 'Gravity', figureValue(result, 'mean'), 'gravity'),
        truth,
        published: PUBLISHED,
      },
      { ...metric('errorPercent', 'Largest error, per cent', 100 * worst), published: 0.00061 },
    ];
  },
};
