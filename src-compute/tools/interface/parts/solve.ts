import { InputError } from '../../../../src-common/data/errors';
import { metric } from '../../../../src-common/data/run';
import { statisticsOf } from '../../../../src-common/data/statistics';
import { formatMeasure, formatNumber } from '../../../../src-common/data/units';
import { contrastIn, contrastOf, perCell } from '../../../forward/interface/contrast';
import type { InterfaceModel } from '../../../forward/interface/model';
import { relativeWeights } from '../../../inverse/core/observations';
import { type Weighting, weigh } from '../../../inverse/core/weighting';
import { bott } from '../../../inverse/interface/bott';
import { type ControlPoint, reachedPoints, samplingAt } from '../../../inverse/interface/control';
import { contrastsAlong } from '../../../inverse/interface/modes';
import { parker } from '../../../inverse/interface/parker/parker';
import type { Inversion, Iterate, Solver } from '../../../inverse/interface/problem';
import { type Unknown, estimate } from '../../../inverse/interface/regularised/estimate';
import { iterate } from '../../../inverse/interface/regularised/iterate';
import { inversionOf, usualPadding } from '../../../inverse/interface/setup';
import { estimateNoise } from '../../../inverse/interface/signal';
import { constrain } from '../../../inverse/interface/uncertainty/posterior';
import { varied } from '../../../inverse/interface/variation';
import type { CellSurvey } from '../../kit/cell-survey';
import { convergenceChart } from '../../kit/charts';
import { questionControl, readControl } from '../../kit/control';
import type { RunContext } from '../../kit/tool';
import type { Answer, InversionValues, Job } from './job';

/** Data that scatter by this many times their stated errors hold something that those leave out. */
const UNDERSTATED = 2;

/** The problem with each station weighted. Errors far below the data's own scatter are widened. */
function weightedProblem(
  model: InterfaceModel,
  data: Job['data'],
  values: InversionValues,
  context: RunContext,
): Inversion {
  const weighedBy = ({ weights, noise }: Partial<Weighting>): Inversion =>
    inversionOf(model, { ...data, weights }, { ...values, noise }, context.progress);
  const { errors, weights, noise, setAside } = data;
  const stated = weighedBy(errors || setAside.length > 0 ? data : { noise });
  if (!errors || !noise) return stated;
  const scatter = estimateNoise(stated);
  if (scatter <= UNDERSTATED * noise) return stated;
  context.warn(
    `The data's short wavelengths scatter ${formatNumber(scatter / noise, 2)} times as much as their errors allow, so that scatter was added to each error.`,
  );
  return weighedBy(relativeWeights(weights.map((weight) => Math.hypot(noise / weight, scatter))));
}

export async function jobOf(
  values: InversionValues,
  survey: CellSurvey,
  given: Omit<Job['model'], 'padding'>,
  context: RunContext,
): Promise<Job> {
  const stations = { ...survey.stations, ...survey.fromAbove };
  const data = { ...survey, ...weigh({ ...survey, stations }, values) };
  const padding = values.padding ?? usualPadding(data.frame);
  if (values.padding === undefined)
    context.note(`The model is padded by ${formatMeasure(padding, 'length', 3)}.`);
  context.used('padding', padding);
  const model = { ...given, padding };
  const { frame, ground } = model;
  const cover = { ...frame, ground, values: data.blanked(perCell(0, frame)) };
  const control =
    values.control &&
    (await readControl(values.control, cover, context, values.controlUncertainty));
  if (values.constrain && control?.usual && !values.controlUncertainty) {
    context.note(
      `Control points that state no uncertainty are given ${formatMeasure(control.usual, 'length', 2)}.`,
    );
    context.used('controlUncertainty', control.usual);
  }
  const job: Job = {
    values,
    quantity: model.component === 'g_z' ? 'gravity' : 'magnetic',
    data,
    model,
    problem: weightedProblem(model, data, values, context),
    control,
    points: control?.points ?? [],
    context,
  };
  // A model that is drawn to wrong points agrees with them, so they are checked beforehand.
  questionControl(job.points, samplingAt(frame, job.points).apply(job.problem.guess), context);
  if (values.constrain) requirePoints(job.points, 1, 'Honouring control points', 'constrain');
  return job;
}

export function requirePoints(
  points: ControlPoint[],
  least: number,
  purpose: string,
  parameter: string,
): void {
  if (points.length >= least) return;
  const count = least === 1 ? 'a control point' : `${least} or more control points`;
  throw new InputError(
    `${purpose} needs ${count} of known depth within the model; there are ${points.length}.`,
    parameter,
  );
}

/** The chosen method, with its settings. */
export function solverOf(values: InversionValues, progress?: (history: number[]) => void): Solver {
  const { method, smoothing = 0 } = values;
  if (method === 'bott') return (problem) => bott(problem, { ...values, smoothing, progress });
  if (method === 'parker') return (problem) => parker(problem, { ...values, progress });
  return (problem) => iterate(problem, { ...values, method, progress });
}

/** The last step of any inversion: the model drawn to the points, if that was asked for. */
export function finished(
  { values, problem: { noise } }: Job,
  problem: Inversion,
  found: Iterate,
  points: ControlPoint[],
): Iterate {
  return values.constrain ? constrain({ ...problem, noise }, found, points) : found;
}

export function convergenceProgress(
  { values, quantity, context }: Job,
  noise: number | undefined,
): (history: number[]) => void {
  return (history) =>
    context.progress({
      fraction: values.iterations && Math.min((history.length - 1) / values.iterations, 1),
      message: `Iteration ${history.length - 1}: residual ${formatMeasure(history[history.length - 1], quantity, 3)}`,
      chart: convergenceChart(history, noise, quantity),
    });
}

/** Bott's iteration has its own rule for data of unknown noise; the other methods need a level. */
function withNoise({ problem, values, quantity, context }: Job): Inversion {
  if (problem.noise !== undefined || values.method === 'bott') return problem;
  const noise = estimateNoise(problem);
  context.note(
    `The noise was estimated as ${formatMeasure(noise, quantity, 2)} from the data's short wavelengths.`,
  );
  context.used('noise', noise);
  return { ...problem, noise };
}

export function solved(job: Job): Answer {
  const problem = withNoise(job);
  const found = solverOf(job.values, convergenceProgress(job, problem.noise))(problem);
  return { problem, solution: { ...found, ...finished(job, problem, found, job.points) } };
}

/** The mean contrast at the reference depth. */
export function meanContrast(problem: Inversion): number {
  return statisticsOf(contrastsAlong(problem, problem.reference)).mean;
}

/** Records a factor on the contrast that was chosen from the control points. */
export function chosenContrast(
  { model, values, points, context }: Job,
  problem: Inversion,
  scale: number,
  spread?: number,
): Required<Pick<Answer, 'figures' | 'choices'>> {
  const { law } = model;
  const chosen = meanContrast(problem);
  const uniform = law.type === 'constant' && typeof law.contrast === 'number';
  if (!values.densityModel) {
    context.used('contrast', scale * contrastIn(contrastOf(law), 0, 0));
    if (values.contrastGradient) context.used('contrastGradient', scale * values.contrastGradient);
  }
  const given = (values.contrast ?? values.densityModel) ? chosen / scale : undefined;
  const label = uniform ? 'Density contrast' : 'Mean contrast at the reference depth';
  return {
    figures: [
      metric('contrast', label, chosen, 'density'),
      ...(uniform ? [] : [metric('contrastFactor', 'Factor on the given contrast', scale)]),
    ],
    choices: [
      {
        what: 'contrast',
        quantity: 'density',
        given,
        chosen,
        spread,
        points: reachedPoints(points).length,
      },
    ],
  };
}

/** Frozen Gauss-Newton with the contrast, a regional level or both among its unknowns. */
export function estimated(job: Job, unknowns: Unknown[]): Answer {
  requirePoints(
    reachedPoints(job.points),
    unknowns.length,
    `Estimating the ${unknowns.join(' and the ')}`,
    'estimate',
  );
  const given = withNoise(job);
  const progress = convergenceProgress(job, given.noise);
  const settings = { ...job.values, method: 'frozen-gauss-newton', progress } as const;
  const { solution, variation, settled } = estimate(given, settings, unknowns, job.points);
  if (!settled)
    job.context.warn(
      'The estimates had not settled; the control points may not tell the contrast from the regional level.',
    );
  const problem = varied(given, variation);
  const level = unknowns.includes('level') ? variation.level : undefined;
  const contrast = unknowns.includes('contrast')
    ? chosenContrast(job, problem, variation.scale)
    : undefined;
  return {
    problem,
    choices: contrast?.choices,
    solution: { ...solution, ...finished(job, problem, solution, job.points) },
    regional: level === undefined ? undefined : given.observed.map(() => level),
    figures: [
      ...(contrast?.figures ?? []),
      ...(level === undefined ? [] : [metric('regionalLevel', 'Regional level', level, 'gravity')]),
    ],
  };
}
