/** The potential of a mesh at the nodes of a lattice, on a few levels, by FFT. */
import { Fft2, rootsOfUnity, transformCost } from '../../numerics/fft';
import { RealRows, orderCount, rowStarts } from '../../numerics/row-spectra';
import type { Arena } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import { CORNERS } from '../prism';
import type { BoxValues } from './box-rows';
import { writeCells } from './kernel';

/** The cells of one axis cut into equal steps, and nodes at the middles of steps. */
export interface NodeAxis {
  origin: number;
  step: number;
  /** How many cells there are, and the one that each step belongs to. */
  cells: number;
  cellAt: Int32Array;
  /** The step of the first node, which may lie outside the mesh, and how many nodes follow. */
  first: number;
  nodes: number;
  /** Of the transform: at least twice the steps from any node to any cell. */
  length: number;
}

export interface NodeLattice {
  x: NodeAxis;
  y: NodeAxis;
  /** The heights of the layers' edges, and of the levels. */
  z: Float64Array;
  levels: Float64Array;
}

/** For each level: the potential of a step of each layer, by its offsets north and east from a node. */
export function stepPotentials(
  { x, y, z, levels }: NodeLattice,
  nx: number,
  ny: number,
): Float64Array[] {
  const edges = ({ step }: NodeAxis, count: number): Float64Array =>
    new Float64Array(count + 1).map((_, i) => (i - 0.5) * step);
  return Array.from(levels, (level) => {
    const table = new Float64Array(nx * ny * (z.length - 1));
    writeCells(
      CORNERS.potential,
      [edges(x, nx), edges(y, ny), z.map((at) => at - level)],
      table,
      0,
    );
    return table;
  });
}

const evenAbove = (count: number): number => count + (count & 1);

function gainCount({ x, y, z, levels }: NodeLattice): number {
  return orderCount(x.length) * orderCount(y.length) * levels.length * evenAbove(z.length - 1);
}

/** The spectra that `convolveSheets` takes. They are real, as the potential is even on both axes. */
function writeGains(lattice: NodeLattice, gains: Float32Array, work: Float64Array): void {
  const { x, y, z, levels } = lattice;
  const [nx, ny, nz] = [orderCount(x.length), orderCount(y.length), z.length - 1];
  const fft = new Fft2(x.length, y.length);
  const termSize = levels.length * evenAbove(nz);
  stepPotentials(lattice, nx, ny).forEach((table, level) => {
    // Two layers pass as the real and the imaginary part.
    for (let k = 0; k < nz; k += 2) {
      for (let j = 0, at = 0; j < y.length; j++) {
        const row = (k * ny + Math.min(j, y.length - j)) * nx;
        for (let i = 0; i < x.length; i++) {
          const offset = row + Math.min(i, x.length - i);
          work[at++] = table[offset] / y.length;
          work[at++] = k + 1 < nz ? table[offset + nx * ny] / y.length : 0;
        }
      }
      fft.forward(work);
      for (let i = 0, at = level * evenAbove(nz) + k; i < nx; i++) {
        for (let j = 0; j < ny; j++, at += termSize) {
          gains[at] = work[2 * (j * x.length + i)];
          gains[at + 1] = k + 1 < nz ? work[2 * (j * x.length + i) + 1] : 0;
        }
      }
    }
  });
}

/** What the lattice holds and does, apart from the stations. */
export function latticeCost(
  lattice: NodeLattice,
): Record<'bytes' | 'corners' | 'operations', number> {
  const { x, y, z, levels } = lattice;
  const gains = gainCount(lattice);
  const sheets = z.length - 1 + levels.length;
  const transforms =
    (sheets * (y.length * transformCost(x.length) + 2 * x.length * transformCost(y.length))) / 4;
  return {
    bytes: 12 * gains + 10 * sheets * x.length * y.length,
    corners: gains,
    operations: transforms + 8 * gains,
  };
}

/** Where the vector of `Potential` holds the steps of the layers, and the nodes of the levels. */
export function offsetsIn({ x, y, z }: NodeLattice): Record<'steps' | 'nodes', number> {
  const [cells, steps] = [x.cells * y.cells, x.cellAt.length * y.cellAt.length].map(
    (area) => area * (z.length - 1),
  );
  return cells === steps ? { steps: 0, nodes: cells } : { steps: cells, nodes: cells + steps };
}

const convolveSheets =
  parallelKernel<
    [
      layers: Int32Array,
      levels: Int32Array,
      gains: Float32Array,
      roots: Float64Array,
      length: number,
      reverse: boolean,
    ]
  >('convolveSheets');

/** Layers or levels, and the spectra of their rows. */
interface Sheets {
  rows: RealRows;
  spectra: Float64Array;
  /** As the kernel reads it. */
  layout: Int32Array;
}

function transpose(matrix: Float64Array, rows: number, columns: number, out: Float64Array): void {
  for (let i = 0, at = 0; i < rows; i++)
    for (let j = 0; j < columns; j++) out[j * rows + i] = matrix[at++];
}

/**
 * One vector of the cells' values, the same cut into steps if they are wider, and their potential.
 * A node's levels lie together, so that a station reads a few long lines.
 */
export class Potential implements BoxValues {
  readonly values: Float64Array;
  private readonly steps: Float64Array;
  private readonly nodes: Float64Array;
  private readonly spare: Float64Array;
  private readonly layers: Sheets;
  private readonly levels: Sheets;
  private readonly gains: Float32Array;
  private readonly roots: Float64Array;
  /** The cell of each step, unless they are the same. */
  private readonly cellOf?: Int32Array;

  constructor(
    private readonly lattice: NodeLattice,
    arena: Arena,
  ) {
    const { x, y, z, levels } = lattice;
    const sheets = (count: number, nx: number, ny: number, west: number, south: number): Sheets => {
      const wrap = (step: number, { length }: NodeAxis): number =>
        ((step % length) + length) % length;
      const [starts, termStep] = [rowStarts(count * ny, 1), count * ny];
      const spectra = arena.f64(2 * orderCount(x.length) * termStep);
      return {
        rows: new RealRows(arena, { nx, first: wrap(west, x), length: x.length, starts, termStep }),
        spectra,
        layout: arena.i32([spectra.byteOffset, count, ny, wrap(south, y)]),
      };
    };
    const [nx, ny] = [x.cellAt.length, y.cellAt.length];
    this.layers = sheets(z.length - 1, nx, ny, 0, 0);
    this.levels = sheets(levels.length, x.nodes, y.nodes, x.first, y.first);
    const offsets = offsetsIn(lattice);
    this.values = arena.f64(offsets.nodes + this.levels.rows.size);
    this.steps = this.values.subarray(offsets.steps, offsets.nodes);
    this.nodes = this.values.subarray(offsets.nodes);
    this.spare = arena.f64(Math.max(this.steps.length, this.nodes.length));
    this.roots = arena.f64(rootsOfUnity(y.length));
    this.gains = arena.f32(gainCount(lattice));
    writeGains(lattice, this.gains, new Float64Array(2 * x.length * y.length));
    if (offsets.steps === 0) return;
    this.cellOf = new Int32Array(this.steps.length).map((_, step) => {
      const row = Math.floor(step / nx);
      return (Math.floor(row / ny) * y.cells + y.cellAt[row % ny]) * x.cells + x.cellAt[step % nx];
    });
  }

  gather(): void {
    const { values, steps, spare, nodes, cellOf, layers, levels } = this;
    if (cellOf) for (let i = 0; i < steps.length; i++) steps[i] = values[cellOf[i]];
    layers.rows.analyse(steps, layers.spectra);
    this.convolve(false);
    levels.rows.synthesise(spare, levels.spectra);
    transpose(spare, this.lattice.levels.length, nodes.length / this.lattice.levels.length, nodes);
  }

  spread(): void {
    const { values, steps, spare, nodes, cellOf, layers, levels } = this;
    transpose(nodes, nodes.length / this.lattice.levels.length, this.lattice.levels.length, spare);
    levels.rows.analyse(spare, levels.spectra);
    this.convolve(true);
    layers.rows.synthesise(spare, layers.spectra);
    if (cellOf) for (let i = 0; i < steps.length; i++) values[cellOf[i]] += steps[i] + spare[i];
    else for (let i = 0; i < steps.length; i++) steps[i] += spare[i];
  }

  private convolve(reverse: boolean): void {
    const { x, y, z, levels } = this.lattice;
    const sheets = evenAbove(z.length - 1) + evenAbove(levels.length);
    const loop = {
      count: orderCount(x.length),
      grain: grainFor(sheets * transformCost(y.length)),
      workspace: 32 * sheets * y.length,
    };
    convolveSheets(
      loop,
      this.layers.layout,
      this.levels.layout,
      this.gains,
      this.roots,
      y.length,
      reverse,
    );
  }
}
