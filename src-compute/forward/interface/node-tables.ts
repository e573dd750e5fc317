import { Arena } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import type { Geometry } from './geometry';
import { type Reach, widest } from './neighbourhoods';
import type { Plan } from './plan';
import { SHEET_COST, sheetsRoom } from './shells';

const nodeSheets =
  parallelKernel<
    [
      shells: Float64Array,
      nodeRow: number,
      heights: Float64Array,
      south: number,
      rows: number,
      columns: number,
      table: Float64Array,
    ]
  >('nodeSheets');

interface Table extends Reach {
  arena: Arena;
  address: number;
}

/** The same rows, counted from another. */
function from(row: number, { south, north, columns }: Reach): Reach {
  return { south: south - row, north: north - row, columns };
}

/**
 * The sheets of the cells around the nodes, as the nodes see them. One table serves all the plane.
 * On the sphere each row of nodes has its own, which is made when the rows that are asked for reach
 * it and freed when they have passed. The rest must be released.
 */
export class NodeTables {
  private readonly flat: boolean;
  private readonly plan: Plan;
  private readonly shells: Float64Array;
  /** By row of nodes, with rows counted from it. */
  private readonly needs = new Map<number, Reach>();
  private readonly tables = new Map<number, Table>();

  /** `reaches` are by the row that a stencil starts in. */
  constructor(geometry: Geometry, plan: Plan, shells: Float64Array, reaches: Map<number, Reach>) {
    this.flat = geometry.surface === 'plane';
    this.plan = plan;
    this.shells = shells;
    for (const [first, reach] of reaches) {
      for (let row = first; row < first + plan.order; row++) {
        const key = this.flat ? 0 : row;
        this.needs.set(key, widest(this.needs.get(key), from(row, reach)));
      }
    }
  }

  /** What `nearWeights` reads for ascending rows of nodes: four integers for each from the first. */
  describe(scratch: Arena, rows: number[]): Int32Array {
    if (rows.length === 0) return scratch.i32(0);
    if (!this.flat) this.release(rows[0]);
    const out = scratch.i32(4 * (rows[rows.length - 1] - rows[0] + 1));
    for (const row of rows) {
      const key = this.flat ? 0 : row;
      const { address, south, north, columns } = this.tables.get(key) ?? this.make(key);
      out.set([address, row + south, north - south + 1, columns], 4 * (row - rows[0]));
    }
    return out;
  }

  release(belowRow = Infinity): void {
    for (const [row, { arena }] of this.tables) {
      if (row >= belowRow) continue;
      arena.release();
      this.tables.delete(row);
    }
  }

  private make(row: number): Table {
    const { basis, nodes } = this.plan;
    const need = this.needs.get(row);
    if (!need || !nodes) throw new Error(`No station is interpolated from row ${row}.`);
    const { south, north, columns } = need;
    const table = { ...need, arena: new Arena(), address: 0 };
    this.tables.set(row, table);
    const rows = north - south + 1,
      count = nodes.heights.length * rows;
    const sheets = table.arena.unsetF64(count * columns * basis.count);
    const loop = {
      count,
      grain: grainFor(columns * basis.count * SHEET_COST),
      workspace: sheetsRoom(basis, columns, 0),
    };
    nodeSheets(
      loop,
      this.shells,
      row,
      table.arena.f64(nodes.heights),
      row + south,
      rows,
      columns,
      sheets,
    );
    table.address = sheets.byteOffset;
    return table;
  }
}
