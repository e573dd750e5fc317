import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Quantity, formatMeasure } from '../../../src-common/data/units';
import { MAX_ITERATIONS } from '../../inverse/interface/bott';
import type { Inversion, Solution, Stop } from '../../inverse/interface/problem';
import type { RunContext } from './tool';

const STOPS: Record<Stop, string> = {
  noise: 'fitted to the noise level',
  corner: 'a closer fit would only add roughness',
  converged: 'converged',
  stalled: 'the fit stopped improving',
  count: 'reached the number of iterations',
};

/** A fit that leaves more than this share of the data's RMS is poor. */
const POOR_FIT = 0.4;

/** The figures of a solution, whose `depths` are blank where there are no data, and its warnings. */
export function reportSolution(
  problem: Inversion,
  solution: Solution,
  reference: Float64Array,
  context: RunContext,
  quantity: Quantity = 'gravity',
): Metric[] {
  const { depths, misfit, history, stop } = solution;
  const { noise, lower, upper } = problem;
  const { count, min, max, mean } = statisticsOf(depths);
  // A basin's floor rests on the surface wherever there is no basin, which is no fault.
  const held = depths.filter(
    (depth, cell) => depth !== reference[cell] && (depth <= lower[cell] || depth >= upper[cell]),
  );
  if (held.length) {
    context.warn(
      `${held.length} of ${count} cells are held at a depth limit, so the data there are not fitted; try another reference depth or a larger contrast.`,
    );
  }
  const left = formatMeasure(misfit, quantity, 3);
  // The RMS of n errors is itself uncertain by 1 / √(2n).
  const chance = 1 + Math.sqrt(2 / problem.observed.length);
  if (
    noise !== undefined &&
    misfit > chance * noise &&
    stop !== 'noise' &&
    (stop !== 'count' || history.length > MAX_ITERATIONS)
  ) {
    context.warn(
      `The residual stopped at ${left}, above the noise of ${formatMeasure(noise, quantity)}.`,
    );
  } else if (stop !== 'noise' && misfit > POOR_FIT * statisticsOf(problem.observed).rms) {
    context.warn(
      `The model leaves ${left} of the data unexplained; check the sign of the contrast, and that the regional field was removed.`,
    );
  }
  return [
    metric('rms', problem.weights ? 'Weighted RMS residual' : 'RMS residual', misfit, quantity),
    metric('iterations', 'Iterations', history.length - 1),
    metric('stop', 'Stopped because', STOPS[stop]),
    metric('minDepth', 'Minimum depth', min, 'depth'),
    metric('maxDepth', 'Maximum depth', max, 'depth'),
    metric('meanDepth', 'Mean depth', mean, 'depth'),
  ];
}
