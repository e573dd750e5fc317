import { beforeEach, expect, test } from 'vitest';
import { fastOperator } from '../../src-compute/forward/interface/model';
import { forgetResponses } from '../../src-compute/forward/interface/response-cache';
import { seededRandom } from '../../src-compute/numerics/random';
import { withScratch } from '../../src-compute/numerics/simd/arena';
import { heap } from '../../src-compute/numerics/simd/heap';
import { plane, sphere } from '../support/models';
import { withThreads } from '../support/threads';

const FRAMES = { plane: plane(40, 36, 8000), sphere: sphere(40, 36, 10, 20, 0.1) };

function problemOn(frame, count) {
  const random = seededRandom(4);
  const between = (from, span, length) =>
    Float64Array.from({ length }, () => from + span * random.uniform());
  const { nx, ny, x0, y0, dx, dy } = frame.lattice;
  const law = { type: 'linear', surface: 400, gradient: -0.002 };
  return {
    model: { frame, law, reference: 30e3, padding: 20e3, component: 'g_z' },
    stations: {
      x: between(x0, nx * dx, count),
      y: between(y0, ny * dy, count),
      height: between(0, 900, count),
    },
    depths: between(20e3, 20e3, nx * ny),
  };
}

function products(operator, depths) {
  const field = operator.forward(depths);
  const jacobian = operator.linearise(depths);
  return [field, jacobian.apply(depths), jacobian.transpose(field)];
}

beforeEach(forgetResponses);

test('one thread and three give the same bits', async () => {
  const results = [];
  for (const threads of [1, 3]) {
    const fresh = await withThreads(
      threads,
      () => import('../../src-compute/forward/interface/model'),
    );
    results.push(
      Object.values(FRAMES).map((frame) => {
        const { model, stations, depths } = problemOn(frame, 400);
        return products(fresh.fastOperator(model, stations), depths);
      }),
    );
  }
  expect(results[1]).toEqual(results[0]);
});

test.each(Object.keys(FRAMES))(
  'use and a failed set-up leave no memory behind on the %s',
  (name) => {
    const { model, stations, depths } = problemOn(FRAMES[name], 200);
    const progress = (fraction) => {
      if (fraction >= 0.5) throw new Error('Stopped.');
    };
    expect(() => fastOperator(model, stations, { progress }).forward(depths)).toThrow('Stopped.');
    expect(heap().bytesInUse).toBe(0);

    const operator = fastOperator(model, stations);
    operator.forward(depths);
    const kept = heap().bytesInUse;
    expect(kept).toBeGreaterThan(0);
    products(operator, depths);
    expect(heap().bytesInUse).toBe(kept);
    // The wider set-up replaces the narrower one.
    operator.forward(depths.map((depth) => depth + 10));
    expect(heap().bytesInUse).toBeLessThan(1.5 * kept);
    forgetResponses();
    expect(heap().bytesInUse).toBe(0);
  },
);

test('an operator and its Jacobian outlive the memory that the cache gives up', () => {
  const { model, stations, depths } = problemOn(FRAMES.plane, 50);
  const operator = fastOperator(model, stations);
  const jacobian = operator.linearise(depths);
  const uses = [() => jacobian.apply(depths), () => operator.forward(depths)];
  for (const use of uses) {
    const before = use();
    withScratch((scratch) => {
      expect(() => scratch.unsetF64(2 ** 29)).toThrow('4 GB');
      expect(heap().bytesInUse).toBe(0);
      scratch.f64(2 ** 20).fill(NaN);
    });
    expect(use()).toEqual(before);
  }
});

test('two operators on the same stations at other depths do not undo each other', () => {
  const { model, stations, depths } = problemOn(FRAMES.plane, 50);
  let setUps = 0;
  const progress = (fraction) => (setUps += fraction === 0);
  const uses = [-8e3, 8e3].map((shift) => {
    const operator = fastOperator(model, stations, { progress });
    return () => operator.forward(depths.map((depth) => depth + shift));
  });
  for (const use of [...uses, ...uses]) use();
  expect(setUps).toBe(2);
});
