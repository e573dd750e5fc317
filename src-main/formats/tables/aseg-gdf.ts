/** ASEG-GDF2: rows of fixed width in a `.dat` file, whose fields a `.dfn` file defines. */
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkCount } from '../../../src-common/data/limits';
import type { ReadOptions } from '../../../src-common/data/reading';
import { crsBeside } from '../crs/prj';
import type { Source } from '../format';
import { isGdfDefinition } from '../signatures';
import { isBlank, parseNumber } from './cells';
import { type Sheet, lineSheet } from './sheet';
import { SPACES, splitLine } from './split';
import { countLines, decodeRows } from './text';

interface GdfField {
  /** With its unit. Empty for padding, and for the record's type. */
  header: string;
  width: number;
  text: boolean;
  /** The number that stands for no value, or NaN. */
  blank: number;
}

/** `NAME:2F10.3:UNIT=m,NULL=-999`: a name, a Fortran format and any attributes. */
const FIELD = /^([^:]{1,80}):\s*(\d{0,6})([AIFEDLX])(\d{0,4})(?:\.\d+)?\s*(?::(.*))?$/is;

function fieldsIn(definition: string): GdfField[] {
  const [, label, repeats, letter, digits, rest = ''] = FIELD.exec(definition) ?? [];
  if (!label)
    throw new InputError(
      `Its .dfn has "${definition.slice(0, 40)}", which is no field; mend that line.`,
    );
  const attribute = (key: string): string | undefined =>
    new RegExp(`(?:^|[,:])\\s*${key}\\s*=([^,:]*)`, 'i').exec(rest)?.[1].trim();
  const [name, unit] = [label.trim().replace(/\*\d+$/, ''), attribute('UNITS?')];
  const [type, count] = [letter.toUpperCase(), Number(repeats || 1)];
  const field = {
    width: Number(digits || 1),
    text: 'AL'.includes(type),
    blank: parseNumber(attribute('NULL') ?? ''),
  };
  if (type === 'X') return [{ ...field, header: '', width: count * field.width }];
  checkCount(count, LIMITS.tableColumns, 'columns');
  const ending = field.text ? '_as_text' : unit && !isBlank(unit) ? ` (${unit})` : '';
  return Array.from({ length: count }, (_, i) => ({
    ...field,
    header:
      name === 'RT'
        ? ''
        : `${name}${count > 1 ? `_${i + 1}` : ''}${/date|time/i.test(name) && field.text ? '' : ending}`,
  }));
}

/** The fields of the data records, and the names that start records of other types. */
function parseDefinitions(text: string): { fields: GdfField[]; others: string[] } {
  const types = new Map<string, GdfField[]>();
  for (const line of text.split('\n')) {
    const [, type, rest] = /^\s*DEFN[^;]{0,40}RT\s?=([^;]{0,20});(.*)$/i.exec(line) ?? [];
    if (rest === undefined) continue;
    const known = types.get(type.trim()) ?? [];
    types.set(type.trim(), known);
    if (/^(COMM|PROJ|TRNS)$/i.test(type.trim())) continue;
    // A semicolon may also stand in a field's description.
    const parts = rest.split(/;(?=[^:;]{1,80}:\s*\d{0,6}[AIFEDLX]\d{0,4}\b|\s*END DEFN)/i);
    for (const part of parts.map((each) => each.trim())) {
      if (part && !/^END DEFN/i.test(part)) known.push(...fieldsIn(part));
      checkCount(known.length, LIMITS.tableColumns, 'columns');
    }
  }
  const [name, fields] = [...types].sort((a, b) => b[1].length - a[1].length).at(0) ?? ['', []];
  if (fields.length === 0)
    throw new InputError('Its .dfn defines no fields; copy that file again.');
  return { fields, others: ['COMM', ...types.keys()].filter((other) => other && other !== name) };
}

/** A record's cells by their widths. Many writers miscount those, and keep spaces between cells. */
function cellsOf(line: string, fields: GdfField[]): string[] | undefined {
  const named = fields.filter(({ header }) => header);
  const words = splitLine(line, line.includes('\t') ? '\t' : SPACES);
  const spaced =
    words.length === named.length &&
    words.every((word, i) => named[i].text || isBlank(word) || !Number.isNaN(parseNumber(word)));
  if (spaced && line.trimEnd().length !== fields.reduce((sum, { width }) => sum + width, 0))
    return words;
  let at = 0;
  const cells = fields
    .map(({ width }) => line.slice(at, (at += width)).trim())
    .filter((_, i) => fields[i].header);
  const fits =
    line.length >= at - (named.at(-1)?.text ? fields[fields.length - 1].width : 0) &&
    line.slice(at).trim() === '';
  const sound = cells.every((cell, i) => named[i].text || !/\s/.test(cell));
  if (fits && sound) return cells;
  return words.length === named.length ? words : undefined;
}

/** Either file of the pair may be the one that is opened. */
export async function gdfSheet(source: Source, options: ReadOptions): Promise<Sheet> {
  const opened = isGdfDefinition(source.bytes);
  const otherName = `${source.name}.${opened ? 'dat' : 'dfn'}`;
  const other = await source.sibling(otherName);
  if (!other) throw new InputError(`Its data are in ${otherName}; put that file beside it.`);
  const notes: string[] = [];
  const [definitions, data] = opened ? [source.bytes, other] : [other, source.bytes];
  const { fields, others } = parseDefinitions(await decodeRows(definitions, [], options.encoding));
  const text = await decodeRows(data, notes, options.encoding);
  const named = fields.filter(({ header }) => header);
  checkCount(countLines(text) * named.length, LIMITS.tableCells, 'cells');
  const split = (line: string): string[] | 'skip' | undefined => {
    if (others.some((type) => line.startsWith(type))) return 'skip';
    return cellsOf(line, fields)?.map((cell, i) =>
      parseNumber(cell) === named[i].blank ? '' : cell,
    );
  };
  const last = text.slice(text.lastIndexOf('\n') + 1);
  const first = text.slice(
    text.lastIndexOf('\n', text.length - last.length - 2) + 1,
    -last.length - 1,
  );
  if (
    last.trim() &&
    split(last) !== 'skip' &&
    last.length < first.length &&
    (!split(last) || !named.at(-1)?.text)
  ) {
    throw new InputError(
      'It looks truncated within its last record; copy it again, or delete that line.',
    );
  }
  const headers = named.map(({ header }) => header);
  return { ...lineSheet(headers, text, split), notes, crs: await crsBeside(source) };
}
