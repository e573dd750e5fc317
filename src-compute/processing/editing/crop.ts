import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import type { Region } from '../../../src-common/data/lattice';
import { type Table, filterRows, requirePositions } from '../../../src-common/data/table';
import { ON_NODE, orderedRegion } from './frames';

/** How far `x` lies east of `west`; a longitude is taken round the Earth until it does. */
function eastOf(west: number, x: number, geographic: boolean, slack: number): number {
  return geographic ? x - west - 360 * Math.floor((x - west + slack) / 360) : x - west;
}

/** Rounding in a longitude that was moved by 360°. */
const LONGITUDE_SLACK = 1e-10;

/** The rows within the region, edges included, with their coordinates as they were written. */
export function cropTable(table: Table, region: Region): Table {
  const { west, east, south, north } = orderedRegion(region, table.crs);
  const { x, y } = requirePositions(table);
  const geographic = table.crs.kind === 'geographic';
  const slack = geographic ? LONGITUDE_SLACK : 0;
  return filterRows(table, (row) => {
    const offset = eastOf(west, x[row], geographic, slack);
    return offset >= -slack && offset <= east - west + slack && y[row] >= south && y[row] <= north;
  });
}

/**
 * The cells whose centres lie within the region, with longitudes written as the region's are.
 * Undefined when there are none.
 */
export function cropGrid(grid: Grid, region: Region): Grid | undefined {
  const { west, east, south, north } = orderedRegion(region, grid.crs);
  const { nx, ny, x0, y0, dx, dy } = grid.lattice;
  const slack = ON_NODE * dx;
  const kept = Array.from({ length: nx }, (_, column) => ({
    column,
    offset: eastOf(west, x0 + column * dx, grid.crs.kind === 'geographic', slack),
  }))
    .filter(({ offset }) => offset >= -slack && offset <= east - west + slack)
    .sort((a, b) => a.offset - b.offset);
  const bottom = Math.max(0, Math.ceil((south - y0) / dy - ON_NODE));
  const rows = Math.min(ny - 1, Math.floor((north - y0) / dy + ON_NODE)) - bottom + 1;
  if (kept.length === 0 || rows < 1) return undefined;

  const places = kept.map(({ offset }) => (offset - kept[0].offset) / dx);
  if (places.some((place) => Math.abs(place - Math.round(place)) > 0.02)) {
    throw new InputError(
      `The region takes in both ends of "${grid.name}", whose columns do not line up there; resample it first.`,
      'region',
    );
  }
  const columns = Math.round(places[places.length - 1]) + 1;
  const values = new Float64Array(columns * rows).fill(NaN);
  for (let row = 0; row < rows; row++) {
    kept.forEach(({ column }, k) => {
      values[row * columns + Math.round(places[k])] = grid.values[(bottom + row) * nx + column];
    });
  }
  const first = x0 + kept[0].column * dx;
  const turns =
    grid.crs.kind === 'geographic' ? Math.round((west + kept[0].offset - first) / 360) : 0;
  const lattice = { nx: columns, ny: rows, x0: first + 360 * turns, y0: y0 + bottom * dy, dx, dy };
  return { ...grid, lattice, values };
}
