import { DAY, parseClock } from '../../../src-common/data/clock';
import { InputError } from '../../../src-common/data/errors';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Reading, Source } from '../format';
import { parseAngle, parseNumber } from './cells';
import { parseDate } from './dates';
import { type MeterRow, meterTable, readMeterRows } from './meter';
import { decodeRows } from './text';

/** What the header lines have said so far. A dump may hold several surveys, each with its own. */
interface Survey {
  /** By the header's label in capitals: `GMT DIFF.`. */
  says: Map<string, string>;
  /** The first two columns are latitude and longitude; undefined until a column header says. */
  placed?: boolean;
  /** The first reading under the header's date, from which later days are counted. */
  first?: { clock: number; decimalDay: number };
  /** The number of cells in the readings so far. */
  width?: number;
  notes: Set<string>;
}

function readHeader(line: string, survey: Survey): void {
  const columns = /^\/-+(\w+)/.exec(line);
  if (columns) survey.placed = /^LAT/i.test(columns[1]);
  const colon = line.indexOf(':');
  if (colon < 0) return;
  const label = line.slice(1, colon).trim().toUpperCase();
  survey.says.set(label, line.slice(colon + 1).trim());
  if (label === 'DATE') survey.first = survey.width = undefined;
}

function headerAngle({ says }: Survey, label: string): number {
  return parseAngle(says.get(label) ?? '')?.degrees ?? NaN;
}

/** Older software writes no date on a reading; its running day number then counts the days. */
function dayOf(
  date: string | undefined,
  clock: number,
  decimalDay: number,
  survey: Survey,
): number {
  if (date) return /^\d{4}\/\d\d\/\d\d$/.test(date) ? parseDate(date) : NaN;
  const start = parseDate((survey.says.get('DATE') ?? '').replaceAll(' ', ''));
  if (Number.isNaN(start)) {
    throw new InputError(
      'Neither its header nor its readings give a date; dump the meter with its header.',
    );
  }
  const first = (survey.first ??= { clock, decimalDay });
  return start + DAY * Math.round(decimalDay - first.decimalDay - (clock - first.clock) / DAY);
}

/** The CG-5 counts its GMT difference positive to the west, so UTC is the clock plus it. */
function clockOffset({ says, notes }: Survey): number {
  const hours = parseNumber(says.get('GMT DIFF.') ?? '');
  if (Number.isNaN(hours)) notes.add('The header gives no GMT difference; times are taken as UTC.');
  else if (hours) {
    const relation = `${Math.abs(hours)} h ${hours < 0 ? 'ahead of' : 'behind'} UTC`;
    notes.add(
      `By its GMT difference of ${hours} the meter's clock was ${relation}; times are now UTC.`,
    );
  }
  return (hours || 0) * 3600;
}

function tideApplied(tide: number, { says, notes }: Survey): number {
  const option = says.get('TIDE CORRECTION');
  if (!option && tide) {
    notes.add(
      "The header does not say whether the meter's tide correction was on; it is taken as applied.",
    );
  }
  return /^no/i.test(option ?? '') ? 0 : tide;
}

/** `40.0000000` as `40`, and `100.N` as `100N`. */
function label(cell: string): string {
  return cell.replace(/^[-+]?\d+\.?\d*/, (digits) => String(Number(digits)));
}

function identify(
  a: string,
  b: string,
  survey: Survey,
): Pick<MeterRow, 'station' | 'line' | 'longitude' | 'latitude'> {
  const [longitude, latitude] = [headerAngle(survey, 'LONG'), headerAngle(survey, 'LAT')];
  const [north, east] = [a, b].map((cell) => parseAngle(cell)?.degrees ?? NaN);
  const near = Math.abs(north - latitude) < 5 && Math.abs(east - longitude) < 5;
  survey.placed ??= near && north % 1 !== 0 && east % 1 !== 0;
  if (survey.placed) {
    survey.notes.add(
      'The dump has positions instead of station numbers; each station is named by the note before it, or else by its position.',
    );
    const station =
      survey.says.get('NOTE')?.split(/\s/)[0] || `${north.toFixed(4)} ${east.toFixed(4)}`;
    return { station, line: '', longitude: east, latitude: north };
  }
  const names = { station: label(b), line: label(a) };
  // A meter that was never given its position reports zeros.
  if (!longitude && !latitude) return { ...names, longitude: NaN, latitude: NaN };
  survey.notes.add(
    "Every reading is placed at the header's position; join a table of station positions to map them.",
  );
  return { ...names, longitude, latitude };
}

function readRow(line: string, survey: Survey): MeterRow | undefined {
  const cells = line.trim().split(/\s+/);
  if (cells.length < (survey.width ?? 13) || cells.length > 15) return undefined;
  const [
    ,
    ,
    height,
    reading,
    sd,
    tiltX,
    tiltY,
    temperature,
    tide,
    duration,
    rejected,
    ,
    decimalDay,
  ] = cells.map((cell) => parseNumber(cell));
  const clock = parseClock(cells[11]);
  if (Number.isNaN(clock + reading + tide)) return undefined;
  survey.width = cells.length;
  return {
    ...identify(cells[0], cells[1], survey),
    meter: survey.says.get('INSTRUMENT S/N') ?? '',
    time: dayOf(cells.at(14), clock, decimalDay, survey) + clock + clockOffset(survey),
    height,
    reading,
    sd,
    tideApplied: tideApplied(tide, survey),
    extras: { tilt_x: tiltX, tilt_y: tiltY, temperature, duration, rejected },
  };
}

/** `ALT.` is zero when nobody entered a height, and some meters log a sensor there instead. */
function checkHeights(rows: MeterRow[], survey: Survey): void {
  const wanders = rows.some(
    (row, i) =>
      i > 0 &&
      row.station === rows[i - 1].station &&
      row.line === rows[i - 1].line &&
      row.height !== rows[i - 1].height,
  );
  const sensor = wanders && !survey.placed;
  if (sensor)
    survey.notes.add('ALT. changes while the meter stands still, so it is not taken as height.');
  if (!sensor && rows.some(({ height }) => height)) return;
  for (const row of rows) {
    if (sensor) row.extras.alt_channel = row.height;
    row.height = NaN;
  }
}

/** A Scintrex CG-5 dump, with or without its column header, dates and GPS positions. */
export async function readCg5(source: Source, options: ReadOptions): Promise<Reading> {
  const notes: string[] = [];
  const text = await decodeRows(source.bytes, notes, options.encoding);
  const survey: Survey = { says: new Map(), notes: new Set() };
  const readLine = (line: string): MeterRow | 'header' | undefined => {
    if (!/^\s*(\/|Line\b)/.test(line)) return readRow(line, survey);
    readHeader(line.trim(), survey);
    return 'header';
  };
  const rows = readMeterRows(text, readLine, notes);
  checkHeights(rows, survey);
  return meterTable(source.name, rows, [...survey.notes, ...notes], options);
}
