/** Times are seconds since 1970, UTC. */
export const DAY = 86_400;

/** As 2008-01-16. */
export function isoDay(time: number): string {
  return new Date(time * 1000).toISOString().slice(0, 10);
}

/** The year and the share of it that has passed. */
export function decimalYear(time: number): number {
  const year = new Date(time * 1000).getUTCFullYear();
  const [start, end] = [Date.UTC(year, 0), Date.UTC(year + 1, 0)];
  return year + (time * 1000 - start) / (end - start);
}

/** The time of `2024-01-10` or of a decimal year such as `1978.3`; NaN for anything else. */
export function parseDayOrYear(text: string): number {
  const plain = text.trim();
  if (/^\d{4}(\.\d+)?$/.test(plain)) {
    const year = Math.floor(Number(plain));
    const [start, end] = [Date.UTC(year, 0), Date.UTC(year + 1, 0)];
    return (start + (Number(plain) - year) * (end - start)) / 1000;
  }
  const time = /^\d{4}-\d\d-\d\d$/.test(plain) ? Date.parse(plain) / 1000 : NaN;
  // `Date` rolls 30 February over into March.
  return Number.isFinite(time) && isoDay(time) === plain ? time : NaN;
}
