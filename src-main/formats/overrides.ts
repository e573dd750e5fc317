import { crsLabel, sameCrs } from '../../src-common/data/crs';
import { InputError } from '../../src-common/data/errors';
import type { Grid } from '../../src-common/data/grid';
import type { ReadOptions } from '../../src-common/data/reading';
import { gridToTable } from '../../src-common/data/reshape';
import {
  type Quantity,
  type Unit,
  findUnit,
  quantityLabel,
  standardUnit,
  unitsOf,
} from '../../src-common/data/units';
import { relabel, unitLengthOf } from './crs/assign';
import type { Reading } from './format';
import { Question } from './question';
import { quantityOfUnit } from './tables/header-units';

export function requireUnit(quantity: Quantity, text: string): Unit {
  const unit = findUnit(quantity, text);
  if (unit) return unit;
  const known = unitsOf(quantity).map(({ slug }) => slug);
  throw new InputError(
    `"${text}" is not a known unit of ${quantityLabel(quantity).toLowerCase()}; use ${known.join(', ')}.`,
  );
}

/**
 * The grid as the quantity and unit that the user names. A reader has already turned a stated
 * quantity to SI from the unit `fileUnit`, so that is undone first.
 */
function withMeaning(grid: Grid, options: ReadOptions, fileUnit: string | undefined): Grid {
  const { unit: rawUnit, ...rest } = grid;
  const stated = grid.quantity === 'number' ? undefined : grid.quantity;
  const was = stated ? (findUnit(stated, fileUnit ?? '') ?? standardUnit(stated)) : undefined;
  const quantity =
    options.quantity ?? stated ?? options.expect ?? quantityOfUnit(options.unit ?? '') ?? 'number';
  const said = was?.symbol ?? rawUnit;
  let factor = 1 / (was?.factor ?? 1);
  if (quantity === 'number') {
    const unit = options.unit ?? said;
    return { ...rest, quantity, ...(unit && { unit }), values: grid.values.map((v) => v * factor) };
  }
  const unit = options.unit ? requireUnit(quantity, options.unit) : findUnit(quantity, said ?? '');
  if (!unit && rawUnit && !quantityOfUnit(rawUnit)) {
    throw new Question(
      `Its unit, "${rawUnit}", is not a known unit of ${quantityLabel(quantity).toLowerCase()}; give the unit`,
      ' with --unit',
    );
  }
  factor *= (unit ?? standardUnit(quantity)).factor;
  return { ...rest, quantity, values: grid.values.map((value) => value * factor) };
}

/** Applies what the user says of a grid file over what the file says of itself. */
export async function applyOptions(reading: Reading, options: ReadOptions): Promise<Reading> {
  if (reading.dataset.kind !== 'grid') return reading;
  let grid = reading.dataset;
  const notes = [...reading.notes];

  if (options.crs && !sameCrs(options.crs, grid.crs)) {
    if (grid.crs.kind !== 'local' && grid.crs.code) {
      notes.push(`The file says ${crsLabel(grid.crs)}; it is taken as ${crsLabel(options.crs)}.`);
    }
    const scale = (await unitLengthOf(options.crs)) / (await unitLengthOf(grid.crs));
    grid = relabel(grid, options.crs, scale);
  }
  if (options.quantity || options.unit) grid = withMeaning(grid, options, reading.fileUnit);
  return { ...reading, dataset: options.as === 'table' ? gridToTable(grid) : grid, notes };
}
