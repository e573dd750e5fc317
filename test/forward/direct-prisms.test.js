import { expect, test } from 'vitest';
import { directSum } from '../../src-compute/forward/interface/model';
import { LOCAL } from '../../src-common/data/crs';
import { seededRandom } from '../../src-compute/numerics/random';
import { largestDifference, largestSize } from '../support/arrays';
import { plainPrismLayer } from './plain-prisms';

const random = seededRandom(1);
const lattice = { nx: 31, ny: 4, x0: 0, y0: 0, dx: 100, dy: 50 };
const perCell = (value) => Float64Array.from({ length: 124 }, value);
const oneOf = (choices) => choices[Math.floor(random.uniform() * choices.length)];

function compare(depths, reference, contrast, places) {
  const [x, y, height] = [0, 1, 2].map((axis) => Float64Array.from(places, (at) => at[axis]));
  const law = { type: 'constant', contrast };
  const model = { frame: { crs: LOCAL, lattice }, law, reference, padding: 0, component: 'g_z' };
  const plain = plainPrismLayer(lattice, depths, reference, contrast);
  const expected = places.map((at) => plain(...at));
  const found = directSum(model, { x, y, height }, depths);
  expect(found.every(Number.isFinite)).toBe(true);
  expect(largestDifference(found, expected) / largestSize(expected)).toBeLessThan(1e-11);
}

test('the kernel is the closed form at vertices, edges and faces, inside, and a hair off them', () => {
  const off = (values) => values.flatMap((value) => [value, value + 1e-9]);
  const places = off([-50, 0, 50, 1450]).flatMap((x) =>
    off([-25, 0, 25]).flatMap((y) => off([0, -100, -150, -200]).map((z) => [x, y, z])),
  );
  compare(
    perCell(() => oneOf([0, 100, 200, 300])),
    200,
    400,
    places,
  );
});

test('it holds near and far, with a reference and a contrast for each cell', () => {
  const places = Array.from({ length: 101 }, (_, i) =>
    [0, 1, 2].map(() => 50 * 1.06 ** i * random.normal()),
  );
  compare(
    perCell(() => 400 * random.uniform()),
    perCell(() => oneOf([150, 150, 250])),
    perCell(() => oneOf([300, 300, 0, -200])),
    places,
  );
});
