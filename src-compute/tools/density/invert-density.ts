import type { Mesh } from '../../../src-common/data/mesh';
import { cellVolumes, widthsOf } from '../../../src-common/data/mesh-cells';
import { type Metric, metric } from '../../../src-common/data/run';
import { median, statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { planMeshOperator } from '../../forward/mesh/operator';
import {
  type DensityProblem,
  type Solution,
  type Stop,
  diagonal,
  whitened,
} from '../../inverse/core/linear-problem';
import { smoothCovariance } from '../../inverse/core/smoothness';
import type { Rule } from '../../inverse/core/weight-rules';
import { compact } from '../../inverse/density/compact';
import { depthWeighting } from '../../inverse/density/depth-weight';
import type { MeshLayout } from '../../inverse/density/mesh-design';
import { noiseFactor } from '../../inverse/density/noise';
import { focusing, smooth } from '../../inverse/density/tikhonov';
import type { LinearOperator } from '../../numerics/linear-operator';
import { minus, plus, rms, times } from '../../numerics/vectors';
import { convergenceChart } from '../kit/charts';
import { type RunContext, type ValuesOf, defineTool } from '../kit/tool';
import { cellBounds, generalBounds } from './bounds';
import { depthWeightChart, ruleChart } from './charts';
import { estimateRun } from './estimate';
import { layoutOf } from './mesh';
import { densityMethod } from './method';
import { INVERSION_PARAMETERS } from './parameters';
import { atStations, checkAnomaly, deviationsOf, gravityValues } from './parts/data';
import { type Survey, hasHeights, raised, surveyOf } from './parts/survey';

type Values = ValuesOf<typeof INVERSION_PARAMETERS>;

/** Noise that is not given is taken to be at least this share of the greatest anomaly. */
const LEAST_NOISE = 0.003;

const SMOOTHING_CELLS = 2;

/** A residual of more than this many standard deviations is reported as a poor fit. */
const POOR_FIT = 1.5;

const STOPS: Record<Stop, string> = {
  converged: 'converged',
  stalled: 'the bounds allow no closer fit',
  count: 'reached the number of iterations',
};

/** The stations, on the topography if they have no heights, and the mesh under them. */
async function place(
  values: Values,
  context: RunContext,
): Promise<{ survey: Survey; layout: MeshLayout }> {
  const { gravity, mesh, topography } = values;
  const draped = topography && values.height === undefined && !hasHeights(gravity);
  const height = draped ? 0 : values.height;
  const survey = await surveyOf(gravity, { mesh, height, values: gravityValues(gravity) }, context);
  const layout = await layoutOf(survey, values, context);
  const ground = layout.underStations;
  if (draped) {
    context.note(`"${gravity.name}" gives no station heights, so they lie on the topography.`);
    return { survey: raised(survey, ground), layout };
  }
  const slack = Math.min(...widthsOf(layout.geometry.z)) / 2;
  const buried = survey.stations.height.filter((own, i) => own < ground[i] - slack).length;
  if (buried) {
    context.warn(
      `${buried} stations lie more than ${formatMeasure(slack, 'length')} below the topography; they are modelled where they are, so check that both have the same datum.`,
    );
  }
  return { survey, layout };
}

function weighed(
  operator: LinearOperator,
  observed: Float64Array,
  deviations: Float64Array,
): Pick<DensityProblem, 'operator' | 'data'> {
  return {
    operator: whitened(operator, deviations),
    data: observed.map((g, i) => g / deviations[i]),
  };
}

function estimateNoise(
  cells: Omit<DensityProblem, 'operator' | 'data'>,
  operator: LinearOperator,
  observed: Float64Array,
  context: RunContext,
): Float64Array {
  context.progress({ message: 'Estimating the noise' });
  const { min, max } = statisticsOf(observed);
  const least = observed.map(() => LEAST_NOISE * Math.max(max, -min));
  const deviations = times(least, noiseFactor({ ...cells, ...weighed(operator, observed, least) }));
  context.note(
    `No noise was given; cross-validation puts it at ${formatMeasure(deviations[0], 'gravity', 2)}.`,
  );
  return deviations;
}

function solve(
  problem: DensityProblem,
  values: Values,
  rule: Rule,
  { geometry }: MeshLayout,
): Solution {
  const { method, order, iterations } = values;
  if (method !== 'smooth') return { compact, focusing }[method](problem, rule, iterations);
  if (order === 0) return smooth(problem, rule, iterations, diagonal(problem.variance));
  const { x, y, z } = geometry;
  const length = values.smoothing ?? SMOOTHING_CELLS * median(widthsOf(x));
  const scale = times(problem.variance, cellVolumes(geometry)).map(Math.sqrt);
  const covariance = smoothCovariance(y ? [x, y, z] : [x, z], order, length, scale);
  return smooth(problem, rule, iterations, covariance);
}

function reportFit(solution: Solution, problem: DensityProblem, context: RunContext): Metric[] {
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
    metric('minDensity', 'Least contrast', min, 'density'),
    metric('maxDensity', 'Greatest contrast', max, 'density'),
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
  outputs: {
    model: { label: 'Density model' },
    observed: { label: 'Observed' },
    predicted: { label: 'Predicted' },
    residual: { label: 'Residual', diverging: true },
  },
  async run(values, context) {
    const { gravity, method } = values;
    const general = generalBounds(values, context);
    const { survey, layout } = await place(values, context);
    const { stations } = survey;
    const observed = atStations(survey, gravityValues(gravity));
    checkAnomaly(observed, gravity.name);
    const given = deviationsOf(gravity, survey, values.noise);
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
    const deviations = given ?? estimateNoise(cells, operator, observed, context);
    const noise = rms(deviations);
    const history = [rms(observed)];
    const problem: DensityProblem = {
      ...cells,
      ...weighed(operator, observed, deviations),
      watch: ({ residual }) => {
        const left = rms(times(residual, deviations));
        const message = `Iteration ${history.push(left) - 1}: residual ${formatMeasure(left, 'gravity', 3)}`;
        context.progress({ message, chart: convergenceChart(history, noise) });
      },
    };
    const rule = values.rule ?? (method === 'focusing' ? 'chi2' : 'discrepancy');
    const solution = solve(problem, values, rule, layout);

    const densities = plus(solution.model, layout.blank);
    const model: Mesh = {
      ...mesh,
      kind: 'mesh',
      name: `Density (${method})`,
      quantity: 'density',
      values: densities,
    };
    const residual = times(solution.residual, deviations);
    return {
      outputs: {
        model,
        observed: survey.dataset('Observed gravity', 'gravity', observed),
        predicted: survey.dataset('Predicted gravity', 'gravity', minus(observed, residual)),
        residual: survey.dataset('Residual gravity', 'gravity', residual),
      },
      figures: [
        metric('rms', 'RMS residual', rms(residual), 'gravity'),
        metric('noise', 'Noise', noise, 'gravity'),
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
