import type { LinearOperator } from '../../numerics/linear-operator';
import { plus, times } from '../../numerics/vectors';

/** The data F(m) that a model predicts. No matrix is formed, and each result is a new array. */
export interface Simulation {
  forward(model: Float64Array): Float64Array;
  /** The Jacobian J at a model: `apply` is J v, and `transpose` is Jᵀ v. */
  linearise(model: Float64Array): LinearOperator;
}

/** F(m) = A m. */
export function linear(operator: LinearOperator): Simulation {
  return { forward: (model) => operator.apply(model), linearise: () => operator };
}

/** The matrix whose rows are those of `operator` times `weights`. */
export function weightedRows(
  operator: LinearOperator,
  weights: Float64Array | number,
): LinearOperator {
  return {
    apply: (model) => times(operator.apply(model), weights),
    transpose: (data) => operator.transpose(times(data, weights)),
  };
}

/** W F(m), for a diagonal W. */
export function weighted(simulation: Simulation, weights: Float64Array | number): Simulation {
  return {
    forward: (model) => times(simulation.forward(model), weights),
    linearise: (model) => weightedRows(simulation.linearise(model), weights),
  };
}

/** F(G(m)). With a block's `selection` as G, a simulation of that block sees the whole model. */
export function chain(outer: Simulation, inner: Simulation): Simulation {
  return {
    forward: (model) => outer.forward(inner.forward(model)),
    linearise(model) {
      const [first, second] = [inner.linearise(model), outer.linearise(inner.forward(model))];
      return {
        apply: (change) => second.apply(first.apply(change)),
        transpose: (data) => first.transpose(second.transpose(data)),
      };
    },
  };
}

/** Σ Fᵢ(m): several causes of the same data, such as a basin and a regional field. */
export function sum(...parts: Simulation[]): Simulation {
  const total = (terms: Float64Array[]): Float64Array => terms.reduce((a, b) => plus(a, b));
  return {
    forward: (model) => total(parts.map((part) => part.forward(model))),
    linearise(model) {
      const jacobians = parts.map((part) => part.linearise(model));
      return {
        apply: (change) => total(jacobians.map((jacobian) => jacobian.apply(change))),
        transpose: (data) => total(jacobians.map((jacobian) => jacobian.transpose(data))),
      };
    },
  };
}
