import { type Frame, cellSize, columnsAround } from '../../../src-common/data/lattice';
import type { LinearOperator } from '../../numerics/linear-operator';
import type { PerCell } from './contrast';
import type { InterfaceOperator } from './operator';

/**
 * The cells that are modelled for a grid: its own, and a border in which the edge cells are
 * repeated outwards, so that the masses do not end in a cliff. The border stops at the poles and
 * where it would meet itself round the globe. A meridian stored twice is modelled once.
 */
export class Padding {
  readonly frame: Frame;
  /** The grid's cell behind each modelled cell, unless they are the same. */
  private readonly sources: Int32Array | undefined;
  private readonly gridCells: number;

  /** `width` is in metres. */
  constructor(grid: Frame, width: number) {
    const { nx, ny, x0, y0, dx, dy } = grid.lattice;
    const size = cellSize(grid);
    const rows = Math.round(width / size.height);
    let [side, south, north] = [Math.round(width / size.width), rows, rows];
    if (grid.crs.kind === 'geographic') {
      side = Math.max(0, Math.min(side, Math.floor((360 / dx - nx) / 2)));
      south = Math.max(0, Math.min(rows, Math.floor((y0 + 90) / dy + 1e-6)));
      north = Math.max(0, Math.min(rows, Math.floor((90 - y0) / dy + 1e-6) - ny + 1));
    }
    const columns = (columnsAround(grid) ?? nx) + 2 * side;
    const lattice = {
      nx: columns,
      ny: ny + south + north,
      x0: x0 - side * dx,
      y0: y0 - south * dy,
      dx,
      dy,
    };
    this.frame = { crs: grid.crs, lattice };
    this.gridCells = nx * ny;
    if (columns === nx && lattice.ny === ny) return;
    const sources = (this.sources = new Int32Array(columns * lattice.ny));
    for (let row = 0, cell = 0; row < lattice.ny; row++) {
      const start = Math.min(Math.max(row - south, 0), ny - 1) * nx;
      for (let i = -side; i < columns - side; i++)
        sources[cell++] = start + Math.min(Math.max(i, 0), nx - 1);
    }
  }

  extend(values: Float64Array): Float64Array {
    const { sources } = this;
    if (!sources) return values.slice();
    const out = new Float64Array(sources.length);
    for (let cell = 0; cell < out.length; cell++) out[cell] = values[sources[cell]];
    return out;
  }

  /** The grid's cell behind a modelled cell. */
  sourceOf(cell: number): number {
    return this.sources ? this.sources[cell] : cell;
  }

  extendPerCell(values: PerCell): PerCell {
    return typeof values === 'number' ? values : this.extend(values);
  }

  /** An operator on the modelled cells as one on the grid's own. */
  around(operator: InterfaceOperator): InterfaceOperator {
    return {
      forward: (depths) => operator.forward(this.extend(depths)),
      linearise: (depths): LinearOperator => {
        const jacobian = operator.linearise(this.extend(depths));
        return {
          apply: (change) => jacobian.apply(this.extend(change)),
          transpose: (field) => this.gather(jacobian.transpose(field)),
        };
      },
    };
  }

  /** The transpose of `extend`. */
  private gather(values: Float64Array): Float64Array {
    const { sources } = this;
    if (!sources) return values;
    const out = new Float64Array(this.gridCells);
    for (let cell = 0; cell < values.length; cell++) out[sources[cell]] += values[cell];
    return out;
  }
}
