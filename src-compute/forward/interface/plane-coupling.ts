import { Fft, fastLength, rootsOfUnity, transformCost } from '../../numerics/fft';
import { type Arena, withScratch } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import { DERIVATIVES } from '../derivative';
import {
  type Coupling,
  type Nodes,
  checkKernelSize,
  farthestOffset,
  quarterTurn,
  wrap,
} from './convolution';
import { type DepthBasis, GROUP } from './depth-basis';
import type { Geometry } from './geometry';
import { SHEET_COST, sheetsRoom, shellsFor } from './shells';

const planeKernelRows =
  parallelKernel<
    [
      shells: Float64Array,
      height: number,
      halfX: number,
      halfY: number,
      roots: Float64Array,
      kernels: Float32Array,
    ]
  >('planeKernelRows');

const planeKernelColumns =
  parallelKernel<[halfY: number, odd: boolean, roots: Float64Array, kernels: Float32Array]>(
    'planeKernelColumns',
  );

const couplePlane =
  parallelKernel<
    [
      spectra: Float64Array,
      ny: number,
      halfX: number,
      halfY: number,
      roots: Float64Array,
      kernels: Float32Array,
      levels: number,
      levelStep: number,
      fields: Float64Array,
      transposed: boolean,
    ]
  >('couplePlane');

/**
 * Half a transform in which no two cells, no two nodes and no two offsets share a place. An even
 * kernel may let the farthest offsets share theirs, since it is the same at both.
 */
function halfLength(first: number, nodes: number, cells: number, odd: boolean): number {
  return fastLength(Math.max(farthestOffset(first, nodes, cells) + +odd, nodes / 2, cells / 2));
}

/**
 * The shells' fields on the plane, by two-dimensional FFT. Each kernel is even or odd along each
 * axis, so one quadrant holds its spectrum.
 */
export class PlaneCoupling implements Coupling {
  readonly length: number;
  readonly layout: Coupling['layout'];
  private readonly halfX: number;
  private readonly halfY: number;
  private readonly oddY: boolean;
  private readonly rows: number;
  private readonly levels: number;
  private readonly up: Fft;
  private readonly roots: Float64Array;
  /** As `assembly/plane-coupling.ts` lays them out, one height after another. */
  private readonly kernels: Float32Array;

  constructor(
    arena: Arena,
    geometry: Geometry,
    basis: DepthBasis,
    nodes: Nodes,
    progress: (fraction: number) => void,
  ) {
    const { nx, ny } = geometry.lattice;
    const { east, north } = DERIVATIVES[geometry.component];
    this.oddY = north === 1;
    const halfX = (this.halfX = halfLength(nodes.column, nodes.nx, nx, east === 1));
    const halfY = (this.halfY = halfLength(nodes.row, nodes.ny, ny, this.oddY));
    const levels = (this.levels = nodes.heights.length);
    const quadrant = (halfX + 1) * (halfY + 1);
    // Each use needs a group's spectra and each height's fields besides.
    checkKernelSize(quadrant * (levels * (4 * basis.count + 32) + 64));
    this.rows = ny;
    this.length = 2 * halfX;
    this.up = new Fft(2 * halfY);
    this.roots = arena.f64(rootsOfUnity(2 * halfY));
    const perLevel = (halfX + 1) * 2 * halfY;
    const starts = new Int32Array(levels * nodes.ny).map(
      (_, i) => Math.floor(i / nodes.ny) * perLevel + wrap(nodes.row + (i % nodes.ny), 2 * halfY),
    );
    this.layout = { size: levels * perLevel, starts, termStep: 2 * halfY };
    this.kernels = arena.unsetF32(levels * quadrant * basis.count);
    nodes.heights.forEach((height, level) => {
      progress(level / levels);
      this.transformKernels(
        geometry,
        basis,
        height,
        this.kernels.subarray(level * quadrant * basis.count),
      );
    });
  }

  addFields(fields: Float64Array, spectra: Float64Array, group: number): void {
    this.couple(spectra, fields, group, false);
  }

  finish(fields: Float64Array): void {
    this.turn(fields, 1);
    this.up.rows(fields, 'inverse');
  }

  begin(fields: Float64Array): void {
    this.up.rows(fields, 'forward');
    this.turn(fields, -1);
  }

  toShells(spectra: Float64Array, fields: Float64Array, group: number): void {
    this.couple(spectra, fields, group, true);
  }

  /** The factor i of a kernel that is odd along columns, whose spectrum is odd too. */
  private turn(fields: Float64Array, sign: number): void {
    const { halfY, oddY } = this;
    if (oddY) quarterTurn(fields, (term) => (term % (2 * halfY) < halfY ? sign : -sign));
  }

  private transformKernels(
    geometry: Geometry,
    basis: DepthBasis,
    height: number,
    out: Float32Array,
  ): void {
    const { halfX, halfY, length } = this;
    withScratch((scratch) => {
      const rows = {
        count: halfY + 1,
        // The first row of a chunk costs two.
        grain: grainFor(halfX * basis.count * SHEET_COST, 8),
        workspace: sheetsRoom(basis, halfX + 1, halfX + 1 + 2 * length),
      };
      const shells = shellsFor(scratch, geometry, basis);
      planeKernelRows(rows, shells, height, halfX, halfY, scratch.f64(rootsOfUnity(length)), out);
    });
    const count = ((halfX + 1) * basis.count) / GROUP;
    const columns = {
      count,
      grain: grainFor(2 * transformCost(2 * halfY)),
      workspace: 128 * halfY,
    };
    planeKernelColumns(columns, halfY, this.oddY, this.roots, out);
  }

  private couple(
    spectra: Float64Array,
    fields: Float64Array,
    group: number,
    transposed: boolean,
  ): void {
    const { halfX, halfY, levels, kernels } = this;
    const loop = {
      count: halfX + 1,
      grain: grainFor(GROUP * transformCost(2 * halfY)),
      workspace: 256 * halfY,
    };
    const own = kernels.subarray(group * GROUP * (halfX + 1) * (halfY + 1));
    couplePlane(
      loop,
      spectra,
      this.rows,
      halfX,
      halfY,
      this.roots,
      own,
      levels,
      kernels.length / levels,
      fields,
      transposed,
    );
  }
}
