import type { Axis, Chart } from '../../../src-common/data/chart';
import { type Grid, sampleGrid } from '../../../src-common/data/grid';
import { cellSize } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import { axisQuantities } from '../../../src-common/data/table';
import { formatMeasure, quantityLabel } from '../../../src-common/data/units';
import { pointsAlong } from '../../processing/editing/line';

export function valueAxis({ quantity, unit }: Pick<Grid, 'quantity' | 'unit'>): Axis {
  return { label: unit ?? quantityLabel(quantity), quantity, reversed: quantity === 'depth' };
}

function chartOf(
  title: string,
  grids: Grid[],
  axis: Axis,
  along: Float64Array,
  { x, y }: Positions,
): Chart {
  return {
    title,
    x: axis,
    y: valueAxis(grids[0]),
    series: grids.map((grid) => ({
      label: grid.name,
      mark: 'line',
      x: [...along],
      y: Array.from(x, (east, i) => sampleGrid(grid, east, y[i])),
    })),
  };
}

/** Grids of one lattice, along the row at the northing `at` or the column at the easting `at`. */
export function latticeProfile(grids: Grid[], line: 'row' | 'column', at: number): Chart {
  const [{ crs, lattice }] = grids;
  const { nx, ny, x0, y0, dx, dy } = lattice;
  const isRow = line === 'row';
  const [moving, fixed] = isRow ? axisQuantities(crs) : axisQuantities(crs).toReversed();
  const along = new Float64Array(isRow ? nx : ny).map((_, i) =>
    isRow ? x0 + i * dx : y0 + i * dy,
  );
  const held = along.map(() => at);
  return chartOf(
    `Along ${fixed} ${formatMeasure(at, fixed, 6)}`,
    grids,
    { label: quantityLabel(moving), quantity: moving },
    along,
    isRow ? { x: along, y: held } : { x: held, y: along },
  );
}

/** Grids of one lattice, along a line of x, y pairs. */
export function lineProfile(grids: Grid[], line: number[]): Chart {
  const { width, height } = cellSize(grids[0]);
  const { distances, ...places } = pointsAlong(line, grids[0].crs, Math.min(width, height));
  const axis: Axis = { label: 'Distance', quantity: 'distance' };
  return chartOf('Along the line', grids, axis, distances, places);
}
