/** What differs between finding densities and finding susceptibilities. */
import { FAINT_DENSITY } from '../../../src-common/data/density';
import { InputError } from '../../../src-common/data/errors';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { ROCK_CONTRASTS } from '../../inverse/core/verdict';
import { Residence } from '../../numerics/simd/resident';
import type { RunContext } from '../kit/tool';
import type { DataSet } from './data-sets';

export interface Property {
  quantity: 'density' | 'susceptibility';
  /** As it follows `The`. */
  noun: string;
  /** The range that rocks have. */
  plausible: readonly [min: number, max: number];
  /** Bounds that hold nothing back, for a smooth model. */
  loosest: number[];
  /** A sharp model lies at its bounds, so without any it is given these. */
  usualBounds(sets: DataSet[]): number[];
  /** Refuses or warns of bounds in another unit or of another meaning. */
  checkBounds(bounds: number[], key: string, context: RunContext): void;
  /** Its sensitivities stay here while the other property's are in use. */
  residence?: Residence;
}

/** Values above this throughout, in kg/m³, are densities rather than contrasts. */
export const LIGHTEST_ROCK = 1500;

export const DENSITY: Property = {
  quantity: 'density',
  noun: 'density contrast',
  plausible: ROCK_CONTRASTS,
  loosest: [-25_000, 25_000],
  usualBounds: () => [-500, 500],
  checkBounds([lower, upper], key, context) {
    const shown = (density: number): string => formatMeasure(density, 'density');
    if (lower > LIGHTEST_ROCK) {
      throw new InputError(
        `The bounds are contrasts, not densities; subtract the host rock's from ${shown(lower)} and ${shown(upper)}.`,
        key,
      );
    }
    if (upper - lower < FAINT_DENSITY)
      context.warn(`The bounds are only ${shown(upper - lower)} apart; did you mean g/cm³?`);
  },
};

/** That of massive magnetite, in SI. */
const MAX_SUSCEPTIBILITY = 10;

/** A buried body's peak anomaly is seldom above a sixth of its susceptibility times the main field. */
const SUSCEPTIBILITY_PER_PEAK = 6;

export const SUSCEPTIBILITY: Property = {
  quantity: 'susceptibility',
  noun: 'susceptibility',
  plausible: [-MAX_SUSCEPTIBILITY, MAX_SUSCEPTIBILITY],
  loosest: [0, MAX_SUSCEPTIBILITY],
  usualBounds([
    {
      channels: [{ values, inducingField }],
    },
  ]) {
    const { min, max } = statisticsOf(values);
    const upper = (SUSCEPTIBILITY_PER_PEAK * (max - min)) / (inducingField?.strength ?? NaN);
    return [0, Number(upper.toPrecision(1))];
  },
  checkBounds([, upper], key) {
    if (upper <= MAX_SUSCEPTIBILITY) return;
    throw new InputError(
      `No rock has a susceptibility of ${upper} SI; if that is in 10⁻³ SI, give ${upper / 1000}.`,
      key,
    );
  },
  residence: new Residence(),
};
