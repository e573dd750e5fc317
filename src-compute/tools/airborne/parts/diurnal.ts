import { DAY, parseClock, statedSeconds } from '../../../../src-common/data/clock';
import { InputError } from '../../../../src-common/data/errors';
import { counted } from '../../../../src-common/data/format';
import { median, statisticsOf } from '../../../../src-common/data/statistics';
import {
  type NumberColumn,
  type Table,
  columnsOf,
  isNumeric,
  requireColumn,
} from '../../../../src-common/data/table';
import { formatMeasure } from '../../../../src-common/data/units';
import { type BaseRecord, baseAt, smoothRecord } from '../../../processing/lines/base-station';
import { isUndated, timeText } from '../../../processing/reduction/messages';
import type { RunContext } from '../../kit/tool';

/** Numbers that their header does not explain: hhmmss if all could be that, or else seconds after midnight. */
function countedTimes(
  { name, values }: NumberColumn,
  context: RunContext,
): Float64Array | undefined {
  const { min, max } = statisticsOf(values);
  const packed = statedSeconds('hhmmss', values);
  const isPacked = packed?.every((time, row) => !Number.isNaN(time) || Number.isNaN(values[row]));
  // Up to 24 they could as well be hours.
  if (!(min >= 0 && max > 24 && (isPacked || max < 2 * DAY))) return undefined;
  context.note(`"${name}" is taken as ${isPacked ? 'hhmmss' : 'seconds after midnight'}, in UTC.`);
  return isPacked ? packed : values;
}

/** Each row's time with its hour. Without a date it counts from the first day of 1970. */
function clockTimes(table: Table, key: string, context: RunContext): Float64Array {
  const dates = columnsOf(table, 'time').at(0);
  if (dates?.values.some((time) => time % DAY)) return dates.values;
  const seconds = table.columns
    .filter((column) => column !== dates && /time|utc/i.test(column.name))
    .map((column) =>
      isNumeric(column)
        ? (statedSeconds(`${column.name} ${column.unit ?? ''}`, column.values) ??
          countedTimes(column, context))
        : Float64Array.from(column.values, parseClock),
    )
    .find((times) => times?.some(Number.isFinite));
  if (seconds) return seconds.map((time, row) => time + (dates?.values[row] ?? 0));
  throw new InputError(
    `"${table.name}" has no times of day, which the base station’s record is matched by; write them as 2024-03-05 14:20:05, or name their unit, as in time_seconds.`,
    key,
  );
}

/** Where only one of the two has dates, it must be of one day, which the other then takes. */
function onOneCalendar(both: Float64Array[], context: RunContext): Float64Array[] {
  const dated = both.filter((times) => !isUndated(median(times)));
  if (dated.length !== 1) return both;
  const { min, max } = statisticsOf(dated[0]);
  const midnight = DAY * Math.floor(min / DAY);
  if (max > midnight + DAY) {
    throw new InputError(
      'Of the readings and the base station, one spans several days and the other has no date; add a column of dates to it.',
      'base',
    );
  }
  context.note('The times without a date are taken as those of the same day as the others.');
  return both.map((times) => (times === dated[0] ? times : times.map((time) => time + midnight)));
}

function spanOf(times: Float64Array): string {
  const { min, max } = statisticsOf(times);
  return `${timeText(min)} to ${timeText(max)}`;
}

/** The base station's departure from its level at each reading, and the record that it came from. */
export function diurnalVariation(
  values: { readings: Table; base: Table; baseLevel?: number; baseSmoothing: number },
  context: RunContext,
): { variation: Float64Array; record: BaseRecord } {
  const { readings, base } = values;
  const [times, baseTimes] = onOneCalendar(
    [clockTimes(readings, 'readings', context), clockTimes(base, 'base', context)],
    context,
  );
  const raw = { times: baseTimes, values: requireColumn(base, 'magnetic').values };
  const record = smoothRecord(raw, values.baseSmoothing);
  if (record.times.length < 2) {
    throw new InputError(`"${base.name}" has fewer than two readings with a time.`, 'base');
  }
  const field = baseAt(record, times);
  const missed = field.filter(Number.isNaN).length;
  const spans = `the base runs from ${spanOf(record.times)}, and the readings from ${spanOf(times)}`;
  if (missed === field.length) {
    throw new InputError(
      `The base station’s record covers none of the readings: ${spans}. Check their dates and time zones.`,
      'base',
    );
  }
  if (missed) {
    context.warn(
      `The base station’s record has a gap at ${counted(missed, 'reading')}, left blank; ${spans}.`,
    );
  }
  const level = values.baseLevel ?? statisticsOf(record.values).mean;
  context.used('baseLevel', level);
  if (values.baseLevel === undefined) {
    context.note(`The base’s level is its mean, ${formatMeasure(level, 'magnetic', 7)}.`);
  }
  return { variation: field.map((value) => value - level), record };
}
