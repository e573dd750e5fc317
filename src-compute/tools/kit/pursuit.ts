/** What the pursuit of one field and that of monthly fields share. */
import type { Dictionary } from '../../inverse/pursuit/dictionary';
import { type LCurvePoint, SHORT_RUN, shortRunLCurve } from '../../inverse/pursuit/l-curve';
import type { Start } from '../../inverse/pursuit/pursuit';
import type { Axis, Chart, Series } from '../../../src-common/data/chart';
import type { RunContext } from './tool';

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
  context.note(`The L-curve of short runs chose a regularisation of ${regularisation}.`);
  const chart: Chart = {
    title: `L-curve after ${SHORT_RUN} steps`,
    x: MISFIT,
    y: { label: 'Squared norm of density', quantity: 'number', log: true },
    series: [series(range, 'line', points), series(`λ = ${regularisation}`, 'points', [corner])],
  };
  return { regularisation, charts: [chart] };
}
