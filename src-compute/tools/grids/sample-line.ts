import { InputError } from '../../../src-common/data/errors';
import { sampleGrid } from '../../../src-common/data/grid';
import { cellSize } from '../../../src-common/data/lattice';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type NumberColumn, positionColumns } from '../../../src-common/data/table';
import { spacingInMetres } from '../../processing/editing/frames';
import { pointsAlong } from '../../processing/editing/line';
import { along } from '../kit/charts';
import { valuesChart } from '../kit/grid-profiles';
import { path, spacing } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { columnFrom, gridInput, rangeFigures, rounded } from '../kit/grids';

export const sampleLine = defineTool({
  name: 'sample-line',
  title: 'Sample along a line',
  summary: 'Samples a grid at even steps along a line.',
  group: 'grid',
  keywords: 'profile, transect, section, track',
  manual: 'grid-editing',
  parameters: {
    grid: gridInput('The grid to sample.'),
    line: path({
      label: 'Line',
      help: "Two or more x,y points in the grid's coordinates. Geographic ones are joined by great circles.",
    }),
    step: spacing({
      label: 'Step',
      help: 'The distance between samples. Left out, about one cell.',
    }).optional(),
  },
  outputs: { profile: { label: 'Profile' } },
  run({ grid, line, step }, context) {
    const { crs, quantity, height } = grid;
    const metres = step
      ? spacingInMetres(step, crs, 'step')
      : rounded(Math.min(...Object.values(cellSize(grid))));
    context.used('step', step ?? { value: metres, unit: 'm' });
    const { distances, ...places } = pointsAlong(line, crs, metres);
    const column = columnFrom(
      grid,
      places.x.map((x, i) => sampleGrid(grid, x, places.y[i])),
    );
    const missing = distances.length - statisticsOf(column.values).count;
    if (missing === distances.length) {
      throw new InputError(
        `The line crosses no value of "${grid.name}"; give it in the grid's coordinates, x before y.`,
        'line',
      );
    }
    if (missing)
      context.warn(`Samples outside the grid or in its blanks: ${missing} of ${distances.length}.`);
    const columns: NumberColumn[] = [
      { name: 'distance', quantity: 'distance', values: distances },
      ...positionColumns(crs, places),
    ];
    if (height !== undefined && quantity !== 'height') {
      columns.push({ name: 'height', quantity: 'height', values: distances.map(() => height) });
    }
    const name = `${grid.name} profile`;
    return {
      outputs: {
        profile: { kind: 'table', name, crs, columns: [...columns, column], main: column.name },
      },
      figures: [
        metric('length', 'Length', distances[distances.length - 1], 'length'),
        metric('samples', 'Samples', distances.length),
        ...rangeFigures(column),
      ],
      charts: [valuesChart(name, grid, [along(grid.name, 'line', distances, column.values)])],
    };
  },
});
