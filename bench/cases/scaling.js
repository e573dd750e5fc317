// Each main tool at a usual size and at ten times that: more ground at the same spacing.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MGAL } from '../../src-common/data/constants';
import { synthesise } from '../../src-compute/numerics/harmonics/synthesis';
import { seededRandom } from '../../src-compute/numerics/random';
import { readDataset } from '../../src-main/formats';
import { blockSurvey } from '../../test/density/surveys.js';
import { randomCoefficients } from '../../test/harmonics/fields.js';
import {
  GEOGRAPHIC,
  LOCAL,
  gridOf,
  planarMass,
  sumOf,
  tableOf,
} from '../../test/processing/fields.js';
import { tempFolder } from '../../test/support/cli.js';
import { runTool } from '../../test/support/tools.js';
import { surveyText } from '../surveys.js';
import { timed } from '../timing.js';

/** How work grows when a size n of about 10⁵ grows tenfold. */
const LAWS = { n: 10, 'n log n': 12, 'n^1.5': 10 ** 1.5, 'n²': 100 };

const waves = (size) => (x, y) =>
  Math.sin(x / size) * Math.cos(y / (1.3 * size)) + 0.3 * Math.sin((3 * x + 2 * y) / size);

const anomaly = (size) => (x, y) => 20 * MGAL * waves(size)(x, y);

const hills = (x, y) => 900 + 400 * waves(2000)(x, y);

function square(cells, step, field, quantity) {
  const side = step * (Math.round(Math.sqrt(cells)) - 1);
  return gridOf(LOCAL, [0, side, 0, side], step, field, quantity);
}

/** Stations scattered over hills, one to each square of `spacing`. */
function scattered(count, spacing, field) {
  const [random, side] = [seededRandom(1), spacing * Math.sqrt(count)];
  const rows = Array.from({ length: count }, () => {
    const [x, y] = [side * random.uniform(), side * random.uniform()];
    return [x, y, hills(x, y)];
  });
  return tableOf(LOCAL, rows, field);
}

function continent(times, field, quantity) {
  const step = 0.2;
  const [east, north] = [72, 124].map((cells) => step * Math.round(cells * Math.sqrt(times)));
  return gridOf(GEOGRAPHIC, [0, east, -north / 2, north / 2], step, field, quantity);
}

function oreBody(stations) {
  const side = Math.round(Math.sqrt(stations));
  const block = { west: 600, east: 1000, south: 700, north: 1000, top: -200, bottom: -500 };
  return blockSurvey({ nx: side, ny: side, spacing: 50, noise: 0.02 * MGAL, contrast: 500, block });
}

const spheres = sumOf(planarMass(2000, 3000, 900), planarMass(4500, 2500, 1200));

const tool = (name, values) => (times) => {
  const given = values(times);
  return () => runTool(name, given);
};

/** A name, the laws of time and memory, and what prepares the work at a multiple of its size. */
const WORK = [
  [
    'read a CSV, 100,000 rows',
    ['n', 'n'],
    (times) => {
      const path = join(tempFolder(), 'survey.csv');
      writeFileSync(path, surveyText(1e5 * times));
      return () => readDataset(path, {});
    },
  ],
  [
    'reduce, 5,000 stations on 500 × 500 of terrain',
    ['n log n', 'n'],
    tool('reduce', (times) => ({
      stations: scattered(5000 * times, 350, () => 9.795),
      terrain: square(25e4 * times, 50, hills, 'height'),
      latitude: 30,
    })),
  ],
  [
    'merge-surveys, 20,000 stations',
    ['n log n', 'n'],
    tool('merge-surveys', (times) => ({
      'surveys.0': scattered(12_000 * times, 300, anomaly(5000)),
      'surveys.1': scattered(8000 * times, 370, anomaly(5000)),
    })),
  ],
  [
    'grid-stations by minimum curvature, 20,000 stations',
    ['n log n', 'n'],
    tool('grid-stations', (times) => ({
      stations: scattered(2e4 * times, 500, anomaly(7000)),
      spacing: { value: 250, unit: 'm' },
    })),
  ],
  [
    'grid-stations by equivalent sources, 3,000 stations',
    ['n log n', 'n'],
    tool('grid-stations', (times) => ({
      stations: scattered(3000 * times, 1000, anomaly(7000)),
      method: 'equivalent-sources',
    })),
  ],
  [
    'filter, 1000 × 1000',
    ['n log n', 'n'],
    tool('filter', (times) => ({ grid: square(1e6 * times, 100, anomaly(7000)), shortest: 1e4 })),
  ],
  [
    'forward-interface on the plane, 300 × 300',
    ['n log n', 'n'],
    tool('forward-interface', (times) => ({
      depth: square(9e4 * times, 1000, (x, y) => 5000 + 1500 * waves(3e4)(x, y), 'depth'),
      referenceDepth: 5000,
      contrast: 400,
      height: 0,
    })),
  ],
  [
    'invert-interface on the plane, 300 × 300',
    ['n log n', 'n'],
    tool('invert-interface', (times) => ({
      gravity: square(9e4 * times, 1000, anomaly(3e4)),
      referenceDepth: 5000,
      contrast: 400,
      iterations: 10,
    })),
  ],
  [
    'invert-interface on the sphere, 125 × 73',
    ['n^1.5', 'n^1.5'],
    tool('invert-interface', (times) => ({
      gravity: continent(times, (x, y) => 4 * anomaly(4)(x, y)),
      referenceDepth: 35e3,
      contrast: 400,
      iterations: 10,
    })),
  ],
  [
    'invert-density, 1,000 stations over 20 layers',
    ['n log n', 'n'],
    tool('invert-density', (times) => ({
      gravity: oreBody(1000 * times),
      noise: 0.02 * MGAL,
      bounds: [0, 500],
      cell: 50,
      maxDepth: 1000,
    })),
  ],
  [
    'invert-shape, 1,000 stations over 20 layers',
    ['n log n', 'n'],
    tool('invert-shape', (times) => ({
      gravity: oreBody(1000 * times),
      contrast: 500,
      cell: 50,
      maxDepth: 1000,
      iterations: 100,
    })),
  ],
  [
    'find-bodies, 1,000 stations',
    ['n', 'n'],
    tool('find-bodies', (times) => ({
      gravity: square(1000 * times, 200, (x, y) => 0.01 * spheres(x, y)),
      contrast: 500,
      count: 2,
    })),
  ],
  [
    'synthesise, degree 360 on its globe',
    ['n^1.5', 'n'],
    (times) => {
      const degree = 6 * Math.round(60 * Math.sqrt(times));
      const step = 180 / degree;
      const lattice = { nx: 2 * degree, ny: degree + 1, x0: 0, y0: -90, dx: step, dy: step };
      const series = randomCoefficients(degree);
      return () => synthesise(series, lattice);
    },
  ],
  [
    'invert-pursuit, 200 steps on 2,500 data',
    ['n²', 'n'],
    tool('invert-pursuit', (times) => {
      const side = 0.25 * (Math.round(Math.sqrt(2500 * times)) - 1);
      return {
        data: gridOf(GEOGRAPHIC, [0, side, 0, side], 0.25, anomaly(2)),
        height: 7000,
        steps: 200,
        regularisation: 0.03,
      };
    }),
  ],
];

/** The memory is what the work adds to the process that holds its inputs. */
async function measure(work) {
  const before = process.memoryUsage.rss() / 2 ** 20;
  const { seconds } = await timed(work);
  return { seconds, megabytes: Math.max(process.resourceUsage().maxRSS / 1024 - before, 1) };
}

export default WORK.map(([name, [time, memory], prepare]) => ({
  name: `Ten times: ${name}`,
  target: { growth: { words: `${time}, ${memory}`, time: LAWS[time], memory: LAWS[memory] } },
  run: () => measure(prepare(10)),
  peer: { name: 'Usual size', run: () => measure(prepare(1)) },
}));
