import type { Source } from './format';
import { headOf, isText } from './tables/text';

/** `Line 1010` or `Tie T5.1`, alone on its line. */
export const LINE_MARKER =
  /^\s*(line|tie|trend|base|test|random|special)[ \t]+([a-z]{0,2}-?\d[\w.:-]*)\s*$/i;

export const UBC_COUNT = /^[ \t]*(\d+)[ \t]*$/m;

function starts(bytes: Uint8Array, magic: string): boolean {
  return Buffer.from(bytes.subarray(0, magic.length / 2)).toString('hex') === magic;
}

function linesOf({ bytes }: Source): string[] {
  return headOf(bytes).split('\n');
}

/** How many numbers a line holds, if it holds nothing else. */
function numbersIn(line = ''): number {
  const cells = line.trim().split(/\s+/);
  return cells.every((cell) => /^[-+]?[\d.]+([ed][-+]?\d+)?$/i.test(cell)) ? cells.length : 0;
}

/** The width of the rows that follow a first line that only counts them; otherwise 0. */
function widthAfterCount(source: Source): number {
  const [count = '', first] = linesOf(source)
    .map((line) => line.replace(/!.*/, ''))
    .filter((line) => line.trim());
  return UBC_COUNT.test(count) ? numbersIn(first) : 0;
}

export const isZip = ({ bytes }: Source): boolean => starts(bytes, '504b0304');

export function isWorkbook(source: Source): boolean {
  const { buffer, byteOffset, length } = source.bytes;
  return isZip(source) && Buffer.from(buffer, byteOffset, length).includes('xl/workbook.xml');
}

/** The container of Excel 97-2003 files, and of newer ones that have a password. */
export const isOldWorkbook = ({ bytes }: Source): boolean => starts(bytes, 'd0cf11e0');

export const isShapefile = (source: Source): boolean =>
  starts(source.bytes, '0000270a') || isZip(source);

export const isSqlite = ({ bytes }: Source): boolean =>
  starts(bytes, Buffer.from('SQLite format 3\0').toString('hex'));

/** KML, or a zip archive that holds KML and no shapefile. */
export async function isKml(source: Source): Promise<boolean> {
  if (!isZip(source))
    return /^\s*</.test(headOf(source.bytes)) && /<(\w{1,20}:)?kml[\s>]/.test(headOf(source.bytes));
  try {
    const names = (await import('./zip')).openZip(source.bytes).map(({ name }) => name);
    return (
      names.some((name) => /\.kml$/i.test(name)) && !names.some((name) => /\.shp$/i.test(name))
    );
  } catch {
    // Whichever reader takes it says what is wrong with the archive.
    return false;
  }
}

export function isJson({ bytes, path }: Source): boolean {
  return /^\s*\{\s*"/.test(headOf(bytes)) || (/json$/i.test(path) && headOf(bytes).includes('{'));
}

export function isLayeredModel(source: Source): boolean {
  const head = headOf(source.bytes);
  return isJson(source) && /"(layers|top)"\s*:/i.test(head) && !/"(Feature|coordinates)/.test(head);
}

export function isDensityModel(source: Source): boolean {
  return (
    isJson(source) &&
    /"(isogal-density-model|law|\w+_kg_m3)"/.test(headOf(source.bytes)) &&
    !/"(Feature|coordinates)/.test(headOf(source.bytes))
  );
}

export function isCg5({ bytes }: Source): boolean {
  return /^\/[ \t]*CG-5 (SURVEY|SOFTWARE|SETUP|OPTIONS)|^\/-+\w+-+\w+-+ALT\.-+GRAV\./m.test(
    headOf(bytes),
  );
}

export const isCg6 = ({ bytes }: Source): boolean =>
  /^"?\/?\s?Station\b.{0,80}\bCorrGrav\b/im.test(headOf(bytes));

export const isCg6Samples = ({ bytes }: Source): boolean =>
  /^\/\s{0,9}Column Headers:/im.test(headOf(bytes)) &&
  /^\/\s{0,9}CorrGravity/im.test(headOf(bytes));

/** A station, perhaps an operator, a meter, a date, a time and at least eleven numbers. */
const BURRIS_ROW =
  /^([^\s,;]{1,40}[\s,;]{1,9}){2,4}[\d/.-]{8,10}[\s,;]{1,9}\d\d?:\d\d:\d\d([\s,;]{1,20}-?[\d.]{1,20}){11}/;

/** Titles may stand above the readings, but a header of other columns makes it an ordinary table. */
export function isBurris(source: Source): boolean {
  const lines = linesOf(source)
    .filter((line) => line.trim())
    .slice(0, 6)
    .map((line) => line.slice(0, 300).replaceAll('"', '').trim());
  const first = lines.findIndex((line) => BURRIS_ROW.test(line));
  const isOtherHeader = (line: string): boolean =>
    line.split(/[\s,;]+/).length > 10 && !/^Station( ID)?\b.*\bdial\b.*\bfeedback/i.test(line);
  return first >= 0 && !lines.slice(0, first).some(isOtherHeader);
}

/** A data record of 120 characters, or the first of the header's. */
export const isMgd77 = ({ bytes }: Source): boolean =>
  /^(4.{8}MGD77|5.{8}[-+ \d]{3}(19|20|99)[ \d]{13}[-+ \d]{17}.{76} *$)/m.test(
    headOf(bytes).split('\n', 1)[0],
  );

export const isGdfDefinition = (bytes: Uint8Array): boolean =>
  /^\s*DEFN.{0,12}ST\s?=\s?REC/i.test(headOf(bytes));

export async function isAsegGdf(source: Source): Promise<boolean> {
  if (isGdfDefinition(source.bytes)) return true;
  const definition =
    /\.dat(\.gz)?$/i.test(source.path) && (await source.sibling(`${source.name}.dfn`));
  return Boolean(definition && isGdfDefinition(definition));
}

export const isGeosoftDatabase = ({ bytes, path }: Source): boolean =>
  starts(bytes, '21434244') || (/\.gdb$/i.test(path) && !isText(bytes));

export function isGeosoftXyz(source: Source): boolean {
  const lines = linesOf(source).filter((line) => !/^\s*(\/|$)/.test(line));
  return lines
    .slice(0, 2)
    .some((line, i) => LINE_MARKER.test(line) && /^[\s\d*+.-]/.test(lines[i + 1] ?? 'x'));
}

export const isBln = (source: Source): boolean =>
  /\.bln(\.gz)?$/i.test(source.path) || widthAfterCount(source) === 2;

/** UBC's magnetic data start with the main field and the anomaly's direction, before their count. */
export function ubcFieldLines(text: string): [field: string, direction: string] | undefined {
  const [field, direction, count = '', first] = text
    .split('\n', 100)
    .map((line) => line.replace(/!.*/, ''))
    .filter((line) => line.trim());
  const headed = numbersIn(field) === 3 && [2, 3].includes(numbersIn(direction));
  return headed && UBC_COUNT.test(count) && numbersIn(first) >= 3 ? [field, direction] : undefined;
}

export const isUbc = (source: Source): boolean =>
  [3, 4, 5].includes(widthAfterCount(source)) || !!ubcFieldLines(headOf(source.bytes));
