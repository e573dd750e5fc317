import type { Arena } from '../../numerics/simd/arena';
import { grainFor } from '../../numerics/simd/kernel';
import type { Loop } from '../../numerics/simd/pool';

/** Nodes this far apart along either axis may be coupled; vectors have a zero border as wide. */
export const REACH = 2;

/** Entries kept for a node: itself, 2 to its east, and 5 in each of the 2 rows to its north. */
const ENTRIES = 13;

/**
 * A symmetric matrix on a lattice. For each row of nodes it holds one line of couplings for each
 * of the 13 neighbours, with the same borders as a row of a vector.
 */
export class Stencil {
  readonly nx: number;
  readonly ny: number;
  /** Length of a vector's row, border included. Even, for kernels take nodes in pairs. */
  readonly stride: number;
  /** Length of a vector. */
  readonly size: number;
  /** What kernels are given: see `assembly/lib/stencil.ts`. */
  readonly record: Int32Array;
  private readonly entries: Float64Array;

  constructor(nx: number, ny: number, arena: Arena) {
    [this.nx, this.ny] = [nx, ny];
    this.stride = nx + (nx & 1) + 2 * REACH;
    this.size = this.stride * (ny + 2 * REACH);
    this.entries = arena.f64(ENTRIES * this.stride * ny);
    this.record = arena.i32([nx, ny, this.stride, this.entries.byteOffset]);
  }

  /** A node's place in a vector. */
  index(column: number, row: number): number {
    return (row + REACH) * this.stride + column + REACH;
  }

  /** Of a node to the one `east` and `north` of it, which must not come before it. */
  coupling(column: number, row: number, east: number, north: number): number {
    return this.entries[(ENTRIES * row + 5 * north + east) * this.stride + column + REACH];
  }

  /** A loop over the rows, at about `operations` for each node. */
  rows(operations: number): Loop {
    return { count: this.ny, grain: grainFor(operations * this.nx) };
  }
}
