// The tool with its defaults, set-up and padding included. Another process makes the data, so that
// this one starts cold and its peak memory is the inversion's.
import { execFileSync } from 'node:child_process';
import { deserialize, serialize } from 'node:v8';
import { MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { positionColumns } from '../../src-common/data/table';
import { valuesOn } from '../../src-compute/examples/interface/synthetic';
import { seededRandom } from '../../src-compute/numerics/random';
import { usualPadding } from '../../src-compute/inverse/interface/setup';
import { executeTool } from '../../src-compute/tools/kit/execute';
import { findTool } from '../../src-compute/tools/list';
import { plane, rmsBetween } from '../../test/support/models';
import { timed } from '../timing';
import {
  CONTRAST,
  errorOf,
  gravityOf,
  layer,
  mgal,
  peakMegabytes,
  tesseroids,
} from './support/layers';

const FINE_FRAME = {
  crs: GEOGRAPHIC,
  lattice: { nx: 400, ny: 300, x0: 73, y0: 14, dx: 0.15, dy: 0.15 },
};

const PROBLEMS = {
  coarse: () => tesseroids(),
  fine: () => tesseroids(FINE_FRAME),
  flat: () =>
    layer(plane(1000, 1000, 500), 3000, (x, y) => {
      const basins = Math.sin(x / 21e3 + Math.cos(y / 33e3)) * Math.sin(y / 17e3);
      return 3000 + 2200 * basins + 200 * Math.sin(x / 3100) * Math.cos(y / 2700);
    }),
};

export const dataFor = (name) => serialize(gravityOf(PROBLEMS[name]()));

function dataFromElsewhere(name) {
  const script =
    'import(process.argv[1]).then((m) => process.stdout.write(m.dataFor(process.argv[2])))';
  const args = ['--eval', script, import.meta.url, name];
  return deserialize(execFileSync(process.execPath, args, { maxBuffer: 2 ** 26 }));
}

/** The error is that of the predicted field, against the direct sum of the model that was found. */
async function inversion(name, checks) {
  const gravity = dataFromElsewhere(name);
  const { model, stations, depths } = PROBLEMS[name]();
  const parameters = { referenceDepth: model.reference, contrast: CONTRAST, iterations: 10 };
  const { seconds, result } = await timed(() =>
    executeTool(findTool('invert-interface'), parameters, { gravity }),
  );
  const megabytes = peakMegabytes();
  const { depth, predicted } = result.outputs;
  const found = {
    model: { ...model, padding: usualPadding(model.frame) },
    stations,
    depths: depth.values,
  };
  const residual = mgal(rmsBetween(predicted.values, gravity.values));
  const detail = `residual ${residual}, depths ${Math.round(rmsBetween(depth.values, depths))} m RMS from the truth`;
  return { seconds, megabytes, error: mgal(errorOf(found, predicted.values, checks)), detail };
}

/** Stations on hills over a basin that is made of buried point masses, with 0.1 mGal of noise. */
async function scatteredInversion(count) {
  const [random, side] = [seededRandom(1), 200e3];
  const anywhere = () => side * random.uniform();
  const ground = (x, y) =>
    450 + 300 * Math.sin(x / 9e3) * Math.cos(y / 13e3) + 100 * Math.sin((x + y) / 2.1e3);
  const sources = Array.from({ length: 30 }, () => [
    anywhere(),
    anywhere(),
    8e3 + 15e3 * random.uniform(),
  ]);
  const [x, y] = [0, 1].map(() => new Float64Array(count).map(anywhere));
  const height = x.map((east, i) => ground(east, y[i]));
  const values = x.map((east, i) =>
    sources.reduce(
      (sum, [a, b, depth]) => {
        const below = depth + height[i];
        return sum - (12 * MGAL * depth ** 2 * below) / Math.hypot(east - a, y[i] - b, below) ** 3;
      },
      0.1 * MGAL * random.normal(),
    ),
  );
  const frame = plane(401, 401, 500);
  const columns = [
    ...positionColumns(frame.crs, { x, y }),
    { name: 'height', quantity: 'height', values: height },
    { name: 'gravity', quantity: 'gravity', values },
  ];
  const inputs = {
    gravity: { kind: 'table', name: 'stations', crs: frame.crs, columns },
    surface: makeGrid(frame, 'ground', 'height', valuesOn(frame, ground)),
  };
  const { seconds, result } = await timed(() =>
    executeTool(findTool('invert-interface'), { referenceDepth: 0, contrast: CONTRAST }, inputs),
  );
  const [residual, iterations] = result.figures.map(({ value }) => value);
  return { seconds, detail: `residual ${mgal(residual)} after ${iterations} iterations` };
}

export default [
  {
    name: '200,000 scattered stations on hills, inversion on defaults',
    target: { ofYardstick: 3, megabytes: 1500 },
    run: () => scatteredInversion(200_000),
  },
  {
    name: '125 × 73 tesseroids, inversion, 10 iterations',
    target: { ofYardstick: 1 / 50, megabytes: 400 },
    run: () => inversion('coarse', 100),
  },
  {
    name: '400 × 300 tesseroids, inversion, 10 iterations',
    target: { ofYardstick: 1, megabytes: 1500 },
    run: () => inversion('fine', 12),
  },
  {
    name: '1000 × 1000 prisms, inversion, 10 iterations',
    target: { ofYardstick: 2, megabytes: 2000 },
    run: () => inversion('flat', 4),
  },
];
