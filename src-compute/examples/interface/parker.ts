import { MGAL } from '../../../src-common/data/constants';
import { makeGrid } from '../../../src-common/data/grid';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { seededRandom } from '../../numerics/random';
import { minus } from '../../numerics/vectors';
import type { Example, ExampleMetric } from '../example';
import { MOHO_FRAME, crustAgainstMantle, syntheticMoho } from './moho';
import { gridOutput, valuesOn } from './synthetic';

const NOISE = 1 * MGAL;
const MODEL = { referenceDepth: 35_000, height: 0 };

const RUNS = [
  {
    key: 'classic',
    label: 'Parker-Oldenburg, flat with one contrast',
    parameters: { method: 'parker', classic: true },
  },
  { key: 'parker', label: 'Parker-Oldenburg on the true model', parameters: { method: 'parker' } },
  { key: 'gaussNewton', label: 'Gauss-Newton', parameters: { method: 'gauss-newton' } },
];

export const parkerExample: Example = {
  name: 'parker',
  title: 'Parker-Oldenburg on a wide sphere',
  summary:
    'A synthetic Moho 62° wide, of variable contrast and with 1 mGal of noise, inverted with and without the flat Earth and the single contrast.',
  async run({ keep, run }) {
    const depth = keep(
      makeGrid(MOHO_FRAME, 'True Moho (synthetic)', 'depth', valuesOn(MOHO_FRAME, syntheticMoho)),
    );
    const densityModel = keep(crustAgainstMantle());
    const clean = gridOutput(
      await run('forward-interface', MODEL, { depth, densityModel }),
      'field',
    );
    const random = seededRandom(4);
    const gravity = keep({
      ...clean,
      name: 'Anomaly with noise (synthetic)',
      values: clean.values.map((value) => value + NOISE * random.normal()),
    });
    const figures: ExampleMetric[] = [];
    for (const { key, label, parameters } of RUNS) {
      const result = await run(
        'invert-interface',
        { ...MODEL, ...parameters, noise: NOISE, padding: 0 },
        { gravity, densityModel },
      );
      const { rms, min, max } = statisticsOf(
        minus(gridOutput(result, 'depth').values, depth.values),
      );
      figures.push(
        metric(`${key}Error`, `${label}: RMS error`, rms, 'length'),
        metric(`${key}LargestError`, `${label}: largest error`, Math.max(-min, max), 'length'),
      );
    }
    return figures;
  },
};
