import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { MGAL } from '../../src-common/data/constants';

const QUANTITIES = {
  reading: 'gravity',
  tide_applied: 'gravity',
  instrument_height: 'length',
  station: 'text',
  line: 'text',
};

/** A table from arrays by column name. Gravity is given in mGal. */
export function tableOf(data, crs = data.longitude ? GEOGRAPHIC : LOCAL) {
  const columns = Object.entries(data).map(([name, values]) => {
    const quantity = QUANTITIES[name] ?? name;
    if (quantity === 'text') return { name, quantity, values };
    const factor = quantity === 'gravity' ? MGAL : 1;
    return { name, quantity, values: Float64Array.from(values, (value) => value * factor) };
  });
  return { kind: 'table', name: 'test', crs, columns, main: data.reading && 'reading' };
}

/** The reverse of `tableOf`. */
export function dataOf(table) {
  return Object.fromEntries(
    table.columns.map(({ name, quantity, values }) => [
      name,
      Array.from(values, (value) => (quantity === 'gravity' ? value / MGAL : value)),
    ]),
  );
}
