import type { MagneticSetting } from './inducing-field';
import { type Frame, cellCentres, columnAt, columnsAround } from './lattice';
import { transformPositions } from './projection';
import type { Stage } from './stage';
import type { Quantity } from './units';

/** One value for each cell centre, in SI, south row first. Blanks are NaN. */
export interface Grid extends Frame, MagneticSetting {
  kind: 'grid';
  name: string;
  quantity: Quantity;
  /** The unit as the file gave it, for the quantity `number` alone. */
  unit?: string;
  values: Float64Array;
  /** For a field, the height above sea level at which it was observed, when that is known. */
  height?: number;
  /** For gravity, how far it has been reduced. Read it through `stageOf`. */
  stage?: Stage;
}

export function makeGrid(
  { crs, lattice }: Frame,
  name: string,
  quantity: Quantity,
  values: Float64Array,
): Grid {
  return { kind: 'grid', name, crs, lattice, quantity, values };
}

/**
 * The bilinear value at a position in the grid's own coordinates. It is NaN outside the
 * grid's cells and in a blank cell; beside a blank it uses the neighbours that have values.
 */
export function sampleGrid(grid: Frame & { values: Float64Array }, x: number, y: number): number {
  const { nx, ny, y0, dy } = grid.lattice;
  const around = columnsAround(grid);
  const u = columnAt(grid, x);
  const v = (y - y0) / dy;
  const inside = (at: number, count: number): boolean =>
    Math.abs(at - (count - 1) / 2) <= count / 2;
  if (!inside(v, ny) || Number.isNaN(u) || (!around && !inside(u, nx))) return NaN;
  const at = (column: number, row: number): number => {
    const i = around ? (column + around) % around : Math.min(Math.max(column, 0), nx - 1);
    return grid.values[Math.min(Math.max(row, 0), ny - 1) * nx + i];
  };
  if (Number.isNaN(at(Math.round(u), Math.round(v)))) return NaN;
  const [left, low] = [Math.floor(u), Math.floor(v)];
  let [sum, total] = [0, 0];
  for (let corner = 0; corner < 4; corner++) {
    const column = left + (corner & 1);
    const row = low + (corner >> 1);
    const weight = (1 - Math.abs(u - column)) * (1 - Math.abs(v - row));
    const value = at(column, row);
    if (Number.isNaN(value)) continue;
    sum += weight * value;
    total += weight;
  }
  return sum / total;
}

/** The grid's values at the cell centres of another frame, in any coordinate system. */
export async function sampleOnFrame(grid: Grid, frame: Frame): Promise<Float64Array> {
  const { x, y } = await transformPositions(cellCentres(frame.lattice), frame.crs, grid.crs);
  return x.map((east, i) => sampleGrid(grid, east, y[i]));
}

/** A grid of depths or of heights as depths. */
export function asDepths(grid: Grid): Grid {
  if (grid.quantity !== 'height') return grid;
  return { ...grid, quantity: 'depth', values: grid.values.map((height) => 0 - height) };
}
