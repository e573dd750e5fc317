import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MGAL } from '../../src-common/data/constants';
import { transformBetween } from '../../src-common/data/projection';
import { seededRandom } from '../../src-compute/numerics/random';
import { minimumCurvature } from '../../src-compute/processing/gridding/minimum-curvature';
import { readDataset, writeDataset } from '../../src-main/formats';
import { GEOGRAPHIC, LOCAL, errorOf, gridOf, tableOf } from '../../test/processing/fields.js';
import { gmtSurface } from '../../test/processing/gmt-surface.js';
import { tempFolder } from '../../test/support/cli.js';
import { runTool } from '../../test/support/tools.js';
import { timed } from '../timing';

const SIDE = 100_000;
const TENSION = 0.25;
const UTM = { kind: 'epsg', code: 32735 };
/** Between two surveys, in mGal. */
const SHIFT = 14;

const field = (x, y) =>
  20 * Math.sin(x / 7000) * Math.cos(y / 9000) + 3 * Math.sin(x / 900 + y / 1300);

function scatter(count) {
  const random = seededRandom(1);
  const [x, y] = [0, 1].map(() => new Float64Array(count).map(() => SIDE * random.uniform()));
  return { x, y, values: x.map((east, i) => field(east, y[i])) };
}

function curvatureCase(cells) {
  const measure = async (solve) => {
    const frame = gridOf(LOCAL, [0, SIDE, 0, SIDE], SIDE / cells, () => 0);
    const { seconds, megabytes, values } = await solve(scatter(100_000), frame);
    const error = errorOf({ ...frame, values }, field).rms;
    return {
      seconds,
      megabytes,
      error: `${error.toExponential(1)} of the peak, RMS over the nodes`,
    };
  };
  return {
    name: `Minimum curvature, 100,000 stations on ${cells + 1} x ${cells + 1}`,
    target: { timesPeer: 1 },
    run: () =>
      measure(async (points, frame) => {
        const solve = () => minimumCurvature(points, frame, { tension: TENSION });
        const { seconds, result } = await timed(solve);
        return { seconds, values: result.values };
      }),
    peer: {
      name: 'GMT blockmean and surface',
      run: () => measure((points, frame) => gmtSurface(points, frame, TENSION)),
    },
  };
}

function toolCase(name, target, tool, makeValues) {
  const run = async () => {
    const values = makeValues();
    return { seconds: (await timed(() => runTool(tool, values))).seconds };
  };
  return { name, target, run };
}

function hillySurvey(count) {
  const { x, y } = scatter(count);
  const random = seededRandom(2);
  const rows = Array.from(x, (east, i) => [east, y[i], 200 + 200 * Math.sin(east / 5000)]);
  return tableOf(LOCAL, rows, (east, north) => (field(east, north) + 0.3 * random.normal()) * 1e-5);
}

/** The whole command's work: two files, one in degrees and one in UTM, are read, merged and written. */
async function mergeFiles() {
  const [folder, random] = [tempFolder(), seededRandom(3)];
  const toDegrees = await transformBetween(UTM, GEOGRAPHIC);
  const survey = (name, header, count, shift, place) => {
    const rows = Array.from({ length: count }, (_, i) => {
      const [x, y] = [SIDE * random.uniform(), SIDE * random.uniform()];
      const value = field(x, y) + shift + 0.05 * random.normal();
      return `${name}${i},${place(450_000 + x, 7e6 + y)},${value.toFixed(3)}\n`;
    });
    writeFileSync(join(folder, name), `station,${header},bouguer_mgal\n${rows.join('')}`);
    return join(folder, name);
  };
  const files = [
    survey('new.csv', 'longitude,latitude', 120_000, 0, toDegrees),
    survey('old.csv', 'easting,northing', 80_000, -SHIFT, (...place) => place),
  ];
  const { seconds, result } = await timed(async () => {
    const [first, second] = await Promise.all(files.map((file) => readDataset(file)));
    const surveys = { 'surveys.0': first.dataset, 'surveys.1': second.dataset };
    const { outputs } = await runTool('merge-surveys', { ...surveys, system: UTM });
    await writeDataset(outputs.merged, join(folder, 'merged.csv'));
    return outputs.shifts.columns.find(({ name }) => name === 'shift').values.at(-1);
  });
  return { seconds, error: `${Math.abs(result / MGAL - SHIFT).toFixed(4)} mGal in the shift` };
}

export default [
  {
    name: 'Merge two surveys, 200,000 stations, from files to a file',
    target: { seconds: 5, megabytes: 500 },
    run: mergeFiles,
  },
  curvatureCase(500),
  curvatureCase(1000),
  toolCase('Equivalent sources, 15,000 stations', { seconds: 10 }, 'grid-stations', () => ({
    stations: hillySurvey(15_000),
    method: 'equivalent-sources',
  })),
  toolCase('Low-pass filter, 1001 x 1001 on the plane', { seconds: 1 }, 'filter', () => ({
    grid: gridOf(LOCAL, [0, SIDE, 0, SIDE], 100, field),
    shortest: 10_000,
  })),
  toolCase('Upward continuation, global 0.5 degree grid', { seconds: 1 }, 'continue', () => ({
    grid: gridOf(GEOGRAPHIC, [-180, 180, -90, 90], 0.5, (x, y) => field(1000 * x, 1000 * y)),
    by: 100_000,
  })),
];
