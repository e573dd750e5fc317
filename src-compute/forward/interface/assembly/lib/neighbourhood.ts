/**
 * A station with the cells near it. `forward/interface/neighbourhoods.ts` writes these, one after
 * another. Columns may run past the lattice's ends, to be taken round the globe.
 */
@unmanaged
export class Neighbourhood {
  station: i32;
  /** How many cells the neighbourhoods before it have, since the start of its slice. */
  before: i32;
  west: i32;
  columns: i32;
  south: i32;
  rows: i32;
  /** The same for the cells that touch it. */
  touchingWest: i32;
  touchingColumns: i32;
  touchingSouth: i32;
  touchingRows: i32;
  /** Whether it is interpolated, and the first node of its stencil. */
  interpolated: i32;
  nodeColumn: i32;
  nodeRow: i32;
}

// @inline
export function neighbourhoodAt(all: usize, index: i32): Neighbourhood {
  return changetype<Neighbourhood>(all + offsetof<Neighbourhood>() * index);
}
