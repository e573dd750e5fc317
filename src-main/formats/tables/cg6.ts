import { HOUR, parseClock } from '../../../src-common/data/clock';
import { InputError } from '../../../src-common/data/errors';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Reading, Source } from '../format';
import { parseNumber } from './cells';
import { parseDate } from './dates';
import { type MeterRow, dateOrderIn, meterTable, readMeterRows } from './meter';
import { SPACES, splitLine } from './split';
import { decodeRows } from './text';

/** Our names for the columns that are kept as plain numbers. */
const EXTRAS = {
  tilt_x: 'x',
  tilt_y: 'y',
  temperature: 'sensortemp',
  duration: 'measurdur',
  instrument_height: 'instrheight',
};

/** The last column, `Corrections[drift-temp-na-tide-tilt]`, has a 1 for each that is applied. */
function tideIsApplied(names: string[], cells: string[], notes: Set<string>): boolean {
  const column = names.findIndex((name) => name.startsWith('corrections['));
  const switches = names[column]?.slice('corrections['.length, -1).split('-') ?? [];
  if (switches.includes('tide')) {
    // A spreadsheet takes it for a number, and drops the leading zeros.
    return (
      cells[column].replace(/\.0+$|\D/g, '').padStart(switches.length, '0')[
        switches.indexOf('tide')
      ] === '1'
    );
  }
  notes.add(
    "The dump does not say whether the meter's tide correction was on; it is taken as applied.",
  );
  return true;
}

function readRow(
  names: string[],
  cells: string[],
  order: ReadOptions['dateOrder'],
  notes: Set<string>,
): Omit<MeterRow, 'meter'> {
  const text = (name: string): string => cells[names.indexOf(name)] ?? '';
  const number = (name: string): number => parseNumber(text(name));
  // The meter's own receiver is good to some metres, so what the operator entered comes first.
  const from = ['user', 'gps'].find((kind) => number(`lat${kind}`) || number(`lon${kind}`));
  return {
    station: text('station'),
    line: text('line'),
    time: parseDate(text('date'), order) + parseClock(text('time')),
    longitude: number(`lon${from}`),
    latitude: number(`lat${from}`),
    height: number(`elev${from}`),
    reading: number('corrgrav'),
    sd: number('stddev'),
    tideApplied: tideIsApplied(names, cells, notes) ? number('tidecorr') : 0,
    extras: Object.fromEntries(Object.entries(EXTRAS).map(([ours, its]) => [ours, number(its)])),
  };
}

function serialIn(line: string): string | undefined {
  return /^"?\/\W*Instrument Serial Number:\W*0*(\w+)/i.exec(line)?.[1];
}

/** A Scintrex CG-6 dump. Its clock keeps UTC. */
export async function readCg6(source: Source, options: ReadOptions): Promise<Reading> {
  const notes: string[] = [];
  const text = await decodeRows(source.bytes, notes, options.encoding);
  const said = new Set(["The CG-6's clock is taken as UTC."]);
  const order = dateOrderIn(text, options);
  if (order === 'unclear') {
    throw new InputError(
      'Its dates read both day first and month first; say which (--date-order), or give the meter’s own dump.',
    );
  }
  let names: string[] = [];
  let [separator, meter] = ['\t', ''];
  const readLine = (line: string): MeterRow | 'header' | undefined => {
    if (/\bCorrGrav\b/i.test(line)) {
      separator = /[\t;,]/.exec(line.slice(2))?.[0] ?? SPACES;
      names = splitLine(
        line
          .toLowerCase()
          .replaceAll('"', '')
          .replace(/^\/\s*/, '')
          .trim(),
        separator,
      );
      return 'header';
    }
    meter = serialIn(line) ?? meter;
    if (/^"?\//.test(line)) return 'header';
    const cells = splitLine(line, separator);
    return names.length && cells.length >= names.length
      ? { ...readRow(names, cells, order, said), meter }
      : undefined;
  };
  const rows = readMeterRows(text, readLine, notes);
  return meterTable(source.name, rows, [...said, ...notes], options);
}

function readSample(names: string[], cells: string[], says: Map<string, string>): MeterRow {
  const number = (name: string): number => parseNumber(cells[names.indexOf(name)] ?? '');
  const [year, month, day, hour, minute, second] = cells.map((cell) => parseNumber(cell));
  const [reading, raw, tide] = ['corrgravity', 'rawgravity', 'tidalcorr'].map(number);
  const placed = number('latitude') || number('longitude');
  return {
    station: says.get('station') ?? '',
    line: says.get('line') ?? '',
    meter: says.get('meter') ?? '',
    time:
      parseDate(`${year}-${month}-${day}`) +
      hour * HOUR +
      minute * 60 +
      second +
      (number('millisec') || 0) / 1000,
    longitude: placed ? number('longitude') : NaN,
    latitude: placed ? number('latitude') : NaN,
    height: placed ? number('elevation') : NaN,
    reading,
    sd: NaN,
    tideApplied: reading === raw ? 0 : tide,
    extras: {},
  };
}

/** The CG-6's samples in TSoft format: for each reading a header that lists the columns, then rows. */
export async function readCg6Samples(source: Source, options: ReadOptions): Promise<Reading> {
  const notes: string[] = [];
  const text = await decodeRows(source.bytes, notes, options.encoding);
  const says = new Map<string, string>();
  let names: string[] = [];
  const readLine = (line: string): MeterRow | 'header' | undefined => {
    if (!/^\s*\//.test(line)) {
      const cells = splitLine(line, SPACES);
      return names.length && cells.length >= names.length
        ? readSample(names, cells, says)
        : undefined;
    }
    const entry = line.replace(/^[\s/]+/, '').trim();
    const colon = entry.indexOf(':');
    const label = (colon < 0 ? entry.split('(')[0] : entry.slice(0, colon)).trim().toLowerCase();
    if (label === 'column headers') names = [];
    else if (colon >= 0) says.set(label, entry.slice(colon + 1).trim());
    else if (label) names.push(label);
    says.set('meter', serialIn(line) ?? says.get('meter') ?? '');
    return 'header';
  };
  const rows = readMeterRows(text, readLine, notes);
  const said = [
    "The CG-6's clock is taken as UTC.",
    'The tide is taken as applied wherever corrected and raw gravity differ.',
  ];
  return meterTable(source.name, rows, [...said, ...notes], options);
}
