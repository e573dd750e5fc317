// Forward models of an interface. A case with set-up times the first use of the operator in its
// process, so compiling the kernels and starting the threads count too.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fastOperator } from '../../src-compute/forward/interface/model';
import { MGAL } from '../../src-common/data/constants';
import { seededRandom } from '../../src-compute/numerics/random';
import { largestSize } from '../../test/support/arrays';
import { sphere } from '../../test/support/models';
import { command, gmt } from '../peer';
import { median, timed } from '../timing';
import {
  CONTRAST,
  errorOf,
  inFolder,
  layer,
  mgal,
  peakMegabytes,
  prisms,
  tesseroids,
} from './support/layers';

const shareOfPeak = (field) => 1e-5 * largestSize(field);
const microgals = () => 0.002 * MGAL;

function judged(problem, field, limit, checks) {
  const megabytes = peakMegabytes();
  const error = errorOf(problem, field, checks);
  return { megabytes, error: mgal(error), met: error <= limit(field) };
}

async function firstForward(problem, limit, checks) {
  const { model, stations, depths } = problem;
  const { seconds, result } = await timed(() => fastOperator(model, stations).forward(depths));
  return { seconds, ...judged(problem, result, limit, checks) };
}

async function furtherForward(problem) {
  const REPEATS = 50;
  const operator = fastOperator(problem.model, problem.stations);
  let field = operator.forward(problem.depths);
  const { seconds } = await timed(() => {
    for (let i = 0; i < REPEATS; i++) field = operator.forward(problem.depths);
  });
  return { seconds: seconds / REPEATS, ...judged(problem, field, microgals) };
}

/** The same interface under 10,000 stations anywhere over it, from sea level up to `highest`. */
function scattered(problem, highest) {
  const random = seededRandom(3);
  const between = (from, span) =>
    Float64Array.from({ length: 10_000 }, () => from + span * random.uniform());
  const { nx, ny, x0, y0, dx, dy } = problem.model.frame.lattice;
  const [x, y] = [between(x0, (nx - 1) * dx), between(y0, (ny - 1) * dy)];
  return { ...problem, stations: { x, y, height: between(0, highest) } };
}

const globe = () =>
  layer(sphere(720, 360, -179.75, -89.75, 0.5), 25e3, (x, y) => {
    const [east, north] = [x, y].map((degrees) => (degrees * Math.PI) / 180);
    const waves =
      25e3 * Math.sin(3 * east + Math.cos(5 * north)) +
      5e3 * Math.sin(41 * east) * Math.cos(37 * north);
    return 38e3 + Math.cos(north) * waves;
  });

function gravprisms(problem) {
  const { model, stations, depths } = problem;
  const centres = prisms().stations;
  const lines = (values, line) => Array.from(values, (value, i) => `${line(value, i)}\n`).join('');
  return inFolder((cwd) => {
    const prism = (depth, i) => `${centres.x[i]} ${centres.y[i]} ${-model.reference} ${-depth}`;
    writeFileSync(join(cwd, 'prisms.txt'), lines(depths, prism));
    writeFileSync(
      join(cwd, 'stations.txt'),
      lines(stations.x, (x, i) => `${x} ${stations.y[i]} ${stations.height[i]}`),
    );
    const args = `gravprisms prisms.txt -A -E1000/1000 -D${CONTRAST} -Ff -Nstations.txt`;
    const { stdout, ...used } = gmt(args.split(' '), { cwd });
    const field = Float64Array.from(
      stdout.trim().split('\n'),
      (line) => line.split('\t').at(-1) * MGAL,
    );
    return { ...used, error: mgal(errorOf(problem, field)) };
  });
}

/** From a table of depths to a table of gravity, with the start of Node and of the program. */
function wholeCommand(problem) {
  const { model, stations, depths } = problem;
  return inFolder((folder) => {
    const [depth, out] = ['depth.csv', 'gravity.csv'].map((name) => join(folder, name));
    const rows = Array.from(depths, (value, i) => `${stations.x[i]},${stations.y[i]},${value}`);
    writeFileSync(depth, ['easting_m,northing_m,depth_m', ...rows].join('\n'));
    const args = [
      ...['bin/isogal.js', 'forward-interface', '--depth', depth, '--out', out, '--padding', '0'],
      ...['--reference-depth', `${model.reference}`, '--contrast', `${CONTRAST}`],
    ];
    const runs = Array.from({ length: 5 }, () => command(process.execPath, args));
    const lines = readFileSync(out, 'utf8').match(/^[-\d].*/gm);
    const field = Float64Array.from(lines, (line) => line.split(',').at(-1) * MGAL);
    const error = errorOf(problem, field);
    return {
      seconds: median(runs.map(({ seconds }) => seconds)),
      megabytes: runs[0].megabytes,
      error: mgal(error),
      met: error <= shareOfPeak(field),
    };
  });
}

export default [
  {
    name: '100 × 100 prisms at their nodes, with set-up',
    target: { ofYardstick: 1 / 300 },
    run: () => firstForward(prisms(), shareOfPeak),
    peer: { name: 'GMT gravprisms', yardstick: true, run: () => gravprisms(prisms()) },
  },
  {
    name: '100 × 100 prisms from CSV, as a whole command',
    target: { ofYardstick: 1 / 60 },
    run: () => wholeCommand(prisms()),
  },
  {
    name: '100 × 100 prisms at 10,000 scattered stations, with set-up',
    run: () => firstForward(scattered(prisms(), 500), shareOfPeak),
    peer: { name: 'GMT gravprisms', run: () => gravprisms(scattered(prisms(), 500)) },
  },
  {
    name: '125 × 73 tesseroids at their nodes, with set-up',
    target: { ofYardstick: 1 / 100 },
    run: () => firstForward(tesseroids(), microgals),
  },
  {
    name: '125 × 73 tesseroids, each further forward',
    target: { ofYardstick: 1 / 2000 },
    run: () => furtherForward(tesseroids()),
  },
  {
    name: '125 × 73 tesseroids at 10,000 scattered stations, with set-up',
    run: () => firstForward(scattered(tesseroids(), 4000), microgals),
  },
  {
    name: 'Global 0.5° layer at its nodes, with set-up',
    target: { ofYardstick: 1 / 5 },
    run: () => firstForward(globe(), microgals, 12),
  },
];
