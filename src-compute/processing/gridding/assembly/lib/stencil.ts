/** Vectors have a border of zeros this wide, which is as far as nodes are coupled. */
export const REACH = 2;

/** A symmetric matrix on a lattice, laid out as processing/gridding/stencil.ts describes. */
@unmanaged
export class Stencil {
  nx: i32;
  ny: i32;
  stride: i32;
  entries: usize;
}

/** The address of a row's first node in a vector. */
// @inline
export function rowOf(stencil: Stencil, vector: usize, row: i32): usize {
  return vector + ((((row + REACH) * stencil.stride + REACH) as usize) << 3);
}

/** The address of the coupling of a row's first node to the node `east` and `north` of it. */
// @inline
export function couplingsOf(stencil: Stencil, row: i32, east: i32, north: i32): usize {
  return (
    stencil.entries + ((((13 * row + 5 * north + east) * stencil.stride + REACH) as usize) << 3)
  );
}
