import type { Crs } from './crs';

export interface Shape {
  type: 'point' | 'line' | 'polygon';
  /** Runs of x, y pairs. A polygon's first run is its outline and the others are holes. */
  parts: Float64Array[];
  properties: Record<string, string | number | boolean | null>;
}

/** Points, lines and areas drawn over the map: faults, licences, basin outlines. */
export interface Overlay {
  kind: 'overlay';
  name: string;
  crs: Crs;
  shapes: Shape[];
}
