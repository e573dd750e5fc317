import { G, MGAL } from '../../../src-common/data/constants';
import { LOCAL } from '../../../src-common/data/crs';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, positionColumns, requireColumn } from '../../../src-common/data/table';
import { seededRandom } from '../../numerics/random';
import type { Example } from '../example';

/** Water pumped from under the origin, in kg and metres, and the error of a station in m/s². */
const [PUMPED, DEPTH, ERROR] = [4e8, 200, 0.003 * MGAL];

export const timeLapseExample: Example = {
  name: 'time-lapse',
  title: 'An aquifer before and after pumping',
  summary:
    'Two synthetic surveys with different zeros, compared against a distant reference station.',
  async run({ keep, run }) {
    const random = seededRandom(11);
    const x = Float64Array.from({ length: 40 }, (_, i) =>
      i ? 150 * Math.sqrt(i) * Math.cos(2.4 * i) : 4000,
    );
    const y = x.map((_, i) => 150 * Math.sqrt(i) * Math.sin(2.4 * i));
    const truth = x.map((east, i) => (-G * PUMPED * DEPTH) / Math.hypot(east, y[i], DEPTH) ** 3);
    const survey = (name: string, change: (station: number) => number): Table => {
      const values = x.map((east, i) => 1e-3 * east * MGAL + change(i) + ERROR * random.normal());
      return keep<Table>({
        kind: 'table',
        name: `${name} (synthetic)`,
        crs: LOCAL,
        columns: [
          ...positionColumns(LOCAL, { x, y }),
          {
            name: 'station',
            quantity: 'text',
            values: Array.from(x, (_, i) => (i ? `W${i}` : 'Rock')),
          },
          { name: 'sd', quantity: 'gravity', uncertainty: true, values: x.map(() => ERROR) },
          { name: 'gravity', quantity: 'gravity', values },
        ],
      });
    };
    const [second, first] = [
      survey('Spring', () => 0),
      survey('Autumn', (i) => truth[i] + 0.4 * MGAL),
    ];
    const { outputs, figures } = await run('compare', { reference: 'Rock' }, { first, second });
    const { values } = requireColumn(outputs.difference as Table, 'gravity');
    const { rms } = statisticsOf(values.map((change, i) => change - truth[i]));
    return [
      ...figures
        .filter(({ key }) => key === 'min')
        .map((f) => ({ ...f, truth: statisticsOf(truth).min })),
      ...figures.filter(({ key }) => key === 'significant'),
      metric('changeError', 'RMS error of the change', rms, 'gravity'),
    ];
  },
};
