import type { Evidence } from './adjustment';
import type { GlobalSolution } from './gemma';

/** Misfits count as the model's own only beyond this many standard errors of their mean square. */
const SIGNIFICANCE = 2;

/**
 * The load's variance between the highest degree inverted and the shortest wave that the cells
 * hold, along their diagonal, if degree variances go on falling as n⁻².
 */
function omittedVariance(signal: Float64Array, rows: number): number {
  const last = signal.length - 1;
  return signal[last] * last * (1 - last / (Math.SQRT2 * rows));
}

/**
 * For each province, the mean square misfit to the seismic depths that their own errors and the
 * `formal` variances do not explain. A province without any takes that of all the depths.
 */
function unexplained(
  { provinces, seismic }: Evidence,
  moho: Float64Array,
  formal: Float64Array,
): number[] {
  const sums = [...provinces.names, 'all'].map(() => ({ excess: 0, weight: 0, square: 0 }));
  const all = sums[sums.length - 1];
  for (const { cell, depth, uncertainty, share } of seismic) {
    const expected = uncertainty ** 2 + formal[cell];
    for (const sum of [sums[provinces.of[cell]], all]) {
      const weight = share / expected ** 2;
      sum.excess += weight * ((depth - moho[cell]) ** 2 - expected);
      sum.weight += weight;
      sum.square += 2 * (weight * expected) ** 2;
    }
  }
  return sums
    .map((sum) => (sum.weight ? sum : all))
    .map(
      ({ excess, weight, square }) =>
        Math.max(0, excess - SIGNIFICANCE * Math.sqrt(square)) / weight,
    );
}

/**
 * The standard deviation of each cell's depth: the filter's error and the degrees left out, over
 * the contrast; the variance from the `adjusted` densities; and what the seismic depths show besides.
 */
export function depthError(
  evidence: Evidence,
  { alone: moho, columns, spectra, loadVariance }: GlobalSolution,
  adjusted: Float64Array,
): Float64Array {
  const load = loadVariance + omittedVariance(spectra.signal, evidence.earth.lattice.ny);
  const formal = moho.map(
    (depth, cell) => load / columns.contrast(cell, depth) ** 2 + adjusted[cell],
  );
  const excess = unexplained(evidence, moho, formal);
  return formal.map((variance, cell) => Math.sqrt(variance + excess[evidence.provinces.of[cell]]));
}
