/** Numbers that stand for "no value". */
import { statisticsOf } from '../../../src-common/data/statistics';
import { isAxis } from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import { Remarks } from './remarks';
import { type Field, type Scan, holdsNumbers } from './scan';

const USUAL_DUMMY = /^(-9{3,}(\.9+|\.25)?|9{4,}(\.9+)?|-3276[78]|-214748364[78]|-8{4,}(\.8+)?)$/;
/** These could well be data, so they must stand further off. */
const MODEST_DUMMY = /^(-99(\.9+)?|-9\.99+|99\.99+|999(\.9+)?|32767|65535|-?10{6,})$/;
/** Surfer, Geosoft and netCDF all mark blanks with numbers beyond this. */
const HUGE = 1e30;
/** Observed gravity passes this in mGal, so a zero among such values is no reading. */
const ABSOLUTE_GRAVITY = 900_000;
const MOST_DUMMIES = 4;

/** An extreme such as -9999 that stands well apart from all the other values. */
function findDummy({ numbers, quantity }: Field): number | undefined {
  const { min, max } = statisticsOf(numbers);
  if (Math.max(-min, max) >= HUGE) return -min > max ? min : max;
  const placing = isAxis(quantity as Quantity);
  return [min, max].find((extreme) => {
    const usual = USUAL_DUMMY.test(String(extreme));
    const modest = !placing && MODEST_DUMMY.test(String(extreme));
    const zero = extreme === 0 && quantity === 'gravity' && max > ABSOLUTE_GRAVITY;
    if (!usual && !modest && !zero) return false;
    const rest = statisticsOf(numbers.filter((value) => value !== extreme));
    if (rest.count === 0) return usual && extreme < 0 && !placing && numbers.length > 1;
    const gap = Math.max(rest.min - extreme, extreme - rest.max);
    const range = rest.max - rest.min;
    if (!usual) return rest.count > 2 && gap > Math.max(2 * range, Math.abs(extreme) / 2);
    // A map's coordinates may pass through any number.
    if (placing && !/itude$/.test(quantity)) return rest.count > 2 && gap > 10 * range;
    return gap > Math.max(range * (extreme < 0 ? 0.25 : 1), Math.abs(extreme) / 10);
  });
}

/** A number that looks like a dummy but lies near the data: it repeats, or is another column's. */
function findSuspect({ numbers }: Field, proven: Set<number>): number | undefined {
  const counts = new Map<number, number>();
  for (const value of numbers) {
    const size = Math.abs(value);
    // Only nines follow the first digit of any of these.
    if (size < 99 || (size > 99.9999 && size < 999) || Math.floor(size) % 100 !== 99) continue;
    if (/^(-99+(\.9+|\.25)?|999+\.9+|9{4,})$/.test(String(value)))
      counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  return [...counts].find(
    ([value, count]) =>
      proven.has(value) || count > Math.max(1, numbers.length / 200) || value <= -99.9,
  )?.[0];
}

function blank(field: Field, dummy: number, lines: number[], remarks: Remarks): void {
  if (!field.numbers.includes(dummy)) return;
  const sentence = `${dummy} is taken to mean no value in {cell} of "${field.name}"`;
  field.numbers.forEach((value, row) => value === dummy && remarks.add(sentence, lines[row]));
  field.numbers = field.numbers.map((value) => (value === dummy ? NaN : value));
}

/**
 * Blanks the user's dummy value. Without one, blanks any that the file declares, and the usual
 * ones where they cannot be data.
 */
export function blankDummies(
  { fields, lines }: Scan,
  { given, declared }: { given?: number; declared?: number },
  notes: string[],
): void {
  const numeric = fields.filter(holdsNumbers);
  const proven = new Set<number>();
  const remarks = new Remarks();
  for (const field of numeric) {
    const stated = given ?? declared;
    // Zero is a place on every axis, whatever it means among the data.
    if (stated !== undefined && (stated !== 0 || !isAxis(field.quantity as Quantity)))
      blank(field, stated, lines, remarks);
    for (let round = 0; given === undefined && round < MOST_DUMMIES; round++) {
      const dummy = findDummy(field);
      if (dummy === undefined) break;
      blank(field, dummy, lines, remarks);
      proven.add(dummy);
    }
  }
  notes.push(...remarks.notes());
  for (const field of given === undefined ? numeric : []) {
    const suspect = isAxis(field.quantity as Quantity) ? undefined : findSuspect(field, proven);
    if (suspect === undefined) continue;
    notes.push(
      `${suspect} in "${field.name}" is kept; if it means no value, give it as the dummy value.`,
    );
  }
}
