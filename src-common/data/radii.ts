import { type Table, columnsOf, rowCount } from './table';

/** A longer table is a survey, whatever its columns. */
const MAX_BODIES = 5000;

/** The radii, in metres, of a table whose rows are spheres or cylinders. */
export function bodyRadii(table: Table): Float64Array | undefined {
  if (rowCount(table) > MAX_BODIES) return undefined;
  const bare = columnsOf(table, 'number').filter(
    ({ name, unit }) => !unit && /^radius$/i.test(name),
  );
  return [...columnsOf(table, 'length'), ...bare].find(({ name }) => /radius/i.test(name))?.values;
}
