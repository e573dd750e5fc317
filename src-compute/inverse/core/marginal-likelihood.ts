import { cholesky, dot, invertCholesky, solveCholesky } from '../../numerics/dense';
import type { Random } from '../../numerics/random';
import { addTo } from '../../numerics/vectors';

/** By name. Each is standard normal before the data are seen, so one that is missing is zero. */
export type Hyperparameters = Readonly<Partial<Record<string, number>>>;

/** One cause of scatter in the data. Its covariance is `matrix` times exp(Σ loading × hyperparameter). */
export interface VarianceComponent {
  /** The lower triangle, row after row. */
  matrix: Float64Array;
  loadings: Record<string, number>;
}

/** The lower triangle of the symmetric matrix with these entries, as a component holds it. */
export function packSymmetric(n: number, entry: (i: number, j: number) => number): Float64Array {
  const matrix = new Float64Array((n * (n + 1)) / 2);
  for (let i = 0, at = 0; i < n; i++) for (let j = 0; j <= i; j++) matrix[at++] = entry(i, j);
  return matrix;
}

function packedProduct(matrix: Float64Array, vector: Float64Array): Float64Array {
  const out = new Float64Array(vector.length);
  for (let i = 0, at = 0; i < vector.length; i++) {
    const own = vector[i];
    let sum = 0;
    for (let j = 0; j < i; j++, at++) {
      sum += matrix[at] * vector[j];
      out[j] += matrix[at] * own;
    }
    out[i] += sum + matrix[at++] * own;
  }
  return out;
}

export function logWeight(loadings: Record<string, number>, at: Hyperparameters): number {
  return Object.entries(loadings).reduce((sum, [name, by]) => sum + by * (at[name] ?? 0), 0);
}

export function componentWeight(loadings: Record<string, number>, at: Hyperparameters): number {
  return Math.exp(logWeight(loadings, at));
}

/** The covariance K of some data: a sum of components, and an independent variance for each datum. */
export class DataCovariance {
  private readonly factor: Float64Array;
  private inverted?: Float64Array;

  constructor(
    readonly components: VarianceComponent[],
    readonly hyperparameters: Hyperparameters,
    readonly variances: Float64Array,
  ) {
    const n = variances.length;
    const sum = new Float64Array((n * (n + 1)) / 2);
    for (const { matrix, loadings } of components)
      addTo(sum, matrix, componentWeight(loadings, hyperparameters));
    this.factor = new Float64Array(n * n);
    for (let i = 0, at = 0; i < n; at += ++i) {
      this.factor.set(sum.subarray(at, at + i + 1), i * n);
      // Rounding must not undo a small variance beside a broad prior.
      this.factor[i * n + i] += variances[i] + 1e-12 * sum[at + i];
    }
    if (!cholesky(this.factor, n)) throw new RangeError('The covariance is not positive definite.');
  }

  /** K⁻¹ v. */
  solve(vector: Float64Array): Float64Array {
    const out = vector.slice();
    solveCholesky(this.factor, out.length, out);
    return out;
  }

  /** Random data with this covariance. */
  sample(random: Random): Float64Array {
    const n = this.variances.length;
    const white = this.variances.map(() => random.normal());
    return white.map((_, i) => dot(this.factor.subarray(i * n, i * n + i + 1), white));
  }

  private inverse(): Float64Array {
    return (this.inverted ??= invertCholesky(this.factor, this.variances.length));
  }

  /** Each datum less its prediction from all the others, and the variance of that difference. */
  leaveOneOut(data: Float64Array): { residuals: Float64Array; variances: Float64Array } {
    const variances = data.map((_, i) => 1 / this.inverse()[i * (data.length + 1)]);
    return { residuals: this.solve(data).map((value, i) => value * variances[i]), variances };
  }

  private logDeterminant(): number {
    const n = this.variances.length;
    return this.variances.reduce((sum, _, i) => sum + 2 * Math.log(this.factor[i * n + i]), 0);
  }

  /** Minus twice the logarithm of the marginal likelihood times the hyperparameters' prior. */
  private deviance(data: Float64Array): number {
    const prior = Object.values(this.hyperparameters).reduce(
      (sum: number, each = 0) => sum + each ** 2,
      0,
    );
    return dot(data, this.solve(data)) + this.logDeterminant() + prior;
  }

  /**
   * For each hyperparameter θ: `effects`, (∂K/∂θ) K⁻¹ d, and `ascent`, the slope of the log
   * posterior. `information` is the Cholesky factor of the average information (Gilmour et al., 1995).
   */
  private score(data: Float64Array): {
    names: string[];
    effects: Float64Array[];
    ascent: Float64Array;
    information: Float64Array;
  } {
    const { components, hyperparameters } = this;
    const [n, inverse, solved] = [data.length, this.inverse(), this.solve(data)];
    const doubled = packSymmetric(n, (i, j) => (i === j ? 1 : 2) * inverse[i * n + j]);
    const names = [...new Set(components.flatMap(({ loadings }) => Object.keys(loadings)))];
    const effects = names.map(() => new Float64Array(n));
    const ascent = Float64Array.from(names, (name) => -(hyperparameters[name] ?? 0));
    for (const { matrix, loadings } of components) {
      if (Object.keys(loadings).length === 0) continue;
      const [weight, image] = [
        componentWeight(loadings, hyperparameters),
        packedProduct(matrix, solved),
      ];
      const slope = (dot(solved, image) - dot(doubled, matrix)) / 2;
      for (const [name, by] of Object.entries(loadings)) {
        addTo(effects[names.indexOf(name)], image, by * weight);
        ascent[names.indexOf(name)] += by * weight * slope;
      }
    }
    const information = new Float64Array(names.length ** 2);
    effects.forEach((effect, i) => {
      const whitened = this.solve(effect);
      for (let j = 0; j <= i; j++)
        information[i * names.length + j] = dot(whitened, effects[j]) / 2 + +(i === j);
    });
    cholesky(information, names.length);
    return { names, effects, ascent, information };
  }

  /** Gives random errors of the hyperparameters, each with its effect (δK) K⁻¹ d on the data. */
  hyperparameterErrors(
    data: Float64Array,
    random: Random,
  ): () => { change: Hyperparameters; effect: Float64Array } {
    const { names, effects, information } = this.score(data);
    return () => {
      const white = Float64Array.from(names, () => random.normal());
      const step = white.map((_, i) =>
        dot(information.subarray(i * white.length, i * white.length + i + 1), white),
      );
      solveCholesky(information, names.length, step);
      const effect = new Float64Array(data.length);
      effects.forEach((each, i) => addTo(effect, each, step[i]));
      return { change: Object.fromEntries(names.map((name, i) => [name, step[i]])), effect };
    };
  }

  /**
   * Minimises dᵀK⁻¹d + log det K + ‖θ‖² over the hyperparameters θ, by one Newton step that changes
   * the logarithm of no component's variance by more than `maxStep`.
   */
  learn(data: Float64Array, maxStep: number): DataCovariance {
    const { components, hyperparameters, variances } = this;
    const { names, ascent: step, information } = this.score(data);
    solveCholesky(information, names.length, step);
    const change = Object.fromEntries(names.map((name, i) => [name, step[i]]));
    const longest = Math.max(
      ...components.map(({ loadings }) => Math.abs(logWeight(loadings, change))),
    );
    const before = this.deviance(data);
    for (const share of [1, 0.4, 0.1]) {
      const length = share * Math.min(1, maxStep / longest);
      const moved = names.map(
        (name) => [name, (hyperparameters[name] ?? 0) + length * change[name]] as const,
      );
      const next = new DataCovariance(components, Object.fromEntries(moved), variances);
      if (next.deviance(data) < before) return next;
    }
    return this;
  }
}
