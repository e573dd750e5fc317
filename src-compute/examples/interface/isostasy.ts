import { MGAL } from '../../../src-common/data/constants';
import { LOCAL } from '../../../src-common/data/crs';
import { makeGrid } from '../../../src-common/data/grid';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Example } from '../example';
import { bump, gridOutput, rmsDifference, valuesOn } from './synthetic';

const FRAME = { crs: LOCAL, lattice: { nx: 100, ny: 80, x0: 0, y0: 0, dx: 6000, dy: 6000 } };

export const isostasyExample: Example = {
  name: 'isostasy',
  title: 'An intrusion under a mountain range',
  summary:
    'The low of a synthetic range hides a dense intrusion on its flank, until its Airy root is removed.',
  async run({ keep, run }) {
    const heights = valuesOn(
      FRAME,
      (x, y) => 2800 * bump((x - 300e3 - (y - 240e3) / 3) / 70e3, (y - 240e3) / 100e3),
    );
    const topography = keep(makeGrid(FRAME, 'Topography (synthetic)', 'height', heights));
    const moho = heights.map((height) => 30_000 + (height * 2670) / 400);
    const depth = keep(makeGrid(FRAME, 'True Moho (synthetic)', 'depth', moho));
    const root = gridOutput(
      await run(
        'forward-interface',
        { referenceDepth: 30_000, contrast: 400, height: 0 },
        { depth },
      ),
      'field',
    );
    const intrusion = valuesOn(
      FRAME,
      (x, y) => 18 * MGAL * (1 + ((x - 246e3) ** 2 + (y - 222e3) ** 2) / 12e3 ** 2) ** -1.5,
    );
    const values = root.values.map((value, i) => value + intrusion[i]);
    const gravity = keep({ ...root, name: 'Bouguer anomaly (synthetic)', values });
    const found = gridOutput(
      await run('isostatic-residual', {}, { gravity, topography }),
      'anomaly',
    ).values;
    return [
      {
        ...metric('peak', 'Peak of the residual', statisticsOf(found).max, 'gravity'),
        truth: statisticsOf(intrusion).max,
      },
      metric('error', 'RMS error', rmsDifference(found, intrusion), 'gravity'),
    ];
  },
};
