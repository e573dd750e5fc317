import { cholesky, dot, solveCholesky } from './dense';
import { minus } from './vectors';

/** How many earlier steps are combined. */
const MEMORY = 4;

/** Keeps nearly parallel steps from giving huge weights. */
const RIDGE = 1e-10;

/** Anderson acceleration of a fixed-point iteration x ← g(x). */
export class Anderson {
  /** Each g(x) with its step g(x) - x, oldest first. */
  private past: { image: Float64Array; step: Float64Array }[] = [];

  remember(x: Float64Array, image: Float64Array): void {
    this.past = [...this.past.slice(-MEMORY), { image, step: minus(image, x) }];
  }

  forget(): void {
    this.past = this.past.slice(-1);
  }

  /** The mix of the remembered images whose steps cancel best; undefined until there are two. */
  extrapolate(): Float64Array | undefined {
    const n = this.past.length - 1;
    if (n < 1) return undefined;
    const latest = this.past[n];
    const changes = this.past.slice(0, n).map(({ step }) => minus(latest.step, step));
    const normal = new Float64Array(n * n);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++)
        normal[i * n + j] = dot(changes[i], changes[j]) * (i === j ? 1 + RIDGE : 1);
    }
    if (!cholesky(normal, n)) return undefined;
    const weights = Float64Array.from(changes, (change) => dot(change, latest.step));
    solveCholesky(normal, n, weights);
    const mixed = latest.image.slice();
    weights.forEach((weight, j) => {
      const { image } = this.past[j];
      for (let i = 0; i < mixed.length; i++) mixed[i] += weight * (image[i] - latest.image[i]);
    });
    return mixed;
  }
}
