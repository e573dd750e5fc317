import { histogram } from '../../../src-common/data/chart';
import { InputError } from '../../../src-common/data/errors';
import { sampleGrid } from '../../../src-common/data/grid';
import { transformPositions } from '../../../src-common/data/projection';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type NumberColumn,
  type Table,
  mainColumn,
  requirePositions,
  withColumns,
} from '../../../src-common/data/table';
import { dataset } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { columnFrom, differenceOf, gridInput } from '../kit/grids';

function unusedName({ columns }: Table, wanted: string): string {
  let name = wanted;
  for (let copy = 2; columns.some((column) => column.name === name); copy++)
    name = `${wanted}_${copy}`;
  return name;
}

export const sampleStations = defineTool({
  name: 'sample-stations',
  title: 'Sample at points',
  summary: "Adds a grid's values at the stations to their table, and compares like with like.",
  group: 'grid',
  keywords: 'wells, boreholes, extract, misfit',
  manual: 'grid-editing',
  parameters: {
    stations: dataset({
      label: 'Stations',
      help: 'A table with positions, in any coordinate system.',
      kinds: ['table'],
    }),
    grid: gridInput('The grid to sample.'),
  },
  outputs: { sampled: { label: 'Stations with grid values' } },
  async run({ stations, grid }, context) {
    const { x, y } = await transformPositions(requirePositions(stations), stations.crs, grid.crs);
    const column = columnFrom(
      grid,
      x.map((east, i) => sampleGrid(grid, east, y[i])),
      'grid_',
    );
    column.name = unusedName(stations, column.name);
    const { count } = statisticsOf(column.values);
    if (count === 0)
      throw new InputError(
        `No station of "${stations.name}" lies on a value of "${grid.name}".`,
        'stations',
      );
    if (count < x.length)
      context.warn(
        `Stations outside the grid or in its blanks: ${x.length - count} of ${x.length}.`,
      );
    const sampled = (...more: NumberColumn[]): { sampled: Table } => {
      const name = `${stations.name} on ${grid.name}`;
      return { sampled: { ...withColumns(stations, [column, ...more]), name, main: column.name } };
    };
    const figures = [metric('samples', 'Stations with a value', count)];

    const own = mainColumn(stations);
    const { quantity } = grid;
    if (own?.quantity !== quantity || quantity === 'number') return { outputs: sampled(), figures };
    const differences = own.values.map((value, i) => value - column.values[i]);
    const { mean, standardDeviation } = statisticsOf(differences);
    const label = `${own.name} minus grid`;
    figures.push(
      metric('differenceMean', `Mean of ${label}`, mean, quantity),
      metric('differenceStd', 'Its standard deviation', standardDeviation, quantity),
    );
    return {
      outputs: sampled({
        name: unusedName(stations, 'difference'),
        quantity: differenceOf(quantity),
        values: differences,
      }),
      figures,
      charts: [histogram('Stations against the grid', { label, quantity }, differences)],
    };
  },
});
