import { statisticsOf } from '../../../src-common/data/statistics';
import { dot } from '../../numerics/dense';
import { minus, times } from '../../numerics/vectors';
import type { Places } from '../core/observations';
import { Neighbourhoods } from '../core/outliers';
import type { Fit } from './fit';
import type { SearchOptions } from './search';

/** Added to the Bayesian information criterion's price of a body, against false alarms. */
export const FALSE_ALARM_PRICE = 6;

/** A residual is noise when neighbours correlate no more than this. */
const MAX_NOISE_CORRELATION = 0.25;

/**
 * How many times its mean the variance is where a body changes the field. Errors often grow with
 * the anomaly, so once only noise is left its squares are fitted by a + b × anomaly².
 */
function inflation(data: Float64Array, neighbours: Neighbourhoods, fewer: Fit, more: Fit): number {
  const { residual, misfit } = more;
  if (neighbours.correlation(residual) > MAX_NOISE_CORRELATION) return 1;
  const [anomaly, change] = [minus(data, residual), minus(fewer.residual, residual)];
  const squares = times(anomaly, anomaly);
  const { mean } = statisticsOf(squares);
  const excess = squares.map((square) => square - mean);
  const slope = dot(excess, times(residual, residual)) / dot(excess, excess);
  const there = dot(excess, times(change, change)) / dot(change, change);
  return Math.max(1 + (slope * there * data.length) / misfit || 1, 1);
}

/**
 * Twice the gain in log likelihood, less the price of a body. The variance is the residual's,
 * but no less than `variance`. The station that gains most is left out, lest a spike be a body.
 */
export function significance(
  data: Float64Array,
  stations: Places,
  variance: number,
): SearchOptions['worth'] {
  const neighbours = new Neighbourhoods(stations);
  const unknowns = stations.y ? 4 : 3;
  return (fewer, more) => {
    const free = Math.max(data.length - unknowns * more.centres.length, 1);
    const deviance = (misfit: number): number => {
      const ratio = misfit / (free * variance);
      return free * (ratio < 1 ? ratio : 1 + Math.log(ratio));
    };
    const spike = fewer.residual.reduce(
      (most, value, i) => Math.max(most, value ** 2 - more.residual[i] ** 2),
      0,
    );
    const before = Math.max(fewer.misfit - spike, more.misfit);
    const local = inflation(data, neighbours, fewer, more) * (more.misfit / free);
    const gain = Math.min(
      deviance(before) - deviance(more.misfit),
      (before - more.misfit) / local || 0,
    );
    return gain - unknowns * Math.log(data.length) - FALSE_ALARM_PRICE;
  };
}
