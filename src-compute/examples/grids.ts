import { G, MGAL } from '../../src-common/data/constants';
import { LOCAL } from '../../src-common/data/crs';
import { type Grid, makeGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { type ToolResult, metric } from '../../src-common/data/run';
import { statisticsOf } from '../../src-common/data/statistics';
import { type Table, positionColumns } from '../../src-common/data/table';
import { seededRandom } from '../numerics/random';
import type { Example } from './example';

/** Buried spheres: metres east, north and deep, and kilograms of excess mass. */
const SPHERES = [
  { x: 14_000, y: 24_000, depth: 2500, mass: 1.6e13 },
  { x: 27_000, y: 14_000, depth: 2500, mass: -1e13 },
  { x: 26_000, y: 28_000, depth: 2500, mass: 7e12 },
];

const SIDE = 40_000;
const NOISE = 0.05 * MGAL;

/** The spheres' downward attraction in m/s². */
function attraction(x: number, y: number, height: number): number {
  return SPHERES.reduce((sum, sphere) => {
    const below = sphere.depth + height;
    return sum + (G * sphere.mass * below) / Math.hypot(x - sphere.x, y - sphere.y, below) ** 3;
  }, 0);
}

type Field = (x: number, y: number) => number;

function gridOf(name: string, field: Field): Grid {
  const lattice = { nx: 161, ny: 161, x0: 0, y0: 0, dx: SIDE / 160, dy: SIDE / 160 };
  const { x, y } = cellCentres(lattice);
  return makeGrid(
    { crs: LOCAL, lattice },
    name,
    'gravity',
    x.map((east, i) => field(east, y[i])),
  );
}

const mainGrid = ({ outputs }: ToolResult): Grid => Object.values(outputs)[0] as Grid;

function rmsError(result: ToolResult, truth: Field): number {
  const { lattice, values } = mainGrid(result);
  const { x, y } = cellCentres(lattice);
  return statisticsOf(values.map((value, i) => value - truth(x[i], y[i]))).rms;
}

function hillySurvey(count: number): Table {
  const random = seededRandom(3);
  const [x, y] = [0, 1].map(() => new Float64Array(count).map(() => SIDE * random.uniform()));
  const heights = x.map((east, i) => 500 + 500 * Math.sin(east / 3000) * Math.cos(y[i] / 4000));
  const gravity = x.map((east, i) => attraction(east, y[i], heights[i]) + NOISE * random.normal());
  const columns: Table['columns'] = [
    ...positionColumns(LOCAL, { x, y }),
    { name: 'height', quantity: 'height', values: heights },
    { name: 'gravity', quantity: 'gravity', values: gravity },
  ];
  return { kind: 'table', name: 'Hilly survey (synthetic)', crs: LOCAL, columns, main: 'gravity' };
}

export const griddingExample: Example = {
  name: 'gridding',
  title: 'Gridding a hilly survey',
  summary:
    'Grids 1500 synthetic stations over three buried spheres both ways, and compares with the true field at 1000 m.',
  async run(context) {
    const height = 1000;
    const truth: Field = (x, y) => attraction(x, y, height);
    const stations = context.keep(hillySurvey(1500));
    context.keep({ ...gridOf('True field at 1000 m (synthetic)', truth), height });
    const draped = await context.run('grid-stations', {}, { stations });
    const levelled = await context.run(
      'grid-stations',
      { method: 'equivalent-sources', height },
      { stations },
    );
    const peak = statisticsOf(mainGrid(levelled).values).max;
    return [
      metric(
        'curvatureError',
        'RMS error of minimum curvature, not levelled',
        rmsError(draped, truth),
        'gravity',
      ),
      metric(
        'sourcesError',
        'RMS error of equivalent sources',
        rmsError(levelled, truth),
        'gravity',
      ),
      {
        ...metric('peak', 'Levelled peak', peak, 'gravity'),
        truth: truth(SPHERES[0].x, SPHERES[0].y),
      },
    ];
  },
};

export const filtersExample: Example = {
  name: 'filters',
  title: 'Filtering a field',
  summary:
    'Takes the regional off a noisy synthetic field, continues it, maps its tilt and estimates the depth of its sources.',
  async run(context) {
    const random = seededRandom(4);
    const regional: Field = (x, y) => (-40 + x / 2000 - y / 4000) * MGAL;
    const local =
      (height: number): Field =>
      (x, y) =>
        attraction(x, y, height);
    const observed: Field = (x, y) =>
      attraction(x, y, 0) + regional(x, y) + NOISE * random.normal();
    const data = context.keep({ ...gridOf('Bouguer anomaly (synthetic)', observed), height: 0 });
    const detrended = await context.run('remove-trend', { robust: true }, { data });
    const grid = mainGrid(detrended);
    const raised = await context.run('continue', { by: 1000 }, { grid });
    const smoothed = await context.run('filter', { shortest: 2000 }, { grid });
    await context.run('derivative', { kind: 'tilt' }, { grid: mainGrid(raised) });
    const { figures } = await context.run('spectrum', {}, { grid });
    return [
      metric(
        'residualError',
        'RMS error of the residual, with its noise',
        rmsError(detrended, local(0)),
        'gravity',
      ),
      metric(
        'lowPassError',
        'RMS error after a 2 km low-pass',
        rmsError(smoothed, local(0)),
        'gravity',
      ),
      metric('continuedError', 'RMS error 1000 m higher', rmsError(raised, local(1000)), 'gravity'),
      ...figures
        .filter(({ key }) => key === 'depth')
        .map((depth) => ({ ...depth, truth: SPHERES[0].depth })),
    ];
  },
};
