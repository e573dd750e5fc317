import { sameCrs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { type Frame, cellSize, sameLattice } from '../../../src-common/data/lattice';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type NumberColumn, type Table, mainColumn } from '../../../src-common/data/table';
import { type Quantity, isLength, quantityLabel } from '../../../src-common/data/units';
import { resampleGrid } from '../../processing/editing/resample';
import { POLAR_LATITUDE, isTooPolar } from '../../processing/filters/radial-filter';
import { choice, dataset } from './parameters';
import type { RunContext } from './tool';

export const gridInput = (help: string): ReturnType<typeof dataset<'grid'>> =>
  dataset({ label: 'Grid', help, kinds: ['grid'] });

export const interpolation = choice({
  label: 'Interpolation',
  help: 'Cubic is smooth, linear never overshoots, and nearest keeps the values, as classes need.',
  options: { cubic: 'Cubic', linear: 'Linear', nearest: 'Nearest' },
  advanced: true,
}).default('cubic');

export const RESULTS = [
  'gravity',
  'gradient',
  'depth',
  'height',
  'thickness',
  'density',
  'magnetic',
  'angle',
  'number',
] as const;

/** For a tool that evaluates an expression. */
export const resultQuantity = choice({
  label: 'Result holds',
  help: 'What the result is, in its standard unit. Left out, it is inferred from the expression.',
  options: Object.fromEntries(RESULTS.map((each) => [each, quantityLabel(each)])) as Record<
    (typeof RESULTS)[number],
    string
  >,
}).optional();

export function requireMainColumn(table: Table, parameter: string): NumberColumn {
  const column = mainColumn(table);
  if (column) return column;
  throw new InputError(
    `"${table.name}" has no column of values beside its coordinates.`,
    parameter,
  );
}

/** A grid's values at some places, as a table's column. */
export function columnFrom(
  { quantity, unit, stage }: Grid,
  values: Float64Array,
  prefix = '',
): NumberColumn {
  return {
    name: prefix + (quantity === 'number' ? 'value' : quantity),
    quantity,
    values,
    ...(unit && { unit }),
    ...(stage && { stage }),
  };
}

export function rangeFigures({ values, quantity }: Pick<Grid, 'values' | 'quantity'>): Metric[] {
  const { min, max, count } = statisticsOf(values);
  return count
    ? [metric('min', 'Minimum', min, quantity), metric('max', 'Maximum', max, quantity)]
    : [];
}

export function sizeFigures({ lattice }: Frame): Metric[] {
  return [metric('nx', 'Columns', lattice.nx), metric('ny', 'Rows', lattice.ny)];
}

/** The shortest wavelength that the cells hold in every direction, and the length of the longer side. */
export function wavelengthRange(frame: Frame): { shortest: number; longest: number } {
  const { width, height } = cellSize(frame);
  const { nx, ny } = frame.lattice;
  return { shortest: 2 * Math.max(width, height), longest: Math.max(nx * width, ny * height) };
}

/** Says what a wavenumber filter has to assume about a grid. */
export function reportFiltering(grid: Grid, context: RunContext): void {
  context.progress({ message: 'Filtering' });
  if (grid.values.includes(NaN)) {
    context.note('Blanks were filled smoothly for the transform, and are blank in the result.');
  }
  if (isTooPolar(grid)) {
    context.warn(
      `The result is unreliable beyond latitude ${POLAR_LATITUDE}°; reproject to a polar system first.`,
    );
  }
}

/** A value to two significant digits, for a form to start with. */
export function rounded(value: number): number {
  return Number(value.toPrecision(2));
}

/** A difference of depths is no depth. */
export const differenceOf = (quantity: Quantity): Quantity =>
  isLength(quantity) ? 'length' : quantity;

/** The grid on the cells of another. */
export async function onCellsOf(first: Grid, grid: Grid, context: RunContext): Promise<Grid> {
  if (sameCrs(first.crs, grid.crs) && sameLattice(first.lattice, grid.lattice)) return grid;
  context.note(`"${grid.name}" was resampled onto the cells of "${first.name}".`);
  return resampleGrid(grid, first, 'linear');
}
