import { type Quantity, findUnit, quantityLabel, standardUnit } from '../../src-common/data/units';

const DIRECTIONS: Partial<Record<Quantity, string>> = {
  height: 'Height (up)',
  depth: 'Depth (down)',
  number: 'Number',
};

/** A quantity as offered to the user, with its sign where that could be mistaken. */
export function meaningLabel(quantity: Quantity): string {
  return DIRECTIONS[quantity] ?? quantityLabel(quantity);
}

/** The unit after a change of quantity: the same one if it still fits. */
export function carriedUnit(quantity: Quantity, unit: string | undefined): string | undefined {
  return quantity === 'number'
    ? undefined
    : (findUnit(quantity, unit ?? '') ?? standardUnit(quantity)).symbol;
}
