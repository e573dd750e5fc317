/** Times of day and time zones, as field books write them. */

export const HOUR = 3600;
export const DAY = 24 * HOUR;

/** Hours ahead of UTC. Names with several meanings, such as CST, IST and BST, are left out. */
// prettier-ignore
const ZONE_NAMES: Partial<Record<string, number>> = {
  Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, CET: 1, MEZ: 1, WAT: 1, CEST: 2, MESZ: 2, EET: 2, SAST: 2,
  CAT: 2, EEST: 3, EAT: 3, MSK: 3, PKT: 5, WIB: 7, AWST: 8, SGT: 8, HKT: 8, JST: 9, KST: 9,
  ACST: 9.5, AEST: 10, ACDT: 10.5, AEDT: 11, NZST: 12, NZDT: 13, BRT: -3, EDT: -4, EST: -5,
  CDT: -5, MDT: -6, MST: -7, PDT: -7, PST: -8, AKDT: -8, AKST: -9, HST: -10,
};

/** Seconds ahead of UTC for `UTC+10`, `-03:30`, `GMT+5.5` or `AEST`; otherwise NaN. */
export function parseZone(text: string): number {
  const plain = text.toUpperCase().replace(/[−–]/, '-').replace(/\s/g, '');
  const [, sign, hours, minutes = '0'] =
    /^(?:UTC?|GMT)?([-+])(\d\d?(?:\.\d+)?)(?::?([0-5]\d))?H?$/.exec(plain) ?? [];
  if (!sign) return (ZONE_NAMES[plain] ?? NaN) * HOUR;
  return +hours > 14 ? NaN : (sign === '-' ? -1 : 1) * (+hours * HOUR + +minutes * 60);
}

const CLOCK = /^(\d\d?)[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?\s?(?:([ap])\.?m\.?)?\s?(\D.{0,11})?$/i;

/** Seconds after midnight, less any zone's offset; NaN if it is no time of day. */
export function parseClock(text: string): number {
  const [, h, m, s = '0', half, zone] = CLOCK.exec(text) ?? [];
  const seconds = Number(s.replace(',', '.'));
  if (!h || +h > (half ? 12 : 24) || +m > 59 || seconds >= 61) return NaN;
  const hours = half ? (+h % 12) + (/p/i.test(half) ? 12 : 0) : +h;
  return hours * HOUR + +m * 60 + seconds - (zone ? parseZone(zone) : 0);
}

/** Whether a time, with or without a date before it, ends with its zone. */
export function hasZone(text: string): boolean {
  return CLOCK.exec(/\d\d?[:h]\d\d.{0,30}$/.exec(text)?.[0] ?? '')?.[5] !== undefined;
}

/** The seconds in the unit of time that a column's header names, as `time_minutes` does. */
export function timeUnitIn(header: string): number | undefined {
  const words = header
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .split(/[^a-z]+/);
  const units: [RegExp, number][] = [
    [/^(s|secs?|seconds)$/, 1],
    [/^(mins?|minutes)$/, 60],
    [/^(h|hrs?|hours)$/, HOUR],
    [/^(d|days)$/, DAY],
  ];
  return units.find(([pattern]) => words.some((word) => pattern.test(word)))?.[1];
}

/** Seconds from digits such as 143005, or NaN where the minutes or seconds pass 59. */
function unpackClock(hhmmss: number): number {
  const [h, m, s] = [Math.floor(hhmmss / 1e4), Math.floor(hhmmss / 100) % 100, hhmmss % 100];
  return hhmmss >= 0 && h <= 24 && m < 60 && s < 60 ? h * HOUR + m * 60 + s : NaN;
}

/** Numbers as seconds, if their header says how they count: `time (hhmm)`, `elapsed_min`. */
export function statedSeconds(header: string, values: Float64Array): Float64Array | undefined {
  const [packed, point, seconds] = /hh?([.,])?mm(ss)?/i.exec(header) ?? [];
  if (packed) {
    const scale = point ? 1e4 : seconds ? 1 : 100;
    return values.map((value) => unpackClock(Math.round(value * scale * 1e3) / 1e3));
  }
  const unit = timeUnitIn(header);
  return unit ? values.map((value) => value * unit) : undefined;
}
