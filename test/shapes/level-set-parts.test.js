import { describe, expect, test } from 'vitest';
import { overlapOfRings } from '../../src-compute/examples/shape/overlap';
import { meshOperator } from '../../src-compute/forward/mesh/operator';
import { StationLayout } from '../../src-compute/inverse/core/station-layout';
import { Transport } from '../../src-compute/inverse/core/transport';
import { Domain } from '../../src-compute/inverse/shape/domain';
import { BodyField } from '../../src-compute/inverse/shape/field';
import { fillOf, fillRate, reinitialise } from '../../src-compute/inverse/shape/front';
import { Motion } from '../../src-compute/inverse/shape/motion';
import { seededRandom } from '../../src-compute/numerics/random';
import { minus, norm } from '../../src-compute/numerics/vectors';
import { largestSize } from '../support/arrays';
import { expectConsistent } from '../support/simulation';
import { steps } from './surveys';

function layoutOf(x, y) {
  const east = Float64Array.from(x);
  return new StationLayout({ x: east, y: y && Float64Array.from(y), height: east.map(() => 0) });
}

describe('the Kantorovich-Rubinstein norm', () => {
  /** With all bounds multiples of 1 / `parts`, so is each vertex of the feasible set: try them all. */
  function exactOnLine(residual, gaps, parts) {
    const levels = steps(2 * parts + 1, -parts, 1);
    let best = levels.map(() => 0);
    residual.forEach((r, i) => {
      const reach = (level) =>
        best.filter((_, k) => i === 0 || Math.abs(levels[k] - level) <= gaps[i - 1]);
      best = levels.map((level) => (r * level) / parts + Math.max(...reach(level)));
    });
    return Math.max(...best);
  }

  test.each([2, 5, 16])(
    'agrees with the exact optimum on uneven, unsorted profiles (c = 1/%i)',
    (parts) => {
      const random = seededRandom(parts);
      for (let trial = 0; trial < 3; trial++) {
        const gaps = steps(29, 0, 1).map(() => Math.floor(4 * random.uniform()));
        const x = gaps.reduce((all, gap) => [...all, all.at(-1) + gap], [0]);
        const residual = x.map(() => 1e-5 * (random.normal() + 0.1 * trial));
        const order = x.map((_, i) => (7 * i) % 30);
        const transport = new Transport(layoutOf(order.map((i) => x[i])), 1 / parts);
        const value =
          30 *
          transport.value(
            Float64Array.from(order, (i) => residual[i]),
            20_000,
          );
        expect(value / exactOnLine(residual, gaps, parts)).toBeCloseTo(1, 4);
      }
    },
  );

  test('on a map, moves a unit of error by steps along the axes, or pays for both ends', () => {
    const cells = steps(81, 0, 1);
    const layout = layoutOf(
      cells.map((i) => i % 9),
      cells.map((i) => Math.floor(i / 9)),
    );
    const residual = Float64Array.from(cells, (i) => (i === 30) - (i === 41));
    expect(81 * new Transport(layout, 0.2).value(residual, 5000)).toBeCloseTo(0.6, 6);
    expect(81 * new Transport(layout, 1).value(residual, 5000)).toBeCloseTo(2, 6);
  });

  test('an undamped step under L1 finds the median', () => {
    const residual = Float64Array.of(1, 2, 3, 4, 50, 2.5, 3.5);
    const level = {
      apply: ([a]) => residual.map(() => a),
      solve: (data) => Float64Array.of(data.reduce((a, b) => a + b) / 7),
    };
    const transport = new Transport(layoutOf(steps(7, 0, 1)), Infinity);
    const found = steps(30, 0, 1).reduce(
      (sum) =>
        sum +
        transport.step(
          residual.map((r) => r - sum),
          level,
        )[0],
      0,
    );
    expect(found).toBeCloseTo(3, 3);
  });
});

describe.each([2, 3])('in %i dimensions', (n) => {
  const domain = new Domain({
    low: Array(n).fill(-200),
    high: Array(n).fill(0),
    cell: 10,
    ground: () => 0,
    contrast: (at) => 300 - at.at(-1),
  });
  const ball = () => domain.sample((at) => 8.3 - Math.hypot(...at.map((v) => v + 101)) / 10);
  const x = Float64Array.from(steps(12, -290, 33));
  const stations = {
    x,
    y: n === 3 ? x.map((v) => -100 + v / 9) : undefined,
    height: x.map(() => 0),
  };

  function fieldOf(phi, measured, weights) {
    const field = new BodyField(domain, stations, measured, weights);
    field.forward(phi);
    return field;
  }

  test('reinitialisation restores the distance and leaves the surface in place', () => {
    const exact = ball();
    const phi = exact.map((value, i) => value * (3 + domain.centre(i)[0] / 150));
    const band = reinitialise(phi, domain);
    const worst = (limit) =>
      Math.max(
        ...Array.from(
          domain.inner,
          (i) => Math.abs(exact[i]) < limit && Math.abs(phi[i] - exact[i]),
        ),
      );
    expect(band.length).toBeLessThan(0.6 * domain.inner.length);
    expect(worst(0.5)).toBeLessThan(0.05);
    expect(worst(1.5)).toBeLessThan(0.15);
  });

  test('the field matches the closed forms of the cells', () => {
    const phi = ball();
    const densities = phi.map((value, i) => fillOf(value) * domain.contrast[i]);
    const parts = ['g_z', 'g_e', 'g_n'].map((component) =>
      meshOperator(domain.geometry, stations, { component, form: 'stored' }).apply(densities),
    );
    const modulus = x.map((_, i) => Math.hypot(...parts.map((part) => part[i])));
    for (const [measured, exact] of [
      ['g_z', parts[0]],
      ['g_modulus', modulus],
    ]) {
      expect(norm(minus(fieldOf(phi, measured).predicted(), exact)) / norm(exact)).toBeLessThan(
        1e-4,
      );
    }
  });

  test.each(['g_z', 'g_modulus'])(
    'the weighted %s of a moving surface has its Jacobian',
    (component) => {
      const phi = ball();
      const band = reinitialise(phi, domain);
      const field = fieldOf(
        phi,
        component,
        x.map((_, i) => 1 + (i % 3)),
      );
      const cells = Array.from(band, (cell) => ({
        cell,
        rate: domain.contrast[cell] * fillRate(phi[cell]),
      }));
      const motion = new Motion(domain, field, cells, 0.3);
      const forward = (unknowns) => {
        motion
          .atCells(unknowns)
          .forEach((move, k) => field.fill(band[k], fillOf(phi[band[k]] + move)));
        return field.predicted();
      };
      const still = motion.jacobian.diagonal.map(() => 0);
      const step = 1e-4 / largestSize(motion.atCells(still.map(() => 1)));
      expectConsistent({ forward, linearise: () => motion.jacobian }, still, {
        step,
        difference: 1e-3,
      });
    },
  );
});

test('the overlap of two offset squares is a seventh', () => {
  const square = [0, 0, 2, 0, 2, 2, 0, 2];
  expect(overlapOfRings([square], [square.map((v) => v + 1)])).toBeCloseTo(1 / 7, 2);
});
