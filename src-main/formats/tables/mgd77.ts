/** MGD77, the exchange format for ships' tracks: 24 header records, then records of 120 characters. */
import { HOUR } from '../../../src-common/data/clock';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkCount } from '../../../src-common/data/limits';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Source } from '../format';
import { formatTime, parseDate } from './dates';
import { type Sheet, lineSheet } from './sheet';
import { countLines, decodeRows } from './text';

const RECORD_LENGTH = 120;
const HEADER_RECORDS = 24;

/** The first character from 1, the length, and the places of decimals that are implied. */
type Place = [start: number, length: number, decimals: number];

const FIELDS: Record<string, Place> = {
  longitude: [36, 9, 5],
  latitude: [28, 8, 5],
  water_depth_m: [52, 6, 1],
  total_field_nt: [61, 6, 1],
  total_field_2_nt: [67, 6, 1],
  magnetic_anomaly_nt: [73, 6, 1],
  diurnal_nt: [80, 5, 1],
  observed_gravity_mgal: [91, 7, 1],
  eotvos_correction_mgal: [98, 6, 1],
  free_air_mgal: [104, 5, 1],
};

/** A field that is all nines was not measured. */
function numberAt(record: string, [start, length, decimals]: Place): number {
  const text = record.slice(start - 1, start - 1 + length);
  return /^[-+]?9+$|^\s*$/.test(text) ? NaN : Number(text.replaceAll(' ', '')) / 10 ** decimals;
}

/** The zone correction is the hours to add to the recorded time to give UTC. */
function timeOf(record: string): string {
  const day = parseDate(
    record
      .slice(12, 20)
      .replaceAll(' ', '0')
      .replace(/(....)(..)/, '$1-$2-'),
  );
  const hours = numberAt(record, [21, 2, 0]) + (numberAt(record, [10, 3, 0]) || 0);
  const time = day + hours * HOUR + 60 * numberAt(record, [23, 5, 3]);
  return Math.abs(time) < 1e11 ? formatTime(time) : '';
}

export async function mgd77Sheet(source: Source, options: ReadOptions): Promise<Sheet> {
  const notes: string[] = [];
  const text = await decodeRows(source.bytes, notes, options.encoding);
  checkCount(countLines(text) * (Object.keys(FIELDS).length + 2), LIMITS.tableCells, 'cells');
  const skipped = text.startsWith('4') ? HEADER_RECORDS : 0;
  const lines = text.trimEnd().split('\n');
  const isRecord = (line: string): boolean => line[0] === '5' && line.length >= RECORD_LENGTH;
  if (lines.length <= skipped) throw new InputError('It has a header but no data records.');
  if (lines[lines.length - 1].length < RECORD_LENGTH) {
    throw new InputError(
      'It looks truncated within its last record; copy it again, or delete that line.',
    );
  }
  const fields = Object.entries(FIELDS).filter(([, place]) =>
    lines.some((line) => isRecord(line) && !Number.isNaN(numberAt(line, place))),
  );
  const header = ['survey', 'time', ...fields.map(([name]) => name)];
  const split = (line: string, number: number): string[] | 'skip' | undefined => {
    if (number <= skipped) return 'skip';
    if (!isRecord(line)) return undefined;
    return [
      line.slice(1, 9).trim(),
      timeOf(line),
      ...fields.map(([, place]) => String(numberAt(line, place))),
    ];
  };
  const main = ['free_air_mgal', 'magnetic_anomaly_nt'].find((name) => header.includes(name));
  return { ...lineSheet(header, text, split), notes, main };
}
