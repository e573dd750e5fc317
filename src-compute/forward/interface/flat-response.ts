import type { VerticalComponent } from '../../../src-common/data/component';

/** How a field answers small relief on a flat interface, which is all that a solver may know of it. */
export interface FlatResponse {
  /** Multiplies a plate's attraction, 2πGρ exp(−k z), at a wavenumber in radians a metre. */
  gain(wavenumber: number): number;
  /** Whether a plate has the attraction 2πGρh, so that one datum gives a first guess of depth. */
  plate: boolean;
  /** Whether the field grows without bound as relief nears a station. */
  singular: boolean;
}

export const FLAT_RESPONSES: Record<VerticalComponent, FlatResponse> = {
  potential: { gain: (k) => 1 / k, plate: false, singular: false },
  g_z: { gain: () => 1, plate: true, singular: false },
  g_zz: { gain: (k) => k, plate: false, singular: true },
};
