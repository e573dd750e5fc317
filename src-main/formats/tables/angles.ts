/** Positions that take more than one plain number: minutes, seconds and hemispheres. */
import type { ColumnMeaning } from '../../../src-common/data/reading';
import { statisticsOf } from '../../../src-common/data/statistics';
import { Question } from '../question';
import { isBlank, parseNumber } from './cells';
import { isPackedAngle, packedAngleIn } from './header-units';
import type { Field } from './scan';
import { roleOfWord, withoutDatum, wordsOf } from './vocabulary';

const PARTS = [
  { unit: 'arcmin', size: 1 / 60, names: /^(dec\w* )?(m+( m+)?|mins?|minut\w+|['′’]|мин|分)$/ },
  { unit: 'arcsec', size: 1 / 3600, names: /^(dec\w* )?(s+( s+)?|se[ckg]\w*|["″”]|''|сек|秒)$/ },
];

export function isDegrees({ quantity }: Pick<ColumnMeaning, 'quantity'>): boolean {
  return quantity === 'longitude' || quantity === 'latitude';
}

/** The axis that a header names, and what else it says. */
function axisAndRest(header: string): { axis?: string; rest: string } {
  const words = withoutDatum(wordsOf(header.replace(/^(lat|long?)(?=(m|s|min|sec)$)/i, '$1 ')));
  const rest = words
    .filter((word) => !roleOfWord(word) && !/^(north|south|east|west)$/.test(word))
    .join(' ');
  return {
    axis: words.map(roleOfWord).find(Boolean),
    rest: rest || (/['′’"″”]+/.exec(header)?.[0] ?? ''),
  };
}

/**
 * Marks the columns of minutes and seconds that follow whole degrees, by giving them the axis and
 * their unit. They name the axis, or stand next to it; under a merged heading they have no name.
 */
export function withAngleParts(
  meanings: ColumnMeaning[],
  headers: string[],
  sample: string[][],
): ColumnMeaning[] {
  const cells = (i: number): string[] => sample.map((row) => row[i]).filter((c) => !isBlank(c));
  const most = (i: number, test: (value: number) => boolean): boolean =>
    cells(i).filter((cell) => test(parseNumber(cell.replace(/\s?[°º'′"″NSEW]+$/, '')))).length >
    0.8 * cells(i).length;
  const result = [...meanings];
  result.forEach((degrees, at) => {
    if (!isDegrees(degrees) || PARTS.some(({ unit }) => unit === degrees.unit)) return;
    // A single number may hold them all, or `25 30.6` may stand in one cell.
    if (isPackedAngle(degrees.unit) && cells(at).some((cell) => /\d[^\d.,]+\d|°/.test(cell))) {
      result[at] = { ...degrees, unit: undefined };
    }
    let last = at;
    for (const { unit, names } of PARTS) {
      if (!most(last, Number.isInteger)) return;
      const found = result.findIndex((meaning, i) => {
        if (i <= last || meaning.quantity === 'skip' || !headers[at]) return false;
        const { axis, rest } = axisAndRest(headers[i]);
        if (axis ? axis !== degrees.quantity : i !== last + 1) return false;
        return names.test(rest) || (!headers[i] && most(i, (value) => Math.abs(value) < 60));
      });
      if (found < 0) return;
      result[at] = { ...degrees, unit: '°' };
      result[found] = { name: `${degrees.name}_${unit}`, quantity: degrees.quantity, unit };
      last = found;
    }
  });
  return result;
}

/** A name that tells how the file wrote its angles would mislead once they are plain degrees. */
function rename(field: Field, fields: Field[]): void {
  if (!fields.some(({ name }) => name === field.quantity)) field.name = field.quantity;
}

const isNegative = (value: number): boolean => value < 0 || Object.is(value, -0);

/** Adds each column of minutes or seconds to its degrees. A sign on any part is the angle's. */
function joinParts(fields: Field[], notes: string[]): Question | undefined {
  for (const [i, part] of fields.entries()) {
    const size = PARTS.find(({ unit }) => unit === part.unit)?.size;
    const whole = fields.slice(0, i).findLast(({ quantity }) => quantity === part.quantity);
    if (!size || !isDegrees(part) || !whole) continue;
    const wrong = part.numbers.find((value) => Math.abs(value) > 60);
    if (wrong !== undefined) {
      return new Question(
        `"${part.header || part.name}" holds ${wrong}, which is too many minutes or seconds; mend it, or name the columns`,
        ' with --columns',
      );
    }
    whole.numbers = whole.numbers.map((value, row) => {
      const sign = isNegative(value) || isNegative(part.numbers[row]) ? -1 : 1;
      return sign * (Math.abs(value) + size * Math.abs(part.numbers[row]));
    });
    part.quantity = 'skip';
    if (part.unit === 'arcmin')
      notes.push(`The minutes and any seconds of "${whole.name}" are added to its degrees.`);
  }
  return undefined;
}

/** Degrees from one number that holds minutes and seconds too; NaN where they pass 60. */
function unpackAngle(value: number, notation: string): number {
  const shift = { 'DD.MMSS': 1e4, 'DD.MMMM': 100 }[notation] ?? 1;
  let rest = Number((Math.abs(value) * shift).toPrecision(13));
  const parts = (notation.includes('SS') ? [1e4, 100] : [100]).map((place) => {
    const digits = Math.floor(rest / place);
    rest -= digits * place;
    return digits;
  });
  const [degrees, minutes, seconds = 0] = [...parts, rest];
  if (minutes >= 60 || seconds > 60) return NaN;
  return Math.sign(value) * (degrees + minutes / 60 + seconds / 3600);
}

function unpack(fields: Field[], notes: string[]): Question | undefined {
  const packed = fields.filter((field) => isDegrees(field) && isPackedAngle(field.unit));
  const large = packed.some(({ numbers }) => numbers.some((value) => Math.abs(value) > 360));
  for (const field of packed) {
    const open = { DMS: large ? 'DDMMSS' : 'DD.MMSS', DM: large ? 'DDMM.MM' : 'DD.MMMM' };
    const notation = open[field.unit as keyof typeof open] ?? field.unit;
    const degrees = field.numbers.map((value) => unpackAngle(value, notation));
    const wrong = field.numbers.find(
      (value, row) => !Number.isNaN(value) && Number.isNaN(degrees[row]),
    );
    if (wrong !== undefined) {
      return new Question(
        `${wrong} in "${field.header}" cannot be ${notation}; mend it, or say that the column is in degrees`,
        ` with --columns and the name ${field.quantity}_deg`,
      );
    }
    Object.assign(field, { numbers: degrees, unit: '°' });
    notes.push(`"${field.name}" is read as ${notation}.`);
    if (packedAngleIn(field.name)) rename(field, fields);
  }
  return undefined;
}

const HEMISPHERES = {
  latitude: { positive: 'n|north|norte|nord|北纬|с ш', negative: 's|south|sur|sul|sud|南纬|ю ш' },
  longitude: { positive: 'e|east|este|est|东经|в д', negative: 'w|west|oeste|ouest|西经|з д' },
};

/** A hemisphere's own column stands next to its angle, or says what it is. */
function applyLetters(fields: Field[], field: Field, positive: string, negative: string): boolean {
  const [either, minus] = [`${positive}|${negative}`, negative].map(
    (w) => new RegExp(`^(${w})$`, 'i'),
  );
  const letters = fields.find(
    (other, i) =>
      other.quantity === 'text' &&
      (Math.abs(i - fields.indexOf(field)) === 1 ||
        /hem|dir|ref|^[nsew].?[nsew]$|lat|lon/i.test(other.name)) &&
      other.texts.some(Boolean) &&
      other.texts.every((text) => text === '' || either.test(text)),
  );
  if (!letters) return false;
  field.numbers = field.numbers.map((v, row) =>
    minus.test(letters.texts[row]) ? -Math.abs(v) : v,
  );
  letters.quantity = 'skip';
  return true;
}

/** Applies a hemisphere that has a column, or that the header names: `West longitude`, `Lat (S)`. */
function applyHemispheres(fields: Field[], notes: string[]): void {
  for (const field of fields.filter(
    (each) => isDegrees(each) && !each.stated && !each.uncertainty,
  )) {
    const { positive, negative } = HEMISPHERES[field.quantity as keyof typeof HEMISPHERES];
    const left = fields.filter(({ quantity }) => quantity !== 'skip');
    if (applyLetters(left, field, positive, negative)) continue;
    const words = ` ${wordsOf(field.header)
      .join(' ')
      .replace(/\bd+ m+ s+( s+)?\b/, '')} `;
    const names = (side: string): boolean => new RegExp(` (${side}) `).test(words);
    const explicit = new RegExp(` positive (to the )?(${negative}) | (${negative}) positive `).test(
      words,
    );
    if (
      !explicit &&
      (!names(negative) || names(positive) || / neg|[(,\s]-/.test(words + field.header))
    )
      continue;
    // Values that carry their sign already are not turned back.
    if (!explicit && statisticsOf(field.numbers).max <= 0) continue;
    field.numbers = field.numbers.map((value) => -value);
    notes.push(`"${field.header}" counts south or west, so its sign is changed.`);
    if (field.name === field.header) rename(field, fields);
  }
}

/** Makes each longitude and latitude one column of signed degrees. */
export function readAngles(fields: Field[], notes: string[]): Question | undefined {
  const question = joinParts(fields, notes) ?? unpack(fields, notes);
  applyHemispheres(fields, notes);
  return question;
}
