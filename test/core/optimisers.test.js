import { describe, expect, it } from 'vitest';
import { DenseJacobian } from '../../src-compute/inverse/core/dense-jacobian';
import { gaussNewton } from '../../src-compute/inverse/core/gauss-newton';
import { levenbergMarquardt } from '../../src-compute/inverse/core/levenberg-marquardt';
import { ONE_SIDED, SQUARED, huber } from '../../src-compute/inverse/core/misfit';
import { relativeWeights, usableErrors } from '../../src-compute/inverse/core/observations';
import { linear, weighted } from '../../src-compute/inverse/core/simulation';
import { Unknowns } from '../../src-compute/inverse/core/unknowns';
import { dot } from '../../src-compute/numerics/dense';
import { minus, times } from '../../src-compute/numerics/vectors';
import { expectConsistent } from '../support/simulation';

const vector = (...values) => Float64Array.from(values);
const TIMES = Float64Array.from({ length: 30 }, (_, i) => i / 5);

const byColumns = (columns) => ({
  apply: (v) => TIMES.map((_, i) => columns.reduce((all, each, k) => all + each[i] * v[k], 0)),
  transpose: (data) => Float64Array.from(columns, (column) => dot(column, data)),
});
const slopes = ([size, rate]) => [
  TIMES.map((t) => Math.exp(-rate * t)),
  TIMES.map((t) => -t * size * Math.exp(-rate * t)),
];
const decay = {
  forward: ([size, rate]) => TIMES.map((t) => size * Math.exp(-rate * t)),
  linearise: (model) => byColumns(slopes(model)),
};

/** A decay above a level, each a block of its own. */
function decayAndLevel(level = {}) {
  const unknowns = new Unknowns({ decay: { size: 2, lower: 0 }, level: { size: 1, ...level } });
  const ones = TIMES.map(() => 1);
  const simulation = {
    forward: (model) =>
      decay.forward(unknowns.part(model, 'decay')).map((value) => value + model[2]),
    linearise: (model) => byColumns([...slopes(model), ones]),
  };
  const prior = {
    mean: unknowns.join((name) => (name === 'decay' ? 1 : 0)),
    precision: (v) => times(v, 1e-4),
    covariance: (v) => times(v, 1e4),
  };
  const itself = linear({ apply: (model) => model.slice(2), transpose: ([v]) => vector(0, 0, v) });
  const values = simulation.forward(vector(5, 0.7, 2));
  const data = { simulation, values, errors: values.map(() => 0.01) };
  const solve = (misfits, start = prior.mean) =>
    gaussNewton({ misfits, prior, bounds: unknowns }, start, {
      accuracy: { tolerance: 1e-8, maxIterations: 20 },
    }).model.model;
  return { data, solve, level: itself };
}

describe('simulations', () => {
  it('keep their transposes and derivatives when weighted', () => {
    const { simulation } = decayAndLevel().data;
    expectConsistent(weighted(simulation, TIMES), vector(3, 0.5, 1), { step: 1e-3 });
  });

  it('fail the shared test with a wrong transpose or a wrong derivative', () => {
    const at = vector(3, 0.5);
    const stale = { ...decay, linearise: () => decay.linearise(vector(3, 0.6)) };
    const skew = { ...decay.linearise(at), transpose: stale.linearise().transpose };
    expect(() => expectConsistent(stale, at, { step: 1e-3 })).toThrow(/finite-difference/);
    expect(() => expectConsistent({ ...decay, linearise: () => skew }, at)).toThrow(/dot-product/);
  });
});

describe('losses', () => {
  it.each([
    ['squared', SQUARED],
    ['Huber', huber(2)],
    ['one-sided', ONE_SIDED],
  ])('%s has the weight that its derivative gives', (_, loss) => {
    for (const r of [-7, -0.5, 0.3, 1.5, 9]) {
      const slope = (loss.value(r + 1e-6) - loss.value(r - 1e-6)) / 2e-6;
      expect(loss.weight(r)).toBeCloseTo(slope / (2 * r), 6);
    }
  });
});

describe('errors', () => {
  it('takes zero, negative and blank as not stated', () => {
    expect(usableErrors(vector(1, 0, 3, NaN, -9, 2))).toEqual(vector(1, 2, 3, 2, 2, 2));
    expect(usableErrors(vector(0, NaN))).toBeUndefined();
  });

  it('weights data so that each has the same error', () => {
    const errors = vector(0.1, 0.1, 10);
    const { weights, noise } = relativeWeights(errors);
    errors.forEach((error, i) => expect(error * weights[i]).toBeCloseTo(noise, 12));
    expect(dot(weights, weights)).toBeCloseTo(3, 12);
  });
});

describe('Gauss-Newton', () => {
  it('finds all blocks together', () => {
    const { data, solve } = decayAndLevel();
    solve([data]).forEach((value, i) => expect(value).toBeCloseTo([5, 0.7, 2][i], 4));
  });

  it('holds a block at its bound', () => {
    const { data, solve } = decayAndLevel({ upper: 1.5 });
    const [, rate, level] = solve([data]);
    expect(level).toBe(1.5);
    expect(rate).toBeLessThan(0.6);
  });

  it("hardly heeds a blunder under Huber's loss, unlike least squares", () => {
    const { data, solve } = decayAndLevel();
    data.values[25] += 10;
    expect(Math.abs(solve([data])[2] - 2)).toBeGreaterThan(0.3);
    expect(solve([{ ...data, loss: huber(2) }], solve([data]))[2]).toBeCloseTo(2, 2);
  });

  it('heeds a lower limit only when the model falls short of it', () => {
    const { data, solve, level } = decayAndLevel();
    const atLeast = (value) => ({
      simulation: level,
      values: vector(value),
      errors: vector(1e-5),
      loss: ONE_SIDED,
    });
    expect(solve([data, atLeast(1)])[2]).toBeCloseTo(2, 3);
    expect(solve([data, atLeast(2.2)])[2]).toBeCloseTo(2.2, 3);
  });
});

describe('Levenberg-Marquardt', () => {
  const observed = decay.forward([5, 0.7]);
  const trial = (model) => {
    const residual = minus(observed, decay.forward(model));
    return { model, residual, misfit: dot(residual, residual) };
  };
  const linearise = ({ model, residual }) => {
    const system = new DenseJacobian(slopes(model));
    return (damping) => {
      const step = system.damped((i) => damping * system.diagonal[i])?.solve(residual);
      return step && trial(model.map((value, i) => value + step[i]));
    };
  };
  const run = (settings) =>
    levenbergMarquardt(trial(vector(0.1, 5)), linearise, {
      damping: { first: 1e-3, min: 1e-12, max: 1e6, up: 6, down: 6 },
      stall: { share: 1e-6, steps: 1 },
      maxIterations: 100,
      ...settings,
    });

  it('descends from a start where a full step would not', () => {
    const { model, history, stop } = run({ target: 1e-16 });
    expect(stop).toBe('noise');
    expect(model.model[1]).toBeCloseTo(0.7, 7);
    expect(history).toEqual(history.toSorted((a, b) => b - a));
  });

  it('says when the iterations ran out', () => {
    expect(run({ maxIterations: 2 })).toMatchObject({ stop: 'count', history: { length: 3 } });
  });
});
