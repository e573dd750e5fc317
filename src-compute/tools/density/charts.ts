import type { Axis, Chart, Series } from '../../../src-common/data/chart';
import type { Step } from '../../inverse/core/data-space';
import {
  type Rule,
  CRITERIA,
  dampingsOver,
  goalOf,
  squaredMisfit,
  squaredSize,
} from '../../inverse/core/weight-rules';
import {
  type DepthWeight,
  type KernelDecay,
  fittedWeight,
  liOldenburgWeight,
} from '../../inverse/density/depth-weight';

export const RULE_LABELS: Record<Rule, string> = {
  chi2: 'Chi-squared principle',
  upre: 'Unbiased predictive risk',
  gcv: 'Generalised cross-validation',
  discrepancy: 'Discrepancy principle',
  'l-curve': 'L-curve',
};

const AXES: Record<Rule, [x: string, y: string]> = {
  chi2: ['α', 'Minimum of the functional'],
  upre: ['α', 'Predictive risk + number of data'],
  gcv: ['α', 'Cross-validation score'],
  discrepancy: ['α', 'χ² of the residual'],
  'l-curve': ['Norm of the residual', 'Norm of the model'],
};

/** Later steps have little left to fit, and flat curves. */
const MOST_CURVES = 4;

function pointOf(rule: Rule, { spectrum }: Step, damping: number): number[] {
  if (rule === 'l-curve') {
    return [squaredMisfit, squaredSize].map((square) => Math.sqrt(square(spectrum, damping)));
  }
  // The risk is raised so that it can be drawn on a logarithmic axis.
  const lift = rule === 'upre' ? spectrum.count : 0;
  return [Math.sqrt(damping), CRITERIA[rule](spectrum, damping) + lift];
}

function seriesOf(label: string, mark: Series['mark'], points: number[][]): Series {
  return { label, mark, x: points.map(([x]) => x), y: points.map(([, y]) => y) };
}

/** The rule's curve at the first few steps, with the parameter that it chose on each. */
export function ruleChart(rule: Rule, all: Step[]): Chart {
  const steps = all.slice(0, MOST_CURVES);
  const curves = steps.map((step, i) => {
    const dampings = dampingsOver(step.spectrum, step.damping / 10, step.damping * 10);
    return seriesOf(
      `Step ${i + 1}`,
      'line',
      dampings.map((each) => pointOf(rule, step, each)),
    );
  });
  const chosen = seriesOf(
    'Chosen',
    'points',
    steps.map((step) => pointOf(rule, step, step.damping)),
  );
  const goal = goalOf(rule, steps[0].spectrum);
  const across = curves.flatMap(({ x }) => x);
  const ends = [Math.min(...across), Math.max(...across)];
  const guide = goal
    ? [
        seriesOf(
          'Degrees of freedom',
          'guide',
          ends.map((end) => [end, goal]),
        ),
      ]
    : [];
  const [x, y] = AXES[rule].map((label): Axis => ({ label, quantity: 'number', log: true }));
  return { title: RULE_LABELS[rule], x, y, series: [...curves, chosen, ...guide] };
}

/** The values of β that Gebre and Lewi (2022) compare. */
export const BETAS = [1, 1.5, 2, 3];

export function depthWeightChart(decay: KernelDecay, beta = BETAS[0]): Chart {
  const depths = Array.from(decay.depths);
  const curve = (label: string, { at }: DepthWeight): Series => {
    return { label, mark: 'line', x: depths, y: depths.map(at) };
  };
  return {
    title: 'Depth weights and the kernel',
    x: { label: 'Depth below ground', quantity: 'length' },
    y: { label: 'Share of the top cell', quantity: 'number', log: true },
    series: [
      { label: 'Kernel', mark: 'points', x: depths, y: Array.from(decay.kernel) },
      curve('Fitted', fittedWeight(decay)),
      ...[...new Set([...BETAS, beta])].map((each) =>
        curve(`β = ${each}`, liOldenburgWeight(decay, each)),
      ),
    ],
  };
}
