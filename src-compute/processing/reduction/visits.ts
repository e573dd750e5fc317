import { MGAL } from '../../../src-common/data/constants';
import { InputError } from '../../../src-common/data/errors';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { type Messages, timeText } from './messages';
import { type Visit, byNumber } from './meter-model';

/** After this many seconds, a reading at the same station is a new visit. */
const VISIT_GAP = 20 * 60;

/** A step this large between two readings at one station is a tare, not noise or drift. */
const TARE_STEP = 0.5 * MGAL;

export interface ReadingVisit extends Visit {
  rows: number[];
}

/** One entry for each reading, in any order. */
export interface Readings {
  stations: number[];
  times: Float64Array;
  values: Float64Array;
  meters: number[];
  /** Readings that follow one another: those of one meter, or of one file that names none. */
  series: number[];
  /** The setting of a meter's dial, where it is recorded beside the reading. */
  dials?: Float64Array;
}

/**
 * Gathers readings into visits, one series after another and in time order. A new series, or a
 * pause of more than `loopGap` seconds, starts a loop; a loop or a tare starts a segment.
 */
export function gatherVisits(
  { stations, times, values, meters, series, dials }: Readings,
  loopGap: number,
  tares: number[],
  say: Messages,
): ReadingVisit[] {
  const order = [...times.keys()].sort((a, b) => series[a] - series[b] || times[a] - times[b]);
  const { min, max } = statisticsOf(times);
  const stray = tares.find((time) => time <= min || time > max);
  if (stray !== undefined) {
    throw new InputError(`The tare at ${timeText(stray)} is outside the readings' times.`, 'tares');
  }
  const visits: ReadingVisit[] = [];
  let [loop, segment] = [0, 0];
  // Each station's latest reading under the meter's present zero.
  const latest = new Map<number, number>();
  order.forEach((row, k) => {
    const before = order[Math.max(0, k - 1)];
    const pause = series[row] === series[before] ? times[row] - times[before] : Infinity;
    const step = values[row] - values[before];
    const stayed = k > 0 && stations[row] === stations[before] && pause <= VISIT_GAP;
    const declared = tares.some((tare) => tare > times[before] && tare <= times[row]);
    const jumped = stayed && !declared && Math.abs(step) > TARE_STEP;
    if (jumped) {
      say.warn(
        `The reading jumps by ${formatMeasure(step, 'gravity', 3)} at ${timeText(times[row])} with no ` +
          'change of station. That is taken as a tare; if the station is misnamed, correct it.',
      );
    }
    const miss = values[row] - values[latest.get(stations[row]) ?? row];
    const turned = dials && Math.abs(dials[row] - dials[before]) > 0 && pause <= loopGap;
    const misdialled = turned && !declared && !jumped && Math.abs(miss) > TARE_STEP;
    if (misdialled) {
      say.warn(
        `The dial goes from ${dials[before]} to ${dials[row]} at ${timeText(times[row])}, and the station ` +
          `then reads ${formatMeasure(miss, 'gravity', 3)} off. That is taken as a tare; a setting may be mistyped.`,
      );
    }
    const broken = pause > loopGap || declared || jumped || misdialled;
    if (broken) latest.clear();
    latest.set(stations[row], row);
    if (pause > loopGap) loop++;
    if (broken) segment++;
    if (stayed && !broken) visits[visits.length - 1].rows.push(row);
    else
      visits.push({
        station: stations[row],
        meter: meters[row],
        loop,
        segment,
        rows: [row],
        time: 0,
        value: 0,
      });
  });
  return visits.map((visit) => averaged(visit, visit.rows, { times, values }));
}

const meanAt = (of: Float64Array, rows: number[]): number =>
  statisticsOf(rows.map((row) => of[row])).mean;

function averaged(
  visit: ReadingVisit,
  rows: number[],
  { times, values }: Pick<Readings, 'times' | 'values'>,
): ReadingVisit {
  return { ...visit, time: meanAt(times, rows), value: meanAt(values, rows) };
}

/** A visit shorter than this shows no settling, and fewer visits than this show no habit. */
const MIN_READINGS = 4;
const MIN_VISITS = 8;
/** In standard errors. */
const SIGNIFICANT_CREEP = 4;
/** The standard error of a creep is never taken as less, lest rounding pass for one. */
const LEAST_CREEP = 1e-5 * MGAL;

/**
 * A spring relaxes for some minutes after it has been carried. Where a meter's readings creep one
 * way within its visits, beyond its drift, each visit is the mean of its later half.
 * `residuals` are the readings' after an adjustment. Undefined if no meter creeps.
 */
export function settledVisits(
  visits: ReadingVisit[],
  readings: Readings,
  residuals: Float64Array,
  say: Messages,
): ReadingVisit[] | undefined {
  const isLong = ({ rows }: ReadingVisit): boolean => rows.length >= MIN_READINGS;
  const later = ({ rows }: ReadingVisit): number[] => rows.slice(rows.length >> 1);
  const creeping = byNumber(visits, ({ meter }) => meter).map((own) => {
    const creeps = own
      .filter(isLong)
      .map((visit) => meanAt(residuals, later(visit)) - meanAt(residuals, visit.rows));
    const { count, mean, standardDeviation } = statisticsOf(creeps);
    const error = Math.max(standardDeviation / Math.sqrt(count - 1), LEAST_CREEP);
    if (count < MIN_VISITS || Math.abs(mean) <= SIGNIFICANT_CREEP * error) return false;
    say.note(
      `Readings creep by ${formatMeasure(2 * mean, 'gravity', 2)} from the first half of a visit to the second, as the meter settles, so the second is used.`,
    );
    return true;
  });
  if (!creeping.includes(true)) return undefined;
  return visits.map((visit) =>
    creeping[visit.meter] && isLong(visit) ? averaged(visit, later(visit), readings) : visit,
  );
}
