import { type Adjustment, correctedValue } from './drift';
import type { Messages } from './messages';
import { type Tie, adjustNetwork } from './network';
import { type ReadingVisit, type Readings, settledVisits } from './visits';

interface Options {
  driftDegree?: number;
  scale: 'auto' | 'fixed';
  settling: 'auto' | 'none';
}

/** The arrays have one entry for each reading. */
export interface AdjustedReadings {
  visits: ReadingVisit[];
  fit: Adjustment;
  gravity: Float64Array;
  /** The change in the meter's zero since the first reading, tares included. */
  drift: Float64Array;
  /** Corrected reading less its station's gravity. */
  residuals: Float64Array;
}

/** Adjusts the network of the visits, and corrects every reading by it. */
export function adjustReadings(
  readings: Readings,
  gathered: ReadingVisit[],
  ties: Map<number, Tie>,
  options: Options,
  say: Messages,
): AdjustedReadings {
  const { stations, times, values, series } = readings;
  const adjust = (visits: ReadingVisit[]): AdjustedReadings => {
    const fit = adjustNetwork(visits, ties, options.driftDegree, options.scale === 'auto');
    const [gravity, drift] = [values.slice(), values.slice()];
    const firstZeros: number[] = [];
    for (const visit of visits) {
      for (const row of visit.rows) {
        const zero = fit.meterZero(visit, times[row]);
        drift[row] = zero - (firstZeros[series[row]] ??= zero);
        gravity[row] = correctedValue(fit, visit, { time: times[row], value: values[row] });
      }
    }
    const residuals = gravity.map((value, row) => value - fit.gravity[stations[row]]);
    return { visits, fit, gravity, drift, residuals };
  };
  const first = adjust(gathered);
  const settled =
    options.settling === 'auto' && settledVisits(gathered, readings, first.residuals, say);
  return settled ? adjust(settled) : first;
}
