/** Makes columns of times in UTC from dates, clock times and zones, however they are laid out. */
import { counted } from '../../../src-common/data/format';
import {
  DAY,
  HOUR,
  hasZone,
  parseClock,
  parseZone,
  statedSeconds,
} from '../../../src-common/data/clock';
import type { InputError } from '../../../src-common/data/errors';
import type { ReadOptions } from '../../../src-common/data/reading';
import { Question } from '../question';
import { isBlank } from './cells';
import { parseDates } from './dates';
import type { Field } from './scan';

/** Seconds by which a zone's clocks are ahead of UTC when they show a time. */
type Offset = (clockTime: number) => number;

const CLOCK_NAME = /time|clock|hour|zeit|heure|hora|hhmm|время|时间/i;

/** A zone of the IANA list, whose offset changes with summer time. */
function regionOffset(timeZone: string): Offset | undefined {
  try {
    const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
    const known = new Map<number, number>();
    const at = (time: number): number => {
      const quarter = Math.floor(time / 900);
      if (!known.has(quarter))
        known.set(quarter, parseZone(format.format(time * 1000).replace(/.*GMT/, 'GMT')));
      return known.get(quarter) ?? NaN;
    };
    return (time) => (Number.isFinite(time + at(0)) ? at(time - (at(time) || 0)) : NaN);
  } catch {
    return undefined;
  }
}

export function unknownZone(zone: string): Question {
  return new Question(
    `The time zone "${zone}" does not say how far it is from UTC; give it as UTC+10 or Australia/Sydney`,
    ' with --time-zone',
  );
}

export function offsetOf(zone: string): Offset | undefined {
  const fixed = parseZone(zone);
  if (!Number.isNaN(fixed)) return () => fixed;
  return zone.includes('/') ? regionOffset(zone) : undefined;
}

/** The words of a header that name a zone, understood or not: `UTC+10`, `AEST`, `local`. */
export function zoneIn(header: string): string | undefined {
  const text = header.replace(/_(?![A-Z][a-z])/g, ' ');
  const patterns = [
    /(utc?|gmt)\s*[-+−–]\s*\d[\d:.]*|(?<=[(,\s])[-+−]\d\d?:?(\d\d)?(?=\)|$)/i,
    /\b(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific)\/[\w/-]+/,
    /\b(utc?|gmt|local|lokal|locale|ortszeit|[ac]?[ecwmp][sd]t|sast|nz[sd]t|cet|jst)\b|(?<=[a-z])UTC/i,
    /(?<=[(\s])([A-Z]{1,2}[SD]T|LT|MES?Z|MSK|WIB|[CEW][AE]T|BRT|PKT|SGT|HKT)\b/,
  ];
  return patterns.map((pattern) => pattern.exec(text)?.[0]).find(Boolean);
}

const named = (fields: Field[], name: RegExp): Field | undefined =>
  fields.find((field) => field.quantity === 'number' && name.test(field.name));

function isClockText({ quantity, texts }: Field): boolean {
  const cells = quantity === 'text' ? texts.slice(0, 500).filter((text) => !isBlank(text)) : [];
  return 2 * cells.filter((text) => !Number.isNaN(parseClock(text))).length > cells.length;
}

/** Numbers as times of day, where the header or the values leave one reading. */
function numbersAsClock({ header, name, numbers }: Field): Float64Array | undefined {
  const stated = statedSeconds(header || name, numbers);
  const values = numbers.filter((value) => !Number.isNaN(value));
  const elapsed = /elaps|since|min/i.test(header) || values[0] === 0;
  if (stated) return elapsed || stated.some((time) => time > DAY) ? undefined : stated;
  if (values.every((value) => value >= 0 && value < 1))
    return numbers.map((v) => Math.round(v * DAY));
  const whole = values.every(Number.isInteger) && values.some((value) => value > 24);
  const form = values.some((value) => value > 2400) ? 'hhmmss' : 'hhmm';
  const decimal = values.every((value) => value <= 24) && values.some((value) => value % 1 > 0.595);
  const times = whole || decimal ? statedSeconds(whole ? form : 'hours', numbers) : undefined;
  return times?.some((time, row) => Number.isNaN(time) && !Number.isNaN(numbers[row]))
    ? undefined
    : times;
}

interface Clock {
  /** The columns that it is made from. */
  parts: Field[];
  /** After midnight; undefined for numbers that could count in more than one way. */
  seconds?: Float64Array;
}

function findClock(fields: Field[]): Clock | undefined {
  const texts = fields.filter(isClockText);
  const text =
    texts.find(({ name }) => CLOCK_NAME.test(name)) ?? texts.find(({ name }) => !/dur/i.test(name));
  if (text) return { parts: [text], seconds: Float64Array.from(text.texts, parseClock) };
  const [h, m, s] = [/^(hours?|hr|hh)$/i, /^(min(utes?)?|mi|mm)$/i, /^(sec(onds?)?|ss)$/i].map(
    (name) => named(fields, name),
  );
  if (h && m) {
    const seconds = h.numbers.map(
      (hour, row) => hour * HOUR + m.numbers[row] * 60 + (s?.numbers[row] ?? 0),
    );
    return { parts: s ? [h, m, s] : [h, m], seconds };
  }
  const number = named(
    fields,
    /^((local|utc|gmt).?)?(time|hours?|zeit|heure|hora|hhmm(ss)?)([\s_.]|$)/i,
  );
  return number && { parts: [number], seconds: numbersAsClock(number) };
}

/** Year, month and day in columns of their own become one, if a time of day goes with them. */
function joinCalendar(fields: Field[]): void {
  const [year, month, day] = [
    /^(year|yr|yyyy)$/i,
    /^(month|mon?|mm)$/i,
    /^(day|dd|dayofmonth)$/i,
  ].map((name) => named(fields, name));
  if (!year || !month || !day || !findClock(fields.filter((field) => field !== month))) return;
  const texts = Array.from(
    year.numbers,
    (each, row) => `${each}-${month.numbers[row]}-${day.numbers[row]}`,
  );
  Object.assign(year, { name: 'date', quantity: 'time', texts });
  month.quantity = day.quantity = 'skip';
}

/** A field book gives the date on the first row of each day. */
function filledDown(texts: string[], field: Field, notes: string[]): string[] {
  let last = '';
  const filled = texts.map((text) => (last = /^("|''|〃)?$/.test(text) ? last : text));
  const count = filled.filter((text, row) => text !== texts[row]).length;
  if (count)
    notes.push(`"${field.name}" is blank in ${counted(count, 'row')}, which take the date above.`);
  return filled;
}

type Said = Pick<ReadOptions, 'timeZone' | 'dateOrder'> & { declaredZone?: string };

/** Takes times that name no zone of their own from that of the user, a column or the header. */
function toUtc(
  field: Field,
  clock: Field[],
  fields: Field[],
  said: Said,
  notes: string[],
): InputError | undefined {
  const cells = clock.at(0)?.texts.length ? clock[0].texts : field.texts;
  const bare = cells.map((cell, row) => !hasZone(cell) && !Number.isNaN(field.numbers[row]));
  if (!bare.includes(true)) return undefined;
  const column = fields.find(({ name }) => /^(time.?zone|tz|(utc|gmt).?offset)$/i.test(name));
  const timed = clock.length > 0 || cells.some((cell) => cell.includes(':'));
  const stated =
    said.timeZone ??
    zoneIn([field, ...clock].map(({ header }) => header).join(' ')) ??
    said.declaredZone;
  if (!timed || (!stated && !column)) {
    notes.push(`"${field.name}" names no time zone and is taken as UTC.`);
    return undefined;
  }
  const offsets = new Map<string, Offset | undefined>();
  for (const row of bare.keys()) {
    const hours = column?.numbers[row] ?? 0;
    const own = column && (column.texts[row] ?? `${hours < 0 ? '' : '+'}${hours}`);
    const zone = said.timeZone ?? own ?? stated ?? '';
    if (!offsets.has(zone)) offsets.set(zone, offsetOf(zone));
    const offset = offsets.get(zone);
    if (bare[row] && offset) field.numbers[row] -= offset(field.numbers[row]);
    else if (bare[row]) return unknownZone(zone);
  }
  const zones = [...offsets.keys()].filter((zone) => parseZone(zone) !== 0).slice(0, 3);
  if (zones.length) notes.push(`Times are taken from ${zones.join(', ')} to UTC.`);
  return undefined;
}

/** Reads date columns, the first with any clock times, or leaves them as text. */
export function readTimes(fields: Field[], said: Said, notes: string[]): InputError | undefined {
  joinCalendar(fields);
  let question: InputError | undefined;
  for (const field of fields.filter(({ quantity }) => quantity === 'time')) {
    const midnights = field.texts.every(
      (text) => !/[:.]\d+$|:/.test(text.replace(/^\d+\.\d+\.\d+|[ T]00:00(:00)?$/g, '')),
    );
    const clock = midnights && !field.stated ? findClock(fields) : undefined;
    const texts = clock ? filledDown(field.texts, field, notes) : field.texts;
    const days = parseDates(texts, said.dateOrder);
    if (!days) {
      field.quantity = 'text';
      notes.push(
        `"${texts.find(Boolean)}" in "${field.name}" could be day or month first, so it stays text; say the order of its dates.`,
      );
      continue;
    }
    const { parts = [], seconds } = clock ?? {};
    if (clock && !seconds) {
      notes.push(
        `"${parts[0].name}" does not show how it counts the time of day, so it is not added to the date; write times as 14:20.`,
      );
    }
    field.numbers = seconds ? days.map((day, row) => day + seconds[row]) : days;
    if (seconds) for (const part of parts) part.quantity = 'skip';
    const unread = texts.flatMap((text, row) =>
      !isBlank(text) && Number.isNaN(field.numbers[row])
        ? `${text} ${parts[0]?.texts[row] ?? ''}`.trim()
        : [],
    );
    if (unread.length) {
      notes.push(
        `Found no time in ${counted(unread.length, 'cell')} of "${field.name}", such as "${unread[0]}".`,
      );
    }
    question ??= toUtc(field, seconds ? parts : [], fields, said, notes);
    const taken = fields.some(({ name, quantity }) => name === 'time' && quantity !== 'skip');
    if (!taken && !field.stated) field.name = 'time';
  }
  return question;
}
