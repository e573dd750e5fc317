import { DEGREE, EARTH_RADIUS } from '../../../src-common/data/constants';
import type { Grid } from '../../../src-common/data/grid';
import type { Frame } from '../../../src-common/data/lattice';

/** The area of a cell in each row, in m². On the sphere a cell ends at the pole. */
export function rowAreas({ crs, lattice: { ny, y0, dx, dy } }: Frame): Float64Array {
  const sine = (latitude: number): number =>
    Math.sin(Math.max(-90, Math.min(90, latitude)) * DEGREE);
  return new Float64Array(ny).map((_, row) => {
    if (crs.kind !== 'geographic') return dx * dy;
    const band = sine(y0 + (row + 0.5) * dy) - sine(y0 + (row - 0.5) * dy);
    return EARTH_RADIUS ** 2 * dx * DEGREE * band;
  });
}

/** Sums over the cells of a grid that hold values, each counted by a share of its area. */
export class Tally {
  /** In m². */
  area = 0;
  /** Of the values over the area. */
  integral = 0;
  minimum = NaN;
  maximum = NaN;
  /** The area in cells. */
  cells = 0;
  readonly #grid: Grid;
  readonly #rowAreas: Float64Array;

  constructor(grid: Grid) {
    this.#grid = grid;
    this.#rowAreas = rowAreas(grid);
  }

  get mean(): number {
    return this.integral / this.area;
  }

  add(cell: number, share: number): void {
    const value = this.#grid.values[cell];
    if (Number.isNaN(value) || share === 0) return;
    const area = share * this.#rowAreas[Math.floor(cell / this.#grid.lattice.nx)];
    this.area += area;
    this.integral += area * value;
    this.cells += share;
    if (!(this.minimum <= value)) this.minimum = value;
    if (!(this.maximum >= value)) this.maximum = value;
  }
}
