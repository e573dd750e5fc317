import { MGAL } from '../../../src-common/data/constants';
import { InputError } from '../../../src-common/data/errors';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import type { Visit } from './drift';
import { type Messages, timeText } from './messages';

export const HOUR = 3600;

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
}

/**
 * Gathers readings into visits, in time order. A pause of more than `loopGap` seconds starts a
 * loop; a loop or a tare starts a segment.
 */
export function gatherVisits(
  { stations, times, values }: Readings,
  loopGap: number,
  tares: number[],
  say: Messages,
): ReadingVisit[] {
  const order = [...times.keys()].sort((a, b) => times[a] - times[b]);
  const stray = tares.find((t) => t <= times[order[0]] || t > times[order[order.length - 1]]);
  if (stray !== undefined) {
    throw new InputError(`The tare at ${timeText(stray)} is outside the readings' times.`, 'tares');
  }
  const visits: ReadingVisit[] = [];
  let [loop, segment] = [0, 0];
  order.forEach((row, k) => {
    const before = order[Math.max(0, k - 1)];
    const [pause, step] = [times[row] - times[before], values[row] - values[before]];
    const stayed = k > 0 && stations[row] === stations[before] && pause <= VISIT_GAP;
    const declared = tares.some((tare) => tare > times[before] && tare <= times[row]);
    const jumped = stayed && !declared && Math.abs(step) > TARE_STEP;
    if (jumped) {
      say.warn(
        `The reading jumps by ${formatMeasure(step, 'gravity', 3)} at ${timeText(times[row])} with no ` +
          'change of station. That is taken as a tare; if the station is misnamed, correct it.',
      );
    }
    const broken = pause > loopGap || declared || jumped;
    if (pause > loopGap) loop++;
    if (broken) segment++;
    if (stayed && !broken) visits[visits.length - 1].rows.push(row);
    else visits.push({ station: stations[row], loop, segment, rows: [row], time: 0, value: 0 });
  });
  const mean = (of: Float64Array, rows: number[]): number =>
    statisticsOf(rows.map((row) => of[row])).mean;
  return visits.map((visit) => ({
    ...visit,
    time: mean(times, visit.rows),
    value: mean(values, visit.rows),
  }));
}
