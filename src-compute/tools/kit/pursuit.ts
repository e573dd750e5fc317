/** What the pursuit of one field and that of monthly fields share. */
import type { Axis, Chart, Series } from '../../../src-common/data/chart';
import { InputError } from '../../../src-common/data/errors';
import type { Harmonics } from '../../../src-common/data/harmonics';
import type { Region } from '../../../src-common/data/lattice';
import { type Metric, metric } from '../../../src-common/data/run';
import type { Dictionary } from '../../inverse/pursuit/dictionary';
import type { Term } from '../../inverse/pursuit/functions';
import { type LCurvePoint, SHORT_RUN, shortRunLCurve } from '../../inverse/pursuit/l-curve';
import { monthlyProblem } from '../../inverse/pursuit/months';
import { type Start, pursue, startOf } from '../../inverse/pursuit/pursuit';
import { norm } from '../../numerics/vectors';
import type { RunContext } from './tool';

export const PURSUIT_STEPS = {
  label: 'Steps',
  help: 'Each adds one function. More give finer detail.',
  min: 1,
  max: 1_000_000,
};

export const PURSUIT_REGULARISATION = {
  label: 'Regularisation',
  help: 'The weight λ on the size of the density; 0 is the plain pursuit. Left out, an L-curve of short runs chooses it.',
  quantity: 'number',
  min: 0,
  max: 1e6,
} as const;

export const HARMONIC_PART =
  'Only the harmonic part of density is recovered: gravity says nothing of the rest, so the map shows where mass lies and not how dense the rock or water is.';

const MISFIT: Axis = { label: 'Squared relative residual', quantity: 'number', log: true };

const MOST_PLOTTED = 400;

export function historyChart(history: number[]): Chart {
  const stride = Math.ceil(history.length / MOST_PLOTTED);
  const x = [...history.keys()].filter(
    (step) => step <= SHORT_RUN || step % stride === 0 || step === history.length - 1,
  );
  return {
    title: 'Convergence',
    x: { label: 'Step', quantity: 'number' },
    y: MISFIT,
    series: [{ label: 'Residual', mark: 'line', x, y: x.map((step) => history[step]) }],
  };
}

/** The regularisation given, or else that of the short-run L-curve, with its chart. */
export function regularisationFor(
  dictionary: Dictionary,
  start: Start,
  given: number | undefined,
  context: RunContext,
): { regularisation: number; charts: Chart[] } {
  if (given !== undefined) return { regularisation: given, charts: [] };
  const { points, corner } = shortRunLCurve(dictionary, start, (fraction) =>
    context.progress({ fraction, message: 'Tracing the L-curve' }),
  );
  const series = (label: string, mark: Series['mark'], all: LCurvePoint[]): Series => ({
    label,
    mark,
    x: all.map(({ misfit }) => misfit),
    y: all.map(({ size }) => size),
  });
  const range = `λ from ${points[0].regularisation} to ${points[points.length - 1].regularisation}`;
  const { regularisation } = corner;
  context.used('regularisation', regularisation);
  context.note(`The L-curve of short runs chose a regularisation of ${regularisation}.`);
  const chart: Chart = {
    title: `L-curve after ${SHORT_RUN} steps`,
    x: MISFIT,
    y: { label: 'Squared norm of density', quantity: 'number', log: true },
    series: [series(range, 'line', points), series(`λ = ${regularisation}`, 'points', [corner])],
  };
  return { regularisation, charts: [chart] };
}

/** Each month's density over a region. One regularisation, that of the strongest month, keeps them comparable. */
export function pursueMonths(
  fields: Harmonics[],
  given: { region: Region; steps: number; regularisation?: number },
  context: RunContext,
): { months: Term[][]; figures: Metric[]; charts: Chart[] } {
  const { data, dictionary } = monthlyProblem(fields, given.region);
  const strongest = data.reduce((a, b) => (norm(b) > norm(a) ? b : a));
  if (norm(strongest) === 0) {
    throw new InputError('The months do not differ, so there is no change to map.', 'months');
  }
  const trial = startOf(dictionary, strongest);
  const weight = regularisationFor(dictionary, trial, given.regularisation, context);
  const { regularisation } = weight;
  const settings = { steps: given.steps, regularisation, refit: 'none' } as const;
  const solutions = data.map((values, month) =>
    pursue(dictionary, startOf(dictionary, values), settings, (history) =>
      context.progress({
        fraction: (month + (history.length - 1) / given.steps) / data.length,
        message: `Month ${month + 1} of ${data.length}`,
        chart: historyChart(history),
      }),
    ),
  );
  context.note(HARMONIC_PART);
  const worst = Math.max(...solutions.map(({ history }) => history[history.length - 1] || 0));
  return {
    months: solutions.map(({ terms }) => terms),
    figures: [
      metric('regularisation', 'Regularisation', regularisation),
      metric('relativeResidual', 'Largest squared relative residual', worst),
    ],
    charts: weight.charts,
  };
}
