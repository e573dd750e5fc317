import { cellVolumes, edgeAt } from '../../../src-common/data/mesh-cells';
import type { MeshGeometry } from '../../forward/mesh/kernel';
import type { Step } from '../core/data-space';
import type { LinearFit } from '../core/linear-fit';
import type { Rule } from '../core/weight-rules';
import type { MeshObjective } from './objective';

export interface SolverSettings {
  rule: Rule;
  maxIterations: number;
  /** Told of each new model. */
  watch?(fit: LinearFit): void;
}

export interface MeshSolution extends LinearFit {
  iterations: number;
  stop: 'converged' | 'stalled' | 'count';
  /** The steps whose damping was chosen by a rule. */
  steps: Step[];
}

/** The misfit that noise alone exceeds one time in six: χ² = m + √(2m). */
export function noiseLevel({ misfit }: MeshObjective): number {
  return Math.sqrt(1 + Math.sqrt(2 / misfit.values.length));
}

/** Whether a misfit is near enough to that level to call the data fitted. */
export function fitsNoise(objective: MeshObjective, misfit: number): boolean {
  return misfit <= 1.1 * noiseLevel(objective);
}

/** The square of each cell's change from `before`, as a share of the model's greatest contrast. */
export function supportOf(
  { unknowns, prior }: MeshObjective,
  model: Float64Array,
  before = prior.mean,
): Float64Array {
  const support = new Float64Array(unknowns.part(model, 'cells').length);
  let peak = 0;
  for (let i = 0; i < support.length; i++)
    peak = Math.max(peak, Math.abs(model[i] - prior.mean[i]));
  for (let i = 0; i < support.length; i++)
    support[i] = peak ? ((model[i] - before[i]) / peak) ** 2 : 1;
  return support;
}

/**
 * The minimum-support weights of Last and Kubik (1983) on top of the depth weights: a cell is as
 * free as its `support`, plus the square of a `negligible` share.
 */
export function supportVariance(
  { prior }: MeshObjective,
  support: Float64Array,
  negligible: number,
): Float64Array {
  const variance = prior.variance.slice();
  for (let i = 0; i < support.length; i++) variance[i] *= support[i] + negligible * negligible;
  return variance;
}

/** The shares of a model's squared contrast that lie in the cells at the mesh's sides and at its base. */
export function sharesAtEdges(
  mesh: MeshGeometry,
  values: Float64Array,
): Record<'side' | 'bottom', number> {
  const volumes = cellVolumes(mesh);
  const sums = { side: 0, bottom: 0, inside: 0 };
  values.forEach((value, cell) => {
    sums[edgeAt(mesh, cell) ?? 'inside'] += value ** 2 * volumes[cell] || 0;
  });
  const all = sums.side + sums.bottom + sums.inside;
  return { side: sums.side / all, bottom: sums.bottom / all };
}
