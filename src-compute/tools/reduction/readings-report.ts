import type { Chart, Series } from '../../../src-common/data/chart';
import { MGAL } from '../../../src-common/data/constants';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { type Adjustment, groupBy } from '../../processing/reduction/drift';
import { type Messages, counted, listed, timeText } from '../../processing/reduction/messages';
import type { Label } from '../../processing/reduction/station-names';
import { HOUR, type ReadingVisit } from '../../processing/reduction/visits';

/** A survey after adjustment. `times`, `drift` and `residuals` have one entry for each reading. */
export interface Adjusted {
  stations: Label[];
  visits: ReadingVisit[];
  fit: Adjustment;
  times: Float64Array;
  /** The change in the meter's zero since the first reading, tares included. */
  drift: Float64Array;
  /** Corrected reading less its station's gravity. */
  residuals: Float64Array;
  /** Whether a station can disagree with anything: it is a base, or has several visits. */
  checked(station: number): boolean;
}

/** Land meters repeat better than this. */
const POOR_REPEAT = 0.05 * MGAL;
/** And drift by less than this in an hour. */
const FAST_DRIFT = 0.2 * MGAL;

function visitResidual({ residuals }: Adjusted, { rows }: ReadingVisit): number {
  return statisticsOf(rows.map((row) => residuals[row])).mean;
}

function warnOfDrift({ visits, fit }: Adjusted, degree: number, say: Messages): void {
  groupBy(visits, ({ loop }) => loop).forEach((own, loop) => {
    const [drift, name] = [fit.drifts[loop], `The loop from ${timeText(own[0].time)}`];
    if (own.length > 1 && drift.degree < degree) {
      say.warn(
        drift.degree
          ? `${name} has too few repeats for a drift of degree ${degree}; degree ${drift.degree} was used.`
          : `${name} has no repeats far enough apart in time, so its drift is not corrected.`,
      );
    }
    if (Math.abs(drift.rate) * HOUR > FAST_DRIFT) {
      say.warn(
        `${name} drifts by ${formatMeasure(drift.rate * HOUR, 'gravity', 2)} an hour; ` +
          'look for a tare (--tares), a misnamed station or a wrong base value.',
      );
    }
  });
}

export function warnOfFaults(survey: Adjusted, degree: number, say: Messages): void {
  const { stations, visits, fit, residuals } = survey;
  warnOfDrift(survey, degree, say);
  const loose = stations.filter((_, i) => !fit.tied[i]).map(({ name }) => name);
  if (loose.length) {
    say.warn(
      `No shared station joins ${counted(loose.length, 'station')} to the base (${listed(loose)}); ` +
        'their gravity assumes that the meter kept its zero, and may be far off.',
    );
  }
  const where = (test: (visit: ReadingVisit) => boolean): string =>
    listed(visits.filter(test).map((v) => `${stations[v.station].name} at ${timeText(v.time)}`));
  const limit = formatMeasure(POOR_REPEAT, 'gravity');
  const poor = where((visit) => Math.abs(visitResidual(survey, visit)) > POOR_REPEAT);
  if (poor) {
    say.warn(
      `Repeats miss by more than ${limit} (${poor}); look for a tare (--tares) or a misnamed station.`,
    );
  }
  const unsteady = where(
    ({ rows }) => statisticsOf(rows.map((row) => residuals[row])).standardDeviation > POOR_REPEAT,
  );
  if (unsteady) {
    say.warn(
      `Readings scatter by more than ${limit} within a visit (${unsteady}); switch off the bad ones.`,
    );
  }
}

export function readingFigures(survey: Adjusted): Metric[] {
  const { stations, visits, fit, times } = survey;
  const repeated = groupBy(visits, ({ station }) => station).filter(({ length }) => length > 1);
  const rates = fit.drifts.filter(({ degree }) => degree > 0).map(({ rate }) => rate * HOUR);
  const misses = repeated.flat().map((visit) => Math.abs(visitResidual(survey, visit)));
  const largest = Number.isNaN(fit.repeatability) ? NaN : statisticsOf(misses).max;
  return [
    metric('stations', 'Stations', stations.length),
    metric('readings', 'Readings', times.length),
    metric('loops', 'Loops', fit.drifts.length),
    metric('repeatedStations', 'Stations visited more than once', repeated.length),
    metric('driftPerHour', 'Mean drift in an hour', statisticsOf(rates).mean, 'gravity'),
    metric('repeatability', 'Standard deviation of a visit', fit.repeatability, 'gravity'),
    metric('largestResidual', 'Largest repeat residual', largest, 'gravity'),
  ].filter(({ value }) => !Number.isNaN(value));
}

/** Each loop's drift is drawn from its own start, so that a jump overnight does not flatten it. */
export function readingCharts(survey: Adjusted): Chart[] {
  const { visits, times, drift, residuals } = survey;
  const start = times[visits[0].rows[0]];
  const series = (label: string, mark: Series['mark']): Series => ({ label, mark, x: [], y: [] });
  const add = (to: Series, row: number, value: number): void => {
    to.x.push((times[row] - start) / HOUR);
    to.y.push(value);
  };
  const [fitted, seen] = [series('Fitted drift', 'line'), series('Repeat readings', 'points')];
  const [repeats, others] = [
    series('Repeat readings', 'points'),
    series('Other readings', 'points'),
  ];
  for (const loop of groupBy(visits, (visit) => visit.loop)) {
    const first = loop[0].rows[0];
    if (fitted.x.length) add(fitted, first, NaN);
    for (const { station, rows } of loop) {
      for (const row of rows) {
        add(fitted, row, drift[row] - drift[first]);
        add(survey.checked(station) ? repeats : others, row, residuals[row]);
        if (survey.checked(station)) add(seen, row, drift[row] - drift[first] + residuals[row]);
      }
    }
  }
  const x = { label: `Hours from ${timeText(start)}`, quantity: 'number' } as const;
  const chart = (title: string, label: string, all: Series[]): Chart => ({
    title,
    x,
    y: { label, quantity: 'gravity' },
    series: all.filter((each) => each.x.length),
  });
  return [
    chart('Drift', 'Drift since the loop began', [fitted, seen]),
    chart('Residuals', 'Reading less station gravity', [repeats, others]),
  ];
}
