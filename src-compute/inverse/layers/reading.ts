import type { Pattern } from './gradients';
import type { Place } from './plane';

/**
 * One datum as the priors see it: a linear function of the unknown fields, each a thin sheet at
 * some distance below. That is exact for a pick, and for a station it is the flat-earth response.
 */
export interface Reading extends Place {
  /** The data that it is one of: a survey, or one top's picks. */
  set: string;
  /** For each field: the response to a uniform unit of it, and the distance down to it. */
  gains: number[];
  distances: number[];
  /** The response to each field's taper. */
  tapered: number[];
  /** For a gradient, how it differs from gravity. */
  pattern?: Pattern;
  /** The response to each term of the trend. */
  trend: number[];
  /** What is left of the datum by the prior's mean. */
  value: number;
  /** Of its stated error. */
  variance: number;
}
