// Interpolation from nodes to stations; see `forward/interface/stencil.ts`.
//
// A station has `order` weights across, as many along, and one for each of `levels` heights. It
// starts at a node of the first height, or at -1 if it is not interpolated.
import {
  f64Address,
  f64At,
  i32At,
  setF64,
  setI32,
} from '../../../numerics/simd/assembly/lib/arrays';

/** As `firstNode` of `forward/interface/plan.ts`. Stations on nodes are nowhere near a half. */
// @inline
function firstNode(position: f64, order: i32): i32 {
  return order === 1 ? (nearest(position) as i32) : (Math.floor(position) as i32) - (order / 2 - 1);
}

/** Nodes start at `column` and `row`. Leaves in `u` and `v` each station's place in its stencil. */
export function stencilStarts(
  from: i32,
  to: i32,
  u: usize,
  v: usize,
  alone: usize,
  order: i32,
  column: i32,
  row: i32,
  nx: i32,
  starts: usize,
): void {
  for (let i = from; i < to; i++) {
    setI32(starts, i, -1);
    if (load<u8>(alone + i)) continue;
    const west = firstNode(f64At(u, i), order),
      south = firstNode(f64At(v, i), order);
    setI32(starts, i, (south - row) * nx + west - column);
    setF64(u, i, f64At(u, i) - west);
    setF64(v, i, f64At(v, i) - south);
  }
}

function lagrange(out: usize, nodes: usize, count: i32, x: f64): void {
  for (let j = 0; j < count; j++) {
    let over: f64 = 1,
      under: f64 = 1;
    for (let i = 0; i < count; i++) {
      if (i === j) continue;
      over *= x - f64At(nodes, i);
      under *= f64At(nodes, j) - f64At(nodes, i);
    }
    setF64(out, j, over / under);
  }
}

/** Writes the weights that interpolate from `nodes` to each of `places`, `stride` doubles apart. */
export function stencilWeights(
  from: i32,
  to: i32,
  places: usize,
  nodes: usize,
  count: i32,
  weights: usize,
  stride: i32,
): void {
  for (let i = from; i < to; i++)
    lagrange(f64Address(weights, i * stride), nodes, count, f64At(places, i));
}

/** If `transposed` it adds to the nodes, which stations share, so it must then run on one thread. */
export function interpolateNodes(
  from: i32,
  to: i32,
  stations: usize,
  starts: usize,
  weights: usize,
  order: i32,
  levels: i32,
  nodes: usize,
  nx: i32,
  ny: i32,
  transposed: bool,
): void {
  for (let station = from; station < to; station++) {
    const start = i32At(starts, station),
      own = f64Address(weights, station * (2 * order + levels));
    let sum: f64 = 0;
    for (let level = 0; start >= 0 && level < levels; level++) {
      for (let j = 0; j < order; j++) {
        const weight = f64At(own, 2 * order + level) * f64At(own, order + j);
        const row = f64Address(nodes, start + (level * ny + j) * nx);
        if (transposed) {
          const value = weight * f64At(stations, station);
          for (let i = 0; i < order; i++) setF64(row, i, f64At(row, i) + value * f64At(own, i));
        } else {
          let across: f64 = 0;
          for (let i = 0; i < order; i++) across += f64At(own, i) * f64At(row, i);
          sum += weight * across;
        }
      }
    }
    if (!transposed) setF64(stations, station, sum);
  }
}
