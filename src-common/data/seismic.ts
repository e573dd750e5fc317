import type { Crs } from './crs';
import type { Overlay } from './overlay';
import type { Positions } from './projection';

/** A stacked seismic line, kept to be looked at behind a section. Each trace has a position. */
export interface SeismicLine extends Positions {
  kind: 'seismic';
  name: string;
  crs: Crs;
  /** Samples lie at depths in metres, or at two-way times in seconds, below the datum. */
  domain: 'depth' | 'time';
  /** The datum's height above sea level. */
  datum: number;
  /** The first sample's depth or time, and that from one sample to the next. */
  start: number;
  step: number;
  samples: number;
  /** Trace after trace, clipped and scaled to ±`FULL_AMPLITUDE` about `ZERO_AMPLITUDE`. */
  amplitudes: Uint8Array;
}

export const ZERO_AMPLITUDE = 128;
export const FULL_AMPLITUDE = 127;

/** Rounded coordinates make a staircase, which is longer than the line; this many knots do not. */
const MAX_KNOTS = 100;

/** Where the line lies on the map. */
export function seismicTrack({ name, crs, x, y }: SeismicLine): Overlay {
  const stride = Math.ceil(x.length / MAX_KNOTS);
  const knots = [...x.keys()].filter((i) => i % stride === 0 || i === x.length - 1);
  const parts = [Float64Array.from(knots.flatMap((i) => [x[i], y[i]]))];
  return { kind: 'overlay', name, crs, shapes: [{ type: 'line', parts, properties: {} }] };
}
