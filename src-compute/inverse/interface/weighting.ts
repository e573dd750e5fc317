import type { Lattice } from '../../../src-common/data/lattice';
import { quantilesOf } from '../../../src-common/data/statistics';
import { minus, plus, times } from '../../numerics/vectors';
import { type NormalEquations, boundedConjugateGradients } from '../core/bounds';
import type { Inversion } from './problem';

/** A cell takes its own stations' value in full when they weigh this share of the better stations. */
const FULL_WEIGHT = 0.5;
const BETTER_STATIONS = 0.75;

const ACCURACY = { tolerance: 1e-3, maxIterations: 200 };

/** Minus the five-point Laplacian, with free edges. */
function curvature(values: Float64Array, { nx }: Lattice): Float64Array {
  const out = new Float64Array(values.length);
  const link = (a: number, b: number): void => {
    out[a] += values[a] - values[b];
    out[b] += values[b] - values[a];
  };
  for (let cell = 0; cell < values.length; cell++) {
    if (cell % nx) link(cell, cell - 1);
    if (cell >= nx) link(cell, cell - nx);
  }
  return out;
}

/**
 * Minimises Σ k (c − r)² + ‖∇c‖² over the cells' values c, where r is what a cell was given and k
 * grows without bound with the weight of its stations. So a cell with good stations keeps its
 * value, and one with poor stations follows the cells around it.
 */
export function weightedCells(
  toCells: Inversion['toCells'],
  weights: Float64Array,
  lattice: Lattice,
): Pick<Inversion, 'toCells' | 'blend'> {
  const [better] = quantilesOf(weights, [BETTER_STATIONS]);
  const totals = toCells(times(weights, weights)).map((total) => Math.max(total, 1e-200));
  const trust = totals.map((total) => Math.min(total / (FULL_WEIGHT * better) ** 2, 1));
  const free = trust.map((share) => +(share < 1));
  const stiffness = trust.map((share) => (share < 1 ? (4 * share) / (1 - share) : 0));
  const matrix: NormalEquations = {
    apply: (cells) => plus(curvature(cells, lattice), times(cells, stiffness)),
    precondition: (residual) => residual.map((value, cell) => value / (4 + stiffness[cell])),
  };
  const blend = (cells: Float64Array): Float64Array => {
    const start = times(cells, trust);
    const pull = minus(times(minus(cells, start), stiffness), curvature(start, lattice));
    return plus(start, boundedConjugateGradients(matrix, pull, ACCURACY, free));
  };
  return {
    blend,
    toCells: (values) => blend(toCells(times(values, weights)).map((sum, i) => sum / totals[i])),
  };
}
