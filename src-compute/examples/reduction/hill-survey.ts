import { prismField } from '../../forward/prism';
import { MGAL } from '../../../src-common/data/constants';
import { type Crs, GEOGRAPHIC } from '../../../src-common/data/crs';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import { transformPositions } from '../../../src-common/data/projection';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, columnsOf, positionColumns } from '../../../src-common/data/table';
import { seededRandom } from '../../numerics/random';
import { bouguerPlate } from '../../processing/reduction/bouguer';
import { normalGravity } from '../../processing/reduction/normal-gravity';
import type { Example } from '../example';

const UTM_32N: Crs = { kind: 'epsg', code: 32632 };
const CENTRE = { x: 500_000, y: 5_200_000 };
const [CELLS, CELL] = [61, 100];
const DENSITY = 2450;
const NOISE = 0.02 * MGAL;
/** The regional field rises eastward by 0.5 mGal in a kilometre. */
const REGIONAL_SLOPE = 0.0005 * MGAL;

function hills(): Grid {
  const half = ((CELLS - 1) * CELL) / 2;
  const lattice = {
    nx: CELLS,
    ny: CELLS,
    x0: CENTRE.x - half,
    y0: CENTRE.y - half,
    dx: CELL,
    dy: CELL,
  };
  const { x, y } = cellCentres(lattice);
  const heights = x.map((east, i) => {
    const bump = (dx: number, dy: number, width: number): number =>
      Math.exp(-((Math.hypot(east - CENTRE.x - dx, y[i] - CENTRE.y - dy) / width) ** 2));
    return 300 + 420 * bump(-400, 0, 800) + 200 * bump(1100, 400, 500);
  });
  return makeGrid({ crs: UTM_32N, lattice }, 'Hills (synthetic)', 'height', heights);
}

/** Stations on every third cell of the hills. Their gravity comes from a direct sum of prisms. */
async function survey(terrain: Grid): Promise<{ stations: Table; truth: Float64Array }> {
  const random = seededRandom(11);
  const cells = cellCentres(terrain.lattice);
  const visited = (_: number, i: number): boolean =>
    (i % CELLS) % 3 === 0 &&
    Math.floor(i / CELLS) % 3 === 0 &&
    Math.abs(cells.x[i] - CENTRE.x) <= 2100 &&
    Math.abs(cells.y[i] - CENTRE.y) <= 1200;
  const [x, y, heights] = [cells.x, cells.y, terrain.values].map((all) => all.filter(visited));
  const latitudes = (await transformPositions({ x, y }, UTM_32N, GEOGRAPHIC)).y;
  const truth = x.map((east) => REGIONAL_SLOPE * (east - CENTRE.x));
  const gravity = heights.map((height, i) => {
    const at = { easting: x[i], northing: y[i], upward: height };
    const relief = terrain.values.reduce((sum, top, cell) => {
      const [west, south] = [cells.x[cell] - CELL / 2, cells.y[cell] - CELL / 2];
      const prism = { west, east: west + CELL, south, north: south + CELL, bottom: height, top };
      return sum + prismField('g_z', prism, DENSITY, at);
    }, 0);
    const expected = normalGravity(latitudes[i], height) + bouguerPlate(DENSITY, height) + relief;
    return expected + truth[i] + NOISE * random.normal();
  });
  const columns = positionColumns(UTM_32N, { x, y });
  columns.push(
    { name: 'height', quantity: 'height', values: heights },
    { name: 'gravity', quantity: 'gravity', values: gravity },
  );
  return {
    stations: { kind: 'table', name: 'Hill survey (synthetic)', crs: UTM_32N, columns },
    truth,
  };
}

export const hillSurveyExample: Example = {
  name: 'hill-survey',
  title: 'A survey over two hills',
  summary:
    'Finds the density of synthetic hills by Nettleton’s method, then takes them out of the gravity.',
  async run(context) {
    const terrain = context.keep(hills());
    const { stations, truth } = await survey(terrain);
    const inputs = { stations: context.keep(stations), terrain };
    const [best, uncertainty] = (await context.run('nettleton', {}, inputs)).figures;
    const { outputs } = await context.run(
      'reduce',
      { density: Math.round(Number(best.value)) },
      inputs,
    );
    const anomalies = columnsOf(outputs.anomalies as Table, 'gravity');
    const error = (name: string): number => {
      const values = anomalies.find((column) => column.name === name)?.values ?? [];
      return statisticsOf(truth.map((expected, i) => values[i] - expected)).rms;
    };
    return [
      { ...best, truth: DENSITY },
      uncertainty,
      metric('plateError', 'RMS error with the plate alone', error('bouguer'), 'gravity'),
      metric('completeError', 'RMS error with terrain', error('complete_bouguer'), 'gravity'),
    ];
  },
};
