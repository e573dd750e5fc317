import { counted } from '../../../src-common/data/format';
import { DAY, HOUR, parseClock, statedSeconds, timeUnitIn } from '../../../src-common/data/clock';
import { InputError } from '../../../src-common/data/errors';
import { type Column, type Table, columnsOf, isNumeric } from '../../../src-common/data/table';
import { type Messages } from './messages';
import { labelsOf, meterColumn, textsOf } from './station-names';

const CLOCK_HEADING =
  /^(local.?|utc.?)?(time|t|elapsed|minutes|hours|seconds|hhmm|hora|heure|zeit|uhrzeit|время|时间)(?![a-z])/i;
const DAY_HEADING = /^(date|day|fecha|datum|дата|日期)(?![a-z])/i;

/** Seconds from 1970 for `2024-03-05T14:20`, or from midnight for `14:20`; otherwise NaN. */
export function parseTime(text: string): number {
  const [, date = '1970-01-01', clock] =
    /^(?:(\d{4}-\d\d-\d\d)[T ])?(.*)$/is.exec(text.trim()) ?? [];
  return Date.parse(date) / 1000 + parseClock(clock);
}

export function parseTares(text: string): number[] {
  const parts = text.split(/[,;]/).filter((part) => part.trim());
  return parts.map((part) => {
    const time = parseTime(part);
    if (!Number.isNaN(time)) return time;
    throw new InputError(
      `"${part.trim()}" is not a time in UTC such as 2024-03-05T14:20.`,
      'tares',
    );
  });
}

/** A cell's date, if it has one that could not be read, and its seconds. Elapsed hours may pass 24. */
function splitCell(text: string): { day: string; seconds: number } {
  const [, day = '', clock] = /^(?:(\d[\d/.-]{4,9})[T ]+)?(.*)$/s.exec(text) ?? [];
  const [, hours, rest] = /^(\d{2,4})(:[\d:.]+)$/.exec(clock) ?? [];
  return { day, seconds: hours ? +hours * HOUR + parseClock(`0${rest}`) : parseClock(clock) };
}

function secondsIn(clock: Column): Float64Array {
  const seconds = isNumeric(clock)
    ? statedSeconds(`${clock.name} ${clock.unit ?? ''}`, clock.values)
    : Float64Array.from(clock.values, (text) => splitCell(text).seconds);
  if (seconds?.some((time) => !Number.isNaN(time))) return seconds;
  throw new InputError(
    `The column "${clock.name}" does not hold times; write them as 2024-03-05 14:20 or as 14:20, ` +
      'or name their unit, as in time_minutes or time_hhmm.',
    'readings',
  );
}

/** Each row's day from 0, in the order in which the labels first appear. A blank is the day above. */
function daysByLabel(labels: string[]): number[] {
  const days = new Map<string, number>();
  let day = 0;
  return labels.map((label) => {
    if (label !== '' && !days.has(label)) days.set(label, days.size);
    return (day = days.get(label) ?? day);
  });
}

/**
 * Each row's day, where one meter's clock runs forward through whole loops and then falls back,
 * as a field book's does overnight. Rows in any other order are those of one day.
 */
function daysByClock(seconds: Float64Array, stations: string[]): number[] {
  const runs: number[][] = [];
  let before = Infinity;
  for (const [row, time] of seconds.entries()) {
    if (time < before - HOUR || runs.length === 0) runs.push([]);
    runs[runs.length - 1].push(row);
    if (!Number.isNaN(time)) before = time;
  }
  const isDay = (run: number[], i: number): boolean => {
    const previous = runs[i - 1]?.at(-1) ?? run[0];
    const midnight = seconds[previous] - seconds[run[0]] > 20 * HOUR;
    const loop = new Set(run.map((row) => stations[row])).size;
    return midnight || (loop > 1 && (loop < run.length || i === 0));
  };
  // A table that is sorted by station has each station's rows together.
  const sorted =
    stations.filter((name, row) => name !== stations[row - 1]).length === new Set(stations).size;
  return runs.flatMap((run, day) => run.map(() => (!sorted && runs.every(isDay) ? day : 0)));
}

/**
 * The readings with a column of times. Times of day and elapsed times, which give the drift but no
 * tide, are counted from the first day of 1970.
 */
export function withTimes(readings: Table, say: Messages): Table {
  const dates = columnsOf(readings, 'time').at(0);
  const clock = readings.columns.find(
    (column) => column !== dates && CLOCK_HEADING.test(column.name),
  );
  if (dates?.values.some((time) => time % DAY) || !clock) return readings;
  const seconds = secondsIn(clock);
  const dayColumn = dates ?? readings.columns.find(({ name }) => DAY_HEADING.test(name));
  const inCells = isNumeric(clock) ? [] : clock.values.map((text) => splitCell(text).day);
  const labels = dayColumn ? textsOf(dayColumn) : inCells;
  const stations = labelsOf(readings, 'readings').map(({ name }) => name);
  const labelled = labels.some(Boolean) || meterColumn(readings);
  const days = labelled ? daysByLabel(labels) : daysByClock(seconds, stations);
  const count = days.reduce((most, day) => Math.max(most, day + 1), 1);
  // Elapsed times may run on from day to day, or start again on each.
  const running =
    seconds.every((time, row) => !(time < seconds[row - 1])) && seconds.some((time) => time > DAY);
  const values = seconds.map((time, row) => time + (running ? 0 : DAY * (days[row] ?? 0)));
  if (count > 1 && !labelled) {
    say.warn(
      `"${clock.name}" runs backwards, so the rows are taken as ${counted(count, 'day')}; if that is wrong, add a column of dates.`,
    );
  } else if (labels.some((label) => /\d[-/]\d+[-/]\d/.test(label))) {
    say.note(
      `The dates only tell ${counted(count, 'day')} apart; for the tide, say the order of day and month (--date-order).`,
    );
  } else if (isNumeric(clock) && timeUnitIn(`${clock.name} ${clock.unit ?? ''}`)) {
    say.note(`"${clock.name}" is taken as elapsed time.`);
  } else if (count === 1) say.note('Times without a date are taken as those of one day.');
  const times: Column = { name: clock.name, quantity: 'time', values };
  const columns = readings.columns.filter((column) => column !== dates);
  return { ...readings, columns: columns.map((column) => (column === clock ? times : column)) };
}
