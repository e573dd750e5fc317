import { parseClock } from '../../../src-common/data/clock';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Reading, Source } from '../format';
import { parseNumber } from './cells';
import { isDate, parseDate } from './dates';
import { type MeterRow, dateOrderIn, meterTable, readMeterRows } from './meter';
import { SPACES, splitLine } from './split';
import { decodeRows } from './text';

/** After the time: gravity, dial, feedback, tide, level, temperature, beam error, and four of place. */
const NUMBERS = 11;

/** The operator's name may be left out, so the date shows where the other cells stand. */
function readRow(line: string, order: ReadOptions['dateOrder']): MeterRow | undefined {
  const cells = splitLine(line, /[;\t]/.exec(line)?.[0] ?? (/,.*,/.test(line) ? ',' : SPACES));
  const at = cells.slice(0, 6).findIndex((cell, i) => i > 1 && isDate(cell, order));
  const numbers = cells.slice(at + 2, at + 2 + NUMBERS).map((cell) => parseNumber(cell));
  if (at < 0 || numbers.length < NUMBERS) return undefined;
  const [reading, dial, feedback, tide, , , , stand, height, latitude, longitude] = numbers;
  const placed = latitude || longitude;
  return {
    station: cells.slice(0, Math.max(1, at - 2)).join(' '),
    line: '',
    meter: cells[at - 1],
    time: parseDate(cells[at], order) + parseClock(cells[at + 1]),
    longitude: placed ? longitude : NaN,
    latitude: placed ? latitude : NaN,
    height: placed ? height : NaN,
    reading,
    sd: NaN,
    tideApplied: tide,
    extras: { dial, feedback, instrument_height: stand },
  };
}

/** The readings of a ZLS Burris meter, one on each line. Their gravity holds the tide correction. */
export async function readBurris(source: Source, options: ReadOptions): Promise<Reading> {
  const notes = ["The Burris meter's clock is taken as UTC."];
  const text = await decodeRows(source.bytes, notes, options.encoding);
  const found = dateOrderIn(text, options);
  const order = found === 'day-first' ? found : 'month-first';
  if (found === 'unclear') notes.push('Dates are taken as month first, as the meter writes them.');
  const readLine = (line: string): MeterRow | 'header' | undefined =>
    /^Station( ID)?\b.*\bdial\b/i.test(line.slice(0, 300))
      ? 'header'
      : readRow(line.trim().replace(/,$/, ''), order);
  return meterTable(source.name, readMeterRows(text, readLine, notes), notes, options);
}
