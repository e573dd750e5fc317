import { widthsOf } from '../../../src-common/data/mesh-cells';
import { dot } from '../../numerics/dense';
import { Fft2, fastLength } from '../../numerics/fft';
import type { LinearOperator } from '../../numerics/linear-operator';
import { addProductTo } from '../../numerics/row-matrix';
import { withScratch } from '../../numerics/simd/arena';
import {
  cornerSeconds,
  ENTRY_SECONDS,
  type Plan,
  type Scene,
  TERM_SECONDS,
  writeCells,
} from './kernel';
import { cellsOfSteps, stepsFrom } from './steps';

/** The narrowest cell may be split in this many to meet the stations. */
const MAX_SPLITS = 5;

/** Each layer's kernel is kept to this share of its norm. */
const KERNEL_TOLERANCE = 1e-6;

/** About how many kernels then span those of all the layers, and the terms in one node's transform. */
const USUAL_RANK = 18;
const TRANSFORM_TERMS = 20;

/** One axis of a lattice on which both the cells' edges and the stations lie. */
interface Axis {
  /** The cell that each step of the lattice belongs to. */
  cellAt: Int32Array;
  /** Each station's node, counted from the first station's. */
  nodes: Int32Array;
  /** The edges of the kernel's cells, from the station, and how many lie before the first cell. */
  reach: Float64Array;
  behind: number;
  /** Of the transform. */
  length: number;
}

function commonAxis(edges: Float64Array, stations: Float64Array): Axis | undefined {
  const narrowest = Math.min(...widthsOf(edges));
  const first = stations.reduce((least, at) => Math.min(least, at));
  for (let splits = 1; splits <= MAX_SPLITS; splits++) {
    const step = narrowest / splits;
    const bounds = stepsFrom(edges, edges[0], step);
    const nodes = bounds && stepsFrom(stations, first, step);
    if (!bounds || !nodes) continue;
    const steps = bounds[bounds.length - 1];
    const behind = nodes.reduce((most, node) => Math.max(most, node));
    // A lattice that is nearly empty is no help, and might not fit in memory.
    if (steps + behind > 20 * (edges.length + stations.length)) return undefined;
    const cellAt = cellsOfSteps(bounds);
    const reach = new Float64Array(steps + behind + 1).map(
      (_, i) => edges[0] - first + (i - behind) * step,
    );
    return { cellAt, nodes, reach, behind, length: fastLength(steps + behind) };
  }
  return undefined;
}

/**
 * A few kernels of which every layer's is a sum, by Gram-Schmidt with pivoting: the field changes
 * so smoothly with depth that 70 layers need under 20 transforms. The layers are overwritten.
 */
function condense(layers: Float64Array[]): { kernels: Float64Array[]; shares: Float64Array[] } {
  const norms = layers.map((layer) => dot(layer, layer) || 1);
  const [kernels, shares]: Float64Array[][] = [[], []];
  for (;;) {
    const left = layers.map((layer, k) => dot(layer, layer) / norms[k]);
    const worst = left.indexOf(Math.max(...left));
    if (left[worst] < KERNEL_TOLERANCE ** 2) return { kernels, shares };
    const size = Math.sqrt(left[worst] * norms[worst]);
    const kernel = layers[worst].map((value) => value / size);
    kernels.push(kernel);
    shares.push(
      Float64Array.from(layers, (layer) => {
        const share = dot(layer, kernel);
        for (let i = 0; i < layer.length; i++) layer[i] -= share * kernel[i];
        return share;
      }),
    );
  }
}

/** Adds a times b, or times its conjugate when `sign` is -1, to `out`. */
function addProduct(out: Float64Array, a: Float64Array, b: Float64Array, sign: number): void {
  for (let i = 0; i < out.length; i += 2) {
    const imaginary = sign * b[i + 1];
    out[i] += a[i] * b[i] - a[i + 1] * imaginary;
    out[i + 1] += a[i] * imaginary + a[i + 1] * b[i];
  }
}

/** Two real kernels as one complex spectrum: the real part of (a + ib) * (p - iq) is a * p + b * q. */
function pairSpectrum(pair: Float64Array[], x: Axis, y: Axis, fft: Fft2): Float64Array {
  const spectrum = new Float64Array(2 * x.length * y.length);
  const wrap = (axis: Axis, i: number): number => (axis.behind - i + axis.length) % axis.length;
  const width = x.reach.length - 1;
  pair.forEach((kernel, part) => {
    for (let i = 0; i < kernel.length; i++) {
      const node = wrap(y, Math.floor(i / width)) * x.length + wrap(x, i % width);
      spectrum[2 * node + part] = part ? -kernel[i] : kernel[i];
    }
  });
  fft.forward(spectrum);
  return spectrum;
}

function convolution(scene: Scene, x: Axis, y: Axis, layers: Float64Array[]): LinearOperator {
  const { kernels, shares } = condense(layers);
  const fft = new Fft2(x.length, y.length);
  const spectra = kernels.flatMap((_, r) =>
    r % 2 ? [] : [pairSpectrum(kernels.slice(r, r + 2), x, y, fft)],
  );
  const nx = scene.edges[0].length - 1;
  const nz = layers.length;
  const area = scene.cells / nz;
  const rank = shares.length;
  const toSheets = shares.flatMap((each) => [...each]);
  const toLayers = toSheets.map((_, i) => shares[i % rank][Math.floor(i / rank)]);
  const steps = new Int32Array(x.cellAt.length * y.cellAt.length);
  const rowOf = (i: number): number => Math.floor(i / x.cellAt.length);
  const cellOf = steps.map((_, i) => y.cellAt[rowOf(i)] * nx + x.cellAt[i % x.cellAt.length]);
  const slotOf = steps.map((_, i) => 2 * (rowOf(i) * x.length + (i % x.cellAt.length)));
  const stations = x.nodes.map((node, i) => 2 * (y.nodes[i] * x.length + node));
  const length = 2 * x.length * y.length;
  const pairOf = (sheets: Float64Array, pair: number): Float64Array[] =>
    [2 * pair, 2 * pair + 1]
      .filter((r) => r < rank)
      .map((r) => sheets.subarray(r * area, (r + 1) * area));
  return {
    apply: (densities) =>
      withScratch((scratch) => {
        const [sheets, work, field] = [rank * area, length, length].map((size) =>
          scratch.f64(size),
        );
        addProductTo(sheets, scratch.f64(toSheets), scratch.f64(densities), nz);
        spectra.forEach((spectrum, pair) => {
          work.fill(0);
          pairOf(sheets, pair).forEach((sheet, part) => {
            for (let i = 0; i < slotOf.length; i++) work[slotOf[i] + part] = sheet[cellOf[i]];
          });
          fft.forward(work);
          addProduct(field, work, spectrum, 1);
        });
        fft.inverse(field);
        return Float64Array.from(stations, (slot) => field[slot]);
      }),
    transpose: (data) =>
      withScratch((scratch) => {
        const [sheets, work, field] = [rank * area, length, length].map((size) =>
          scratch.f64(size),
        );
        stations.forEach((slot, i) => (field[slot] += data[i]));
        fft.forward(field);
        spectra.forEach((spectrum, pair) => {
          addProduct(work.fill(0), field, spectrum, -1);
          fft.inverse(work);
          pairOf(sheets, pair).forEach((sheet, part) => {
            for (let i = 0; i < slotOf.length; i++) sheet[cellOf[i]] += work[slotOf[i] + part];
          });
        });
        const out = scratch.f64(scene.cells);
        if (rank) addProductTo(out, scratch.f64(toLayers), sheets, rank);
        return out.slice();
      }),
  };
}

/**
 * For one field at one height on a lattice, with or without gaps, over cells that are whole numbers
 * of its steps wide. Undefined otherwise.
 */
export function planConvolution(scene: Scene): Plan | undefined {
  const { edges, stations, kernels, cells } = scene;
  const [height] = stations[2];
  if (kernels.length > 1 || stations[2].some((each) => each !== height)) return undefined;
  const [x, y] = [0, 1].map((axis) => commonAxis(edges[axis], stations[axis]));
  if (!x || !y) return undefined;
  const nz = edges[2].length - 1;
  const rank = Math.min(nz, USUAL_RANK);
  const nodes = x.length * y.length;
  return {
    form: 'convolution',
    bytes: 8 * nodes * (nz + 3 * rank + 8),
    setupSeconds: nodes * nz * (cornerSeconds(scene) + 3 * rank * TERM_SECONDS),
    productSeconds: rank * (cells + TRANSFORM_TERMS * nodes) * ENTRY_SECONDS,
    build() {
      const area = (x.reach.length - 1) * (y.reach.length - 1);
      const all = new Float64Array(area * nz);
      writeCells(
        kernels[0].corner,
        [x.reach, y.reach, edges[2].map((edge) => edge - height)],
        all,
        0,
      );
      const layers = Array.from({ length: nz }, (_, k) => all.subarray(k * area, (k + 1) * area));
      return convolution(scene, x, y, layers);
    },
  };
}
