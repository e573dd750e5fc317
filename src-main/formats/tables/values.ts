import type { Crs } from '../../../src-common/data/crs';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Column, NumberColumn } from '../../../src-common/data/table';
import { type Quantity, findUnit, standardUnit } from '../../../src-common/data/units';
import { requireUnit, unitLengthOf } from '../overrides';
import { isBlank } from './cells';
import { hasZone, parseClock, parseDates } from './dates';
import { counted } from './remarks';
import { type Field, holdsNumbers } from './scan';

const USUAL_DUMMY = /^(-9{3,}(\.9+|\.25)?|9{4,}(\.9+)?|-3276[78])$/;
/** Surfer, Geosoft and netCDF all mark blanks with numbers beyond this. */
const HUGE = 1e30;

/** Below these, in the standard unit, values can only be meant in the larger unit. */
const TOO_SMALL: Partial<Record<Quantity, { below: number; unit: string }>> = {
  density: { below: 10, unit: 'g/cm³' },
  velocity: { below: 20, unit: 'km/s' },
};

/** An extreme such as -9999 that stands well apart from all the other values. */
function findDummy(numbers: Float64Array): number | undefined {
  const { min, max } = statisticsOf(numbers);
  if (Math.max(-min, max) >= HUGE) return -min > max ? min : max;
  return [min, max].find((extreme) => {
    if (!USUAL_DUMMY.test(String(extreme))) return false;
    const rest = statisticsOf(numbers.filter((value) => value !== extreme));
    const gap = Math.max(rest.min - extreme, extreme - rest.max);
    return gap > Math.max((rest.max - rest.min) * (extreme < 0 ? 0.25 : 1), Math.abs(extreme) / 10);
  });
}

/** Blanks the user's dummy value, and the usual ones where they cannot be data. */
export function blankDummies(fields: Field[], given: number | undefined, notes: string[]): void {
  for (const field of fields.filter(holdsNumbers)) {
    const along = ['easting', 'northing', 'distance'].includes(field.quantity);
    // Zero is a place on every axis, whatever it means among the data.
    if (given === 0 && (along || /itude$/.test(field.quantity))) continue;
    const next = (): number | undefined =>
      along || given !== undefined ? undefined : findDummy(field.numbers);
    for (
      let dummy = given ?? next(), round = 0;
      dummy !== undefined && round < 4;
      dummy = next(), round++
    ) {
      const count = field.numbers.filter((value) => value === dummy).length;
      field.numbers = field.numbers.map((value) => (value === dummy ? NaN : value));
      if (count)
        notes.push(
          `${dummy} in "${field.name}" is taken to mean no value (${counted(count, 'cell')}).`,
        );
    }
  }
}

/** Applies a hemisphere that is given in the header, `Latitude (S)`, or in the next column. */
export function applyHemispheres(fields: Field[], notes: string[]): void {
  fields.forEach((field, i) => {
    if (field.quantity !== 'longitude' && field.quantity !== 'latitude') return;
    const [letters, negative] =
      field.quantity === 'latitude' ? [/^[NS]?$/i, 's(outh)?'] : [/^[EW]?$/i, 'w(est)?'];
    const next = fields.at(i + 1);
    if (
      next?.quantity === 'text' &&
      next.texts.some(Boolean) &&
      next.texts.every((text) => letters.test(text))
    ) {
      field.numbers = field.numbers.map((v, row) =>
        /[SW]/i.test(next.texts[row]) ? -Math.abs(v) : v,
      );
      next.quantity = 'skip';
    } else if (
      new RegExp(`[\\s_([°]${negative}[)\\]]?$`, 'i').test(field.header) &&
      statisticsOf(field.numbers).min >= 0
    ) {
      field.numbers = field.numbers.map((value) => -value);
      notes.push(`"${field.header}" counts south or west, so its values are made negative.`);
    }
  });
}

/** Reads date columns, the first with any column of clock times, or leaves them as text. */
export function readTimes(fields: Field[], notes: string[]): void {
  const isClock = ({ quantity, texts }: Field): boolean =>
    quantity === 'text' &&
    texts.some(Boolean) &&
    texts.every((text) => isBlank(text) || !Number.isNaN(parseClock(text)));
  for (const field of fields.filter(({ quantity }) => quantity === 'time')) {
    const example = field.texts.find(Boolean) ?? '';
    const times = parseDates(field.texts);
    if (!times) {
      field.quantity = 'text';
      notes.push(
        `"${example}" in "${field.name}" could be day or month first, so it stays text; write dates as 2024-01-31.`,
      );
      continue;
    }
    const clock = example.includes(':') ? undefined : fields.find(isClock);
    field.numbers = clock ? times.map((day, row) => day + parseClock(clock.texts[row])) : times;
    if (clock) clock.quantity = 'skip';
    const unread = field.texts.filter(
      (text, row) => !isBlank(text) && Number.isNaN(field.numbers[row]),
    );
    if (unread.length)
      notes.push(
        `Found no time in ${counted(unread.length, 'cell')} of "${field.name}", such as "${unread[0]}".`,
      );
    if (!hasZone(clock?.texts[0] ?? example) && !/utc|gmt/i.test(field.header + clock?.header)) {
      notes.push(`"${field.name}" names no time zone and is taken as UTC.`);
    }
    const taken = fields.some(({ name, quantity }) => name === 'time' && quantity !== 'skip');
    if (!taken && !field.stated) field.name = 'time';
  }
}

/** A bare `sigma` belongs to the data column before it, and has its unit. */
export function attachUncertainties(fields: Field[]): void {
  fields.forEach((field, i) => {
    if (!field.uncertainty || field.stated) return;
    const isData = (other: Field): boolean => holdsNumbers(other) && !other.uncertainty;
    const open = field.quantity === 'number' || field.quantity === 'length';
    const owner = fields
      .slice(0, i)
      .findLast((other) => isData(other) && (open || other.quantity === field.quantity));
    if (!owner || (field.unit && !findUnit(owner.quantity as Quantity, field.unit))) return;
    field.quantity = owner.quantity;
    field.unit ??= owner.unit;
  });
}

/** The unit of a column that states none. Degrees go without saying. */
function assumeUnit(field: Field, quantity: Quantity, assumed: Map<string, string[]>): string {
  const small = TOO_SMALL[quantity];
  const { min, max } = statisticsOf(field.numbers);
  const size = Math.max(-min, max);
  const unit = small && size > 0 && size < small.below ? small.unit : standardUnit(quantity).symbol;
  if (unit !== '°')
    assumed.set(unit, [...(assumed.get(unit) ?? []), `"${field.header || field.name}"`]);
  return unit;
}

/** The columns in SI. Eastings and northings that state no unit are in their system's own. */
export async function toColumns(fields: Field[], crs: Crs, notes: string[]): Promise<Column[]> {
  const systemUnit = await unitLengthOf(crs);
  const assumed = new Map<string, string[]>();
  const columns = fields.flatMap((field): Column[] => {
    const { name, quantity, unit, numbers } = field;
    if (quantity === 'skip') return [];
    if (quantity === 'text') return [{ name, quantity, values: field.texts }];
    const column: NumberColumn = {
      name,
      quantity,
      ...(field.uncertainty && { uncertainty: true }),
      values: numbers,
    };
    if (quantity === 'number') return [{ ...column, ...(unit && { unit }) }];
    if (quantity === 'time') return [column];
    const mapped = crs.kind === 'epsg' && (quantity === 'easting' || quantity === 'northing');
    const own = mapped && (!unit || (unit === 'ft' && systemUnit !== 1));
    const factor = own
      ? systemUnit
      : requireUnit(quantity, unit || assumeUnit(field, quantity, assumed)).factor;
    // A number too large to convert is no measurement.
    const converted = (value: number): number =>
      Number.isFinite(value * factor) ? value * factor : NaN;
    return [{ ...column, values: factor === 1 ? numbers : numbers.map(converted) }];
  });
  for (const [unit, names] of assumed)
    notes.push(`No known unit is stated for ${names.join(', ')}; taken as ${unit}.`);
  return columns;
}
