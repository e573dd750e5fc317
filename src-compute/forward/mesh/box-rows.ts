import type { LinearOperator } from '../../numerics/linear-operator';
import { addProductTo } from '../../numerics/row-matrix';
import { type Arena, withScratch } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import { Residence } from '../../numerics/simd/resident';
import type { Building, Triple } from './kernel';

type Vector = Float64Array;

/** One station's sensitivities to some boxes of a long vector, in an arena. */
export interface BoxRow {
  /** For each box: where it starts in the vector, its three sides, and the two strides there. */
  layout: Int32Array;
  entries: Float32Array;
}

export const BOX_LENGTH = 6;

/** The cells or nodes of a lattice from one corner up to another. */
export interface Box {
  from: Triple<number>;
  to: Triple<number>;
}

export function boxVolume({ from, to }: Box): number {
  return (to[0] - from[0]) * (to[1] - from[1]) * (to[2] - from[2]);
}

/** A box's part of a row's layout, on a lattice of `nx` by `ny` that starts at `offset`. */
export function boxLayout({ from, to }: Box, offset: number, nx: number, ny: number): number[] {
  const start = offset + (from[2] * ny + from[1]) * nx + from[0];
  return [start, to[0] - from[0], to[1] - from[1], to[2] - from[2], nx, nx * ny];
}

/** The vector that the rows read, which starts with the cells' densities. */
export interface BoxValues {
  values: Vector;
  /** Fills the rest from the cells. */
  gather?(): void;
  /** The transpose of `gather`: adds the rest to the cells. */
  spread?(): void;
}

interface Parts {
  stations: number;
  cells: number;
  rowsIn(arena: Arena): (station: number) => BoxRow;
  valuesIn(arena: Arena): BoxValues;
}

const boxRowProducts =
  parallelKernel<[rows: Int32Array, values: Vector, out: Vector]>('boxRowProducts');
const addBoxRows =
  parallelKernel<
    [rows: Int32Array, count: number, groups: number, factors: Vector, sums: Vector, size: number]
  >('addBoxRows');

/**
 * For the transpose, groups of rows are added up apart, each in a copy of the vector. Their number
 * is a power of two that leaves this many entries for each value, and ignores the threads.
 */
const MIN_ENTRIES_PER_VALUE = 8;
const MAX_GROUPS = 16;

const USUAL_RESIDENCE = new Residence();

function groupsFor(entries: number, values: number): number {
  const most = Math.min(MAX_GROUPS, entries / values / MIN_ENTRIES_PER_VALUE);
  return 2 ** Math.max(0, Math.floor(Math.log2(most)));
}

/** The operator of rows in single precision. Its sums are in double. */
export function boxRowOperator(
  parts: Parts,
  { progress, residence = USUAL_RESIDENCE }: Building = {},
): LinearOperator {
  const { stations, cells } = parts;
  const withRows = residence.lend((arena) => {
    const table = arena.i32(3 * stations);
    const rowFor = parts.rowsIn(arena);
    let total = 0;
    for (let station = 0; station < stations; station++) {
      progress?.(station / stations);
      const { layout, entries } = rowFor(station);
      table.set([layout.byteOffset, layout.length / BOX_LENGTH, entries.byteOffset], 3 * station);
      total += entries.length;
    }
    progress = undefined;
    return { table, entries: total, vector: parts.valuesIn(arena) };
  });
  withRows(() => undefined);
  return {
    apply: (densities) =>
      withRows(({ table, entries, vector }) =>
        withScratch((scratch) => {
          vector.values.set(densities);
          vector.gather?.();
          const out = scratch.unsetF64(stations);
          const loop = { count: stations, grain: grainFor(entries / stations) };
          boxRowProducts(loop, table, vector.values, out);
          return out.slice();
        }),
      ),
    transpose: (data) =>
      withRows(({ table, entries, vector }) =>
        withScratch((scratch) => {
          const size = vector.values.length;
          const groups = groupsFor(entries, size);
          const sums = scratch.unsetF64(groups * size);
          const loop = { count: groups, grain: grainFor(entries / groups) };
          addBoxRows(loop, table, stations, groups, scratch.f64(data), sums, size);
          addProductTo(vector.values.fill(0), scratch.f64(groups).fill(1), sums, groups);
          vector.spread?.();
          return vector.values.slice(0, cells);
        }),
      ),
  };
}
