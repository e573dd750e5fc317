export interface Statistics {
  /** How many values are not blank. The other figures are NaN when none is. */
  count: number;
  min: number;
  max: number;
  mean: number;
  /** About the mean, dividing by the count. */
  standardDeviation: number;
  rms: number;
}

/** Statistics of the values that are not NaN. */
export function statisticsOf(values: ArrayLike<number>): Statistics {
  let count = 0;
  let sum = 0;
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    count++;
    sum += value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  const mean = sum / count;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isNaN(values[i])) squares += (values[i] - mean) ** 2;
  }
  const standardDeviation = Math.sqrt(squares / count);
  if (count === 0) min = max = NaN;
  return { count, min, max, mean, standardDeviation, rms: Math.hypot(mean, standardDeviation) };
}

/** The values below which the given shares (0 to 1) of the non-blank values lie. */
export function quantilesOf(values: ArrayLike<number>, shares: readonly number[]): number[] {
  const sorted = Float64Array.from(values)
    .filter((value) => !Number.isNaN(value))
    .sort();
  return shares.map((share) => {
    const at = share * (sorted.length - 1);
    const below = sorted[Math.floor(at)];
    return below + (at - Math.floor(at)) * (sorted[Math.ceil(at)] - below);
  });
}

export function median(values: ArrayLike<number>): number {
  return quantilesOf(values, [0.5])[0];
}
