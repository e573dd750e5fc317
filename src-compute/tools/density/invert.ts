/** The run that the density, susceptibility and joint inversions share. */
import type { Chart } from '../../../src-common/data/chart';
import { widthsOf } from '../../../src-common/data/mesh-cells';
import { metric } from '../../../src-common/data/run';
import { median } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { planMeshOperator } from '../../forward/mesh/operator';
import { evaluateFit } from '../../inverse/core/linear-fit';
import { relativeWeights } from '../../inverse/core/observations';
import { type MeshSettings, solveMesh } from '../../inverse/density/invert';
import { rms } from '../../numerics/vectors';
import { convergenceChart } from '../kit/charts';
import type { RunContext, RunOutcome, ValuesOf } from '../kit/tool';
import { depthWeightChart, ruleChart } from './charts';
import { type ReadingSettings, readDataSets } from './data-sets';
import { invertDeepEnough } from './deepening';
import { estimateRun } from './estimate';
import { type Fitting, type Target, prepareFitting } from './fitting';
import { layMesh } from './mesh';
import type { METHOD_PARAMETERS, SHARED_PARAMETERS } from './parameters';
import { reportSolutions } from './report';

const SMOOTHING_CELLS = 2;

type Settings = ValuesOf<typeof SHARED_PARAMETERS> &
  Partial<ValuesOf<typeof METHOD_PARAMETERS>> &
  ReadingSettings;

/** The residual of one data set is shown in its unit, and that of several in standard deviations. */
function watchConvergence(fittings: Fitting[]): { add(misfits: number[]): string; chart(): Chart } {
  const sets = fittings.flatMap((each) => each.sets);
  const { misfit } = fittings[0].objective;
  const [noise, quantity] =
    sets.length === 1
      ? [relativeWeights(misfit.errors).noise, sets[0].channels[0].quantity]
      : [1, 'number' as const];
  const history: number[] = [];
  const add = (misfits: number[]): string => {
    const residual = noise * rms(Float64Array.from(misfits));
    const unit = quantity === 'number' ? ' times the noise' : '';
    return `Iteration ${history.push(residual) - 1}: residual ${formatMeasure(residual, quantity, 3)}${unit}`;
  };
  add(fittings.map(({ objective }) => evaluateFit(objective.misfit, objective.prior.mean).misfit));
  const label = quantity === 'number' ? 'RMS residual over noise' : undefined;
  return { add, chart: () => convergenceChart(history, noise, quantity, label) };
}

async function invert(
  targets: Target[],
  settings: Settings,
  context: RunContext,
): Promise<RunOutcome> {
  const { method = 'compact', order = 0 } = settings;
  const read = await readDataSets(
    targets.flatMap(({ files }) => files),
    settings,
    context,
  );
  const { sets, layout } = await layMesh(read, settings, context);
  const planned = targets.map((target) => {
    const own = sets.filter(({ kind }) => target.files.some((file) => file.kind === kind));
    const readings = own.flatMap(({ stations, channels }) =>
      channels.map(({ field }) => ({ stations, field })),
    );
    return { ...target, sets: own, plan: planMeshOperator(layout.geometry, readings, layout) };
  });
  const estimate = estimateRun(layout, planned, method);
  context.progress({ message: estimate.sentence });
  context.note(estimate.sentence);
  if (settings.estimate) return { outputs: {}, figures: estimate.figures };

  const fittings: Fitting[] = [];
  for (const target of planned)
    fittings.push(await prepareFitting(target, layout, { ...settings, method }, context));
  const width = median(widthsOf(layout.geometry.x));
  const {
    rule = method === 'focusing' ? 'chi2' : 'discrepancy',
    smoothing = SMOOTHING_CELLS * width,
  } = settings;
  if (settings.method) {
    context.used('rule', rule);
    context.used('smoothing', order > 0 ? smoothing : null);
  }
  const convergence = watchConvergence(fittings);
  const left = estimate.countdown();
  const watch: MeshSettings['watch'] = (fits) => {
    const message = convergence.add(fits.map(({ misfit }) => misfit));
    context.progress({ message: `${message}${left()}`, chart: convergence.chart() });
  };
  // The fringe of a cohesive body holds a fifth of its mass, which gravity alone is run to measure.
  const cohesive = sets.some(({ kind }) => kind !== 'gravity');
  const solutions = solveMesh(
    fittings.map(({ objective }) => objective),
    layout.geometry,
    { method, rule, order, smoothing, cohesive, maxIterations: settings.iterations, watch },
  );

  const { figures, ...outcome } = reportSolutions(fittings, solutions, layout, method, context);
  const [{ weighting, fixed }, { steps }] = [fittings[0], solutions[0]];
  return {
    ...outcome,
    figures: [
      ...figures,
      ...(settings.mesh ? [metric('cellSize', 'Usual width of a cell', width, 'length')] : []),
      metric('depthExponent', 'Exponent of the depth weight', weighting.weight.exponent),
      ...(fixed ? [metric('fixedCells', 'Fixed cells', fixed)] : []),
      ...estimate.figures,
    ],
    charts: [
      convergence.chart(),
      ...(steps.length ? [ruleChart(rule, steps)] : []),
      depthWeightChart(weighting.decay, settings.beta),
    ],
  };
}

/** Finds each target's property in one mesh. Several are coupled by structure. */
export function invertMesh(
  targets: Target[],
  settings: Settings,
  context: RunContext,
): Promise<RunOutcome> {
  return invertDeepEnough((values, own) => invert(targets, values, own), settings, context);
}
