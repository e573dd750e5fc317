import type { Mesh } from '../../../src-common/data/mesh';
import { cellVolumes } from '../../../src-common/data/mesh-cells';
import { type Metric, type Verdict, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type FitEvidence, ROCK_CONTRASTS, verdictOn } from '../../inverse/core/verdict';
import { type DensitySolution, sharesAtEdges } from '../../inverse/density/solution';

const STOPS: Record<DensitySolution['stop'], string> = {
  converged: 'converged',
  stalled: 'the bounds allow no closer fit',
  count: 'reached the number of iterations',
};

export function densityFigures(
  model: Mesh,
  { misfit, iterations, stop }: DensitySolution,
): Metric[] {
  const [{ values, y }, volumes] = [model, cellVolumes(model)];
  const { min, max } = statisticsOf(values);
  const mass = values.reduce((sum, density, cell) => sum + (density || 0) * volumes[cell], 0);
  return [
    metric('misfit', 'RMS residual over noise', misfit),
    metric('iterations', 'Iterations', iterations),
    metric('stop', 'Stopped because', STOPS[stop]),
    metric('minDensity', 'Minimum contrast', min, 'density'),
    metric('maxDensity', 'Maximum contrast', max, 'density'),
    metric('mass', 'Excess mass', mass, y ? 'mass' : 'massPerLength'),
  ];
}

/** A smooth model spreads this share of itself to the mesh's edges even when its body is well inside. */
const SMOOTH_EDGE_SHARE = 0.3;

/** A solver that aims at the noise has failed above this many standard deviations. */
const MAX_MISFIT = 1.5;

/** `solved` is above zero in the cells that the inversion was free to change. */
export function densityVerdict(
  model: Mesh,
  solved: Float64Array,
  { misfit, stop, method }: DensitySolution & { method: string },
  fit: FitEvidence,
): Verdict {
  const free = model.values.map((density, cell) => (solved[cell] > 0 ? density : NaN));
  const { side, bottom } = sharesAtEdges(model, free);
  return verdictOn({
    fit,
    ranges: [
      {
        what: 'The density contrast',
        quantity: 'density',
        values: free,
        plausible: ROCK_CONTRASTS,
      },
    ],
    limits: [
      {
        share: method === 'smooth' && side + bottom < SMOOTH_EDGE_SHARE ? 0 : side + bottom,
        what: 'the model lies in the cells at the sides and base of the mesh; raise the maximum depth or the padding, or remove the regional field',
      },
    ],
    unfinished: stop === 'count' && misfit > MAX_MISFIT,
    findings: [
      misfit > MAX_MISFIT && {
        grade: 'doubtful',
        reason:
          'The data cannot be fitted to their noise; widen the bounds or the mesh, remove the regional field, or raise the noise.',
      },
    ],
  });
}
