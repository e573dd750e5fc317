import { counted, listed } from '../../../src-common/data/format';
import type { Chart, Series } from '../../../src-common/data/chart';
import { HOUR } from '../../../src-common/data/clock';
import { MGAL } from '../../../src-common/data/constants';
import { LOCAL } from '../../../src-common/data/crs';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Column, Table } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import type { AdjustedReadings } from '../../processing/reduction/adjust-readings';
import { correctedValue } from '../../processing/reduction/drift';
import { byNumber } from '../../processing/reduction/meter-model';
import { type Messages, timeText } from '../../processing/reduction/messages';
import type { Tie } from '../../processing/reduction/network';
import type { Label } from '../../processing/reduction/station-names';
import type { ReadingVisit } from '../../processing/reduction/visits';

/** A survey after adjustment. */
export interface Adjusted extends AdjustedReadings {
  stations: Label[];
  /** The meters' names; empty where the readings give none. */
  meters: string[];
  ties: Map<number, Tie>;
  /** Of each reading. */
  times: Float64Array;
  /** Whether a station can disagree with anything: it is a base, or has several visits. */
  checked(station: number): boolean;
}

/** Land meters repeat better than this. */
const POOR_REPEAT = 0.05 * MGAL;
/** And drift by less than this in an hour. */
const FAST_DRIFT = 0.2 * MGAL;

function visitResidual({ fit }: Adjusted, visit: ReadingVisit): number {
  return correctedValue(fit, visit, visit) - fit.gravity[visit.station];
}

function warnOfDrift({ visits, fit, meters }: Adjusted, say: Messages): void {
  const { degree } = fit.network;
  byNumber(visits, ({ loop }) => loop).forEach((own, loop) => {
    const [drift, name] = [
      fit.drifts[loop],
      `The loop${meters.length > 1 ? ` of ${meters[own[0].meter]}` : ''} from ${timeText(own[0].time)}`,
    ];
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

function reportCurve({ visits, fit, stations }: Adjusted, say: Messages): void {
  if (!fit.network.flexibility) return;
  const size = (visit: ReadingVisit): number => Math.abs(fit.bend(visit));
  const most = visits.reduce((best, visit) => (size(visit) > size(best) ? visit : best));
  const finding = `The repeats show that the drift curves, so it is a spline, which leaves a straight line by up to ${formatMeasure(size(most), 'gravity', 2)}`;
  if (size(most) < POOR_REPEAT) say.note(`${finding}.`);
  else {
    say.warn(
      `${finding} (${stations[most.station].name} at ${timeText(most.time)}); a tare (--tares) or a misnamed station looks the same, and --drift-degree 1 names the repeats that miss.`,
    );
  }
}

/** Makers calibrate better than this, so a larger error of scale has some other cause. */
const WORST_SCALE = 0.002;
/** A base that misses by this many standard errors is named. */
const WORST_BASE = 3;

function reportTies({ fit, meters, ties, stations }: Adjusted, say: Messages): void {
  for (const { meter, excess, sensitivity } of fit.scales.toReversed()) {
    const [factor, error] = [1 / (1 + excess), sensitivity * fit.repeatability].map((value) =>
      value.toFixed(5),
    );
    const finding = `The readings${meters[meter] && ` of ${meters[meter]}`} are multiplied by ${factor} ± ${error} to fit the ${fit.scales.length < meters.length ? 'other meters' : 'bases'}`;
    if (Math.abs(excess) < WORST_SCALE) say.note(`${finding}.`);
    else
      say.warn(
        `${finding}, which is more than a meter is usually out; check any base values, or keep the scale (--scale fixed).`,
      );
  }
  for (const [station, { gravity, error }] of ties) {
    const miss = fit.gravity[station] - gravity;
    if (!error || Math.abs(miss) <= WORST_BASE * error) continue;
    say.warn(
      `Base ${stations[station].name} is moved by ${formatMeasure(miss, 'gravity', 2)}, over ${WORST_BASE} times its error.`,
    );
  }
}

/** A loop's longest return to a station with no tare between, and the change in the reading there before any drift is fitted. */
function closureOf(loop: ReadingVisit[]): { station?: number; misclosure: number } {
  const key = ({ station, segment }: ReadingVisit): string => `${station} ${segment}`;
  const firsts = new Map(loop.toReversed().map((visit) => [key(visit), visit]));
  const span = (visit: ReadingVisit): number => visit.time - (firsts.get(key(visit)) ?? visit).time;
  const last = loop.reduce((best, visit) => (span(visit) > span(best) ? visit : best));
  const first = firsts.get(key(last)) ?? last;
  return first === last
    ? { misclosure: NaN }
    : { station: last.station, misclosure: last.value - first.value };
}

/** One row for each loop. */
export function loopTable({ visits, fit, meters, stations }: Adjusted, name: string): Table {
  const loops = byNumber(visits, ({ loop }) => loop);
  const closures = loops.map(closureOf);
  const numbers = (value: (loop: ReadingVisit[], i: number) => number): Float64Array =>
    Float64Array.from(loops, value);
  const columns: Column[] = [
    { name: 'meter', quantity: 'text', values: loops.map(([{ meter }]) => meters[meter]) },
    { name: 'time', quantity: 'time', values: numbers(([{ time }]) => Math.round(time)) },
    {
      name: 'hours',
      quantity: 'number',
      values: numbers((loop) => (loop[loop.length - 1].time - loop[0].time) / HOUR),
    },
    { name: 'visits', quantity: 'number', values: numbers(({ length }) => length) },
    {
      name: 'closed_at',
      quantity: 'text',
      values: closures.map(({ station }) => stations[station ?? -1]?.name ?? ''),
    },
    {
      name: 'drift_per_hour',
      quantity: 'gravity',
      values: numbers((_, i) => (fit.drifts[i].degree ? fit.drifts[i].rate * HOUR : NaN)),
    },
    { name: 'misclosure', quantity: 'gravity', values: numbers((_, i) => closures[i].misclosure) },
  ];
  return { kind: 'table', name, crs: LOCAL, columns, main: 'misclosure' };
}

export function warnOfFaults(survey: Adjusted, say: Messages): void {
  const { stations, visits, fit, residuals } = survey;
  warnOfDrift(survey, say);
  reportCurve(survey, say);
  reportTies(survey, say);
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
  const repeated = byNumber(visits, ({ station }) => station).filter(({ length }) => length > 1);
  const rates = fit.drifts.filter(({ degree }) => degree > 0).map(({ rate }) => rate * HOUR);
  const misses = repeated.flat().map((visit) => Math.abs(visitResidual(survey, visit)));
  const closures = byNumber(visits, ({ loop }) => loop).map((loop) =>
    Math.abs(closureOf(loop).misclosure),
  );
  const largest = Number.isNaN(fit.repeatability) ? NaN : statisticsOf(misses).max;
  return [
    metric('stations', 'Stations', stations.length),
    metric('readings', 'Readings', times.length),
    metric('loops', 'Loops', fit.drifts.length),
    metric('repeatedStations', 'Stations visited more than once', repeated.length),
    metric('driftPerHour', 'Mean drift in an hour', statisticsOf(rates).mean, 'gravity'),
    metric('repeatability', 'Standard deviation of a visit', fit.repeatability, 'gravity'),
    metric(
      'largestMisclosure',
      'Largest misclosure of a loop',
      statisticsOf(closures).max,
      'gravity',
    ),
    metric('largestResidual', 'Largest repeat residual', largest, 'gravity'),
  ].filter(({ value }) => !Number.isNaN(value));
}

/** Each loop's drift is drawn from its own start, so that a jump overnight does not flatten it. */
export function readingCharts(survey: Adjusted): Chart[] {
  const { visits, times, drift, residuals } = survey;
  const start = statisticsOf(times).min;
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
  for (const loop of byNumber(visits, (visit) => visit.loop)) {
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
