import type { Chart, Series } from '../../../src-common/data/chart';
import { type Grid, sampleGrid } from '../../../src-common/data/grid';
import { cellSize } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import { axisQuantities } from '../../../src-common/data/table';
import { formatMeasure, quantityLabel } from '../../../src-common/data/units';
import { pointsAlong } from '../../processing/editing/line';
import { along, profileChart } from './charts';

/** Series against distance, with the values' own unit on their axis. */
export function valuesChart(
  title: string,
  { quantity, unit }: Pick<Grid, 'quantity' | 'unit'>,
  series: Series[],
): Chart {
  const chart = profileChart(title, quantity, series);
  return { ...chart, y: { ...chart.y, label: unit ?? chart.y.label } };
}

function chartOf(title: string, grids: Grid[], at: Float64Array, { x, y }: Positions): Chart {
  const series = grids.map((grid) =>
    along(
      grid.name,
      'line',
      at,
      x.map((east, i) => sampleGrid(grid, east, y[i])),
    ),
  );
  return valuesChart(title, grids[0], series);
}

/** Grids of one lattice, along the row at the northing `at` or the column at the easting `at`. */
export function latticeProfile(grids: Grid[], line: 'row' | 'column', at: number): Chart {
  const [{ crs, lattice }] = grids;
  const { nx, ny, x0, y0, dx, dy } = lattice;
  const isRow = line === 'row';
  const [moving, fixed] = isRow ? axisQuantities(crs) : axisQuantities(crs).toReversed();
  const nodes = new Float64Array(isRow ? nx : ny).map((_, i) =>
    isRow ? x0 + i * dx : y0 + i * dy,
  );
  const held = nodes.map(() => at);
  const places = isRow ? { x: nodes, y: held } : { x: held, y: nodes };
  const chart = chartOf(`Along ${fixed} ${formatMeasure(at, fixed, 6)}`, grids, nodes, places);
  return { ...chart, x: { label: quantityLabel(moving), quantity: moving } };
}

/** Grids of one lattice, along a line of x, y pairs. */
export function lineProfile(grids: Grid[], line: number[]): Chart {
  const { width, height } = cellSize(grids[0]);
  const { distances, ...places } = pointsAlong(line, grids[0].crs, Math.min(width, height));
  return chartOf('Along the line', grids, distances, places);
}
