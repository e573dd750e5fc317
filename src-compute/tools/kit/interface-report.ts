import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Quantity } from '../../../src-common/data/units';
import type { Inversion, Solution, Stop } from '../../inverse/interface/problem';

const STOPS: Record<Stop, string> = {
  noise: 'fitted to the noise level',
  corner: 'a closer fit would only add roughness',
  converged: 'converged',
  stalled: 'the fit stopped improving',
  count: 'reached the number of iterations',
};

/** A residual within this factor of the noise is at the noise level. */
const NEAR_NOISE = 1.2;

/** The figures of a solution, whose `depths` are blank where there are no data. */
export function solutionFigures(
  { noise, weights }: Inversion,
  { depths, misfit, history, stop }: Solution,
  quantity: Quantity = 'gravity',
): Metric[] {
  const { min, max, mean } = statisticsOf(depths);
  let why = STOPS[stop];
  if (stop === 'noise' && noise && misfit > NEAR_NOISE * noise) {
    const adjusted = misfit > NEAR_NOISE * history[history.length - 1];
    why = adjusted
      ? 'fitted, and then adjusted to the control points'
      : 'the stopping rule was met';
  }
  return [
    metric('rms', weights ? 'Weighted RMS residual' : 'RMS residual', misfit, quantity),
    metric('iterations', 'Iterations', history.length - 1),
    metric('stop', 'Stopped because', why),
    metric('minDepth', 'Minimum depth', min, 'depth'),
    metric('maxDepth', 'Maximum depth', max, 'depth'),
    metric('meanDepth', 'Mean depth', mean, 'depth'),
  ];
}
