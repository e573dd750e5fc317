import { InputError } from '../../../src-common/data/errors';
import { counted } from '../../../src-common/data/format';
import { metric } from '../../../src-common/data/run';
import { filterRows, rowCount } from '../../../src-common/data/table';
import { compileOverRows, unitsNote } from '../../processing/tables/column-terms';
import { dataset, text } from '../kit/parameters';
import { defineTool } from '../kit/tool';

export const selectRows = defineTool({
  name: 'select-rows',
  title: 'Select rows by value',
  summary: 'Keeps the rows of a table that pass a test, such as height > 1200 m.',
  group: 'tables',
  keywords: 'filter, query, where, subset, attribute, stations',
  manual: 'table-editing',
  parameters: {
    data: dataset({ label: 'Table', help: 'Stations, wells or readings.', kinds: ['table'] }),
    expression: text({
      label: 'Keep rows where',
      help: 'Such as height > 1.2 km and rock == "granite". A name with spaces goes in [brackets]. A bare number is in mGal, metres or kg/m³.',
    }),
  },
  outputs: { selected: { label: 'Selected rows' } },
  run({ data, expression }, context) {
    const { term, used } = compileOverRows(data, expression);
    const answers = Float64Array.from({ length: rowCount(data) }, (_, row) => term.at(row));
    if (answers.some((answer) => answer && answer !== 1)) {
      throw new InputError(
        'The expression is no test; compare it with something, as in height > 1200.',
        'expression',
      );
    }
    const read = unitsNote(used);
    if (read) context.note(read);
    const selected = filterRows(data, (row) => answers[row] === 1);
    const [kept, blank] = [rowCount(selected), answers.filter(Number.isNaN).length];
    if (kept === 0) {
      throw new InputError(
        `No row of "${data.name}" passes the test. ${read ?? ''}`.trim(),
        'expression',
      );
    }
    if (blank) context.note(`Left out ${counted(blank, 'row')} with a blank where the test looks.`);
    return {
      outputs: { selected: { ...selected, name: `${data.name} selected` } },
      figures: [
        metric('kept', 'Rows kept', kept),
        metric('removed', 'Rows removed', answers.length - kept),
      ],
    };
  },
});
