import { cholesky, dot, solveCholesky } from '../../numerics/dense';
import type { LinearOperator } from '../../numerics/linear-operator';
import { addTo, gram, unitVector } from '../../numerics/vectors';

/** A Jacobian J with one damping Λ, factorised. */
export interface DampedJacobian {
  apply(unknowns: Float64Array): Float64Array;
  /** The x that minimises ‖r − J x‖² + xᵀΛ x. */
  solve(residual: Float64Array): Float64Array;
  /** The degrees of freedom of that fit: the trace of its influence matrix. */
  freedom(): number;
}

/** The Jacobian of a few unknowns, held as its columns. */
export class DenseJacobian implements LinearOperator {
  /** The diagonal of JᵀJ, by which damping is scaled. */
  readonly diagonal: Float64Array;
  private readonly normal: Float64Array;

  constructor(
    private readonly columns: Float64Array[],
    private readonly rows = columns[0].length,
  ) {
    this.normal = gram(columns);
    this.diagonal = Float64Array.from(columns, (_, i) => this.normal[i * (columns.length + 1)]);
  }

  apply(unknowns: Float64Array): Float64Array {
    const data = new Float64Array(this.rows);
    this.columns.forEach((column, i) => addTo(data, column, unknowns[i]));
    return data;
  }

  transpose(data: Float64Array): Float64Array {
    return this.diagonal.map((_, i) => dot(this.columns[i], data));
  }

  /** Undefined if JᵀJ, with `damping` added to its diagonal, is singular. */
  damped(damping: (unknown: number) => number): DampedJacobian | undefined {
    const [n, factor] = [this.columns.length, this.normal.slice()];
    for (let i = 0; i < n; i++) factor[i * (n + 1)] += damping(i);
    if (!cholesky(factor, n)) return undefined;
    const inverse = (vector: Float64Array): Float64Array => {
      solveCholesky(factor, n, vector);
      return vector;
    };
    return {
      apply: (unknowns) => this.apply(unknowns),
      solve: (residual) => inverse(this.transpose(residual)),
      freedom: () =>
        this.columns.reduce((sum, _, i) => sum + 1 - damping(i) * inverse(unitVector(n, i))[i], 0),
    };
  }
}
