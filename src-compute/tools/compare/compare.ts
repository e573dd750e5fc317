import { type Chart, histogram } from '../../../src-common/data/chart';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { tableToGrid } from '../../../src-common/data/reshape';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type NumberColumn,
  type Table,
  columnsOf,
  isNumeric,
} from '../../../src-common/data/table';
import { type Quantity, quantityLabel } from '../../../src-common/data/units';
import { stationColumn } from '../../../src-common/data/stations';
import { minus } from '../../numerics/vectors';
import { along } from '../kit/charts';
import { differenceOf, onCellsOf, requireMainColumn } from '../kit/grids';
import { dataset, measure, path, text } from '../kit/parameters';
import { type RunContext, type ValuesOf, defineTool } from '../kit/tool';
import { latticeProfile, lineProfile, valuesChart } from '../kit/grid-profiles';
import { type Comparison, pairColumns } from './comparison';
import { type Stations, compareStations } from './stations';

const parameters = {
  first: dataset({
    label: 'First',
    help: 'A grid, a profile with a distance column, or stations. Of two epochs, the later.',
    kinds: ['grid', 'table'],
  }),
  second: dataset({
    label: 'Second',
    help: 'Another of the same quantity, which is subtracted from the first.',
    kinds: ['grid', 'table'],
  }),
  reference: text({
    label: 'Reference stations',
    unset: 'none',
    help: 'For stations: the names, with commas between, of those whose mean change is taken to be zero.',
  }).optional(),
  atY: measure({
    label: 'Row at',
    help: 'The latitude, or the northing in metres, of a west-east profile through grids. Without a row, column or line: the row of the largest difference.',
    quantity: 'number',
  }).optional(),
  atX: measure({
    label: 'Column at',
    help: 'The longitude, or the easting in metres, of a south-north profile instead.',
    quantity: 'number',
  }).optional(),
  line: path({
    label: 'Line',
    help: "Two or more x,y points in the first grid's coordinates, for a profile along them instead.",
  }).optional(),
};

type Values = ValuesOf<typeof parameters>;

interface Curve extends Omit<NumberColumn, 'uncertainty'> {
  kind: 'curve';
  distances: Float64Array;
}

type Side = Grid | Curve | Stations;

function asStations(data: Grid | Table, parameter: string): Grid | Stations {
  if (data.kind === 'grid') return data;
  return { ...requireMainColumn(data, parameter), kind: 'stations', name: data.name, table: data };
}

function comparable(data: Grid | Table, parameter: string): Side {
  if (data.kind === 'grid') return data;
  const column = requireMainColumn(data, parameter);
  const distances = columnsOf(data, 'distance').at(0)?.values;
  if (distances) {
    const rows = [...distances.keys()]
      .filter((row) => !Number.isNaN(distances[row]))
      .sort((a, b) => distances[a] - distances[b]);
    const sorted = (values: Float64Array): Float64Array =>
      Float64Array.from(rows, (row) => values[row]);
    return {
      ...column,
      kind: 'curve',
      name: data.name,
      distances: sorted(distances),
      values: sorted(column.values),
    };
  }
  return tableToGrid(data, column) ?? asStations(data, parameter);
}

const isNamed = (data: Grid | Table): data is Table =>
  data.kind === 'table' && !!stationColumn(data);

/** Named stations with errors are an epoch of a survey, even where they lie on a lattice or a line. */
const isEpoch = (data: Grid | Table): boolean =>
  isNamed(data) && data.columns.some((column) => isNumeric(column) && column.uncertainty);

function sidesOf({ first, second, reference }: Values): Side[] {
  const sides = [comparable(first, 'first'), comparable(second, 'second')];
  const scattered = sides.some(({ kind }) => kind === 'stations');
  if (!scattered && reference === undefined && ![first, second].every(isEpoch)) return sides;
  // A lattice is interpolated to scattered stations, unless its own rows are named ones.
  return [first, second].map((data, i) =>
    sides[i].kind === 'grid' && !isNamed(data)
      ? sides[i]
      : asStations(data, i ? 'second' : 'first'),
  );
}

function checkAlike(first: Side, second: Side): void {
  if (first.quantity === second.quantity) return;
  const [a, b] = [first, second].map(({ name, quantity }) =>
    quantity === 'number'
      ? `"${name}" does not say what it holds`
      : `"${name}" holds ${quantityLabel(quantity).toLowerCase()}`,
  );
  throw new InputError(`${a} and ${b}; both must be of one quantity.`, 'second');
}

function gridProfile(grids: Grid[], difference: Float64Array, { atX, atY, line }: Values): Chart {
  if ([atX, atY, line].filter((given) => given !== undefined).length > 1)
    throw new InputError('Give only one of a row, a column and a line.', line ? 'line' : 'atX');
  if (line) return lineProfile(grids, line);
  if (atX !== undefined) return latticeProfile(grids, 'column', atX);
  const sizes = difference.map(Math.abs);
  const { nx, y0, dy } = grids[0].lattice;
  const row = Math.floor(sizes.indexOf(statisticsOf(sizes).max) / nx);
  return latticeProfile(grids, 'row', atY ?? y0 + row * dy);
}

async function compareGrids(
  first: Grid,
  given: Grid,
  values: Values,
  context: RunContext,
): Promise<Comparison> {
  const second = await onCellsOf(first, given, context);
  const difference = minus(first.values, second.values);
  return {
    pair: [first.values, second.values],
    difference: {
      ...first,
      stage: undefined,
      quantity: differenceOf(first.quantity),
      values: difference,
    },
    profile: gridProfile([first, second], difference, values),
  };
}

/** Straight between the curve's points, and blank beyond its ends. `at` ascends. */
function curveAt({ distances, values }: Curve, at: Float64Array): Float64Array {
  let next = 0;
  return at.map((distance) => {
    while (distances[next] < distance) next++;
    if (distances[next] === distance) return values[next];
    const share = (distance - distances[next - 1]) / (distances[next] - distances[next - 1]);
    return values[next - 1] + share * (values[next] - values[next - 1]);
  });
}

function compareCurves(first: Curve, given: Curve, context: RunContext): Comparison {
  const { distances } = first;
  const alike = String(distances) === String(given.distances);
  if (!alike) context.note(`"${given.name}" was interpolated to the distances of "${first.name}".`);
  const second = alike ? given.values : curveAt(given, distances);
  const columns: NumberColumn[] = [
    { name: 'distance', quantity: 'distance', values: distances },
    ...pairColumns(first.values, second, first),
  ];
  return {
    pair: [first.values, second],
    difference: { kind: 'table', name: '', crs: { kind: 'local' }, columns, main: 'difference' },
    profile: valuesChart(
      'Both profiles',
      first,
      [first, given].map((curve) => along(curve.name, 'line', curve.distances, curve.values)),
    ),
  };
}

async function compareSides(
  first: Side,
  second: Side,
  values: Values,
  context: RunContext,
): Promise<Comparison> {
  if (first.kind === 'curve' || second.kind === 'curve') {
    if (first.kind === 'curve' && second.kind === 'curve')
      return compareCurves(first, second, context);
    throw new InputError(
      'One is a grid and the other a profile; sample the grid along its line first.',
      'second',
    );
  }
  if (first.kind === 'stations')
    return compareStations([first, second], first, values.reference, context);
  if (second.kind === 'stations')
    return compareStations([first, second], second, values.reference, context);
  if (values.reference !== undefined)
    throw new InputError('Only named stations can have a reference.', 'reference');
  return compareGrids(first, second, values, context);
}

function differenceFigures([a, b]: Comparison['pair'], quantity: Quantity): Metric[] {
  const differences = minus(a, b);
  const { count, min, max, mean, standardDeviation, rms } = statisticsOf(differences);
  const [p, q] = [a, b].map(
    (values) =>
      statisticsOf(values.filter((_, i) => !Number.isNaN(differences[i]))).standardDeviation,
  );
  const correlation = (p * p + q * q - standardDeviation ** 2) / (2 * p * q);
  return [
    metric('rms', 'RMS difference', rms, quantity),
    metric('mean', 'Mean difference', mean, quantity),
    metric('standardDeviation', 'Standard deviation', standardDeviation, quantity),
    metric('min', 'Minimum difference', min, quantity),
    metric('max', 'Maximum difference', max, quantity),
    ...(p * q > 0 ? [metric('correlation', 'Correlation', correlation)] : []),
    metric('points', 'Points compared', count),
  ];
}

export const compare = defineTool({
  name: 'compare',
  title: 'Compare two results',
  summary:
    'Subtracts one grid, profile or survey from another, with statistics and the stations’ errors.',
  group: 'change',
  keywords: 'difference, misfit, RMS, time-lapse, epochs, 4D, double difference, repeat survey',
  manual: 'compare',
  parameters,
  outputs: { difference: { label: 'First minus second', diverging: true } },
  async run(values, context) {
    const [first, second] = sidesOf(values);
    checkAlike(first, second);
    const result = await compareSides(first, second, values, context);
    const differences = minus(...result.pair);
    if (differences.every(Number.isNaN))
      throw new InputError(
        `"${first.name}" and "${second.name}" have no place in common.`,
        'second',
      );
    if (result.profile.series[0].y.every(Number.isNaN))
      context.warn(
        `The profile crosses no value of "${first.name}"; give it in that grid's coordinates.`,
      );
    const quantity = differenceOf(first.quantity);
    return {
      outputs: { difference: { ...result.difference, name: `${first.name} minus ${second.name}` } },
      figures: [...differenceFigures(result.pair, quantity), ...(result.figures ?? [])],
      charts: [
        result.profile,
        histogram('Histogram of differences', { label: 'Difference', quantity }, differences),
      ],
    };
  },
});
