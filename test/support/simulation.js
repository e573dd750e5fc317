import { expect } from 'vitest';
import { dot } from '../../src-compute/numerics/dense';
import { seededRandom } from '../../src-compute/numerics/random';
import { minus, norm, plus, times } from '../../src-compute/numerics/vectors';

/**
 * The two tests that every simulation passes at a model: ⟨J v, w⟩ = ⟨v, Jᵀ w⟩, and J v against a
 * central difference. `step` is the size of v, for all unknowns or each; the limits are relative.
 */
export function expectConsistent(
  simulation,
  model,
  { step = 1, adjoint = 1e-10, difference = 1e-4 } = {},
) {
  const random = seededRandom(7);
  const jacobian = simulation.linearise(model);
  const change = times(
    model.map(() => random.normal()),
    step,
  );
  const image = jacobian.apply(change);
  expect(norm(image), 'the size of J v').toBeGreaterThan(0);

  const data = image.map(() => random.normal());
  const gap = Math.abs(dot(image, data) - dot(change, jacobian.transpose(data)));
  expect(gap / (norm(image) * norm(data)), 'the dot-product test').toBeLessThan(adjoint);

  const [ahead, behind] = [0.5, -0.5].map((side) => simulation.forward(plus(model, change, side)));
  const error = norm(minus(minus(ahead, behind), image)) / norm(image);
  expect(error, 'the finite-difference test').toBeLessThan(difference);
}
