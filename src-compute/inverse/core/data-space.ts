import { dot } from '../../numerics/dense';
import { symmetricEigen } from '../../numerics/eigen';
import { Lanczos } from '../../numerics/lanczos';
import { seededRandom } from '../../numerics/random';
import { withScratch } from '../../numerics/simd/arena';
import { leadingElements } from '../../numerics/tridiagonal';
import { addTo, norm, times, unitVector } from '../../numerics/vectors';
import { type Rule, type Spectrum, chooseDamping } from './weight-rules';

/** The product with K = A C Aᵀ, for whitened sensitivities A and a model covariance C. */
export type DataProduct = (vector: Float64Array) => Float64Array;

/** A solution of (K + damping) λ = r. The model is C Aᵀ λ, and the residual is damping × λ. */
export interface Step {
  multipliers: Float64Array;
  damping: number;
  spectrum: Spectrum;
}

export type Chooser = (spectrum: Spectrum) => number;

/** Up to this many data, the rules that weigh the whole spectrum are given all of it. */
const FEW_DATA = 250;

/** The projection grows until what it leaves unsolved is this share of the residual, which adds 1% to it. */
const UNSOLVED_SHARE = 0.15;

const MAX_KRYLOV_STEPS = 400;

/** A rule that looks for a minimum or a corner needs this much of the spectrum to look at. */
const MIN_SEARCHED_STEPS = 40;

const CHECK_GROWTH = 1.1;

/** Not one that a generated survey would use, for its signs would then follow the stations' places. */
const PROBE_SEED = 19_890_417;

/** Diagonalises K once, and returns its solver for any right side. */
export function wholeSpectrum(
  product: DataProduct,
  count: number,
): (r: Float64Array, choose: Chooser) => Step {
  const matrix = new Float64Array(count * count);
  for (let i = 0; i < count; i++) matrix.set(product(unitVector(count, i)), i * count);
  const system = symmetricEigen(matrix, count);
  const values = system.values.map((value) => Math.max(value, 0));
  const vectors = Array.from(values, (_, i) => system.vectors.subarray(i * count, (i + 1) * count));
  const trace = { values, weights: values.map(() => 1) };
  return (r, choose) => {
    const parts = values.map((_, i) => dot(vectors[i], r));
    const spectrum = { data: { values, weights: times(parts, parts) }, trace, count, nullity: 0 };
    const damping = choose(spectrum);
    const multipliers = new Float64Array(count);
    vectors.forEach((vector, i) => addTo(multipliers, vector, parts[i] / (values[i] + damping)));
    return { multipliers, damping, spectrum };
  };
}

/** K seen in the Krylov space of one vector. */
class Projection extends Lanczos {
  quadrature(): Spectrum['data'] {
    const { values, firsts } = leadingElements(this);
    return {
      values: values.map((value) => Math.max(value, Number.MIN_VALUE ** 0.25)),
      weights: firsts.map((first) => (first * this.size) ** 2),
    };
  }

  /** The solution's coordinates in the basis, by elimination down the tridiagonal. */
  private coordinates(damping: number): Float64Array {
    const { diagonal, beside } = this;
    const pivots = Float64Array.from(diagonal, (value) => value + damping);
    const y = times(unitVector(pivots.length, 0), this.size);
    for (let i = 1; i < y.length; i++) {
      const factor = beside[i - 1] / pivots[i - 1];
      pivots[i] -= factor * beside[i - 1];
      y[i] -= factor * y[i - 1];
    }
    for (let i = y.length - 1; i >= 0; i--) y[i] = (y[i] - beside[i] * (y[i + 1] ?? 0)) / pivots[i];
    return y;
  }

  solves(damping: number, maxUnsolved = Infinity): boolean {
    const y = this.coordinates(damping);
    const left = Math.abs(this.beside[y.length - 1] * y[y.length - 1]);
    return !(left > UNSOLVED_SHARE * damping * norm(y) || left * left > maxUnsolved);
  }

  solution(damping: number): Float64Array {
    return this.combine(this.coordinates(damping));
  }
}

/**
 * Solves on a Krylov projection that grows until it can follow the damping chosen on it. `search`
 * is for choosers that look along the spectrum; `trace` adds a projection of random signs, which
 * estimates the trace (Hutchinson 1989) the better the more data there are. What is left
 * unsolved adds no more than `maxUnsolved` to χ².
 */
export function projectedStep(
  product: DataProduct,
  r: Float64Array,
  choose: Chooser,
  { search = false, trace = false, maxUnsolved = Infinity } = {},
): Step {
  const random = seededRandom(PROBE_SEED);
  const signs = r.map(() => (random.uniform() < 0.5 ? -1 : 1));
  const room = Math.ceil(MAX_KRYLOV_STEPS * CHECK_GROWTH);
  return withScratch((scratch) => {
    const own = new Projection(product, r, room, scratch);
    const probe = trace ? new Projection(product, signs, room, scratch) : undefined;
    for (let steps = search ? MIN_SEARCHED_STEPS : 2; ; steps = Math.ceil(steps * CHECK_GROWTH)) {
      own.growTo(steps);
      probe?.growTo(steps);
      const data = own.quadrature();
      const spectrum = { data, trace: probe?.quadrature() ?? data, count: r.length, nullity: 0 };
      let damping = choose(spectrum);
      if (steps >= MAX_KRYLOV_STEPS) while (!own.solves(damping)) damping *= 2;
      else if (!own.solves(damping, maxUnsolved) || probe?.solves(damping) === false) continue;
      return { multipliers: own.solution(damping), damping, spectrum };
    }
  });
}

/** Minimises ‖r − A x‖² + α² xᵀC⁻¹x, with the α² that a rule asks for. */
export function ruledStep(product: DataProduct, r: Float64Array, rule: Rule): Step {
  const choose: Chooser = (spectrum) => chooseDamping(rule, spectrum);
  if (rule === 'chi2' || rule === 'discrepancy') return projectedStep(product, r, choose);
  return searchedStep(product, r, choose, rule !== 'l-curve');
}

/** For a chooser that looks along the spectrum, and may need its `trace`. Few data give it all. */
export function searchedStep(
  product: DataProduct,
  r: Float64Array,
  choose: Chooser,
  trace = true,
): Step {
  return r.length <= FEW_DATA
    ? wholeSpectrum(product, r.length)(r, choose)
    : projectedStep(product, r, choose, { search: true, trace });
}
