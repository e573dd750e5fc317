import { type Frame, columnAt } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import type { Stations } from './source-layers';

/** Scattered values. None of the numbers is blank. */
export interface Points extends Positions {
  values: Float64Array;
}

/** The same points with x and y as fractional columns and rows of a frame. */
export function inCells<P extends Positions>(points: P, frame: Frame): P {
  const { y0, dy } = frame.lattice;
  return {
    ...points,
    x: points.x.map((x) => columnAt(frame, x)),
    y: points.y.map((y) => (y - y0) / dy),
  };
}

/**
 * The mean of each field over the points in each cell that has any, south row first. `cells` are
 * fractional columns and rows; points beyond the `nx` × `ny` cells are left out.
 */
export function blockMeans(
  cells: Positions,
  { nx, ny }: { nx: number; ny: number },
  fields: Float64Array[],
): Float64Array[] {
  const cellOf = Int32Array.from(cells.x, (x, i) => {
    const [column, row] = [Math.round(x), Math.round(cells.y[i])];
    return column >= 0 && column < nx && row >= 0 && row < ny ? row * nx + column : -1;
  });
  const slots = new Int32Array(nx * ny);
  for (const cell of cellOf) if (cell >= 0) slots[cell]++;
  const counts = slots.filter((count) => count > 0);
  for (let cell = 0, next = 0; cell < slots.length; cell++) if (slots[cell]) slots[cell] = next++;
  return fields.map((field) => {
    const sums = new Float64Array(counts.length);
    for (let i = 0; i < field.length; i++) if (cellOf[i] >= 0) sums[slots[cellOf[i]]] += field[i];
    return sums.map((sum, slot) => sum / counts[slot]);
  });
}

/** The mean station of each cell of the frame, and of `margin` times its size around it. */
export function averageStations(
  stations: Stations,
  { crs, lattice }: Frame,
  margin: number,
): Stations {
  const { dx, dy } = lattice;
  const [across, up] = [Math.ceil(margin * lattice.nx), Math.ceil(margin * lattice.ny)];
  const size = { nx: lattice.nx + 2 * across, ny: lattice.ny + 2 * up };
  const wider = { ...size, x0: lattice.x0 - across * dx, y0: lattice.y0 - up * dy, dx, dy };
  const cells = inCells(stations, { crs, lattice: wider });
  const fields = [
    cells.x.map((x) => wider.x0 + x * dx),
    stations.y,
    stations.heights,
    stations.values,
  ];
  const [x, y, heights, values] = blockMeans(cells, size, fields);
  return { x, y, heights, values };
}
