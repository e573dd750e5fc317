import type { Grid } from './grid';

/** One value everywhere, or a grid of values that vary sideways. */
export type Coefficient = number | Grid;

/**
 * An interface's density contrast, below minus above, in kg/m³ at depth z (metres below sea level).
 * - `constant`: `contrast`.
 * - `linear`: `surface + gradient z`.
 * - `exponential`: `deep + (surface - deep) exp(-z / scale)`.
 * - `tabulated`: straight between the rows, constant beyond the first and last, plus `offset`. On a
 *   model's cells its depths may count from a `ground` of each cell's own.
 */
export type DensityLaw<C = Coefficient> =
  | { type: 'constant'; contrast: C }
  | { type: 'linear'; surface: C; gradient: C }
  | { type: 'exponential'; surface: C; deep: C; scale: number }
  | { type: 'tabulated'; depths: number[]; contrasts: number[]; offset: C; ground?: C };

export interface DensityModel {
  kind: 'density';
  name: string;
  law: DensityLaw;
}

/** The same law with each coefficient replaced. */
export function mapCoefficients<A, B>(law: DensityLaw<A>, map: (from: A) => B): DensityLaw<B> {
  switch (law.type) {
    case 'constant':
      return { type: law.type, contrast: map(law.contrast) };
    case 'linear':
      return { type: law.type, surface: map(law.surface), gradient: map(law.gradient) };
    case 'exponential':
      return { ...law, surface: map(law.surface), deep: map(law.deep) };
    case 'tabulated': {
      const { ground, ...table } = law;
      return { ...table, offset: map(law.offset), ...(ground && { ground: map(ground) }) };
    }
  }
}

/** The grids among a law's coefficients. */
export function gridsOf(law: DensityLaw): Grid[] {
  const grids: Grid[] = [];
  mapCoefficients(law, (value) => typeof value !== 'number' && grids.push(value));
  return grids;
}

/** The contrast at a depth, under a law whose coefficients are those of one place. */
export function contrastAt(law: DensityLaw<number>, depth: number): number {
  switch (law.type) {
    case 'constant':
      return law.contrast;
    case 'linear':
      return law.surface + law.gradient * depth;
    case 'exponential':
      return law.deep + (law.surface - law.deep) * Math.exp(-depth / law.scale);
    case 'tabulated': {
      const { depths, contrasts, offset } = law;
      const next = depths.findIndex((each) => each > depth);
      if (next <= 0) return contrasts[next === 0 ? 0 : depths.length - 1] + offset;
      const share = (depth - depths[next - 1]) / (depths[next] - depths[next - 1]);
      return contrasts[next - 1] + share * (contrasts[next] - contrasts[next - 1]) + offset;
    }
  }
}

/** Densities below this, in kg/m³, were probably meant in g/cm³. */
export const FAINT_DENSITY = 5;
