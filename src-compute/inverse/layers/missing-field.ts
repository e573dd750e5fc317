import { dot } from '../../numerics/dense';
import { minus, norm } from '../../numerics/vectors';
import type { LayersFit } from './invert';

/** Waves shorter than this share of the map are compared: longer ones may be compensated at depth. */
const SHORT = 0.15;

/** A weaker correlation than this may be chance. */
const MIN_CORRELATION = 0.7;

/**
 * The share of the model's own short waves that the first survey does not hold, so that the
 * regional field and the residual cancel them. It is near 1 when a Bouguer anomaly is taken as free-air.
 */
export function missingShare({ covariance, problem, surveys, predicted }: LayersFit): number {
  const { plane } = covariance.prior;
  const [{ readings }, { stations }] = [surveys[0], problem.surveys[0]];
  const shortWaves = (values: Float64Array): Float64Array => {
    const long = plane.blur(plane.grid(stations, values), SHORT * plane.extent);
    return values.map((value, i) => value - plane.sample(long, readings[i]));
  };
  const own = shortWaves(predicted[0]);
  const cancelled = shortWaves(minus(predicted[0], problem.surveys[0].values));
  const shared = dot(own, cancelled);
  return shared > MIN_CORRELATION * norm(own) * norm(cancelled) ? shared / dot(own, own) : 0;
}
