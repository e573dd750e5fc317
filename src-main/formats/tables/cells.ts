import { quantityOfUnit } from './header-units';

export type DecimalMark = '.' | ',';

/** No number, date or angle is longer; the limit keeps the patterns below quick on any input. */
const LONGEST_VALUE = 64;

const BLANK =
  /^(|[-+]?nan|n\.?[/.]?[ad]\.?|null|none|nil|missing|no ?data|[-+]?inf(inity)?|[-–—*?.]+|#(n\/a|nv|value!|div\/0!|num!|ref!))$/i;

/** Whether a cell says "no value" in words or signs. */
export function isBlank(cell: string): boolean {
  return cell.length <= LONGEST_VALUE && BLANK.test(cell);
}

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,'’\s])(?:\d{2,3}\2)*\d{3})(?:([.,])(\d*))?$/;

/** `1,234` and `1.234` are the only numbers that mean one thing in Paris and another in London. */
export function readsEitherWay(cell: string): boolean {
  return EITHER_WAY.test(cell);
}

function parseUnusual(cell: string, mark: DecimalMark): number {
  const text = cell
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/^\((\d.*)\)$|^(\d.*)-$/, '-$1$2')
    .replace(/^([+-])\s/, '$1')
    .replace(/(?<=[\d.])d(?=[+-]?\d+$)/i, 'e');
  if (readsEitherWay(text)) return Number(text.replace(/[.,]/, text.includes(mark) ? '.' : ''));
  const pointed = text.replace(',', '.');
  if (PLAIN.test(pointed)) return Number(pointed);
  const [, whole, grouping, decimal, fraction = ''] = GROUPED.exec(text) ?? [];
  if (!whole || grouping === decimal) return NaN;
  return Number(`${whole.replaceAll(grouping, '')}.${fraction}`);
}

/** Up to this many digits make a whole number, and a power of ten, that a double holds exactly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, n) => Number(`1e${n}`));
const [MINUS, POINT, ZERO] = ['-', '.', '0'].map((character) => character.charCodeAt(0));

/** A short decimal such as `-12.5`, or NaN. One exact division rounds as `Number` does, quicker. */
function parseShort(cell: string): number {
  const negative = cell.charCodeAt(0) === MINUS;
  let whole = 0;
  let digits = 0;
  let point = -1;
  for (let i = negative ? 1 : 0; i < cell.length; i++) {
    const code = cell.charCodeAt(i);
    if (code === POINT && point < 0) point = digits;
    else if (code < ZERO || code > ZERO + 9 || ++digits > EXACT_DIGITS) return NaN;
    else whole = whole * 10 + (code - ZERO);
  }
  if (digits === 0) return NaN;
  return (negative ? -whole : whole) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
}

/** The number in a trimmed cell, or NaN. `mark` only settles numbers that read either way. */
export function parseNumber(cell: string, mark: DecimalMark = '.'): number {
  const short = mark === '.' ? parseShort(cell) : NaN;
  if (!Number.isNaN(short)) return short;
  const value = Number(cell);
  // JavaScript also reads '', 0x1F, 0b1 and Infinity, none of which is a number here.
  const plain = value - value === 0 && cell !== '' && !(cell.charCodeAt(1) > 57 && cell[0] === '0');
  if (plain && (mark === '.' || !readsEitherWay(cell))) return value;
  if (cell.length > LONGEST_VALUE || !/^[-+−–(.,\d＋-９]/.test(cell)) return NaN;
  const unusual = parseUnusual(cell, mark);
  return Number.isFinite(unusual) ? unusual : NaN;
}

/** The decimal mark that a cell proves, if it proves one. */
export function markShownBy(cell: string): DecimalMark | undefined {
  const marks = cell.match(/[.,]/g) as DecimalMark[] | null;
  if (!marks || readsEitherWay(cell.replace('−', '-')) || Number.isNaN(parseNumber(cell)))
    return undefined;
  const last = marks[marks.length - 1];
  if (marks.length === 1 || marks[0] !== last) return last;
  return last === '.' ? ',' : '.';
}

/** Splits a cell such as `1244.5 m` into its number and the text after it. */
export function splitSuffix(cell: string): { number: string; suffix: string } | undefined {
  const [, number, suffix] = /^([-+−]?[\d.,]{1,30})\s?([\p{L}][^\s]{0,9})$/u.exec(cell) ?? [];
  return number && isNumber(number) ? { number, suffix } : undefined;
}

const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const ANGLE = new RegExp(
  String.raw`^([NSEW])?\s*([-+−])?\s?${PART}(?:(?:\s*[°º˚d:^*]\s*|\s+|[-_/](?=\d))(?:${PART}(?:(?:\s*['′’‘´m:]\s*|\s+|[-_/](?=\d))(?:${PART}\s*(?:["″”“]|''|′′|’’|´´)?)?)?)?)?\s*([NSEW])?$`,
  'i',
);

/** Other ways of writing an angle, and the usual ones for them. `O` is east in German, west in French. */
const ANGLE_SPELLINGS: [RegExp, string][] = [
  // In 25d36m12s the last letter means seconds, not south.
  [/(\dm\s*[\d.,]+)s/, '$1"'],
  [/deg(rees)?\.?|度|(?<=\d)o(?=\s?\d)/i, '°'],
  [/min(utes)?\.?|分/i, "'"],
  [/sec(onds)?\.?|秒/i, '"'],
  [/north|norte|nord|北纬|с\.? ?ш\.?/i, 'N'],
  [/south|su[rld]|南纬|ю\.? ?ш\.?/i, 'S'],
  [/west|oeste|ouest|西经|з\.? ?д\.?/i, 'W'],
  [/east|este?|东经|в\.? ?д\.?/i, 'E'],
  [/^(\D{0,2}\d{1,3})\.(\d\d?)\.(\d\d?(?:[.,]\d+)?\s?\D?)$/, '$1 $2 $3'],
  [/^(\d{1,3})([NSEW])\s?(\d.*)$/, '$1 $3$2'],
];

function respelt(cell: string): string {
  return ANGLE_SPELLINGS.reduce((text, [from, to]) => text.replace(from, to), cell);
}

/** Degrees from `25°36'12.5"S`, `25 36 12.5 S`, `-25:36.2` or `W 70.5`, with the letter if any. */
export function parseAngle(cell: string): { degrees: number; letter?: string } | undefined {
  if (cell.length > LONGEST_VALUE || !/\d/.test(cell)) return undefined;
  const match = ANGLE.exec(cell.includes('m') ? respelt(cell) : cell) ?? ANGLE.exec(respelt(cell));
  if (!match) return undefined;
  const [, before, sign, d, m, s, after] = match as (string | undefined)[];
  const [degrees, minutes, seconds] = [d, m, s].map((part) => Number(part?.replace(',', '.') ?? 0));
  const letter = (before ?? after)?.toUpperCase();
  const minus = sign !== undefined && sign !== '+';
  const negative = letter === 'S' || letter === 'W';
  const whole = (m === undefined || degrees % 1 === 0) && (s === undefined || minutes % 1 === 0);
  if (!whole || (before && after) || minutes >= 60 || seconds > 60) return undefined;
  if (minus && letter && !negative) return undefined;
  return {
    degrees: (minus || negative ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600),
    letter,
  };
}

/** An angle that could not be a station's name, as `S12` could, or a time, as `12:30` could. */
export function isClearAngle(cell: string): boolean {
  return (
    /[°º˚度]|\d([.,\s:]|-\d\d?-)\d.*[NSEW]$|^[NSEW]\s*\d+[.,\s]\d/i.test(
      cell.slice(0, LONGEST_VALUE),
    ) && parseAngle(cell) !== undefined
  );
}

export function isNumber(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell));
}

/** The known unit that follows the number in a cell. `12E` is more often a station than Eötvös. */
export function unitInCell(cell: string): string | undefined {
  const suffix = splitSuffix(cell)?.suffix;
  return suffix && suffix.toUpperCase() !== 'E' && quantityOfUnit(suffix) ? suffix : undefined;
}

/** Whether a cell holds a number or an angle, as opposed to a word. */
export function isValue(cell: string): boolean {
  return isNumber(cell) || isClearAngle(cell) || unitInCell(cell) !== undefined;
}

/** Text that a spreadsheet would run as a formula, behind any apostrophes that already guard it. */
const FORMULA = /^'*([\t\r]|\s*[=+\-@＝＋－＠])/;

export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** Typed text as a sheet holds it: as in a CSV, where a leading apostrophe may be a guard. */
export function asSheetText(text: string): string {
  return text[0] === "'" ? guardFormula(text) : text;
}

export function unguardFormula(text: string): string {
  return text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text;
}
