import { fastOperator } from '../../forward/interface/model';
import { MGAL } from '../../../src-common/data/constants';
import { LOCAL } from '../../../src-common/data/crs';
import { makeGrid } from '../../../src-common/data/grid';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, positionColumns } from '../../../src-common/data/table';
import { seededRandom } from '../../numerics/random';
import type { Example } from '../example';
import { bump, figureValue, gridOutput, rmsDifference, valuesOn } from './synthetic';

/** Finer than any model of the stations will be, so that the data owe nothing to its cells. */
const FINE = { crs: LOCAL, lattice: { nx: 120, ny: 90, x0: 100, y0: 100, dx: 200, dy: 200 } };
const NOISE = 0.05 * MGAL;
const LAW = { type: 'exponential', surface: 500, deep: 80, scale: 1900 } as const;

function basement(x: number, y: number): number {
  const along = (x - 12_000) * 0.94 + (y - 9000) * 0.34;
  const across = (y - 9000) * 0.94 - (x - 12_000) * 0.34;
  const troughs =
    1900 * bump((along + 2500) / 4500, across / 2800) +
    1100 * bump((along - 5000) / 2800, (across - 600) / 2200);
  return Math.max(troughs - 40, 0);
}

function table(name: string, x: Float64Array, y: Float64Array, columns: Table['columns']): Table {
  const all = [...positionColumns(LOCAL, { x, y }), ...columns];
  return { kind: 'table', name, crs: LOCAL, columns: all, main: columns.at(-1)?.name };
}

export const basinExample: Example = {
  name: 'basin',
  title: 'Basin from scattered stations',
  summary:
    'A synthetic basin of compacting sediments, seen by 900 scattered stations with 0.05 mGal of noise and checked against five wells.',
  async run({ keep, run, progress }) {
    const truth = keep(
      makeGrid(FINE, 'True basement (synthetic)', 'depth', valuesOn(FINE, basement)),
    );
    const random = seededRandom(3);
    const x = Float64Array.from(
      { length: 900 },
      (_, i) => 1000 + 620 * ((i % 36) + random.uniform() - 0.5),
    );
    const y = x.map((_, i) => 1200 + 650 * (Math.floor(i / 36) + random.uniform() - 0.5));
    const height = x.map(() => 0);
    const model = { frame: FINE, law: LAW, reference: 0, padding: 0, component: 'g_z' } as const;
    const clean = fastOperator(
      model,
      { x, y, height },
      {
        progress: (fraction) => progress({ fraction, message: 'Making the synthetic survey' }),
      },
    ).forward(truth.values);
    const gravity = keep(
      table('Residual anomaly (synthetic)', x, y, [
        { name: 'height', quantity: 'height', values: height },
        {
          name: 'gravity',
          quantity: 'gravity',
          values: clean.map((value) => value + NOISE * random.normal()),
        },
      ]),
    );
    const wellX = Float64Array.of(6000, 9500, 12_500, 16_500, 11_000);
    const wellY = Float64Array.of(7500, 8200, 11_000, 11_200, 5500);
    const wellDepths = wellX.map((east, i) => basement(east, wellY[i]));
    const control = keep(
      table('Wells (synthetic)', wellX, wellY, [
        { name: 'depth', quantity: 'depth', values: wellDepths },
      ]),
    );

    const made = await run(
      'density-model',
      {
        law: LAW.type,
        contrast: LAW.surface,
        deepContrast: LAW.deep,
        decayDepth: LAW.scale,
        name: 'Compacting sediments (synthetic)',
      },
      {},
    );
    const result = await run(
      'invert-interface',
      { referenceDepth: 0, noise: NOISE },
      { gravity, control, densityModel: made.outputs.model },
    );
    const found = gridOutput(result, 'depth');
    return [
      {
        ...metric('maxDepth', 'Maximum depth', figureValue(result, 'maxDepth'), 'depth'),
        truth: statisticsOf(truth.values).max,
      },
      metric(
        'depthError',
        'RMS depth error',
        rmsDifference(found.values, valuesOn(found, basement)),
        'length',
      ),
      metric('wells', 'RMS misfit at the wells', figureValue(result, 'controlRms'), 'length'),
      metric('rms', 'RMS residual', figureValue(result, 'rms'), 'gravity'),
    ];
  },
};
