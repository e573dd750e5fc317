import { InputError } from '../../../src-common/data/errors';
import type { Mesh } from '../../../src-common/data/mesh';
import { cellVolumes, widthsOf } from '../../../src-common/data/mesh-cells';
import { type Metric, metric } from '../../../src-common/data/run';
import { median, statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { planMeshOperator } from '../../forward/mesh/operator';
import type { LinearProblem } from '../../inverse/core/linear-problem';
import { depthWeighting } from '../../inverse/density/depth-weight';
import { type CellPrior, densityProblem, solveDensity } from '../../inverse/density/invert';
import { noiseFactor } from '../../inverse/density/noise';
import type { DensitySolution } from '../../inverse/density/solution';
import type { LinearOperator } from '../../numerics/linear-operator';
import { minus, plus, rms, times } from '../../numerics/vectors';
import { convergenceChart } from '../kit/charts';
import { FIT_OUTPUTS, fitOutputs } from '../kit/fit';
import type { PlaneSurvey } from '../kit/plane-survey';
import { type RunContext, defineTool } from '../kit/tool';
import { cellBounds, generalBounds } from './bounds';
import { depthWeightChart, ruleChart } from './charts';
import { estimateRun } from './estimate';
import { placeSurvey } from './mesh';
import { densityMethod } from './method';
import { INVERSION_PARAMETERS } from './parameters';

/** Data that average more than this, in m/s², are absolute gravity or in another unit. */
const MAX_MEAN = 0.05;

/** A residual of more than this many standard deviations is reported as a poor fit. */
const POOR_FIT = 1.5;

/** Noise that is not given is taken to be at least this share of the greatest anomaly. */
const MIN_NOISE_SHARE = 0.003;

const SMOOTHING_CELLS = 2;

const STOPS: Record<DensitySolution['stop'], string> = {
  converged: 'converged',
  stalled: 'the bounds allow no closer fit',
  count: 'reached the number of iterations',
};

function checkAnomaly(observed: Float64Array, name: string): void {
  const { mean, rms } = statisticsOf(observed);
  if (rms === 0) throw new InputError(`"${name}" is zero throughout.`, 'gravity');
  if (Math.abs(mean) < MAX_MEAN) return;
  throw new InputError(
    `"${name}" averages ${formatMeasure(mean, 'gravity')}, too much for an anomaly; reduce it first, or check its column and unit.`,
    'gravity',
  );
}

function estimateNoise(
  cells: CellPrior,
  operator: LinearOperator,
  survey: PlaneSurvey,
  context: RunContext,
): number {
  context.progress({ message: 'Estimating the noise' });
  const { min, max } = statisticsOf(times(survey.values, survey.weights));
  const floor = MIN_NOISE_SHARE * Math.max(max, -min);
  const noise = floor * noiseFactor(densityProblem(cells, operator, survey, floor));
  context.note(
    `No noise was given; cross-validation puts it at ${formatMeasure(noise, 'gravity', 2)}.`,
  );
  return noise;
}

function reportFit(
  solution: DensitySolution,
  problem: LinearProblem,
  context: RunContext,
): Metric[] {
  const { misfit, iterations, stop } = solution;
  if (misfit > POOR_FIT) {
    context.warn(
      `The residual is ${misfit.toFixed(1)} times the noise; widen the bounds or the mesh, remove the regional field, or raise the noise.`,
    );
  } else if (rms(problem.data) <= POOR_FIT) {
    context.warn(
      'The anomaly hardly exceeds the noise, so the model shows little; check their units.',
    );
  }
  return [
    metric('misfit', 'RMS residual over noise', misfit),
    metric('iterations', 'Iterations', iterations),
    metric('stop', 'Stopped because', STOPS[stop]),
  ];
}

function reportModel({ values, y }: Mesh, volumes: Float64Array): Metric[] {
  const { min, max } = statisticsOf(values);
  const mass = values.reduce((sum, density, cell) => sum + (density || 0) * volumes[cell], 0);
  return [
    metric('minDensity', 'Minimum contrast', min, 'density'),
    metric('maxDensity', 'Maximum contrast', max, 'density'),
    metric('mass', 'Excess mass', mass, y ? 'mass' : 'massPerLength'),
  ];
}

export const invertDensity = defineTool({
  name: 'invert-density',
  title: 'Invert for density',
  summary: 'Finds a compact, focused or smooth density model under a map or a profile.',
  group: 'bodies',
  keywords:
    'ore body, 3D, voxel, mesh, UBC, GRAV3D, Li-Oldenburg, Last-Kubik, minimum support, inversion',
  manual: 'invert-density',
  method: densityMethod,
  parameters: INVERSION_PARAMETERS,
  outputs: { model: { label: 'Density model' }, ...FIT_OUTPUTS },
  async run(values, context) {
    const { gravity, method } = values;
    const general = generalBounds(values, context);
    const { survey, layout } = await placeSurvey(values, context);
    const { stations, values: observed } = survey;
    checkAnomaly(observed, gravity.name);
    const plan = planMeshOperator(layout.geometry, stations);
    const estimate = estimateRun(layout, observed.length, plan, method);
    context.progress({ message: estimate.sentence });
    context.note(estimate.sentence);
    if (values.estimate) return { outputs: {}, figures: estimate.figures };

    const mesh = { crs: survey.crs, ...layout.geometry, values: layout.blank };
    const { lower, upper, fixed } = await cellBounds(values, general, mesh, context);
    const { weight, freedom, decay } = depthWeighting(layout, stations.height, values.beta);
    const volumes = cellVolumes(mesh);
    const variance = freedom.map((free, i) => (lower[i] < upper[i] ? free / volumes[i] : 0));
    const cells = { lower, upper, variance };
    const operator = plan.build((fraction) =>
      context.progress({ fraction, message: 'Computing the sensitivities' }),
    );
    const noise = survey.noise ?? estimateNoise(cells, operator, survey, context);
    const history = [rms(times(observed, survey.weights))];
    const problem = densityProblem(cells, operator, survey, noise);
    problem.watch = ({ misfit }) => {
      const message = `Iteration ${history.push(misfit * noise) - 1}: residual ${formatMeasure(misfit * noise, 'gravity', 3)}`;
      context.progress({ message, chart: convergenceChart(history, noise) });
    };
    const {
      rule = method === 'focusing' ? 'chi2' : 'discrepancy',
      smoothing = SMOOTHING_CELLS * median(widthsOf(mesh.x)),
    } = values;
    const settings = { ...values, rule, smoothing, maxIterations: values.iterations };
    const solution = solveDensity(problem, mesh, settings);

    const densities = plus(solution.model, layout.blank);
    const model: Mesh = {
      ...mesh,
      kind: 'mesh',
      name: `Density (${method})`,
      quantity: 'density',
      values: densities,
    };
    const predicted = operator.apply(solution.model);
    return {
      outputs: { model, ...fitOutputs(survey, predicted) },
      figures: [
        metric('rms', 'RMS residual', rms(minus(observed, predicted)), 'gravity'),
        metric('noise', 'Noise', survey.errors ? rms(survey.errors) : noise, 'gravity'),
        ...reportFit(solution, problem, context),
        ...reportModel(model, volumes),
        metric('depthExponent', 'Exponent of the depth weight', weight.exponent),
        ...(fixed ? [metric('fixedCells', 'Fixed cells', fixed)] : []),
        ...estimate.figures,
      ],
      charts: [
        convergenceChart(history, noise),
        ...(solution.steps.length ? [ruleChart(rule, solution.steps)] : []),
        depthWeightChart(decay, values.beta),
      ],
    };
  },
});
