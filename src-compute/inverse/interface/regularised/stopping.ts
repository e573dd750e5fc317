import { seededRandom } from '../../../numerics/random';
import { minus, norm, rms } from '../../../numerics/vectors';
import type { Inversion, Iterate } from '../problem';
import type { Linearised } from './method';
import type { RegularisedSettings } from './settings';

/**
 * Two of the rules raise the noise to a power, so they depend on the unit of the data. Here the
 * unit is this share of the data's RMS: at that much noise, they agree with the discrepancy.
 */
const UNIT = 0.05;

/** μ of Liu (2015), eq. 2.31, which may be from ½ to 1. */
const LIU_POWER = 0.75;

/** Whether to stop at a model, given how far α has fallen and, if needed, the next linear problem. */
export type Rule = (current: Iterate, fallen: number, next: () => Linearised) => boolean;

export function ruleOf(
  { observed }: Inversion,
  noise: number,
  { stopping = 'discrepancy', tolerance = 1 }: RegularisedSettings,
): Rule {
  const unit = UNIT * rms(observed);
  const within = (misfit: number, level: number, power: number): boolean =>
    misfit <= tolerance * Math.max(noise, unit * (level / unit) ** power || 0);
  switch (stopping) {
    case 'discrepancy':
      return ({ misfit }) => misfit <= tolerance * noise;
    // Bakushinsky, Smirnova and Skinner (2005), eq. 1.9.
    case 'generalised':
      return ({ misfit }) => within(misfit, noise, 0.5);
    // The error in the reference model starts as large as the noise, and fades with √α (eq. 2.32).
    case 'liu':
      return ({ misfit }, fallen) => within(misfit, noise * (1 + Math.sqrt(fallen)), LIU_POWER);
    // Meadows (2013), eq. 4.5. Its σδ is what the same filter makes of noise alone.
    case 'modified': {
      const random = seededRandom(1);
      const errors = observed.map(() => noise * random.normal());
      return ({ predicted }, _, next) =>
        norm(next().response(minus(observed, predicted))) <=
        tolerance * norm(next().response(errors));
    }
  }
}
