import type { Crs } from '../../../src-common/data/crs';
import type { InducingField } from '../../../src-common/data/inducing-field';
import type { About } from '../about';
import type { Remarks } from './remarks';
import { eachLine } from './split';

export type RowVisitor = (cells: string[], line: number) => void;

/** Rows of trimmed cells under a header: what text, workbooks and point formats all come to. */
export interface Sheet {
  /** One for each column, with any units row folded in; all empty when the file has none. */
  header: string[];
  /** The first rows, from which the columns' types are told. */
  sample: string[][];
  /** Visits each row, as wide as the header, and remarks on those that it leaves out. */
  eachRow(visit: RowVisitor, remarks: Remarks): void;
  notes: string[];
  /** The titles and comments above the header. */
  preamble?: string[];
  /** For a workbook: the worksheets that hold data, and which this is. */
  workbook?: { sheets: string[]; sheet: string };
  /** The system that the file states for its eastings and northings. */
  crs?: Crs;
  /** The main field that the file states for its magnetic data. */
  inducingField?: InducingField;
  /** The decimal mark that the format fixes, or that its separator makes likely. */
  decimal?: { mark: '.' | ','; certain: boolean };
  /** The rows are stations by the format's nature, even if they lie on a lattice. */
  stations?: boolean;
  /** What our own export says of the columns whose headers do not. */
  described?: About['columns'];
  /** The header of the column that the format makes the data. */
  main?: string;
  /** The names of the file's layers, any of which may be asked for as the variable. */
  layers?: string[];
  /** The survey line that a line of the file belongs to, where markers between rows say so. */
  surveyLine?(line: number): string;
}

export const SAMPLE_ROWS = 500;

/** A sheet of rows that are already split and as wide as the header. */
export function sheetOf(header: string[], rows: { cells: string[]; line: number }[]): Sheet {
  return {
    header,
    sample: rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells),
    eachRow: (visit) => rows.forEach(({ cells, line }) => visit(cells, line)),
    notes: [],
    decimal: { mark: '.', certain: true },
  };
}

/** A sheet of stations with one on each line of `text`. `split` gives undefined for a faulty line. */
export function lineSheet(
  header: string[],
  text: string,
  split: (line: string, number: number) => string[] | 'skip' | undefined,
): Sheet {
  const sample: string[][] = [];
  eachLine(text, undefined, (line, number) => {
    const cells = split(line, number);
    return !Array.isArray(cells) || sample.push(cells) < SAMPLE_ROWS;
  });
  const eachRow: Sheet['eachRow'] = (visit, remarks) =>
    eachLine(text, undefined, (line, number) => {
      const cells = split(line, number);
      if (!cells) remarks.add('Left out {row} not in the form of a record', number);
      else if (cells !== 'skip') visit(cells, number);
    });
  return { ...sheetOf(header, []), sample, eachRow, stations: true };
}

export function commonest<T>(items: T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  // Of equals the later wins, since titles come before the data.
  return [...counts].sort((a, b) => a[1] - b[1]).at(-1)?.[0];
}
