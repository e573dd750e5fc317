import { InputError } from '../../../src-common/data/errors';
import { counted } from '../../../src-common/data/format';
import { stageOf } from '../../../src-common/data/stage';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type Column,
  type NumberColumn,
  isAxis,
  isNumeric,
  rowCount,
  withColumn,
} from '../../../src-common/data/table';
import { type Quantity, isLength, standardUnit } from '../../../src-common/data/units';
import { describeTerm, unitText, unlike } from '../../processing/editing/dimensions';
import type { Term } from '../../processing/editing/expression';
import { compileOverRows, findColumn, unitsNote } from '../../processing/tables/column-terms';
import { rangeFigures, resultQuantity } from '../kit/grids';
import { dataset, flag, text } from '../kit/parameters';
import { defineTool } from '../kit/tool';

/** A second column of coordinates would be taken for the rows' places. */
function inferredQuantity({ quantity }: Term): Quantity {
  if (quantity === 'plain') return 'number';
  if (!isAxis(quantity)) return quantity;
  return isLength(quantity) ? 'length' : 'angle';
}

/** What a new column takes from the one column of its quantity that it was made from. */
function inherited(used: Column[], quantity: Quantity): Partial<NumberColumn> {
  const [only, ...others] = used.filter(isNumeric);
  if (only?.quantity !== quantity || others.length > 0) return {};
  return { stage: stageOf(only), reference: only.reference, uncertainty: only.uncertainty };
}

export const columnMath = defineTool({
  name: 'column-math',
  title: 'Column math',
  summary: 'Adds or replaces a column of a table by an expression, with units.',
  group: 'tables',
  keywords: 'arithmetic, calculator, formula, field, convert, correct',
  manual: 'table-editing',
  parameters: {
    data: dataset({ label: 'Table', help: 'Stations, wells or readings.', kinds: ['table'] }),
    column: text({
      label: 'Write to column',
      help: 'The name of a new column, or of one to replace.',
    }).default('result'),
    expression: text({
      label: 'Expression',
      help: 'Such as gravity + 0.3086 mGal/m * height. A name with spaces goes in [brackets]. A bare number is in mGal, metres or kg/m³.',
    }),
    result: resultQuantity,
    uncertainty: flag({
      label: 'It is a standard deviation',
      help: 'Inversions then weigh the stations by it.',
      advanced: true,
    }),
  },
  outputs: { table: { label: 'With new column', shortNames: ['With {column}'] } },
  run({ data, expression, result, uncertainty, ...given }, context) {
    const old = findColumn(data, given.column.trim());
    const name = old?.name ?? given.column.trim();
    if (!name) throw new InputError('Give the column a name.', 'column');
    const { term, used } = compileOverRows(data, expression);
    // A column that is replaced keeps its meaning, if it had one.
    const kept = old && isNumeric(old) && old.quantity !== 'number' ? old : undefined;
    const quantity = result ?? kept?.quantity ?? inferredQuantity(term);
    if (unlike(term, { quantity }) && (term.powers || !term.scaled)) {
      throw new InputError(
        `The expression gives ${describeTerm(term)}, but "${name}" is to hold ${describeTerm({ quantity })}.`,
        result ? 'result' : 'column',
      );
    }
    const read = unitsNote(used);
    if (read) context.note(read);
    const held = describeTerm(quantity === 'number' ? { ...term, quantity } : { quantity });
    context.note(`"${name}" ${old ? 'is replaced, and holds' : 'holds'} ${held}.`);

    const { factor } = standardUnit(quantity);
    const values = Float64Array.from({ length: rowCount(data) }, (_, row) => {
      const value = term.at(row) * factor;
      return Number.isFinite(value) ? value : NaN;
    });
    const blanks = values.length - statisticsOf(values).count;
    if (blanks === values.length) context.warn('Every row of the result is blank.');
    else if (blanks) context.note(`The result is blank in ${counted(blanks, 'row')}.`);
    const column: NumberColumn = {
      ...(kept?.quantity === quantity ? kept : inherited(used, quantity)),
      ...(uncertainty && { uncertainty }),
      ...(quantity === 'number' && term.powers && { unit: unitText(term.powers) }),
      name,
      quantity,
      values,
    };
    const main = old || column.uncertainty ? data.main : name;
    const table = { ...withColumn(data, column), name: `${data.name} with ${name}`, main };
    return { outputs: { table }, figures: rangeFigures(column) };
  },
});
