import { dataColumns } from '../../../src-common/data/column-roles';
import { type Dataset, KIND_NAMES } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import type { ParameterDescription } from '../../../src-common/data/parameter';
import { gridToTable, tableToGrid } from '../../../src-common/data/reshape';
import {
  type NumberColumn,
  type Table,
  activeRows,
  columnsOf,
  isNumeric,
  mainColumn,
  requireColumn,
  rowCount,
} from '../../../src-common/data/table';
import {
  type Quantity,
  findUnit,
  quantityLabel,
  standardUnit,
} from '../../../src-common/data/units';

type Input = Extract<ParameterDescription, { type: 'dataset' }>;
type Note = (message: string) => void;

const lower = (quantity: Quantity): string => quantityLabel(quantity).toLowerCase();

/** Gives values of unstated meaning the wanted quantity, and refuses values of another. */
function withQuantity<T extends Grid | NumberColumn>(data: T, wanted: Quantity[], note: Note): T {
  if (wanted.includes(data.quantity)) return data;
  const [quantity] = wanted;
  if (data.quantity !== 'number') {
    const expected = wanted.map(lower).join(' or ');
    throw new InputError(`"${data.name}" holds ${lower(data.quantity)}, not ${expected}.`);
  }
  const unit = data.unit ? findUnit(quantity, data.unit) : standardUnit(quantity);
  if (!unit) {
    throw new InputError(`"${data.name}" is in ${data.unit}, not a unit of ${lower(quantity)}.`);
  }
  note(`"${data.name}" does not say what it holds; taken as ${lower(quantity)} in ${unit.symbol}.`);
  return { ...data, quantity, unit: undefined, values: data.values.map((v) => v * unit.factor) };
}

/** Makes the column that holds a wanted quantity the main one. */
function withMainColumn(table: Table, wanted: Quantity[], note: Note): Table {
  const numeric = table.columns.filter(isNumeric);
  const named = numeric.find((column) => column.name === table.main);
  const present = wanted.find((quantity) => columnsOf(table, quantity).length > 0);
  const unstated = columnsOf(table, 'number');
  let column: NumberColumn;
  if (named && (table.mainNamed || [...wanted, 'number'].includes(named.quantity))) column = named;
  else if (!present && unstated.length === 1) column = unstated[0];
  else column = requireColumn(table, present ?? wanted[0]);
  if (named && column !== named) {
    note(`The data of "${table.name}" are taken from "${column.name}", not "${named.name}".`);
  }
  const columns = table.columns.map((c) => (c === column ? withQuantity(column, wanted, note) : c));
  return { ...table, columns, main: column.name };
}

/** A tool that takes any quantity has only the order of the columns to go by. */
function noteLastColumn(table: Table, note: Note): void {
  const values = dataColumns(table.columns).filter(({ quantity }) => quantity !== 'height');
  if (table.main !== undefined || values.length < 2) return;
  note(
    `"${table.name}" has several columns of values; where one is needed it is the last, ` +
      `"${mainColumn(table)?.name}" (--variable names another).`,
  );
}

/** Refuses a choice of text, a coordinate or an error as the data. */
function checkNamed({ name, columns, main, mainNamed }: Table): void {
  const named = columns.find((column) => column.name === main);
  if (!mainNamed || dataColumns(columns).some((column) => column === named)) return;
  const names = dataColumns(columns).map((column) => column.name);
  throw new InputError(`"${main}" is not data in "${name}"; choose one of ${names.join(', ')}.`);
}

function asKind(dataset: Dataset, { kinds }: Input): Dataset {
  if (kinds.includes(dataset.kind)) return dataset;
  if (dataset.kind === 'grid' && kinds.includes('table')) return gridToTable(dataset);
  if (dataset.kind === 'table' && kinds.includes('grid')) {
    const column = mainColumn(dataset);
    const grid = column && tableToGrid(dataset, column);
    if (grid) return grid;
    throw new InputError(
      `The rows of "${dataset.name}" do not form a regular grid; grid them first.`,
    );
  }
  const expected = kinds.map((kind) => KIND_NAMES[kind]).join(' or ');
  throw new InputError(`"${dataset.name}" is ${KIND_NAMES[dataset.kind]}, not ${expected}.`);
}

/** The dataset in the kind and quantity that a tool's input asks for. */
export function adaptInput(given: Dataset, input: Input, note: Note): Dataset {
  const { quantities } = input;
  let dataset = given;
  try {
    if (dataset.kind === 'table') {
      dataset = activeRows(dataset);
      if (rowCount(dataset) === 0) throw new InputError(`"${dataset.name}" has no rows in use.`);
      checkNamed(dataset);
      const whole = input.severalColumns && quantities && columnsOf(dataset, quantities[0]).length;
      if (quantities && !whole) dataset = withMainColumn(dataset, quantities, note);
      else if (!quantities && !input.many) noteLastColumn(dataset, note);
    } else if (dataset.kind === 'grid' && quantities) {
      dataset = withQuantity(dataset, quantities, note);
    } else if (dataset.kind === 'harmonics' && dataset.surface && !input.surfaces) {
      throw new InputError(
        `"${dataset.name}" describes ${lower(dataset.surface)}, not a gravitational potential.`,
      );
    }
    return asKind(dataset, input);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, input.key) : error;
  }
}
