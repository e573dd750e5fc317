import {
  type Column,
  type NumberColumn,
  type Table,
  axisQuantities,
  columnsOf,
  isCoordinate,
  isNumeric,
  mainColumn,
} from '../../../src-common/data/table';
import { stageOfName } from '../../../src-common/data/stage';
import { standardUnit } from '../../../src-common/data/units';
import { formatTime } from './dates';
import { isPackedAngle } from './header-units';
import { meaningOfColumn } from './meanings';
import type { Headed } from './naming';
import { SAMPLE_ROWS } from './sheet';

/** Doubles hold nearly 16 digits; the last is noise from converting units. */
const DIGITS = 15;

/** A column as it is exported: under its name and unit, in the standard unit. */
export interface Exported extends Headed {
  column: Column;
  valueAt(row: number): string | number;
}

export function rounded(value: number): number {
  return Number.isInteger(value) && Math.abs(value) < 1e15
    ? value
    : Number(value.toPrecision(DIGITS));
}

/** The name with its unit, and whether a reader would take that for what the column is. */
function headed(column: Column, sample: string[], unitless: boolean): Headed {
  const { name, quantity } = column;
  const { unit, uncertainty = false, reference, stage } = column as Partial<NumberColumn>;
  const silent = unitless || ['time', 'number', 'longitude', 'latitude'].includes(quantity);
  const standard = silent || quantity === 'text' ? undefined : standardUnit(quantity);
  const ending = standard ? `_${standard.slug}` : '';
  const header = name + (unit ? ` (${unit})` : ending);
  const read = meaningOfColumn(header, sample, 0);
  const same =
    read.name === name &&
    read.quantity === quantity &&
    Boolean(read.uncertainty) === uncertainty &&
    read.reference === reference &&
    !isPackedAngle(read.unit) &&
    (stage === undefined || stage === 'absolute' || stage === (read.stage ?? stageOfName(name)));
  // Such names take their role from the columns around them.
  const contextual =
    (['number', 'length'].includes(quantity) && (uncertainty || /^[xyz]$/i.test(name))) ||
    (quantity === 'time' && name !== 'time');
  // Written dates read back as times, which loses nothing.
  const evident = (same && !contextual) || (name === 'date' && quantity === 'text');
  const meaning = {
    name,
    quantity,
    unit: unit ?? standard?.symbol,
    uncertainty: uncertainty || undefined,
    reference,
    stage,
  };
  return { header, meaning, evident, ending: unit ? '' : ending };
}

/** `systemUnit` is the length in metres of the unit that a coordinate is to be written in. */
export function exported(column: Column, systemUnit = 1): Exported {
  let valueAt: Exported['valueAt'];
  if (!isNumeric(column)) valueAt = (row) => column.values[row];
  else if (column.quantity === 'time') {
    valueAt = (row) => (Number.isFinite(column.values[row]) ? formatTime(column.values[row]) : NaN);
  } else {
    const factor = standardUnit(column.quantity).factor * systemUnit;
    valueAt = (row) => rounded(column.values[row] / factor);
  }
  const sample = Array.from({ length: Math.min(column.values.length, SAMPLE_ROWS) }, (_, row) =>
    String(valueAt(row)),
  );
  return { column, ...headed(column, sample, systemUnit !== 1), valueAt };
}

/** The table's positions, then its other columns, with the main one last. */
export function exportOrder(table: Table): { axes: Column[]; others: Column[] } {
  const axes: Column[] = axisQuantities(table.crs).flatMap((axis) =>
    columnsOf(table, axis).slice(0, 1),
  );
  const main = mainColumn(table);
  const rank = (column: Column): number => (isCoordinate(column) ? 0 : column === main ? 2 : 1);
  const others = table.columns.filter((column) => !axes.includes(column));
  return { axes, others: others.sort((a, b) => rank(a) - rank(b)) };
}
