/** GRACE and GRACE-FO monthly solutions, and the technical notes that replace their low degrees. */
import { DAY } from '../../../src-common/data/calendar';
import { InputError } from '../../../src-common/data/errors';
import type { Harmonics } from '../../../src-common/data/harmonics';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { NumberColumn } from '../../../src-common/data/table';
import type { Reading, Source } from '../format';
import { truncated } from '../grids/checks';
import { headerNumber, textOf } from '../grids/text';
import { Terms, eachRow, numberIn, refuseUnnormalised, timeIn } from './rows';
import { wordsOf } from './signatures';

function firstRow(text: string, row = /^[ \t]*GRCO(F2|EF)\s+\d/m): number {
  const start = text.search(row);
  if (start < 0) throw truncated('it ends before the first coefficient');
  return start;
}

/** The header is YAML from release 6 on, and before that has lines keyed EARTH and SHM. */
function constantsOf(header: string): { gm: number; radius: number; size: number[] } {
  const yaml = (key: string): string | undefined =>
    new RegExp(`^[ \\t]*${key}\\s*:\\s*(?:[^]*?^[ \\t]*value\\s*:\\s*)??([\\d.]\\S*)`, 'm').exec(
      header,
    )?.[1];
  const earth = /^[ \t]*EARTH\s+(\S+)\s+(\S+)/m.exec(header);
  const size = /^[ \t]*SHM\s+(\d+)\s+(\d+)/m.exec(header);
  return {
    gm: headerNumber(earth?.[1] ?? yaml('earth_gravity_param'), 'the gravity constant'),
    radius: headerNumber(earth?.[2] ?? yaml('mean_equator_radius'), 'the radius'),
    size: ['degree', 'order'].map((key, i) =>
      headerNumber(size?.[i + 1] ?? yaml(key), `the ${key}`),
    ),
  };
}

export async function readGsm(source: Source, options: ReadOptions): Promise<Reading> {
  const text = await textOf(source.bytes, options);
  const start = firstRow(text);
  const header = text.slice(0, start);
  if (/^[ \t]*(SHM|normalization)\b.*\bun-?normali/im.test(header)) refuseUnnormalised();
  const { gm, radius, size } = constantsOf(header);
  const [terms, notes] = [new Terms(size[0], text), new Array<string>()];
  let span: Harmonics['span'];
  let rates = 0;
  eachRow(text, start, (line) => {
    const [key, ...words] = wordsOf(line);
    if (key === 'GRDOTA') rates++;
    if (key === 'GRDOTA' || key === 'CMMNT') return;
    if (!/^GRCO(F2|EF)$/.test(key)) {
      throw new InputError(`begins with the unknown key "${key.slice(0, 30)}"`);
    }
    terms.set(words);
    // Terms that were held fixed may carry the dates of the background model.
    if (key === 'GRCOF2' && words[0] === String(size[0])) {
      span ??= { start: timeIn(words[6]), end: timeIn(words[7]) };
    }
  });
  if (rates)
    notes.push(`Its ${rates} GRDOTA rows, the rates of the background model, are left out.`);
  const tide = /\b(in|ex)clusive\b/.exec(header)?.[1];
  const dataset: Harmonics = {
    kind: 'harmonics',
    name: source.name,
    gm,
    radius,
    ...terms.finish(notes, size[1]),
    ...(span && { span }),
    ...(tide && { tideSystem: tide === 'in' ? 'zero_tide' : 'tide_free' }),
  };
  return { dataset, notes };
}

/** One row for each solution: its start, its end, and the coefficients that `names` name. */
function replacements({ name }: Source, names: string[], rows: number[][]): Reading {
  const columns = ['start', 'end', ...names].map((column, i): NumberColumn => ({
    name: column,
    quantity: i < 2 ? 'time' : 'number',
    values: Float64Array.from(rows, (row) => row[i]),
  }));
  const crs = { kind: 'local' } as const;
  return { dataset: { kind: 'table', name, crs, columns, main: names[0] }, notes: [] };
}

export async function readTn13(source: Source, options: ReadOptions): Promise<Reading> {
  const text = await textOf(source.bytes, options);
  const months = new Map<string, number[]>();
  eachRow(text, firstRow(text), (line) => {
    const [, degree, order, c, s, , , start, end] = wordsOf(line);
    if (degree !== '1' || !['0', '1'].includes(order)) throw new InputError('is not of degree 1');
    const row = months.get(start + end) ?? [timeIn(start), timeIn(end), NaN, NaN, NaN];
    if (order === '0') row[2] = numberIn(c);
    else row.splice(3, 2, numberIn(c), numberIn(s));
    months.set(start + end, row);
  });
  const rows = [...months.values()];
  if (rows.flat().some(Number.isNaN)) throw truncated('a month has only one of its two rows');
  return replacements(source, ['C10', 'C11', 'S11'], rows);
}

/** The modified Julian date of 1 January 1970. */
const MJD_1970 = 40_587;

export async function readTn14(source: Source, options: ReadOptions): Promise<Reading> {
  const text = await textOf(source.bytes, options);
  const rows: number[][] = [];
  eachRow(text, firstRow(text, /^[ \t]*\d{5}\.\d+\s+\d{4}\./m), (line) => {
    const words = wordsOf(line);
    const times = [words[0], words[8]].map((word) => (numberIn(word) - MJD_1970) * DAY);
    rows.push([...times, numberIn(words[2]), /^nan$/i.test(words[5]) ? NaN : numberIn(words[5])]);
  });
  return replacements(source, ['C20', 'C30'], rows);
}
