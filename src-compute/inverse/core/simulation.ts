import type { LinearOperator } from '../../numerics/linear-operator';
import { addTo, times } from '../../numerics/vectors';
import type { Unknowns } from './unknowns';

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

/** Σ Fᵦ(mᵦ): each block of the unknowns adds its own field to the same data. */
export function sumOverBlocks<Name extends string>(
  unknowns: Unknowns<Name>,
  parts: Record<Name, Simulation>,
): Simulation {
  const total = (field: (name: Name) => Float64Array): Float64Array => {
    const [sum, ...others] = unknowns.names.map(field);
    for (const other of others) addTo(sum, other);
    return sum;
  };
  return {
    forward: (model) => total((name) => parts[name].forward(unknowns.part(model, name))),
    linearise(model) {
      const jacobians = Object.fromEntries(
        unknowns.names.map((name) => [name, parts[name].linearise(unknowns.part(model, name))]),
      );
      return {
        apply: (change) => total((name) => jacobians[name].apply(unknowns.part(change, name))),
        transpose: (data) => unknowns.join((name) => jacobians[name].transpose(data)),
      };
    },
  };
}
