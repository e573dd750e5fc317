import { type Arena, withScratch } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import type { Geometry, Sites } from './geometry';
import { type Reach, type Slice, findNeighbourhoods } from './neighbourhoods';
import { NodeTables } from './node-tables';
import type { Plan } from './plan';
import { SHEET_COST, sheetsRoom, shellsFor } from './shells';
import type { Stencils } from './stencil';

/** Weights beyond this many bytes are computed again at each use instead of being kept. */
const WEIGHT_BUDGET = 2 ** 29;

const nearWeights =
  parallelKernel<
    [
      records: Int32Array,
      shells: Float64Array,
      nx: number,
      sites: Float64Array,
      stencils: Float64Array | 0,
      order: number,
      levels: number,
      tables: Int32Array,
      firstRow: number,
      widest: number,
      weights: Float32Array,
    ]
  >('nearWeights');

type Product = [
  weights: Float32Array,
  moments: Float64Array,
  nx: number,
  count: number,
  field: Float64Array,
];
const nearField = parallelKernel<[records: Int32Array, ...Product]>('nearField');
const nearMoments =
  parallelKernel<[firstRow: number, records: Int32Array, size: number, ...Product]>('nearMoments');

/**
 * Corrects the interpolated field for the cells near each station: it takes away what
 * interpolation gives for them and adds what they really give, leaving out the touching ones.
 * Each such cell has a weight for each moment. All arrays are an arena's.
 */
export class NearField {
  private readonly geometry: Geometry;
  private readonly plan: Plan;
  private readonly stencils: Stencils | undefined;
  private readonly shells: Float64Array;
  /** The column, row and height of each station. */
  private readonly sites: Float64Array;
  private readonly slices: Slice[];
  private readonly reaches: Map<number, Reach>;
  /** The weights of the first slices. */
  private readonly kept: Float32Array[] = [];

  constructor(
    arena: Arena,
    geometry: Geometry,
    sites: Sites,
    plan: Plan,
    stencils: Stencils | undefined,
    progress: (fraction: number) => void,
  ) {
    this.geometry = geometry;
    this.plan = plan;
    this.stencils = stencils;
    this.shells = shellsFor(arena, geometry, plan.basis);
    ({ slices: this.slices, reaches: this.reaches } = findNeighbourhoods(
      arena,
      geometry,
      sites,
      plan,
    ));
    this.sites = arena.unsetF64(this.slices.length && 3 * sites.u.length);
    for (let i = 0; 3 * i < this.sites.length; i++) {
      this.sites[3 * i] = sites.u[i];
      this.sites[3 * i + 1] = sites.v[i];
      this.sites[3 * i + 2] = sites.height[i];
    }
    let bytes = 0;
    const affordable = this.slices.filter(
      ({ cells }) => (bytes += 4 * cells * plan.basis.count) <= WEIGHT_BUDGET,
    );
    this.withTables((tables) =>
      affordable.forEach((slice, i) => {
        progress(i / affordable.length);
        this.kept.push(this.weigh(arena, slice, tables));
      }),
    );
  }

  /** Adds the correction for these moments to the field at the stations. */
  addField(field: Float64Array, moments: Float64Array): void {
    const [{ nx }, { count }] = [this.geometry.lattice, this.plan.basis];
    this.eachSlice(({ records, size }, weights) => {
      const loop = { count: size, grain: grainFor((2 * weights.length) / size) };
      nearField(loop, records, weights, moments, nx, count, field);
    });
  }

  /** The transpose of `addField`. */
  addMoments(moments: Float64Array, field: Float64Array): void {
    const [{ nx }, { count }] = [this.geometry.lattice, this.plan.basis];
    this.eachSlice(({ records, size, reach }, weights) => {
      const rows = reach.north - reach.south + 1;
      const loop = { count: rows, grain: grainFor((2 * weights.length) / rows) };
      nearMoments(loop, reach.south, records, size, weights, moments, nx, count, field);
    });
  }

  private eachSlice(visit: (slice: Slice, weights: Float32Array) => void): void {
    const { slices, kept } = this;
    kept.forEach((weights, i) => visit(slices[i], weights));
    if (kept.length === slices.length) return;
    this.withTables((tables) => {
      for (const slice of slices.slice(kept.length))
        withScratch((scratch) => visit(slice, this.weigh(scratch, slice, tables)));
    });
  }

  private withTables(work: (tables: NodeTables) => void): void {
    const tables = new NodeTables(this.geometry, this.plan, this.shells, this.reaches);
    try {
      work(tables);
    } finally {
      tables.release();
    }
  }

  private weigh(arena: Arena, slice: Slice, tables: NodeTables): Float32Array {
    const { records, size, cells, reach, nodeRows } = slice;
    const { basis, order, nodes } = this.plan;
    const levels = nodes?.heights.length ?? 0;
    const weights = arena.unsetF32(cells * basis.count);
    const loop = {
      count: size,
      grain: grainFor((SHEET_COST * weights.length) / size),
      workspace:
        sheetsRoom(basis, reach.columns, 2 * reach.columns + 1) + 16 * (order * levels + 2),
    };
    withScratch((scratch) =>
      nearWeights(
        loop,
        records,
        this.shells,
        this.geometry.lattice.nx,
        this.sites,
        this.stencils?.weights ?? 0,
        order,
        levels,
        tables.describe(scratch, nodeRows),
        nodeRows[0] ?? 0,
        reach.columns,
        weights,
      ),
    );
    return weights;
  }
}
