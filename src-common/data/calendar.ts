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
