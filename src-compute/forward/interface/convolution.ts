import { InputError } from '../../../src-common/data/errors';
import { rootsOfUnity, transformCost } from '../../numerics/fft';
import { RealRows, orderCount } from '../../numerics/row-spectra';
import type { Arena } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import { GROUP } from './depth-basis';

/** A block of the model's nodes, which may reach beyond it, at each of several heights. */
export interface Nodes {
  column: number;
  row: number;
  nx: number;
  ny: number;
  heights: Float64Array;
}

/**
 * The shells' kernels, as they act on the spectra of rows. `spectra` are those of one group of
 * shells in every row of cells, and `fields` are those of the field at the nodes. The spectrum of
 * an even kernel is real, and that of an odd one imaginary: both are held as real numbers, and the
 * factor i is applied once, to the sum of the fields.
 */
export interface Coupling {
  /** Of the transforms along rows. */
  readonly length: number;
  /** How many complex numbers `fields` has, and where each row of nodes is among them. */
  readonly layout: { size: number; starts: Int32Array; termStep: number };
  addFields(fields: Float64Array, spectra: Float64Array, group: number): void;
  /** Makes `fields` the spectra of rows, after every group has been added. */
  finish?(fields: Float64Array): void;
  /** The transposes of those two. */
  toShells(spectra: Float64Array, fields: Float64Array, group: number): void;
  begin?(fields: Float64Array): void;
}

/** Half of what the kernels can address, and a laptop has little more to give. */
const KERNEL_BUDGET = 2 ** 31;

export function checkKernelSize(bytes: number): void {
  if (bytes <= KERNEL_BUDGET) return;
  const gigabytes = (size: number): string => `${(size / 2 ** 30).toFixed(1)} GB`;
  throw new InputError(
    `The forward operator would need about ${gigabytes(bytes)} of memory, over the limit of ` +
      `${gigabytes(KERNEL_BUDGET)}; use larger cells or a smaller area.`,
  );
}

/** The largest number of columns or rows between any of `count` nodes from `first` and any cell. */
export function farthestOffset(first: number, count: number, cells: number): number {
  return Math.max(first + count - 1, cells - 1 - first, 1);
}

export function wrap(index: number, length: number): number {
  return ((index % length) + length) % length;
}

/** Multiplies complex numbers by i or by -i, as `sign` says for each. */
export function quarterTurn(terms: Float64Array, sign: (index: number) => number): void {
  for (let i = 0; i < terms.length; i += 2) {
    const [real, turn] = [terms[i], sign(i / 2)];
    terms[i] = -turn * terms[i + 1];
    terms[i + 1] = turn * real;
  }
}

type MomentRows = [
  moments: Float64Array,
  nx: number,
  count: number,
  group: number,
  roots: Float64Array,
  length: number,
  spectra: Float64Array,
];
const analyseMoments = parallelKernel<MomentRows>('analyseMoments');
const synthesiseMoments = parallelKernel<MomentRows>('synthesiseMoments');

/**
 * Takes the cells' moments, one cell after another, to the field at nodes, one height after
 * another and row by row. It works on a group of shells at a time, which keeps its memory small.
 * All its arrays are an arena's.
 */
export class Convolution {
  private readonly coupling: Coupling;
  /** `odd` says that the kernels are odd along rows. */
  private readonly cells: { nx: number; ny: number; shells: number; odd: boolean };
  private readonly roots: Float64Array;
  private readonly nodeRows: RealRows;

  constructor(arena: Arena, coupling: Coupling, cells: Convolution['cells'], nodes: Nodes) {
    const { length, layout } = coupling;
    this.coupling = coupling;
    this.cells = cells;
    this.roots = arena.f64(rootsOfUnity(length));
    this.nodeRows = new RealRows(arena, {
      ...layout,
      length,
      nx: nodes.nx,
      first: wrap(nodes.column, length),
    });
  }

  apply(scratch: Arena, moments: Float64Array): Float64Array {
    const { coupling, nodeRows } = this;
    const [fields, spectra] = this.room(scratch);
    for (let group = 0; group < this.cells.shells / GROUP; group++) {
      this.eachRow(analyseMoments, moments, group, spectra);
      coupling.addFields(fields, spectra, group);
    }
    coupling.finish?.(fields);
    if (this.cells.odd) quarterTurn(fields, () => 1);
    const values = scratch.unsetF64(nodeRows.size);
    nodeRows.synthesise(values, fields);
    return values;
  }

  /** Writes `moments`. */
  transpose(scratch: Arena, moments: Float64Array, values: Float64Array): void {
    const { coupling } = this;
    const [fields, spectra] = this.room(scratch);
    this.nodeRows.analyse(values, fields);
    if (this.cells.odd) quarterTurn(fields, () => -1);
    coupling.begin?.(fields);
    for (let group = 0; group < this.cells.shells / GROUP; group++) {
      coupling.toShells(spectra, fields, group);
      this.eachRow(synthesiseMoments, moments, group, spectra);
    }
  }

  private room(scratch: Arena): [fields: Float64Array, spectra: Float64Array] {
    const { length, layout } = this.coupling;
    return [
      scratch.f64(2 * layout.size),
      scratch.unsetF64(2 * GROUP * orderCount(length) * this.cells.ny),
    ];
  }

  private eachRow(
    kernel: typeof analyseMoments,
    moments: Float64Array,
    group: number,
    spectra: Float64Array,
  ): void {
    const { nx, ny, shells } = this.cells;
    const { length } = this.coupling;
    const loop = { count: ny, grain: grainFor(2 * transformCost(length)), workspace: 64 * length };
    kernel(loop, moments, nx, shells, group, this.roots, length, spectra);
  }
}
