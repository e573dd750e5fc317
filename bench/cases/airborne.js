import { seededRandom } from '../../src-compute/numerics/random';
import { positionColumns } from '../../src-common/data/table';
import { LOCAL } from '../../test/processing/fields.js';
import { runTool } from '../../test/support/tools.js';
import { timed } from '../timing';

const [LINES, TIES, READINGS, SIDE] = [180, 20, 5000, 36_000];

const field = (x, y) =>
  1e-7 * (Math.sin(x / 3000) * Math.cos(y / 2000) + 1 / (1 + 400 * Math.sin((x + y) / 4000) ** 2));

function survey() {
  const random = seededRandom(1);
  const levels = Array.from({ length: LINES + TIES }, () => 5e-9 * random.normal());
  const line = new Float64Array((LINES + TIES) * READINGS).map((_, i) => Math.floor(i / READINGS));
  const along = (i) => (SIDE * (i % READINGS)) / READINGS;
  const x = line.map((n, i) => (n < LINES ? (SIDE * (n + 0.5)) / LINES : along(i)));
  const y = line.map((n, i) => (n < LINES ? along(i) : (SIDE * (n - LINES + 0.5)) / TIES));
  const values = line.map((n, i) => field(x[i], y[i]) + levels[n] + 2e-10 * random.normal());
  const columns = [
    { name: 'line', quantity: 'number', values: line },
    ...positionColumns(LOCAL, { x, y }),
    { name: 'tmi', quantity: 'magnetic', values },
  ];
  return { kind: 'table', name: 'Survey', crs: LOCAL, columns };
}

export default [
  ...['level-lines', 'micro-level', 'grid-lines'].map((tool) => ({
    name: `${tool}, a million readings on ${LINES} lines and ${TIES} ties`,
    async run() {
      const lines = survey();
      const { seconds } = await timed(() => runTool(tool, { lines }));
      return { seconds };
    },
  })),
];
