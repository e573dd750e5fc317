import { median } from '../../../src-common/data/statistics';

export interface BaseRecord {
  times: Float64Array;
  values: Float64Array;
}

/** The field is not interpolated over a gap longer than this, in seconds, and than a few intervals. */
const LONGEST_GAP = 600;
const GAP_INTERVALS = 3;

/** The number of the first of some ascending times that is not before `time`. */
function firstFrom(times: Float64Array, time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** In order of time, without blanks, and with each value the median of `window` seconds about it. */
export function smoothRecord(record: BaseRecord, window: number): BaseRecord {
  const rows = [...record.times.keys()]
    .filter((row) => !Number.isNaN(record.times[row] + record.values[row]))
    .sort((a, b) => record.times[a] - record.times[b]);
  const [times, raw] = [record.times, record.values].map((all) =>
    Float64Array.from(rows, (row) => all[row]),
  );
  const values = times.map((time, i) => {
    // The same number each side, so that a steady change passes unchanged at the ends too.
    const [from, to] = [firstFrom(times, time - window / 2), firstFrom(times, time + window / 2)];
    const reach = Math.max(0, Math.min(i - from, to - 1 - i));
    return median(raw.subarray(i - reach, i + reach + 1));
  });
  return { times, values };
}

/** A smoothed record's values at other times; blank outside it and in its gaps. */
export function baseAt({ times, values }: BaseRecord, at: Float64Array): Float64Array {
  const interval = median(times.subarray(1).map((time, i) => time - times[i]));
  const longest = Math.max(LONGEST_GAP, GAP_INTERVALS * interval);
  return at.map((time) => {
    const next = firstFrom(times, time);
    if (times[next] === time) return values[next];
    const gap = times[next] - times[next - 1];
    const share = (times[next] - time) / gap;
    return gap <= longest ? share * values[next - 1] + (1 - share) * values[next] : NaN;
  });
}
