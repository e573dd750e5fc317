import { rootsOfUnity, transformCost } from './fft';
import { type Arena, withScratch } from './simd/arena';
import { grainFor, parallelKernel } from './simd/kernel';

/** How many terms describe a real row of `nx` values; the rest mirror them. */
export function orderCount(nx: number): number {
  return (nx >> 1) + 1;
}

type RowArguments = [
  values: Float64Array,
  nx: number,
  first: number,
  roots: Float64Array,
  length: number,
  spectra: Float64Array,
  starts: Int32Array,
  termStep: number,
];
const analyseRows = parallelKernel<RowArguments>('analyseRows');
const synthesiseRows = parallelKernel<RowArguments>('synthesiseRows');

/**
 * Rows of `nx` values that lie from point `first` on of a periodic sequence of `length`.
 * Term f of a row's spectrum is complex number `starts[row] + f * termStep` of all the spectra.
 */
interface RowLayout {
  nx: number;
  first: number;
  length: number;
  starts: Int32Array;
  termStep: number;
}

/** Transforms between real rows and their spectra, both in arrays of an arena. */
export class RealRows {
  /** How many values the rows have in all. */
  readonly size: number;
  private readonly layout: RowLayout;
  private readonly roots: Float64Array;

  constructor(arena: Arena, layout: RowLayout) {
    this.size = layout.nx * layout.starts.length;
    this.layout = { ...layout, starts: arena.i32(layout.starts) };
    this.roots = arena.f64(rootsOfUnity(layout.length));
  }

  analyse(values: Float64Array, spectra: Float64Array): void {
    this.run(analyseRows, values, spectra);
  }

  synthesise(values: Float64Array, spectra: Float64Array): void {
    this.run(synthesiseRows, values, spectra);
  }

  private run(kernel: typeof analyseRows, values: Float64Array, spectra: Float64Array): void {
    const { nx, first, length, starts, termStep } = this.layout;
    const grain = grainFor(transformCost(length) / 2, 4);
    const loop = { count: starts.length, grain, workspace: 96 * length + 64 };
    kernel(loop, values, nx, first, this.roots, length, spectra, starts, termStep);
  }
}

/** Where rows of `step` numbers each start. */
export function rowStarts(rows: number, step: number): Int32Array {
  return new Int32Array(rows).map((_, row) => row * step);
}

function wholeRows(arena: Arena, nx: number, ny: number): RealRows {
  const starts = rowStarts(ny, orderCount(nx));
  return new RealRows(arena, { nx, first: 0, length: nx, starts, termStep: 1 });
}

/** The Fourier transform of each row: `orderCount(nx)` complex numbers a row. */
export function rowSpectra(values: Float64Array, nx: number): Float64Array {
  const ny = values.length / nx;
  return withScratch((scratch) => {
    const spectra = scratch.unsetF64(2 * orderCount(nx) * ny);
    wholeRows(scratch, nx, ny).analyse(scratch.f64(values), spectra);
    return spectra.slice();
  });
}

/** Undoes `rowSpectra`. */
export function rowsFromSpectra(spectra: Float64Array, nx: number): Float64Array {
  const ny = spectra.length / (2 * orderCount(nx));
  return withScratch((scratch) => {
    const values = scratch.unsetF64(nx * ny);
    wholeRows(scratch, nx, ny).synthesise(values, scratch.f64(spectra));
    return values.slice();
  });
}
