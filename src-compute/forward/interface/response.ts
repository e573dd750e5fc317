import { Arena, withScratch } from '../../numerics/simd/arena';
import { DERIVATIVES } from '../derivative';
import { Convolution, type Nodes } from './convolution';
import type { DepthRange } from './depth-basis';
import type { Geometry, Sites } from './geometry';
import { NearField } from './near-field';
import { type Accuracy, type Plan, planFor } from './plan';
import { PlaneCoupling } from './plane-coupling';
import { sphereCoupling } from './sphere-coupling';
import { Stencils } from './stencil';

export type SetUpProgress = (fraction: number) => void;

/**
 * The field at the stations of any masses within a range of depths, given as each cell's moments.
 * It leaves out touching cells (see `Plan`). It is the costly part of the fast operator, and knows
 * nothing of density or of the interface. The cache owns it, and releases it.
 */
export class Response {
  readonly geometry: Geometry;
  readonly sites: Sites;
  readonly plan: Plan;
  /** The memory that it holds. */
  readonly bytes: number;
  /** True while it is being applied, when it must not be released. */
  busy = false;
  private readonly arena = new Arena();
  private readonly far: { convolution: Convolution; stencils: Stencils } | undefined;
  private readonly near: NearField;

  constructor(
    geometry: Geometry,
    sites: Sites,
    range: DepthRange,
    progress: SetUpProgress,
    accuracy?: Accuracy,
  ) {
    this.geometry = geometry;
    this.sites = sites;
    const plan = (this.plan = planFor(geometry, sites, range, accuracy));
    const { nodes } = plan;
    const share = !nodes ? 0 : plan.near < 0 ? 1 : 0.5;
    try {
      this.far = nodes && {
        convolution: this.convolutionTo(nodes, (done) => progress(done * share)),
        stencils: new Stencils(this.arena, sites, plan, nodes),
      };
      this.near = new NearField(this.arena, geometry, sites, plan, this.far?.stencils, (done) =>
        progress(share + done * (1 - share)),
      );
    } catch (error) {
      this.release();
      throw error;
    }
    this.bytes = this.arena.bytes + 3 * sites.u.byteLength;
  }

  /** The field of the moments that `write` gives, one cell after another. */
  apply(write: (moments: Float64Array) => void): Float64Array {
    return this.withMoments((scratch, moments) => {
      const { far } = this;
      write(moments);
      const field = scratch.f64(this.sites.u.length);
      far?.stencils.apply(field, far.convolution.apply(scratch, moments));
      this.near.addField(field, moments);
      return field.slice();
    });
  }

  /** The transpose. Its moments last only while `read` has them. */
  transpose(values: Float64Array, read: (moments: Float64Array) => Float64Array): Float64Array {
    return this.withMoments((scratch, moments) => {
      const { far } = this;
      const field = scratch.f64(values);
      if (far) far.convolution.transpose(scratch, moments, far.stencils.transpose(scratch, field));
      else moments.fill(0);
      this.near.addMoments(moments, field);
      return read(moments);
    });
  }

  release(): void {
    this.arena.release();
  }

  private convolutionTo(nodes: Nodes, progress: SetUpProgress): Convolution {
    const { arena, geometry } = this;
    const { basis } = this.plan;
    const coupling =
      geometry.surface === 'plane'
        ? new PlaneCoupling(arena, geometry, basis, nodes, progress)
        : sphereCoupling(arena, geometry, basis, nodes, progress);
    const odd = DERIVATIVES[geometry.component].east === 1;
    return new Convolution(
      arena,
      coupling,
      { ...geometry.lattice, shells: basis.count, odd },
      nodes,
    );
  }

  private withMoments(work: (scratch: Arena, moments: Float64Array) => Float64Array): Float64Array {
    const { nx, ny } = this.geometry.lattice;
    this.busy = true;
    try {
      return withScratch((scratch) =>
        work(scratch, scratch.unsetF64(nx * ny * this.plan.basis.count)),
      );
    } finally {
      this.busy = false;
    }
  }
}
