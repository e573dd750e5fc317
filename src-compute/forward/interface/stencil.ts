import { type Arena, withScratch } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import type { Nodes } from './convolution';
import type { Sites } from './geometry';
import type { Plan } from './plan';

const stencilStarts =
  parallelKernel<
    [
      u: Float64Array,
      v: Float64Array,
      alone: Uint8Array,
      order: number,
      column: number,
      row: number,
      nx: number,
      starts: Int32Array,
    ]
  >('stencilStarts');

const stencilWeights =
  parallelKernel<
    [
      places: Float64Array,
      nodes: Float64Array,
      count: number,
      weights: Float64Array,
      stride: number,
    ]
  >('stencilWeights');

const interpolateNodes =
  parallelKernel<
    [
      stations: Float64Array,
      starts: Int32Array,
      weights: Float64Array,
      order: number,
      levels: number,
      nodes: Float64Array,
      nx: number,
      ny: number,
      transposed: boolean,
    ]
  >('interpolateNodes');

/** The weights that interpolate the field from the nodes to each station, and back, in an arena. */
export class Stencils {
  readonly order: number;
  readonly nodes: Nodes;
  /** For each station: weights across, weights along, and weights of the heights. */
  readonly weights: Float64Array;
  /** Each station's first node, as an index among those of one height; -1 if it is not interpolated. */
  private readonly starts: Int32Array;

  constructor(arena: Arena, sites: Sites, { order, alone }: Plan, nodes: Nodes) {
    this.order = order;
    this.nodes = nodes;
    const count = alone.length,
      stride = 2 * order + nodes.heights.length;
    this.starts = arena.i32(count);
    this.weights = arena.unsetF64(count * stride);
    withScratch((scratch) => {
      const [u, v, height] = [sites.u, sites.v, sites.height].map((axis) => scratch.f64(axis));
      stencilStarts(
        { count, grain: grainFor(10) },
        u,
        v,
        scratch.u8(alone),
        order,
        nodes.column,
        nodes.row,
        nodes.nx,
        this.starts,
      );
      const weigh = (first: number, places: Float64Array, at: Float64Array): void => {
        const loop = { count, grain: grainFor(4 * at.length ** 2) };
        stencilWeights(
          loop,
          places,
          scratch.f64(at),
          at.length,
          this.weights.subarray(first),
          stride,
        );
      };
      const steps = new Float64Array(order).map((_, i) => i);
      weigh(0, u, steps);
      weigh(order, v, steps);
      weigh(2 * order, height, nodes.heights);
    });
  }

  /** Writes the field at the stations. */
  apply(field: Float64Array, values: Float64Array): void {
    const grain = grainFor(10 + 2 * this.order ** 2 * this.nodes.heights.length);
    this.run(grain, field, values, false);
  }

  transpose(scratch: Arena, field: Float64Array): Float64Array {
    const { nx, ny, heights } = this.nodes;
    const values = scratch.f64(nx * ny * heights.length);
    this.run(Infinity, field, values, true);
    return values;
  }

  private run(grain: number, field: Float64Array, values: Float64Array, transposed: boolean): void {
    const { starts, weights, order } = this;
    const { nx, ny, heights } = this.nodes;
    interpolateNodes(
      { count: starts.length, grain },
      field,
      starts,
      weights,
      order,
      heights.length,
      values,
      nx,
      ny,
      transposed,
    );
  }
}
