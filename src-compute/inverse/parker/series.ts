import { G } from '../../model/constants';
import { statisticsOf } from '../../model/statistics';
import { withScratch } from '../../numerics/simd/arena';
import type { Modes } from '../interface/modes';

const MOST_TERMS = 40;
const NEGLIGIBLE = 1e-6;

export interface FlatModel {
  contrast: number;
  reference: number;
  /** Of the stations. */
  height: number;
}

type Series = Record<'wavenumbers' | 'rise' | 'power' | 'factors' | 'term' | 'sum', Float64Array>;

/**
 * Adds a term, given as the modes of a power of the relief, and leaves the next power in its place.
 * Returns its size as a share of the sum's.
 */
function addTerm({ wavenumbers, rise, power, factors, term, sum }: Series, step: number): number {
  let [added, total] = [0, 0];
  for (let i = 0; i < sum.length; i++) {
    const value = term[i] * factors[i];
    sum[i] += value;
    added += value * value;
    total += sum[i] * sum[i];
    factors[i] *= wavenumbers[i] * step;
    term[i] = power[i] *= rise[i];
  }
  return added && Math.sqrt(added / total);
}

/**
 * Parker's (1973) series for the gravity of an interface at its own nodes, on a flat Earth and with
 * one contrast. It is taken about the middle of the relief, where it converges fastest.
 */
export function parkerGravity(modes: Modes, depths: Float64Array, model: FlatModel): Float64Array {
  const { min, max } = statisticsOf(depths);
  const middle = (min + max) / 2;
  const unit = (max - min) / 2 || 1;
  const [size, gap] = [depths.length, Math.abs(middle + model.height)];
  return withScratch((scratch) => {
    const [rise, power, factors, term] = [0, 1, 2, 3].map(() => scratch.unsetF64(size));
    const sum = scratch.f64(size);
    for (let i = 0; i < size; i++) {
      rise[i] = power[i] = term[i] = (middle - depths[i]) / unit;
      factors[i] = unit * Math.exp(-modes.wavenumbers[i] * gap);
    }
    const series = { wavenumbers: modes.wavenumbers, rise, power, factors, term, sum };
    for (let n = 1; n <= MOST_TERMS; n++) {
      modes.inPlace(term, false);
      if (addTerm(series, unit / (n + 1)) <= NEGLIGIBLE && n > 2) break;
    }
    modes.inPlace(sum, true);
    const plate = 2 * Math.PI * G * model.contrast;
    for (let i = 0; i < size; i++) sum[i] = plate * (sum[i] + model.reference - middle);
    return sum.slice();
  });
}
