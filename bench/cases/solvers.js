import { existsSync } from 'node:fs';
import { forgetResponses } from '../../src-compute/forward/interface/response-cache';
import { seededRandom } from '../../src-compute/numerics/random';
import { foldsExperiment, truncatedRun } from '../../src-compute/examples/interface/papers/liu';
import { bump } from '../../src-compute/examples/interface/synthetic';
import { gridFrom, plane, rmsBetween } from '../../test/support/models';
import { runTool } from '../../test/support/tools';
import { command } from '../peer';

const SOUTH_AMERICA = '../shared/data/south-america-moho';

const since = (start) => (performance.now() - start) / 1000;

async function gaussNewton() {
  const depth = gridFrom(
    plane(250, 250, 1000),
    'depth',
    (x, y) =>
      5000 -
      3000 * bump((x - 100e3) / 4e4, (y - 130e3) / 3e4) +
      700 * Math.sin(x / 7e3) * Math.cos(y / 9e3),
  );
  const model = { referenceDepth: 5000, contrast: 400 };
  const { field } = (await runTool('forward-interface', { ...model, depth, padding: 25e3 }))
    .outputs;
  const [random, noise] = [seededRandom(1), 0.1e-5];
  const gravity = {
    ...field,
    values: field.values.map((value) => value + noise * random.normal()),
  };
  forgetResponses();
  const start = performance.now();
  const { outputs, figure } = await runTool('invert-interface', {
    ...model,
    gravity,
    noise,
    method: 'gauss-newton',
  });
  const error = rmsBetween(outputs.depth.values, depth.values).toFixed(0);
  return {
    seconds: since(start),
    error: `${error} m RMS`,
    detail: `${figure.iterations} iterations`,
  };
}

/** The whole command, reading its files included. */
function automatic() {
  if (!existsSync(SOUTH_AMERICA)) return { skipped: 'the South America data are absent' };
  const { stdout, ...cost } = command(process.execPath, [
    ...'bin/isogal.js invert-interface --auto --height 50km --json'.split(' '),
    ...['--gravity', `${SOUTH_AMERICA}/processed-goco5s-data-sam-h50km-1deg.txt`],
    ...['--columns', `latitude,longitude,${'_,'.repeat(10)}gravity`],
    ...['--control', `${SOUTH_AMERICA}/seismic-moho-depth.csv`],
  ]);
  const spread = JSON.parse(stdout).figures.withheldStandardDeviation / 1000;
  return { ...cost, elsewhere: true, error: `± ${spread.toFixed(2)} km at withheld points` };
}

function truncatedNewton() {
  const experiment = foldsExperiment();
  const start = performance.now();
  const { value } = truncatedRun(experiment, 0);
  return { seconds: since(start), error: `${value.toFixed(3)} of the depths` };
}

export default [
  {
    name: 'Gauss-Newton, 250 × 250 cells',
    target: { seconds: 20, megabytes: 1000 },
    run: gaussNewton,
  },
  { name: 'Automatic settings, South America', target: { seconds: 20 }, run: automatic },
  {
    name: 'Truncated Newton, 861 unknowns, 24 steps',
    target: { seconds: 20 },
    run: truncatedNewton,
  },
];
