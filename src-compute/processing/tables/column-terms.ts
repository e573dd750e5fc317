/** Expressions over the columns of a table. */
import { listed } from '../../../src-common/data/format';
import { G } from '../../../src-common/data/constants';
import { type Column, type Table, isNumeric } from '../../../src-common/data/table';
import { standardUnit } from '../../../src-common/data/units';
import { compileExpression } from '../editing/arithmetic';
import { type Term, expressionError, parseExpression } from '../editing/expression';
import { nameKey } from '../reduction/station-names';

/** The column of that name, in any letter case if that leaves no doubt. */
export function findColumn({ columns }: Table, name: string): Column | undefined {
  const alike = columns.filter((column) => column.name.toLowerCase() === name.toLowerCase());
  return alike.length > 1 ? alike.find((column) => column.name === name) : alike.at(0);
}

export function columnNames({ columns }: Table): string {
  return listed(
    columns.map(({ name }) => (/^[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : `[${name}]`)),
  );
}

function columnTerm(column: Column): Term {
  if (!isNumeric(column)) {
    const keys = column.values.map(nameKey);
    return { at: (row) => (keys[row] ? 0 : NaN), text: (row) => keys[row], quantity: 'number' };
  }
  const { values, quantity, unit } = column;
  if (quantity === 'number' && !unit)
    return { at: (row) => values[row], quantity: 'plain', unstated: true };
  const { factor } = standardUnit(quantity);
  // A value that was read as 12.5 mGal must equal 12.5 again.
  const read =
    factor === 1 ? values : values.map((value) => Number((value / factor).toPrecision(15)));
  return { at: (row) => read[row], quantity };
}

const NEWTON: Term = { at: () => G, quantity: 'number', powers: [3, -1, -2, 0], constant: true };

/** The expression's value in each row, and the columns that it reads. */
export function compileOverRows(table: Table, expression: string): { term: Term; used: Column[] } {
  const used = new Set<Column>();
  const lookUp = (name: string): Term => {
    const column = findColumn(table, name);
    if (name === 'G' && column?.name !== name) return NEWTON;
    if (!column) {
      throw expressionError(
        `has the unknown name "${name}"; put text in quotes, or use the columns ${columnNames(table)}`,
      );
    }
    used.add(column);
    return columnTerm(column);
  };
  const term = compileExpression(parseExpression(expression), lookUp, true);
  if (term.text) throw expressionError('gives text, where a number or a test is needed');
  return { term, used: [...used] };
}

/** A sentence on the units in which the columns were read, which need not be their file's. */
export function unitsNote(used: Column[]): string | undefined {
  const units = used.filter(isNumeric).flatMap(({ name, quantity, unit }) => {
    const symbol = unit ?? standardUnit(quantity).symbol;
    return symbol && quantity !== 'time' ? `${name} in ${symbol}` : [];
  });
  return units.length > 0 ? `The expression reads ${units.join(', ')}.` : undefined;
}
