/** The aeromagnetic survey of Rio de Janeiro. It prints the figures of docs/validation-airborne.md. */
import { execFileSync } from 'node:child_process';
import { beforeEach, expect, test } from 'vitest';
import { findLines, lineLength } from '../../src-common/data/flight-lines';
import { sampleGrid } from '../../src-common/data/grid';
import { median, quantilesOf, statisticsOf } from '../../src-common/data/statistics';
import { filterRows, requirePositions, withColumns } from '../../src-common/data/table';
import { seededRandom } from '../../src-compute/numerics/random';
import { readDataset } from '../../src-main/formats';
import { NT, column, spread } from '../airborne/support.js';
import { readText } from '../formats/files.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { runTool } from '../support/tools.js';

const MAIN = 'total_field_anomaly';
const KM_PER_DEGREE = [103, 111];

/** Matched to the paper's A to D by its words alone. */
const ANOMALIES = {
  A: [-42.515, -22.255],
  B: [-42.27, -22.28],
  C: [-42.13, -22.2],
  D: [-42.03, -22.54],
};

const print = (...parts) => process.stdout.write(`${parts.join(' ')}\n`);
const inNt = (figure, ...keys) => keys.map((key) => `${key} ${(figure[key] / NT).toFixed(1)}`);
const MISTIES = ['before', 'after', 'withheld'].flatMap((key) => [`${key}Rms`, `${key}Median`]);

function kmFromSegment([x, y], [x0, y0, x1, y1]) {
  const [px, py, qx, qy] = [x - x0, y - y0, x1 - x0, y1 - y0].map(
    (d, i) => d * KM_PER_DEGREE[i % 2],
  );
  const share = Math.max(0, Math.min(1, (px * qx + py * qy) / (qx * qx + qy * qy) || 0));
  return Math.hypot(px - share * qx, py - share * qy);
}

describeShared('Rio de Janeiro', () => {
  let lines, grid;
  beforeEach(async () => {
    const path = sharedPath('data/rio-magnetic/rio-magnetic.csv.xz');
    lines ??= (await readText(execFileSync('xz', ['-dc', path], { maxBuffer: 2 ** 24 }))).dataset;
    grid ??= (await runTool('grid-lines', { lines })).outputs.grid;
  }, 120_000);

  test('is level as delivered, and the tool says so and does no harm', async () => {
    const { figure, warnings } = await runTool('level-lines', { lines });
    print('As delivered:', figure.crossovers, ...inNt(figure, ...MISTIES, 'correctionRms'));
    expect(figure.survey).toBe('301 lines and 13 ties');
    expect(figure.afterMedian).toBeLessThan(figure.beforeMedian);
    expect(figure.correctionRms).toBeLessThan(3 * NT);
    expect(warnings.join()).toMatch(/level already/);
  });

  test('is levelled again after each line is given a shift and a drift', async () => {
    const [random, delivered] = [seededRandom(4), column(lines, MAIN)];
    const values = delivered.slice();
    for (const line of findLines(lines).lines) {
      const [shift, drift] = [30 * NT * random.normal(), (NT / 5000) * random.normal()];
      const middle = lineLength(line) / 2;
      line.rows.forEach((row, i) => (values[row] += shift + drift * (line.distances[i] - middle)));
    }
    const spoilt = withColumns(lines, [{ name: MAIN, quantity: 'magnetic', values }]);
    const { figure, outputs } = await runTool('level-lines', { lines: spoilt });
    const [added, left] = [values, column(outputs.levelled, MAIN)].map((each) =>
      spread(each.map((value, i) => value - delivered[i])),
    );
    print('Spoilt:', ...inNt({ ...figure, added, left }, ...MISTIES, 'added', 'left'));
    expect(figure.afterMedian).toBeLessThan(0.25 * figure.beforeMedian);
    expect(left).toBeLessThan(0.5 * added);
  });

  test('its grid predicts the ties as well as minimum curvature does', async () => {
    const [types, { x, y }] = [column(lines, 'line_type'), requirePositions(lines)];
    const stations = filterRows(lines, (row) => types[row] === 'LINE');
    const spacing = { value: grid.lattice.dy, unit: 'deg' };
    const plain = (await runTool('grid-stations', { stations, spacing })).outputs.grid;
    const [trends, curvature] = [grid, plain].map((each) => {
      const misfits = column(lines, MAIN).map((value, i) => value - sampleGrid(each, x[i], y[i]));
      return statisticsOf(misfits.filter((_, row) => types[row] === 'TIE')).rms;
    });
    print('At the ties:', ...inNt({ trends, curvature }, 'trends', 'curvature'));
    expect(trends).toBeLessThan(1.02 * curvature);
  });

  async function eulerDepths(settings) {
    const { outputs, warnings } = await runTool('euler', { grid, ...settings });
    const { x, y } = requirePositions(outputs.solutions);
    const depths = column(outputs.solutions, 'depth');
    const near = (name, test) => {
      const found = depths.filter((_, i) => test([x[i], y[i]]));
      print(name, found.length, ...quantilesOf(found, [0.25, 0.5, 0.75]).map(Math.round));
      return median(found);
    };
    return { near, warnings };
  }

  test('Euler depths of the mapped dykes', async () => {
    const { shapes } = (await readDataset(sharedPath('data/rio-magnetic/dikes_cut.shp'))).dataset;
    const segments = shapes
      .flatMap(({ parts }) => parts)
      .flatMap((run) => Array.from({ length: run.length / 2 - 1 }, (_, i) => run.subarray(2 * i)));
    const { near, warnings } = await eulerDepths({});
    expect(warnings[0]).toMatch(/taken as 1/);
    const depth = near('Dykes:', (at) => segments.some((each) => kmFromSegment(at, each) < 0.5));
    expect(depth).toBeGreaterThan(0);
    expect(depth).toBeLessThan(500);
  });

  test.each([[undefined], [500], [1000]])(
    'Euler depths of the intrusions, %s m higher',
    async (continuation) => {
      const { near } = await eulerDepths({ index: 3, continuation });
      const depths = Object.entries(ANOMALIES).map(([name, centre]) =>
        near(`${name} ${continuation}:`, (at) => kmFromSegment(at, [...centre, ...centre]) < 2.5),
      );
      expect(depths[0]).toBeGreaterThan(500);
      expect(depths[0]).toBeLessThan(2000);
    },
  );
});
