import { type EastNorthDown, type InducingField, directionCosines } from './inducing-field';
import type { Remanence } from './layered-model';

/** μ₀ / 4π, in T m / A. */
export const MAGNETIC_CONSTANT = 1e-7;

/** The magnetisation that a field induces in a susceptibility of 1 SI, in A/m. */
export function inducedPerUnit({ strength }: InducingField): number {
  return strength / (4 * Math.PI * MAGNETIC_CONSTANT);
}

/** In A/m. */
export function remanenceVector(remanence: Remanence | undefined): EastNorthDown {
  if (!remanence) return [0, 0, 0];
  return directionCosines(remanence).map((share) => share * remanence.strength) as EastNorthDown;
}

/** Induced and remanent together, in A/m, with no self-demagnetisation. */
export function magnetisationVector(
  { susceptibility = 0, remanence }: { susceptibility?: number; remanence?: Remanence },
  field: InducingField,
): EastNorthDown {
  const [induced, remanent] = [susceptibility * inducedPerUnit(field), remanenceVector(remanence)];
  return directionCosines(field).map((share, i) => share * induced + remanent[i]) as EastNorthDown;
}
