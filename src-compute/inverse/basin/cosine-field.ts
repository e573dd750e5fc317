import type { Lattice } from '../../../src-common/data/lattice';
import { extentOf } from '../../numerics/extent';
import { withScratch } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';

type Vector = Float64Array;
type Shared = [
  from: Vector,
  cells: number,
  runs: Int32Array,
  runCount: number,
  across: Vector,
  kx: number,
];

const cosineTerms =
  parallelKernel<[...Shared, up: Vector, ky: number, ny: number, terms: Vector]>('cosineTerms');
const cosineValues =
  parallelKernel<[...Shared, nx: number, up: Vector, ky: number, values: Vector]>('cosineValues');

/** The cosines' box passes the cells by this share each way, so that they do not feel its mirrors. */
const BORDER = 0.12;

/** No half wave is shorter than this many cells. */
const MIN_HALF_WAVE = 1.5;

export interface MaternPrior {
  standardDeviation: number;
  /** In metres. The correlation falls to about a half at twice this. */
  length: number;
  smoothness: number;
}

/** One axis of the box: `count` waves at each of the lattice's `size` places. */
interface Axis {
  count: number;
  /** Of the first wave, in radians per metre. */
  wavenumber: number;
  byPlace: Vector;
  byWave: Vector;
}

function cosineAxis(size: number, step: number, first: number, span: number, count: number): Axis {
  const wave = (place: number, k: number): number =>
    k === 0 ? 1 : Math.SQRT2 * Math.cos((Math.PI * k * (place - first)) / span);
  const all = new Float64Array(size * count);
  return {
    count,
    wavenumber: Math.PI / (span * step),
    byPlace: all.map((_, i) => wave(Math.floor(i / count), i % count)),
    byWave: all.map((_, i) => wave(i % size, Math.floor(i / size))),
  };
}

function findRuns(cells: Int32Array, nx: number): Int32Array {
  const runs: number[] = [];
  cells.forEach((cell, j) => {
    if (cell % nx > 0 && cells[j - 1] === cell - 1) runs[runs.length - 1]++;
    else runs.push(Math.floor(cell / nx), cell % nx, 1);
  });
  return Int32Array.from(runs);
}

/**
 * A Matérn random field on some cells of a lattice, as a sum of cosines whose coefficients are
 * independent with unit variance (Solin and Särkkä, 2020). They come longest wave first.
 */
export class CosineField {
  /** Of each coefficient, in radians per metre. */
  readonly wavenumbers: Vector;
  private readonly lattice: Lattice;
  private readonly cellCount: number;
  private readonly runs: Int32Array;
  private readonly across: Axis;
  private readonly up: Axis;
  private readonly terms: Int32Array;
  private readonly amplitudes: Vector;

  /** `cells` ascend. There are about `wanted` coefficients, or as many as the cells can show. */
  constructor(lattice: Lattice, cells: Int32Array, wanted: number, prior: MaternPrior) {
    const { nx, ny, dx, dy } = lattice;
    const [columns, rows] = [
      (cell: number) => cell % nx,
      (cell: number) => Math.floor(cell / nx),
    ].map((place) => {
      const { min, max } = extentOf(Float64Array.from(cells, place));
      const width = max - min + 1;
      return { first: min - 0.5 - BORDER * width, span: (1 + 2 * BORDER) * width };
    });
    const [width, height] = [columns.span * dx, rows.span * dy];
    const highest = Math.min(
      ny === 1 ? (Math.PI * wanted) / width : Math.sqrt((4 * Math.PI * wanted) / (width * height)),
      Math.PI / (MIN_HALF_WAVE * Math.min(dx, dy)),
    );
    const waves = (length: number): number => Math.floor((highest * length) / Math.PI) + 1;
    const across = cosineAxis(nx, dx, columns.first, columns.span, waves(width));
    const up = cosineAxis(ny, dy, rows.first, rows.span, ny === 1 ? 1 : waves(height));
    const all = new Float64Array(across.count * up.count).map((_, term) =>
      Math.hypot(
        (term % across.count) * across.wavenumber,
        Math.floor(term / across.count) * up.wavenumber,
      ),
    );
    this.terms = Int32Array.from(all.keys())
      .filter((term) => all[term] <= highest)
      .sort((a, b) => all[a] - all[b]);
    this.wavenumbers = Float64Array.from(this.terms, (term) => all[term]);
    const power = prior.smoothness + (ny === 1 ? 0.5 : 1);
    const spectrum = this.wavenumbers.map((k) => (1 + (k * prior.length) ** 2) ** -power);
    const total = spectrum.reduce((sum, each) => sum + each, 0);
    this.amplitudes = spectrum.map((each) => prior.standardDeviation * Math.sqrt(each / total));
    [this.lattice, this.across, this.up] = [lattice, across, up];
    [this.cellCount, this.runs] = [cells.length, findRuns(cells, nx)];
  }

  get size(): number {
    return this.terms.length;
  }

  /** The values on the cells, for each set of coefficients. */
  synthesise(sets: Vector[]): Vector[] {
    const { across, up, cellCount, runs, terms, amplitudes } = this;
    const length = across.count * up.count;
    return withScratch((scratch) => {
      const [from, out] = [scratch.f64(sets.length * length), scratch.f64(sets.length * cellCount)];
      sets.forEach((set, i) =>
        terms.forEach((term, k) => (from[i * length + term] = amplitudes[k] * set[k])),
      );
      cosineValues(
        this.loop(sets.length),
        from,
        cellCount,
        scratch.i32(runs),
        runs.length / 3,
        scratch.f64(across.byWave),
        across.count,
        this.lattice.nx,
        scratch.f64(up.byPlace),
        up.count,
        out,
      );
      return sets.map((_, i) => out.slice(i * cellCount, (i + 1) * cellCount));
    });
  }

  /** The transpose of `synthesise`. */
  transpose(sets: Vector[]): Vector[] {
    const { across, up, cellCount, runs, terms, amplitudes } = this;
    const length = across.count * up.count;
    return withScratch((scratch) => {
      const [from, out] = [
        scratch.unsetF64(sets.length * cellCount),
        scratch.f64(sets.length * length),
      ];
      sets.forEach((set, i) => from.set(set, i * cellCount));
      cosineTerms(
        this.loop(sets.length),
        from,
        cellCount,
        scratch.i32(runs),
        runs.length / 3,
        scratch.f64(across.byPlace),
        across.count,
        scratch.f64(up.byWave),
        up.count,
        this.lattice.ny,
        out,
      );
      return sets.map((_, i) =>
        amplitudes.map((amplitude, k) => amplitude * out[i * length + terms[k]]),
      );
    });
  }

  private loop(count: number): { count: number; grain: number; workspace: number } {
    const kx = this.across.count;
    return { count, grain: grainFor(this.cellCount * kx), workspace: 8 * kx * this.lattice.ny };
  }
}
