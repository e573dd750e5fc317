import { cellVolumes, edgeAt } from '../../../src-common/data/mesh-cells';
import type { MeshGeometry } from '../../forward/mesh/kernel';
import type { Step } from '../core/data-space';
import type { LinearFit, LinearProblem } from '../core/linear-problem';

export interface DensitySolution extends LinearFit {
  iterations: number;
  stop: 'converged' | 'stalled' | 'count';
  /** The steps whose damping was chosen by a rule. */
  steps: Step[];
}

/** The misfit that noise alone exceeds one time in six: χ² = m + √(2m). */
export function noiseLevel({ data }: LinearProblem): number {
  return Math.sqrt(1 + Math.sqrt(2 / data.length));
}

/** Whether a misfit is near enough to that level to call the data fitted. */
export function fitsNoise(problem: LinearProblem, misfit: number): boolean {
  return misfit <= 1.1 * noiseLevel(problem);
}

/**
 * The minimum-support weights of Last and Kubik (1983) on top of the depth weights: a cell is as
 * free as the square of its `change`, plus that of a `negligible` share of the greatest `contrast`.
 */
export function supportVariance(
  { variance }: LinearProblem,
  change: Float64Array,
  contrast: Float64Array,
  negligible: number,
): Float64Array {
  let peak = 0;
  for (let i = 0; i < contrast.length; i++) peak = Math.max(peak, Math.abs(contrast[i]));
  const out = new Float64Array(variance.length);
  for (let i = 0; i < out.length; i++) {
    const share = peak ? change[i] / peak : 1;
    out[i] = variance[i] * (share * share + negligible * negligible);
  }
  return out;
}

/** The shares of a model's squared contrast that lie in the cells at the mesh's sides and at its base. */
export function sharesAtEdges(
  mesh: MeshGeometry,
  densities: Float64Array,
): Record<'side' | 'bottom', number> {
  const volumes = cellVolumes(mesh);
  const sums = { side: 0, bottom: 0, inside: 0 };
  densities.forEach((density, cell) => {
    sums[edgeAt(mesh, cell) ?? 'inside'] += density ** 2 * volumes[cell] || 0;
  });
  const all = sums.side + sums.bottom + sums.inside;
  return { side: sums.side / all, bottom: sums.bottom / all };
}
