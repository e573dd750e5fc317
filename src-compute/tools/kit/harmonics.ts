import { InputError } from '../../../src-common/data/errors';
import type { Region } from '../../../src-common/data/lattice';
import type { Quantity } from '../../../src-common/data/units';
import type { Functional } from '../../processing/harmonics/functionals';
import { dataset } from './parameters';

export const GLOBE: Region = { west: -180, east: 180, south: -90, north: 90 };

export const modelInput = dataset({
  label: 'Model',
  help: 'Spherical-harmonic coefficients: an ICGEM .gfc file, a GRACE solution or rows of n m C S.',
  kinds: ['harmonics'],
  surfaces: true,
});

export const FIELD_NAMES = {
  disturbance: 'Gravity disturbance',
  anomaly: 'Gravity anomaly',
  gradient: 'Radial gradient',
  potential: 'Disturbing potential',
  geoid: 'Geoid height',
} as const;

export const FIELD_QUANTITIES: Record<Functional, Quantity> = {
  disturbance: 'gravity',
  anomaly: 'gravity',
  gradient: 'gradient',
  potential: 'potential',
  geoid: 'length',
  gravity: 'gravity',
};

/** The highest degree to use: the one asked for, or all that `source` reaches. */
export function topDegree(
  { minDegree = 0, maxDegree }: { minDegree?: number; maxDegree?: number },
  source: { name: string; maxDegree: number },
): number {
  const top = maxDegree ?? source.maxDegree;
  if (top > source.maxDegree) {
    throw new InputError(
      `"${source.name}" reaches only degree ${source.maxDegree}, not ${top}; ask for no more than that.`,
      'maxDegree',
    );
  }
  if (minDegree <= top) return top;
  throw new InputError(
    `The minimum degree (${minDegree}) is above the maximum (${top}); lower it.`,
    'minDegree',
  );
}
