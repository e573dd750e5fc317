import type { Grid } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import { type ToolResult, metric } from '../../../src-common/data/run';
import { median, statisticsOf } from '../../../src-common/data/statistics';
import { type Table, requireColumn, requirePositions } from '../../../src-common/data/table';
import type { Example, ExampleMetric } from '../example';
import {
  DYKE,
  FIELD,
  SENSOR_HEIGHT,
  STOCK,
  airborneSurvey,
  metresFromDyke,
  trueAnomaly,
  trueGravity,
} from './survey';

const mainOutput = ({ outputs }: ToolResult): Grid | Table =>
  Object.values(outputs)[0] as Grid | Table;

/** About its mean, since neither crossovers nor gradients fix a level. */
function errorOf(
  key: string,
  label: string,
  result: ToolResult,
  truth: typeof trueGravity,
): ExampleMetric {
  const data = mainOutput(result);
  const { x, y } = data.kind === 'grid' ? cellCentres(data.lattice) : requirePositions(data);
  const { values, quantity } = data.kind === 'grid' ? data : requireColumn(data, 'magnetic');
  const errors = values.map((value, i) => value - truth([x[i], y[i], SENSOR_HEIGHT]));
  return metric(key, `RMS error ${label}`, statisticsOf(errors).standardDeviation, quantity);
}

function depthWhere(result: ToolResult, near: (x: number, y: number) => boolean): number {
  const table = mainOutput(result) as Table;
  const { x, y } = requirePositions(table);
  return median(requireColumn(table, 'depth').values.filter((_, i) => near(x[i], y[i])));
}

export const airborneExample: Example = {
  name: 'airborne',
  title: 'From flight lines to depths',
  summary:
    'Corrects, levels and grids a synthetic magnetic survey, reduces it to the pole, and finds the depths of its stock and dyke.',
  async run(context) {
    const { magnetic, base } = await airborneSurvey();
    const inputs = { readings: context.keep(magnetic), base: context.keep(base) };
    const corrected = await context.run('correct-magnetic', {}, inputs);
    const levelled = await context.run('level-lines', {}, { lines: mainOutput(corrected) });
    const smooth = await context.run('micro-level', {}, { lines: mainOutput(levelled) });
    const gridded = await context.run('grid-lines', {}, { lines: mainOutput(smooth) });
    const grid = mainOutput(gridded);
    const reduced = await context.run('reduce-to-pole', {}, { grid });
    await context.run('pseudo-gravity', {}, { grid });
    await context.run('derivative', { kind: 'total-gradient' }, { grid });
    await context.run('trace-edges', {}, { grid });
    await context.run('tilt-depth', {}, { grid });
    const euler = await context.run('euler', {}, { grid });
    const pole = { ...FIELD, inclination: 90 };
    const stock = depthWhere(euler, (x, y) => Math.hypot(x - STOCK.x, y - STOCK.y) < STOCK.radius);
    const dyke = depthWhere(euler, (x, y) => Math.abs(metresFromDyke(x, y)) < 100);
    return [
      errorOf('correctedError', 'before levelling', corrected, trueAnomaly),
      errorOf('levelledError', 'after levelling', levelled, trueAnomaly),
      errorOf('microError', 'after micro-levelling', smooth, trueAnomaly),
      errorOf('gridError', 'of the grid', gridded, trueAnomaly),
      errorOf('poleError', 'at the pole', reduced, (place) => trueAnomaly(place, pole)),
      { ...metric('stockDepth', 'Euler depth of the stock', stock, 'depth'), truth: STOCK.depth },
      { ...metric('dykeDepth', 'Euler depth of the dyke', dyke, 'depth'), truth: DYKE.depth },
    ];
  },
};

export const gradiometryExample: Example = {
  name: 'gradiometry',
  title: 'Gravity from a gradiometer’s lines',
  summary: 'Turns the two curvature components of a synthetic survey into g_zz and gravity.',
  async run(context) {
    const inputs = { 'gradients.0': context.keep((await airborneSurvey()).gradients) };
    await context.run('convert-gradients', { to: 'g_zz' }, inputs);
    const gravity = await context.run('convert-gradients', { to: 'g_z' }, inputs);
    const { max } = statisticsOf((mainOutput(gravity) as Grid).values);
    const peak = trueGravity([STOCK.x, STOCK.y, SENSOR_HEIGHT]);
    return [
      errorOf('gravityError', 'of gravity', gravity, trueGravity),
      { ...metric('peak', 'Peak of gravity', max, 'gravity'), truth: peak },
    ];
  },
};
