import { InputError } from '../../../../src-common/data/errors';
import { type LineSurvey, findLines, lineColumn } from '../../../../src-common/data/flight-lines';
import { counted } from '../../../../src-common/data/format';
import {
  type NumberColumn,
  type Table,
  requirePositions,
  withColumns,
} from '../../../../src-common/data/table';
import { plus } from '../../../numerics/vectors';
import { findStrays } from '../../../processing/gridding/layout';
import { type Traverses, layTraverses } from '../../../processing/lines/traverses';
import { dataset } from '../../kit/parameters';
import type { RunContext } from '../../kit/tool';

export const LINES_INPUT = dataset({
  label: 'Lines',
  help: 'A table with positions and a column of line numbers. Its main column is used.',
  kinds: ['table'],
  quantities: ['magnetic', 'gravity', 'gradient'],
});

/** The lines of a table, through the rows that have a value and a sound position. */
export function readLines(table: Table, { values }: NumberColumn, context: RunContext): LineSurvey {
  const { x, y } = requirePositions(table);
  if (!lineColumn(table.columns)) {
    throw new InputError(
      `"${table.name}" has no column of line numbers; name it line. Its columns are ${table.columns.map(({ name }) => name).join(', ')}.`,
    );
  }
  const strays = new Set(findStrays({ x, y }, table.crs));
  if (strays.size) {
    context.warn(`Far from all the others, and not used: ${counted(strays.size, 'reading')}.`);
  }
  const usable = x.map((east, row) => (strays.has(row) || Number.isNaN(values[row]) ? NaN : east));
  const columns = table.columns.map((c) => (c.values === x ? { ...c, values: usable } : c));
  const survey = findLines({ ...table, columns } as Table);
  if (!survey) throw new InputError(`No row of "${table.name}" has a line, a place and a value.`);
  return survey;
}

export function requireTraverses(survey: LineSurvey, { name }: Table): Traverses {
  const traverses = layTraverses(survey);
  if (traverses.spacing > 0) return traverses;
  throw new InputError(`"${name}" has no two lines side by side.`);
}

/** The table with a column corrected under its own name, and the correction beside it. */
export function withCorrection(
  table: Table,
  column: NumberColumn,
  name: string,
  corrections: Float64Array,
): Table {
  return withColumns(table, [
    { name, quantity: column.quantity, values: corrections },
    { ...column, values: plus(column.values, corrections) },
  ]);
}
