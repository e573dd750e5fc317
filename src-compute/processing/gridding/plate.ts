import { conjugateGradients } from '../../numerics/krylov';
import { type Arena, withScratch } from '../../numerics/simd/arena';
import { parallelKernel, serialKernel } from '../../numerics/simd/kernel';
import { type Breaks, type Taps, tapsFrom } from './breaks';
import { coarseCount, firstShare, multigrid } from './multigrid';
import { REACH, Stencil } from './stencil';

/** A thin elastic plate under tension, on a lattice of at least 3 × 3 nodes. */
export interface Plate {
  nx: number;
  ny: number;
  /** Cell width over cell height, at a row that may be fractional. */
  aspect(row: number): number;
  /** From 0, least curvature, to 1, least slope. Lengths are in cells (Smith and Wessel 1990). */
  tension: number;
  /** Cuts in the plate, along which its edges are free. */
  breaks?: Breaks;
}

/** Springs that pull the plate towards `values` at fractional columns and rows. */
export interface Springs {
  columns: Float64Array;
  rows: Float64Array;
  values: Float64Array;
  /** For scale, bending holds a node among fixed neighbours with a stiffness of 20. */
  stiffness: number;
}

export interface PlateSolution {
  values: Float64Array;
  iterations: number;
  converged: boolean;
}

/** A symmetric matrix along one axis: entry 3 i + k couples node i to node i + k. */
type Band = Float64Array;

const DIFFERENCES = [[1], [-1, 1], [1, -2, 1]];

/** A node on an edge stands for half a cell. */
const edgeShare = (order: number, node: number, count: number): number =>
  order === 0 && (node === 0 || node === count - 1) ? 0.5 : 1;

/** The matrix of the weighted sum of squared differences of one order. */
function differenceBand(count: number, order: number, weight: (at: number) => number): Band {
  const band = new Float64Array(3 * count);
  const taps = DIFFERENCES[order];
  for (let i = 0; i + order < count; i++) {
    const scale = weight(i + order / 2) * edgeShare(order, i, count);
    for (let a = 0; a <= order; a++) {
      for (let b = a; b <= order; b++) band[3 * (i + a) + b - a] += scale * taps[a] * taps[b];
    }
  }
  return band;
}

function coarsenBand(band: Band): Band {
  const count = band.length / 3;
  const coarse = new Float64Array(3 * coarseCount(count));
  const share = (i: number, parent: number): number => Math.abs(parent - firstShare(i));
  for (let i = 0; i < count; i++) {
    for (let j = Math.max(0, i - REACH); j <= Math.min(count - 1, i + REACH); j++) {
      const value = band[3 * Math.min(i, j) + Math.abs(i - j)];
      for (let pair = 0; pair < 4; pair++) {
        const [p, q] = [(i >> 1) + (pair & 1), (j >> 1) + (pair >> 1)];
        if (q >= p) coarse[3 * p + q - p] += share(i, pair & 1) * value * share(j, pair >> 1);
      }
    }
  }
  return coarse;
}

/** Along one axis, each spring holds three nodes from `first`, by three `weights`. */
interface Holds {
  first: Int32Array;
  weights: Float64Array;
}

/** All that one axis adds to the matrix, which is a sum of products of an x and a y factor. */
interface Axis {
  count: number;
  /** One for each order of difference along x. */
  bands: Band[];
  springs: Holds;
  /** Springs of negative stiffness, which cancel the differences that span a break. */
  cuts: Holds;
}

/** Springs act on the parabola through the three nearest nodes. */
function holdsAt(count: number, positions: Float64Array): Holds {
  const first = new Int32Array(positions.length);
  const weights = new Float64Array(3 * positions.length);
  for (let i = 0; i < positions.length; i++) {
    first[i] = Math.min(Math.max(Math.round(positions[i]) - 1, 0), count - 3);
    const t = positions[i] - first[i] - 1;
    weights[3 * i] = (t * (t - 1)) / 2;
    weights[3 * i + 1] = 1 - t * t;
    weights[3 * i + 2] = (t * (t + 1)) / 2;
  }
  return { first, weights };
}

/** Along x and y. A spring beside a break holds only the nodes on its own side. */
function springHolds({ nx, ny, breaks }: Plate, { columns, rows }: Springs): Holds[] {
  const holds = [holdsAt(nx, columns), holdsAt(ny, rows)];
  for (let i = 0; breaks && i < columns.length; i++) {
    breaks.tapsAt([columns[i], rows[i]])?.forEach(({ first, weights }, axis) => {
      holds[axis].first[i] = first;
      holds[axis].weights.set(weights, 3 * i);
    });
  }
  return holds;
}

/** Of three nodes from an even or an odd one, each takes `firstShare` of its parent. */
function coarsenHolds({ first, weights }: Holds): Holds {
  const coarse = new Float64Array(weights.length);
  for (let i = 0, k = 0; i < first.length; i++, k += 3) {
    const odd = first[i] & 1;
    const a = weights[k],
      b = weights[k + 1],
      c = weights[k + 2];
    coarse[k] = odd ? 0.25 * a : 0.75 * a + 0.25 * b;
    coarse[k + 2] = odd ? 0.25 * b + 0.75 * c : 0.25 * c;
    coarse[k + 1] = a + b + c - coarse[k] - coarse[k + 2];
  }
  return { first: first.map((node) => node >> 1), weights: coarse };
}

function coarsenAxis({ count, bands, springs, cuts }: Axis): Axis {
  return {
    count: coarseCount(count),
    bands: bands.map(coarsenBand),
    springs: coarsenHolds(springs),
    cuts: coarsenHolds(cuts),
  };
}

/** The orders of difference along x and y of each term of the energy. */
const TERMS = [
  [2, 0],
  [1, 1],
  [0, 2],
  [1, 0],
  [0, 1],
];

/** Of the energy (1 - T)(uxx² + 2 uxy² + uyy²) + T (ux² + uy²), summed over the area. */
function termWeight(
  { aspect, tension }: Plate,
  xOrder: number,
  yOrder: number,
  row: number,
): number {
  const factor = xOrder + yOrder === 1 ? tension : (1 - tension) * (xOrder === 1 ? 2 : 1);
  return factor * aspect(row) ** (1 - 2 * xOrder);
}

/** Along x and y: each term of the energy whose nodes a break parts. */
function cutHolds(plate: Plate): Holds[] {
  const { nx, ny, breaks } = plate;
  const cuts: Taps[][] = [];
  for (const [column, row] of breaks?.nodes ?? []) {
    for (const [xOrder, yOrder] of TERMS) {
      if (column + xOrder >= nx || row + yOrder >= ny) continue;
      if (!breaks?.spans([column, row], xOrder, yOrder)) continue;
      const share = edgeShare(xOrder, column, nx) * edgeShare(yOrder, row, ny);
      const size = Math.sqrt(share * termWeight(plate, xOrder, yOrder, row + yOrder / 2));
      const across = DIFFERENCES[xOrder].map((tap) => tap * size);
      cuts.push([tapsFrom(column, across, nx), tapsFrom(row, DIFFERENCES[yOrder], ny)]);
    }
  }
  return [0, 1].map((axis) => ({
    first: Int32Array.from(cuts, (cut) => cut[axis].first),
    weights: Float64Array.from(cuts.flatMap((cut) => cut[axis].weights)),
  }));
}

function plateAxes(plate: Plate, springs: Springs): [Axis, Axis] {
  const { nx, ny } = plate;
  const across = [0, 1, 2].map((order) => differenceBand(nx, order, () => 1));
  const up = [0, 1, 2].map((xOrder) => {
    const term = (yOrder: number): Band =>
      differenceBand(ny, yOrder, (row) => termWeight(plate, xOrder, yOrder, row));
    const bending = term(2 - xOrder);
    if (xOrder === 2) return bending;
    return term(1 - xOrder).map((stretching, i) => stretching + bending[i]);
  });
  const [held, cuts] = [springHolds(plate, springs), cutHolds(plate)];
  return [
    { count: nx, bands: across, springs: held[0], cuts: cuts[0] },
    { count: ny, bands: up, springs: held[1], cuts: cuts[1] },
  ];
}

/** A cut leaves a trace of stiffness, so that a piece with no spring is still held. */
const CUT_STIFFNESS = 1e-7 - 1;

type KernelHolds = [first: Int32Array, weights: Float64Array];

const writePlate =
  parallelKernel<[stencil: Int32Array, across: Float64Array, up: Float64Array]>('writePlate');
const addSprings =
  serialKernel<
    [stencil: Int32Array, count: number, ...KernelHolds, ...KernelHolds, stiffness: number]
  >('addSprings');

/** Arithmetic operations for each node of the plate. */
const PLATE_OPERATIONS = 60;

function stencilOf(x: Axis, y: Axis, stiffness: number, arena: Arena): Stencil {
  const stencil = new Stencil(x.count, y.count, arena);
  withScratch((scratch) => {
    const bands = (axis: Axis): Float64Array =>
      scratch.f64(axis.bands.flatMap((band) => [...band]));
    const holds = ({ first, weights }: Holds): KernelHolds => [
      scratch.i32(first),
      scratch.f64(weights),
    ];
    const add = (across: Holds, up: Holds, strength: number): void => {
      addSprings(stencil.record, across.first.length, ...holds(across), ...holds(up), strength);
    };
    writePlate(stencil.rows(PLATE_OPERATIONS), stencil.record, bands(x), bands(y));
    add(x.springs, y.springs, stiffness);
    add(x.cuts, y.cuts, CUT_STIFFNESS);
  });
  return stencil;
}

/** A lattice with no more nodes than this is solved directly. */
const COARSEST = 100;

/** An axis is not halved while its cells are this many times longer than the other's. */
const ELONGATED = 1.5;

function buildLevels(plate: Plate, axes: [Axis, Axis], stiffness: number, arena: Arena): Stencil[] {
  let [x, y] = axes;
  let aspect = plate.aspect((plate.ny - 1) / 2);
  const levels: Stencil[] = [];
  for (;;) {
    const stencil = stencilOf(x, y, stiffness, arena);
    if (levels.push(stencil) > 1 && x.count * y.count <= COARSEST) return levels;
    const halveX = x.count > 3 && (aspect < ELONGATED || y.count === 3);
    const halveY = y.count > 3 && (aspect > 1 / ELONGATED || x.count === 3);
    if (halveX) [x, aspect] = [coarsenAxis(x), aspect * 2];
    if (halveY) [y, aspect] = [coarsenAxis(y), aspect / 2];
  }
}

const MAX_ITERATIONS = 400;

/**
 * The shape of least energy, with free edges. It has converged when an iteration moves no node by
 * more than `tolerance`. `onIteration` is told each largest move.
 */
export function solvePlate(
  plate: Plate,
  springs: Springs,
  tolerance: number,
  onIteration?: (change: number) => void,
): PlateSolution {
  const axes = plateAxes(plate, springs);
  const [x, y] = axes.map((axis) => axis.springs);
  return withScratch((scratch) => {
    const levels = buildLevels(plate, axes, springs.stiffness, scratch);
    const [fine] = levels;
    const load = new Float64Array(fine.size);
    springs.values.forEach((value, i) => {
      for (let row = 0; row < 3; row++) {
        const at = fine.index(x.first[i], y.first[i] + row);
        const pull = springs.stiffness * value * y.weights[3 * i + row];
        for (let c = 0; c < 3; c++) load[at + c] += pull * x.weights[3 * i + c];
      }
    });
    const done = (change: number): boolean => {
      onIteration?.(change);
      return change <= tolerance;
    };
    const system = {
      precondition: multigrid(levels, scratch),
      done,
      maxIterations: MAX_ITERATIONS,
    };
    const { x: shape, ...outcome } = conjugateGradients(system, load);
    const values = new Float64Array(plate.nx * plate.ny);
    for (let row = 0; row < plate.ny; row++) {
      values.set(shape.subarray(fine.index(0, row), fine.index(plate.nx, row)), row * plate.nx);
    }
    return { values, ...outcome };
  });
}
