import type { Chart } from '../../../../src-common/data/chart';
import { type Frame, cellSize } from '../../../../src-common/data/lattice';
import { type Metric, metric } from '../../../../src-common/data/run';
import { statisticsOf } from '../../../../src-common/data/statistics';
import { formatMeasure } from '../../../../src-common/data/units';
import {
  type Calibrated,
  MIN_POINTS,
  type Withheld,
  calibrate,
} from '../../../inverse/interface/calibration/calibrate';
import {
  type Validation,
  crossValidate,
} from '../../../inverse/interface/calibration/cross-validation';
import { reachedPoints } from '../../../inverse/interface/control';
import type { Inversion } from '../../../inverse/interface/problem';
import { misfitFigures } from '../../kit/control-report';
import { rounded } from '../../kit/grids';
import type { Answer, Job } from './job';
import {
  chosenContrast,
  convergenceProgress,
  finished,
  meanContrast,
  requirePoints,
  solverOf,
} from './solve';

export interface AutomaticSettings {
  /** The reference depth that the job's model was made with. */
  referenceDepth: number;
  /** It is the ground, as for a basin, and is not to be searched. */
  fixedReference: boolean;
  blockSize?: number;
}

/** By default this many blocks would go along the model's longer side, and each is two cells or more. */
const BLOCKS_ALONG = 30;

/** Cross-validation ends itself long before this many iterations. */
const MAX_TRIALS = 1000;

function usualBlockSize(frame: Frame): number {
  const { width, height } = cellSize(frame);
  const side = Math.max(frame.lattice.nx * width, frame.lattice.ny * height);
  return rounded(Math.max(side / BLOCKS_ALONG, 2 * height));
}

function targetFigure({ target }: Validation): Metric {
  return metric('targetRms', 'Residual chosen by cross-validation', target, 'gravity');
}

function validationChart({ trials, target }: Validation): Chart {
  const chosen = trials.filter((trial) => trial.fitted === target);
  const log = trials.every((trial) => trial.fitted > 0 && trial.withheld > 0);
  const of = (some: Validation['trials']): { x: number[]; y: number[] } => ({
    x: some.map((trial) => trial.fitted),
    y: some.map((trial) => trial.withheld),
  });
  return {
    title: 'Cross-validation of the fit',
    x: { label: 'Residual at stations fitted', quantity: 'gravity', log, reversed: true },
    y: { label: 'At stations withheld', quantity: 'gravity', log },
    series: [
      { label: 'Ever closer fits', mark: 'line', ...of(trials) },
      { label: 'Chosen', mark: 'points', ...of(chosen) },
    ],
  };
}

function surfaceChart(job: Job, { surface }: Calibrated, settings: AutomaticSettings): Chart {
  const title = 'Control misfit by reference depth and contrast';
  const misfit = { label: 'RMS misfit', quantity: 'length' } as const;
  const contrast = { label: 'Density contrast', quantity: 'density' } as const;
  const unit = meanContrast(job.problem);
  const contrasts = surface.scales.map((scale) => scale * unit);
  const chosen = { label: 'Chosen', mark: 'points' } as const;
  if (surface.shifts.length === 1) {
    const best = { ...chosen, x: [surface.best.scale * unit], y: [Math.min(...surface.misfits)] };
    const curve = { label: 'Misfit', mark: 'line' as const, x: contrasts, y: surface.misfits };
    return { title, x: contrast, y: misfit, series: [curve, best] };
  }
  const x = surface.shifts.map((shift) => settings.referenceDepth + shift);
  return {
    title,
    x: { label: 'Reference depth', quantity: 'depth' },
    y: contrast,
    series: [
      {
        ...chosen,
        x: [settings.referenceDepth + surface.best.shift],
        y: [surface.best.scale * unit],
      },
    ],
    surface: { axis: misfit, x, y: contrasts, z: surface.misfits },
  };
}

function withheldFigures(
  { points }: Job,
  { misfits, blocks }: Withheld,
  blockSize: number,
): Metric[] {
  return [
    ...misfitFigures('withheld', 'Withheld control minus model', points, misfits),
    metric('withheldPoints', 'Points withheld in turn', misfits.length),
    metric('blocks', 'Blocks of withheld points', blocks),
    metric('blockSize', 'Block size', blockSize, 'length'),
  ];
}

/** The jackknife's standard deviation of an estimate, from its values with each fold left out. */
function jackknife(values: number[]): number {
  return statisticsOf(values).standardDeviation * Math.sqrt(values.length - 1);
}

function describe(
  job: Job,
  { surface, smoothing, regional, withheld }: Calibrated & { withheld?: Withheld },
): void {
  const { note, warn } = job.context;
  if (surface.cornered)
    warn(
      'The best reference depth or contrast lies at the edge of the search; the control points do not fix them, or the starting contrast is far out.',
    );
  if (smoothing)
    note(
      `The depths were averaged over ${formatMeasure(smoothing, 'length', 3)}, which meets the control points better than the closest fit to gravity.`,
    );
  if (regional)
    note(
      `A regional field, alike over about ${formatMeasure(regional.length, 'length', 2)}, was estimated from the control points and set aside.`,
    );
  if (withheld)
    note('Judge the result by the withheld misfit: the final model has seen every control point.');
  else
    warn(
      'Too few blocks hold control points for any to be withheld, so the misfit is that of points the model has seen.',
    );
}

/** Chooses how closely to fit by cross-validation, and the rest from control points if there are any. */
export function automatic(job: Job, settings: AutomaticSettings): Answer {
  const { points, context } = job;
  if (job.values.control)
    requirePoints(
      reachedPoints(points),
      MIN_POINTS,
      'Choosing the reference depth and contrast',
      'control',
    );
  // The level chosen is a residual to reach, which is what the discrepancy rule does.
  const values = {
    ...job.values,
    iterations: undefined,
    stopping: 'discrepancy',
    tolerance: 1,
  } as const;
  for (const key of ['noise', 'iterations', 'stopping', 'tolerance']) context.used(key, null);
  const message =
    (stage: string) =>
    (history: number[]): void =>
      context.progress({ message: `${stage}: iteration ${history.length - 1}` });
  const endless = solverOf(
    { ...values, iterations: MAX_TRIALS, schedule: undefined },
    message('Cross-validating'),
  );
  const validate = (each: Inversion): Validation => crossValidate(each, endless, values.seed);
  if (!values.control) {
    const validation = validate(job.problem);
    const problem = { ...job.problem, noise: validation.target };
    const solution = solverOf(values, convergenceProgress(job, problem.noise))(problem);
    return {
      problem,
      solution,
      figures: [targetFigure(validation)],
      charts: [validationChart(validation)],
    };
  }

  const { problem } = job;
  const blockSize = settings.blockSize ?? usualBlockSize(problem.frame);
  const result = calibrate(problem, points, {
    ...settings,
    blockSize,
    seed: values.seed,
    validate,
    solve: solverOf(values),
    finish: (each, found, seen) => finished(job, each, found, seen),
    progress: (fraction) =>
      context.progress({
        fraction,
        message: fraction
          ? 'Withholding control points in turn'
          : 'Searching reference depths and contrasts',
      }),
  });
  describe(job, result);
  const { withheld, surface } = result;
  const spread = withheld && {
    contrast: jackknife(withheld.choices.map(({ scale }) => Math.log(scale))),
    reference: jackknife(withheld.choices.map(({ shift }) => shift)),
  };
  const contrast = chosenContrast(job, result.problem, surface.best.scale, spread?.contrast);
  const referenceDepth = settings.referenceDepth + surface.best.shift;
  context.used('referenceDepth', referenceDepth);
  context.used('blockSize', blockSize);
  return {
    problem: result.problem,
    solution: result.solution,
    regional: result.regional?.field,
    withheld: withheld?.misfits,
    spread,
    choices: contrast.choices,
    figures: [
      metric('referenceDepth', 'Reference depth', referenceDepth, 'depth'),
      ...contrast.figures,
      ...(withheld ? withheldFigures(job, withheld, blockSize) : []),
      targetFigure(surface.validation),
      metric('smoothing', 'Smoothing', result.smoothing, 'length'),
    ],
    charts: [surfaceChart(job, result, settings), validationChart(surface.validation)],
  };
}
