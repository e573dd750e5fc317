/** The attraction towards the east, the north and down. Along a profile, east is the way that distance grows. */
export type AttractionComponent = 'g_e' | 'g_n' | 'g_z';

/** Second derivatives of the potential. `g_zz` is positive above excess mass. */
export type GradientComponent = 'g_ee' | 'g_en' | 'g_ez' | 'g_nn' | 'g_nz' | 'g_zz';

/** The potential and its downward derivatives, whose kernels are the same in every azimuth. */
export type VerticalComponent = 'potential' | 'g_z' | 'g_zz';

/**
 * What a station measures, in SI, on the axes east, north and down (`z`). The potential is
 * positive, and `g_modulus` is the size of the whole anomalous attraction.
 */
export type Component = 'potential' | AttractionComponent | GradientComponent | 'g_modulus';

const QUANTITIES = {
  potential: 'potential',
  g_e: 'gravity',
  g_n: 'gravity',
  g_z: 'gravity',
  g_modulus: 'gravity',
  g_ee: 'gradient',
  g_en: 'gradient',
  g_ez: 'gradient',
  g_nn: 'gradient',
  g_nz: 'gradient',
  g_zz: 'gradient',
} as const;

/** The quantity in whose units a component is given. */
export function componentQuantity(component: Component): (typeof QUANTITIES)[Component] {
  return QUANTITIES[component];
}
