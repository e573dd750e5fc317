import { extentOf } from '../../numerics/extent';
import type { PerCell } from './contrast';
import type { DepthRange } from './depth-basis';
import type { Geometry, Sites } from './geometry';
import type { Accuracy } from './plan';
import type { Response, SetUpProgress } from './response';
import { covers, keepResponse, responseFor } from './response-cache';

export interface FastOptions {
  /** Depths to allow for from the start, beyond those first asked for. */
  expected?: DepthRange;
  /** Room left above and below at each set-up, as a share of the range, for a model that will move. */
  slack?: number;
  /** Depths beyond which no room need be left. */
  limits?: DepthRange;
  accuracy?: Accuracy;
  progress?: SetUpProgress;
}

/** An operator's response: set up at first use, and again if the depths leave its range or the cache has let it go. */
export class ResponseLease {
  private readonly geometry: Geometry;
  private readonly sites: Sites;
  private readonly options: FastOptions;
  private current: Response | undefined;

  constructor(geometry: Geometry, sites: Sites, options: FastOptions = {}) {
    this.geometry = geometry;
    this.sites = sites;
    this.options = options;
  }

  /** A response whose range holds all these depths. */
  covering(depths: PerCell[]): Response {
    const extents = depths.map((each) => extentOf(typeof each === 'number' ? [each] : each));
    const needed = {
      top: Math.min(...extents.map(({ min }) => min)),
      bottom: Math.max(...extents.map(({ max }) => max)),
    };
    const { current, geometry, sites } = this;
    const { expected, accuracy, progress = () => undefined } = this.options;
    const range = current?.plan.basis.range;
    const within = range && covers(range, needed);
    if (current && within && keepResponse(current)) return current;
    const wanted = within ? range : this.withRoom(needed, range ?? expected);
    return (this.current = responseFor(geometry, sites, { needed, wanted }, progress, accuracy));
  }

  /** The range to set up for. Room above stops at the stations, for passing them costs most. */
  private withRoom(needed: DepthRange, also: DepthRange = needed): DepthRange {
    const { slack = 0, limits = { top: -Infinity, bottom: Infinity } } = this.options;
    const top = Math.min(needed.top, also.top);
    const bottom = Math.max(needed.bottom, also.bottom, top + 1);
    const room = slack * (bottom - top);
    const lowestStation = -extentOf(this.sites.height).min;
    const ceiling = Math.max(limits.top, lowestStation <= top ? lowestStation : -Infinity);
    return {
      top: Math.min(top, Math.max(top - room, ceiling)),
      bottom: Math.max(bottom, Math.min(bottom + room, limits.bottom)),
    };
  }
}
