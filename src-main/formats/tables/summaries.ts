/** Rows of statistics that a spreadsheet has among or below its data. */
import { statisticsOf } from '../../../src-common/data/statistics';

const ENDING = String.raw`\.?( values?| of [\p{L} ]+| for [\p{L}\d ]+| all| ?\([^)]*\))?\s*[:=]?`;
const label = (...words: string[]): RegExp => new RegExp(`^(${words.join('|')})${ENDING}$`, 'iu');

const STATISTIC = label(
  '(grand |sub-? ?)?totals?|sum|(overall )?(mean|average)|avg|median|minimum|maximum|count|range',
  'st(d|andard)?\\.? ?(dev|deviation|err|error)|stdev|variance|rms',
  'summe|mittelwert|moyenne|m[eé]dia|promedio|m[ií]nimo|m[aá]ximo|среднее|итого|平均值?|合计|最[大小]值',
);
/** A station may be called by one of these. */
const SHORT_STATISTIC = label('min|max|sd|std|mode|ave?');
const STATISTIC_FIRST = /^((grand |sub)?totals?|sum|mean|average|min|max|count)\b[^\d]*$/i;

/** Whether a row's label surely makes it a summary. A row with blank numbers needs less to show it. */
export function isSummary(text: string, whole: boolean): boolean {
  if (text.length > 60 || text.charCodeAt(0) < 65) return false;
  return (
    STATISTIC.test(text) || (!whole && (STATISTIC_FIRST.test(text) || SHORT_STATISTIC.test(text)))
  );
}

/** Whether a row holds, in every column, one statistic of the rows above it. */
function summarises(
  columns: Float64Array[],
  row: number,
  kinds: ('min' | 'max' | 'mean' | 'sum')[],
): boolean {
  const filled = columns.filter((values) => !Number.isNaN(values[row]));
  const above = filled.map((values) => statisticsOf(values.subarray(0, row)));
  const fits = (kind: (typeof kinds)[number]): boolean =>
    above.every(({ min, max, mean, count }, i) => {
      const expected = { min, max, mean, sum: mean * count }[kind];
      return Math.abs(filled[i][row] - expected) <= 0.002 * (max - min);
    });
  return row > 3 && filled.length > 1 && kinds.some(fits);
}

/**
 * How many of the last rows are summaries that their labels alone do not prove. `labels` is the
 * first column of text, and `proven` says that other summaries stand below the data.
 */
export function trailingSummaries(
  labels: string[],
  columns: Float64Array[],
  proven: boolean,
): number {
  const last = labels.length - 1;
  const count = last - labels.findLastIndex((text) => !SHORT_STATISTIC.test(text));
  if (count > 1 || (count === 1 && proven)) return count;
  if (count === 1) return Number(summarises(columns, last, ['min', 'max', 'mean']));
  const unnamed = labels.indexOf('') === last && last >= 0;
  return Number(unnamed && summarises(columns, last, ['mean', 'sum']));
}
