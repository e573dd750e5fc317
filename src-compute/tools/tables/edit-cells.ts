import { type CellEdit, addressOf, parseEdits, rowsAt } from '../../../src-common/data/cell-edits';
import { InputError, messageOf } from '../../../src-common/data/errors';
import { metric } from '../../../src-common/data/run';
import {
  type Column,
  type NumberColumn,
  type Table,
  isNumeric,
} from '../../../src-common/data/table';
import { formatMeasure, parseMeasure } from '../../../src-common/data/units';
import { timeText } from '../../processing/reduction/messages';
import { parseTime } from '../../processing/reduction/times';
import { columnNames, findColumn } from '../../processing/tables/column-terms';
import { dataset, text } from '../kit/parameters';
import { defineTool } from '../kit/tool';

function parseCell(value: string, { quantity }: NumberColumn): number {
  if (value === '') return NaN;
  const number = quantity === 'time' ? parseTime(value) : parseMeasure(value, quantity);
  // A time of day alone would be taken for one in 1970.
  if (quantity === 'time' && (Number.isNaN(number) || !/^\d{4}-/.test(value))) {
    throw new InputError(`"${value}" is not a time in UTC such as 2024-03-05 14:20.`);
  }
  if (quantity === 'latitude' && Math.abs(number) > 90)
    throw new InputError(`${value} is no latitude.`);
  return number;
}

function cellText(column: Column, row: number): string {
  if (!isNumeric(column)) return column.values[row] ? `"${column.values[row]}"` : 'blank';
  const value = column.values[row];
  if (Number.isNaN(value)) return 'blank';
  return column.quantity === 'time' ? timeText(value) : formatMeasure(value, column.quantity, 10);
}

/** Changes the table in place, and says how. */
function applyEdit(table: Table, row: number, { station, column: name, value }: CellEdit): string {
  const column = findColumn(table, name);
  if (!column)
    throw new InputError(`There is no column "${name}"; the columns are ${columnNames(table)}.`);
  const before = cellText(column, row);
  if (isNumeric(column)) column.values[row] = parseCell(value, column);
  else column.values[row] = value;
  return `${station}: ${column.name} goes from ${before} to ${cellText(column, row)}.`;
}

export const editCells = defineTool({
  name: 'edit-cells',
  title: 'Edit cells',
  summary: 'Corrects single values of a table, and finds the same stations again in a later file.',
  group: 'tables',
  keywords: 'typo, correct, change, fix, value, attribute',
  manual: 'table-editing',
  parameters: {
    data: dataset({ label: 'Table', help: 'Stations, wells or readings.', kinds: ['table'] }),
    edits: text({
      label: 'Edits',
      help: 'Such as S12: height = 1204.5 m; S40: rock = sand. A double click on a cell in the Table view writes one.',
    }),
  },
  outputs: { edited: { label: 'Edited table' } },
  run({ data, edits: given }, context) {
    const edits = parseEdits(given);
    const columns = data.columns.map(
      (column) => ({ ...column, values: column.values.slice() }) as Column,
    );
    const edited = { ...data, columns, name: `${data.name} edited` };
    const found = rowsAt(
      data,
      edits.map(({ station }) => station),
    );
    edits.forEach((edit, i) => {
      const [row, ...others] = found[i];
      if (others.length > 0) {
        throw new InputError(
          `${found[i].length} rows are "${edit.station}"; name one, as in ${addressOf(data, row)}.`,
          'edits',
        );
      }
      try {
        if (found[i].length > 0) context.note(applyEdit(edited, row, edit));
      } catch (error) {
        throw new InputError(`${edit.station}: ${messageOf(error)}`, 'edits');
      }
    });
    const lost = edits.filter((_, i) => found[i].length === 0).map(({ station }) => `"${station}"`);
    const missing = `No row in use of "${data.name}" is ${lost.join(' or ')}; the first is "${addressOf(data, 0)}".`;
    if (lost.length === edits.length) throw new InputError(missing, 'edits');
    if (lost.length > 0) context.warn(missing);
    return {
      outputs: { edited },
      figures: [metric('edited', 'Cells edited', edits.length - lost.length)],
    };
  },
});
