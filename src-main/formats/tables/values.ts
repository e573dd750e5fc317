import type { Crs } from '../../../src-common/data/crs';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Column, NumberColumn } from '../../../src-common/data/table';
import { type Quantity, findUnit, standardUnit } from '../../../src-common/data/units';
import { unitLengthOf } from '../crs/assign';
import { requireUnit } from '../overrides';
import { type Field, holdsNumbers } from './scan';

/** Below these, in the standard unit, values can only be meant in the larger unit. */
const TOO_SMALL: Partial<Record<Quantity, { below: number; unit: string }>> = {
  density: { below: 10, unit: 'g/cm³' },
  velocity: { below: 20, unit: 'km/s' },
};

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
      ...(field.reference && { reference: field.reference }),
      ...(field.stage && quantity === 'gravity' && { stage: field.stage }),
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
