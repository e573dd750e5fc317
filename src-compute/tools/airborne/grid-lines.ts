import { InputError } from '../../../src-common/data/errors';
import { countLines } from '../../../src-common/data/flight-lines';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, heightColumn } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { samplerOf } from '../../processing/editing/interpolate';
import { rangeFigures, requireMainColumn, sizeFigures } from '../kit/grids';
import { measure, region, spacing } from '../kit/parameters';
import { type RunContext, defineTool } from '../kit/tool';
import { type LineGrid, fitSurface, gridFromLines, readingsOf } from './parts/line-grid';
import { LINES_INPUT } from './parts/line-survey';

/** The surface that was flown, unless it is level or unknown. */
function flightSurface(
  table: Table,
  { grid, survey }: LineGrid,
  context: RunContext,
): Grid | undefined {
  const heights = heightColumn(table)?.values;
  const points = heights && readingsOf(table, survey, heights);
  const { min, max } = statisticsOf(points?.values ?? []);
  if (!points || !(max > min)) return undefined;
  const [low, high] = [min, max].map((height) => formatMeasure(height, 'height'));
  context.note(
    `The grid is draped on the lines, from ${low} to ${high}; filters take it as level.`,
  );
  const values = fitSurface(points, grid, context).map((height, i) =>
    Number.isNaN(grid.values[i]) ? NaN : height,
  );
  return makeGrid(grid, `${table.name} sensor heights`, 'height', values);
}

export const gridLines = defineTool({
  name: 'grid-lines',
  title: 'Grid flight lines',
  summary: 'Grids parallel lines, following dykes and contacts from one line to the next.',
  group: 'airborne',
  keywords: 'gridding, bi-directional, trend, anisotropic, aeromagnetic, interpolation',
  manual: 'flight-lines',
  method: () => [
    [
      'Values between neighbouring lines are interpolated in the direction in which the lines agree best. A thin plate in tension is fitted to those and to the readings. Ties are left out, and test the grid.',
    ],
  ],
  parameters: {
    lines: LINES_INPUT,
    spacing: spacing({
      label: 'Spacing',
      help: 'The cell size. Left out, about a quarter of the distance between lines.',
    }).optional(),
    region: region({
      label: 'Region',
      help: 'The outermost cell centres. Left out, all the lines.',
    }).optional(),
    blankingDistance: measure({
      label: 'Blanking distance',
      help: 'Cells farther than this from every line are blank. Left out, 1.1 line spacings.',
      quantity: 'length',
      positive: true,
      advanced: true,
    }).optional(),
  },
  outputs: {
    grid: { label: 'Grid', shortNames: ['{lines} grid'] },
    heights: { label: 'Sensor heights' },
  },
  run(values, context) {
    const column = requireMainColumn(values.lines, 'lines');
    const gridded = gridFromLines(values.lines, column, values, context);
    const { grid, survey, traverses } = gridded;
    if (grid.values.every(Number.isNaN)) {
      throw new InputError('No cell lies within the blanking distance of a line.');
    }
    context.used('spacing', gridded.spacing);
    const sample = samplerOf(grid, 'cubic');
    const [atLines, atTies] = [false, true].map((ofTies) => {
      const { x, y, values: read } = readingsOf(values.lines, survey, column.values, ofTies);
      return statisticsOf(read.map((value, i) => value - sample(x[i], y[i])));
    });
    const { quantity } = column;
    return {
      outputs: { grid, heights: flightSurface(values.lines, gridded, context) },
      figures: [
        metric('survey', 'Survey', countLines(survey)),
        metric('lineSpacing', 'Line spacing', traverses.spacing, 'length'),
        metric('misfitRms', 'RMS misfit on the lines', atLines.rms, quantity),
        ...(atTies.count
          ? [metric('tieRms', 'RMS misfit on the ties, not gridded', atTies.rms, quantity)]
          : []),
        ...sizeFigures(grid),
        ...rangeFigures(grid),
      ],
    };
  },
});
