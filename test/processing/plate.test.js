import { expect, test } from 'vitest';
import { EnvelopeCholesky } from '../../src-compute/numerics/envelope';
import { seededRandom } from '../../src-compute/numerics/random';
import { solvePlate } from '../../src-compute/processing/gridding/plate';
import { largestDifference } from '../support/arrays';

const DIFFERENCES = [[1], [-1, 1], [1, -2, 1]];
const TENSION = 0.2;

/** The plate's energy as a sum of squares, one by one, made least by a direct solver. */
function plainPlate({ nx, ny, aspect, tension }, { columns, rows, values, stiffness }) {
  const [entries, load] = [[], new Float64Array(nx * ny)];
  const square = (column, across, row, up, weight, target = 0) => {
    const taps = up.flatMap((v, j) => across.map((u, i) => [(row + j) * nx + column + i, u * v]));
    for (const [p, a] of taps) {
      load[p] += weight * a * target;
      for (const [q, b] of taps) if (q <= p) entries.push([p, q, weight * a * b]);
    }
  };
  const edge = (order, at, count) => (order === 0 && at % (count - 1) === 0 ? 0.5 : 1);
  const bending = 1 - tension;
  const terms = [
    [2, 0, bending],
    [1, 1, 2 * bending],
    [0, 2, bending],
    [1, 0, tension],
    [0, 1, tension],
  ];
  for (const [p, q, share] of terms) {
    for (let row = 0; row + q < ny; row++) {
      for (let column = 0; column + p < nx; column++) {
        const area = edge(p, column, nx) * edge(q, row, ny) * aspect() ** (1 - 2 * p);
        square(column, DIFFERENCES[p], row, DIFFERENCES[q], share * area);
      }
    }
  }
  const parabola = (at, count) => {
    const first = Math.min(Math.max(Math.round(at) - 1, 0), count - 3);
    const t = at - first - 1;
    return [first, [(t * (t - 1)) / 2, 1 - t * t, (t * (t + 1)) / 2]];
  };
  values.forEach((value, i) =>
    square(...parabola(columns[i], nx), ...parabola(rows[i], ny), stiffness, value),
  );
  new EnvelopeCholesky(nx * ny, entries).solve(load);
  return load;
}

test.each([
  [3, 3, 1],
  [13, 97, 1],
  [20, 66, 0.3],
  [41, 6, 2.5],
])('multigrid on %i × %i nodes of aspect %d finds the plain solution', (nx, ny, aspect) => {
  const random = seededRandom(1);
  const [columns, rows, values] = [nx - 1, ny - 1, 1].map((size) =>
    Float64Array.from({ length: 40 }, () => size * random.uniform()),
  );
  const plate = { nx, ny, aspect: () => aspect, tension: TENSION };
  const springs = { columns, rows, values, stiffness: 200 };
  const found = solvePlate(plate, springs, 1e-10);
  expect(largestDifference(found.values, plainPlate(plate, springs))).toBeLessThan(1e-8);
  // A wrong sweep or transfer would still converge, but slowly.
  expect(found.iterations).toBeLessThan(60);
});
