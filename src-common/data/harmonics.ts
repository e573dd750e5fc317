import type { Quantity } from './units';

/**
 * A gravitational potential in fully normalised (4π) spherical harmonics without the
 * Condon-Shortley phase: V = GM/r Σ (R/r)ⁿ (C cos mλ + S sin mλ) Pnm(sin φ), φ geocentric.
 * Arrays are indexed by `termIndex`; terms that a file leaves out are zero.
 */
export interface Harmonics {
  kind: 'harmonics';
  name: string;
  maxDegree: number;
  /** m³/s². */
  gm: number;
  /** Metres. */
  radius: number;
  c: Float64Array;
  s: Float64Array;
  /** Standard deviations, where the file gives them. */
  sigma?: { c: Float64Array; s: Float64Array };
  /** The span that a monthly solution covers, in seconds since 1970, UTC. */
  span?: { start: number; end: number };
  /** How the permanent tide enters C20, in ICGEM's words: `zero_tide`, `tide_free`. */
  tideSystem?: string;
  /** The rows of a time-variable model (`packVariations`). `c` and `s` hold its reference values. */
  variations?: Float64Array;
  /** Set when the series is no potential but this quantity on a sphere, in SI: a relief, say. */
  surface?: Quantity;
}

/** ICGEM's names for a reference value, a change each year, and the two phases of a cycle. */
export const VARIATION_KINDS = ['gfct', 'trnd', 'acos', 'asin'] as const;

export interface Variation {
  kind: (typeof VARIATION_KINDS)[number];
  degree: number;
  order: number;
  c: number;
  s: number;
  /** The reference epoch, in seconds since 1970. With an `end` the row holds only between them. */
  start: number;
  /** NaN for a row that always holds. */
  end: number;
  /** In years; NaN for a row that is no cycle. */
  period: number;
}

const VARIATION_WIDTH = 8;

export function packVariations(rows: Variation[]): Float64Array {
  const packed = new Float64Array(VARIATION_WIDTH * rows.length);
  rows.forEach(({ kind, degree, order, c, s, start, end, period }, i) => {
    const row = [VARIATION_KINDS.indexOf(kind), degree, order, c, s, start, end, period];
    packed.set(row, VARIATION_WIDTH * i);
  });
  return packed;
}

export function variationsOf({ variations = new Float64Array() }: Harmonics): Variation[] {
  return Array.from({ length: variations.length / VARIATION_WIDTH }, (_, i) => {
    const [kind, degree, order, c, s, start, end, period] = variations.subarray(
      VARIATION_WIDTH * i,
    );
    return { kind: VARIATION_KINDS[kind], degree, order, c, s, start, end, period };
  });
}

/** Whether the model has the Earth's flattening, and so is a whole field, not a difference. */
export function isWholeEarth({ c, surface }: Pick<Harmonics, 'c' | 'surface'>): boolean {
  return !surface && Math.abs(c[termIndex(2, 0)] + 4.8417e-4) < 1e-5;
}

export function termIndex(degree: number, order: number): number {
  return (degree * (degree + 1)) / 2 + order;
}

export function termCount(maxDegree: number): number {
  return termIndex(maxDegree + 1, 0);
}

/** GM and radius of EGM2008 and of the GRACE solutions, for a model that states none. */
export const MODEL_CONSTANTS = { gm: 3.986004415e14, radius: 6_378_136.3 } as const;
