import { InputError } from '../../../src-common/data/errors';
import type { Mesh } from '../../../src-common/data/mesh';
import { cellVolumes, widthsOf } from '../../../src-common/data/mesh-cells';
import { metric } from '../../../src-common/data/run';
import { median, statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { planMeshOperator } from '../../forward/mesh/operator';
import { depthWeighting } from '../../inverse/density/depth-weight';
import { type CellPrior, densityProblem, solveDensity } from '../../inverse/density/invert';
import { noiseFactor } from '../../inverse/density/noise';
import type { LinearOperator } from '../../numerics/linear-operator';
import { plus, rms, times } from '../../numerics/vectors';
import { convergenceChart } from '../kit/charts';
import { FIT_OUTPUTS, fitEvidence, fitOutputs, fittedRms } from '../kit/fit';
import type { PlaneSurvey } from '../kit/plane-survey';
import { type RunContext, type RunOutcome, type ValuesOf, defineTool } from '../kit/tool';
import { cellBounds, generalBounds } from './bounds';
import { depthWeightChart, ruleChart } from './charts';
import { invertDeepEnough } from './deepening';
import { estimateRun } from './estimate';
import { placeSurvey } from './mesh';
import { densityMethod } from './method';
import { INVERSION_PARAMETERS } from './parameters';
import { densityFigures, densityVerdict } from './report';

/** Data that average more than this, in m/s², are absolute gravity or in another unit. */
const MAX_MEAN = 0.05;

/** Noise that is not given is taken to be at least this share of the greatest anomaly. */
const MIN_NOISE_SHARE = 0.003;

const SMOOTHING_CELLS = 2;

type Values = ValuesOf<typeof INVERSION_PARAMETERS> & { bounds: number[] };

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
  context.used('noise', noise);
  return noise;
}

async function invert(values: Values, context: RunContext): Promise<RunOutcome> {
  const { gravity, method } = values;
  const { survey, layout } = await placeSurvey(values, context);
  const { stations, values: observed } = survey;
  checkAnomaly(observed, gravity.name);
  const plan = planMeshOperator(layout.geometry, [{ stations, field: 'g_z' }], layout);
  const estimate = estimateRun(layout, observed.length, plan, method);
  context.progress({ message: estimate.sentence });
  context.note(estimate.sentence);
  if (values.estimate) return { outputs: {}, figures: estimate.figures };

  const mesh = { crs: survey.crs, ...layout.geometry, values: layout.blank };
  const { lower, upper, fixed } = await cellBounds(values, mesh, context);
  const { weight, freedom, decay } = depthWeighting(layout, stations.height, values.beta);
  const volumes = cellVolumes(mesh);
  const variance = freedom.map((free, i) => (lower[i] < upper[i] ? free / volumes[i] : 0));
  const cells = { lower, upper, variance };
  const operator = plan.build({
    progress: (fraction) => context.progress({ fraction, message: 'Computing the sensitivities' }),
  });
  const noise = survey.noise ?? estimateNoise(cells, operator, survey, context);
  const history = [rms(times(observed, survey.weights))];
  const problem = densityProblem(cells, operator, survey, noise);
  problem.watch = ({ misfit }) => {
    const message = `Iteration ${history.push(misfit * noise) - 1}: residual ${formatMeasure(misfit * noise, 'gravity', 3)}`;
    context.progress({ message, chart: convergenceChart(history, noise) });
  };
  const width = median(widthsOf(mesh.x));
  const {
    rule = method === 'focusing' ? 'chi2' : 'discrepancy',
    smoothing = SMOOTHING_CELLS * width,
  } = values;
  context.used('rule', rule);
  context.used('smoothing', values.order > 0 ? smoothing : null);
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
  const fit = { ...fitEvidence(survey, predicted, noise), estimated: !survey.noise };
  return {
    outputs: { model, ...fitOutputs(survey, predicted) },
    verdict: densityVerdict(model, variance, { ...solution, method }, fit),
    figures: [
      metric('rms', 'RMS residual', fittedRms(fit), 'gravity'),
      metric('noise', 'Noise', survey.errors ? rms(survey.errors) : noise, 'gravity'),
      ...densityFigures(model, solution),
      ...(values.mesh ? [metric('cellSize', 'Usual width of a cell', width, 'length')] : []),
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
  run: (values, context) =>
    invertDeepEnough(invert, { ...values, bounds: generalBounds(values, context) }, context),
});
