/** Settles between columns that could have one role, and between units and doubts about them. */
import { type Crs, parseCrs } from '../../../src-common/data/crs';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, columnsOf, heightColumn, isAxis } from '../../../src-common/data/table';
import {
  type Quantity,
  findUnit,
  quantityLabel,
  readableUnits,
} from '../../../src-common/data/units';
import { Question } from '../question';
import { isPackedAngle } from './header-units';
import { meaningOfHeader } from './headers';
import { type Field, holdsNumbers } from './scan';
import { wordsOf } from './vocabulary';

/** No stand is taller, in metres. */
const TALLEST_STAND = 3;
/** Nor, in any unit that stands are measured in, does its height pass this. */
const LARGEST_STAND = 500;

const valuesOf = (fields: Field[], quantity: Quantity): Field[] =>
  fields.filter((field) => field.quantity === quantity && !field.uncertainty);

/** Tells a meter's height from the station's by their sizes, where the names mislead or are silent. */
export function settleHeights(fields: Field[], notes: string[]): void {
  const heights = valuesOf(fields, 'height').filter(({ stated }) => !stated);
  const [lower, upper] = ['h', 'H'].map((letter) => heights.find(({ name }) => name === letter));
  // As geodesy writes them.
  if (lower && upper) lower.reference = 'ellipsoid';
  for (const field of heights) {
    const { min, max } = statisticsOf(field.numbers);
    const flown =
      /sensor|antenna|meter/i.test(field.name) && !/ag[ls]|ground|radar/i.test(field.header);
    if (flown && field.reference === 'ground' && min > LARGEST_STAND && heights.length === 1)
      field.reference = undefined;
    const levelled = heights.find(
      (other) => /^(elev|alt)/i.test(other.name) && statisticsOf(other.numbers).max > TALLEST_STAND,
    );
    const small = min >= 0 && max > 0 && max < TALLEST_STAND && (field.unit ?? 'm') === 'm';
    if (!levelled || !small || !/^(height|ht|hgt|h)$/i.test(field.name)) continue;
    field.reference = 'ground';
    notes.push(
      `"${field.name}" is under ${TALLEST_STAND} m, so it is taken as the meter's height above the ground.`,
    );
  }
}

const LESSER_POSITION =
  /\b(base|ref|reference|old|raw|approx|planned|start|origin|min|max|delta)\b/;

/** Puts first, for each axis, the column that is likeliest to place the rows. */
export function preferPositions(fields: Field[]): void {
  const rank = ({ header, name }: Field): number => {
    const words = wordsOf(header || name).join(' ');
    return LESSER_POSITION.test(words) ? 2 : Number(!/\b(wgs84|nad83|etrs89|gda\d+)\b/.test(words));
  };
  for (const axis of ['longitude', 'latitude', 'easting', 'northing'] as const) {
    const all = valuesOf(fields, axis);
    const places = all.map((field) => fields.indexOf(field));
    all.toSorted((a, b) => rank(a) - rank(b)).forEach((field, i) => (fields[places[i]] = field));
  }
}

/** Datums that lie more than a few metres from WGS 84, with their geographic systems. */
const DATUM_CODES: [RegExp, number][] = [
  [/\bnad ?(19)?27\b/, 4267],
  [/\bed ?(19)?50\b/, 4230],
  [/\bosgb ?(19)?36\b/, 4277],
  [/\bagd ?66\b/, 4202],
  [/\bagd ?84\b/, 4203],
  [/\btokyo\b/, 4301],
];

/** The system that the header of the positions names: `Lat_NAD27`, `Easting (EPSG:32735)`. */
export function systemInHeader(header: string[]): Crs | undefined {
  const headed = (quantity: Quantity): string[] =>
    header.filter((text) => meaningOfHeader(text).quantity === quantity);
  const [latitudes, eastings] = [headed('latitude'), headed('easting')];
  const [, code] = /epsg\W{0,2}(\d{4,5})/i.exec(eastings.length === 1 ? eastings[0] : '') ?? [];
  if (code) return parseCrs(code);
  const words = latitudes.length === 1 ? wordsOf(latitudes[0]).join(' ') : '';
  const datum = DATUM_CODES.find(([name]) => name.test(words))?.[1];
  return datum ? { kind: 'geographic', code: datum } : undefined;
}

/** Says which columns are text although their names promise numbers. */
export function noteUnread(fields: Field[], notes: string[]): void {
  for (const { quantity, header, texts, stated } of fields) {
    const promised = quantity === 'text' && !stated ? meaningOfHeader(header).quantity : 'text';
    const example = texts.find((text) => /\d/.test(text));
    if (!example || !(isAxis(promised as Quantity) || NEEDED.includes(promised))) continue;
    notes.push(
      `"${header}" stays text, since "${example.slice(0, 40)}" does not read as a ${promised}.`,
    );
  }
}

/** Names the candidates for a position or a height that were passed over. */
export function noteCandidates(table: Table, notes: string[]): void {
  for (const quantity of ['longitude', 'latitude', 'easting', 'northing', 'height'] as const) {
    const all = columnsOf(table, quantity);
    const taken = quantity === 'height' ? heightColumn(table) : all.at(0);
    const others = all
      .filter((c) => c !== taken && c.name !== table.main)
      .map(({ name }) => `"${name}"`);
    if (taken && others.length > 0) {
      notes.push(
        `The ${quantity} is "${taken.name}", not ${others.join(' or ')}; to change that, name the columns.`,
      );
    } else if (others.length > 0) {
      notes.push(`${others.join(' and ')} is not a height above sea level, so the rows have none.`);
    }
    if (taken?.reference === 'ellipsoid')
      notes.push(`"${taken.name}" is taken as above the ellipsoid.`);
  }
}

const NEEDED = ['height', 'depth', 'thickness', 'gravity'];

/**
 * Asks about a stated unit that is not understood. A column that the table can do without is kept
 * as plain numbers in that unit instead.
 */
export function checkUnits(fields: Field[], notes: string[]): Question | undefined {
  const isUnknown = (field: Field): boolean =>
    holdsNumbers(field) &&
    field.quantity !== 'number' &&
    Boolean(field.unit) &&
    !isPackedAngle(field.unit) &&
    !findUnit(field.quantity as Quantity, field.unit ?? '');
  for (const field of fields.filter(isUnknown)) {
    const quantity = field.quantity as Quantity;
    const label = quantityLabel(quantity).toLowerCase();
    const finding = `"${field.unit}" in "${field.header || field.name}" is not a known unit of ${label}`;
    const spare =
      /corr|effect|tide|sd|err|std/i.test(field.name) &&
      valuesOf(fields, quantity).some((other) => !isUnknown(other));
    if (!spare && (isAxis(quantity) || NEEDED.includes(quantity))) {
      const [usual, ...rest] = readableUnits(quantity).map(({ slug }) => slug);
      const list = fields.map((each) => {
        if (each === field) return `${quantity}_${usual}`;
        return each.quantity === 'skip' ? '_' : wordsOf(each.name).join('_');
      });
      return new Question(
        `${finding}; say which unit it is in`,
        ` (${[usual, ...rest].slice(0, 6).join(', ')}), as with --columns ${list.join(',')}`,
      );
    }
    Object.assign(field, { quantity: 'number', reference: undefined });
    notes.push(`${finding}, so it stays a plain number.`);
  }
  return undefined;
}
