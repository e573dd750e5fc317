import { type Frame, cellSize, columnAt } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import { spreadValues } from '../../../src-common/data/spread';
import { movingAverage } from '../../numerics/moving-average';

/** In metres east and north of the first cell's centre. */
export interface Place {
  x: number;
  y: number;
}

/** The four cells around a place, and their weights in a bilinear interpolation. */
export interface Corners {
  cells: number[];
  weights: number[];
}

/** A frame's cells as a plane in metres. On the sphere only the priors are laid out so. */
export class Plane {
  readonly nx: number;
  readonly ny: number;
  readonly cellCount: number;
  readonly cellWidth: number;
  readonly cellHeight: number;
  /** The longer side of a cell, and of the whole. */
  readonly cell: number;
  readonly extent: number;

  constructor(readonly frame: Frame) {
    ({ nx: this.nx, ny: this.ny } = frame.lattice);
    ({ width: this.cellWidth, height: this.cellHeight } = cellSize(frame));
    this.cellCount = this.nx * this.ny;
    this.cell = this.ny === 1 ? this.cellWidth : Math.max(this.cellWidth, this.cellHeight);
    this.extent = Math.max(this.nx * this.cellWidth, (this.ny - 1) * this.cellHeight);
  }

  /** A position in the frame's coordinates. One outside counts at the nearest edge. */
  place(x: number, y: number): Place {
    const { y0, dy } = this.frame.lattice;
    const within = (at: number, count: number): number => Math.min(Math.max(at, 0), count - 1);
    return {
      x: within(columnAt(this.frame, x), this.nx) * this.cellWidth,
      y: within((y - y0) / dy, this.ny) * this.cellHeight,
    };
  }

  centre(cell: number): Place {
    const { nx, cellWidth, cellHeight } = this;
    return { x: (cell % nx) * cellWidth, y: Math.floor(cell / nx) * cellHeight };
  }

  corners({ x, y }: Place): Corners {
    const { nx, ny } = this;
    const [u, v] = [x / this.cellWidth, y / this.cellHeight];
    const [column, row] = [Math.min(Math.floor(u), nx - 1), Math.min(Math.floor(v), ny - 1)];
    const [east, north] = [column < nx - 1 ? 1 : 0, row < ny - 1 ? nx : 0];
    const [first, s, t] = [row * nx + column, u - column, v - row];
    return {
      cells: [first, first + east, first + north, first + north + east],
      weights: [(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t],
    };
  }

  sample(values: ArrayLike<number>, place: Place): number {
    const { cells, weights } = this.corners(place);
    return cells.reduce((sum, cell, k) => sum + weights[k] * values[cell], 0);
  }

  /** A value in each cell from those at some positions, with the gaps filled. */
  grid({ x, y }: Positions, values: Float64Array): Float64Array {
    const [sums, weights] = [0, 1].map(() => new Float64Array(this.cellCount));
    values.forEach((value, i) => {
      const corners = this.corners(this.place(x[i], y[i]));
      corners.cells.forEach((cell, k) => {
        sums[cell] += corners.weights[k] * value;
        weights[cell] += corners.weights[k];
      });
    });
    return spreadValues(
      sums.map((sum, cell) => sum / weights[cell]),
      this,
    );
  }

  /** The moving average over a square this many metres wide. */
  blur(values: Float64Array, width: number): Float64Array {
    return movingAverage(values, this.frame, Math.max(width, this.cell / 10));
  }

  /** A value for each cell, from its centre. */
  map(value: (place: Place, cell: number) => number): Float64Array {
    return new Float64Array(this.cellCount).map((_, cell) => value(this.centre(cell), cell));
  }
}
