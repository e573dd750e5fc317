/** Density from the velocity of P waves. */

export const VELOCITY_RELATIONS = ['nafe-drake', 'gardner'] as const;

export type VelocityRelation = (typeof VELOCITY_RELATIONS)[number];

/** The velocities, in m/s, for which each relation was drawn up. */
export const VELOCITY_RANGES: Record<VelocityRelation, { min: number; max: number }> = {
  'nafe-drake': { min: 1500, max: 8500 },
  gardner: { min: 1500, max: 6100 },
};

/** Brocher's (2005) eq. 1 for the Nafe-Drake curve: g/cm³ for each power of km/s, from the first. */
const NAFE_DRAKE = [1.6612, -0.4721, 0.0671, -0.0043, 0.000106];

/** In kg/m³, from m/s. Gardner's rule (1974), `310 v^¼`, is for sedimentary rocks but salt and coal. */
export function densityFromVelocity(velocity: number, relation: VelocityRelation): number {
  if (relation === 'gardner') return 310 * velocity ** 0.25;
  return 1000 * NAFE_DRAKE.reduceRight((sum, factor) => ((sum + factor) * velocity) / 1000, 0);
}
