import { type Arena, withScratch } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import type { Nodes } from './convolution';
import type { Sites } from './geometry';
import { type Plan, firstNode } from './plan';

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
    const starts = (this.starts = arena.i32(alone.length));
    for (let i = 0; i < alone.length; i++) {
      const row = firstNode(sites.v[i], order) - nodes.row;
      starts[i] = alone[i] ? -1 : row * nodes.nx + firstNode(sites.u[i], order) - nodes.column;
    }
    this.weights = arena.unsetF64(alone.length * (2 * order + nodes.heights.length)).fill(1);
    if (nodes.heights.length > 1) this.weigh(2 * order, sites.height, nodes.heights);
    if (order === 1) return;
    const steps = new Float64Array(order).map((_, i) => i);
    [sites.u, sites.v].forEach((axis, i) =>
      this.weigh(
        i * order,
        axis.map((at) => at - firstNode(at, order)),
        steps,
      ),
    );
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

  private weigh(first: number, places: Float64Array, nodes: Float64Array): void {
    const loop = { count: places.length, grain: grainFor(4 * nodes.length ** 2) };
    const [out, stride] = [this.weights.subarray(first), this.weights.length / places.length];
    withScratch((scratch) =>
      stencilWeights(loop, scratch.f64(places), scratch.f64(nodes), nodes.length, out, stride),
    );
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
