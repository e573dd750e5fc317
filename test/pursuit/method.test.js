import { describe, expect, test } from 'vitest';
import { Dictionary, polynomialsOf } from '../../src-compute/inverse/pursuit/dictionary';
import {
  densityOf,
  imageOf,
  kernelAt,
  overlapOf,
  overlapWith,
  stationsAt,
  directionTo,
} from '../../src-compute/inverse/pursuit/functions';
import { pursue, startOf } from '../../src-compute/inverse/pursuit/pursuit';
import { EARTH_RADIUS, G } from '../../src-common/data/constants';
import { cellCentres } from '../../src-common/data/lattice';
import { dot } from '../../src-compute/numerics/dense';
import { seededRandom } from '../../src-compute/numerics/random';
import { largestDifference, largestSize } from '../support/arrays';
import { sphere } from '../support/models';
import { plainPursuit } from './plain';

const WIDTHS = [0.95, 0.97, 0.99];

function scattered(count, side, derivative) {
  const random = seededRandom(count);
  const [x, y, heights] = [side, side, 20e3].map((span) =>
    Float64Array.from({ length: count }, () => span * random.uniform()),
  );
  return stationsAt({ x, y }, heights, derivative);
}

/** The field of twenty masses that are not in the dictionary. */
function fieldAt(stations, side) {
  const random = seededRandom(7);
  const data = stations.radii.map(() => 0);
  for (let k = 0; k < 20; k++) {
    const [h, weight] = [0.94 + 0.04 * random.uniform(), random.normal()];
    const atom = kernelAt(h, side * random.uniform(), side * random.uniform());
    imageOf(atom, stations).forEach((value, i) => (data[i] += weight * value));
  }
  return data;
}

describe('the closed forms against integrals over the ball', () => {
  const places = cellCentres(sphere(60, 30, 3, -87, 6).lattice);
  // Fejér's weights in latitude, and five Gauss points in radius.
  const areas = places.y.map((latitude) => {
    let sum = 1;
    for (let j = 1; j <= 15; j++) {
      sum -= (2 * Math.cos((2 * j * (90 - latitude) * Math.PI) / 180)) / (4 * j * j - 1);
    }
    return (sum / 15) * (Math.PI / 30);
  });
  const NODES = [-0.906179845938664, -0.538469310105683, 0, 0.538469310105683, 0.906179845938664];
  const WEIGHTS = [0.236926885056189, 0.478628670499366, 0.568888888888889];
  const shells = NODES.map((node, k) => [(1 + node) / 2, WEIGHTS[Math.min(k, 4 - k)] / 2]);
  const valuesOf = (atom, r) =>
    densityOf([{ atom, coefficient: 1 }], places, (1 - r) * EARTH_RADIUS);
  const integral = (atom, other) =>
    shells.reduce((sum, [r, weight]) => {
      const masses = valuesOf(atom, r).map((density, i) => density * areas[i]);
      return sum + weight * r * r * dot(masses, other(r));
    }, 0);
  const atoms = [
    kernelAt(0.3, 10, 20),
    kernelAt(0.2, 50, -10),
    { degree: 0, order: 0 },
    { degree: 3, order: -2 },
    { degree: 3, order: 2 },
    { degree: 2, order: 1 },
  ];

  test('every function has norm 1, and the products are right', () => {
    for (const a of atoms) {
      expect(overlapOf(a, a)).toBeCloseTo(1, 12);
      for (const b of atoms) {
        expect(integral(a, (r) => valuesOf(b, r))).toBeCloseTo(overlapOf(a, b), 4);
      }
    }
  });

  test("potential is Newton's integral, and gravity and gradient its downward derivatives", () => {
    const [at, up] = [{ x: Float64Array.of(25), y: Float64Array.of(35) }, directionTo(25, 35)];
    const cosines = places.x.map((x, i) => dot(directionTo(x, places.y[i]), up));
    const field = (atom, order, height) =>
      imageOf(atom, stationsAt(at, Float64Array.of(height), order))[0];
    for (const atom of atoms) {
      const newton = integral(atom, (r) => cosines.map((t) => (4 - 4 * r * t + r * r) ** -0.5));
      expect(field(atom, 0, EARTH_RADIUS) / (G * EARTH_RADIUS ** 2 * newton)).toBeCloseTo(1, 4);
      for (const order of [1, 2]) {
        const slope = (field(atom, order - 1, 6900) - field(atom, order - 1, 7100)) / 200;
        expect(field(atom, order, 7000) / slope).toBeCloseTo(1, 6);
      }
    }
  });
});

test.each([
  ['none', 0, 0, 40],
  ['none', 0.3, 1, 40],
  ['back-projection', 0, 2, 12],
  ['back-projection', 0.3, 0, 12],
  ['pre-fitting', 0, 1, 8],
  ['pre-fitting', 0.3, 0, 8],
])(
  'exact search with refitting %s and λ = %d takes the steps of the printed algorithm',
  (refit, regularisation, derivative, steps) => {
    const stations = scattered(80, 10, derivative);
    const { lattice } = sphere(5, 5, 1, 1, 2);
    const layout = { lattice, widths: WIDTHS, polynomials: polynomialsOf(3, 4) };
    const [dictionary, data] = [new Dictionary(stations, layout, true), fieldAt(stations, 10)];
    const atoms = Array.from({ length: dictionary.size }, (_, i) => dictionary.atom(i));
    const lambda = regularisation * dictionary.usualEnergy;
    const plain = plainPursuit(atoms, stations, data, { steps, lambda, refit });
    const settings = { steps, regularisation, refit };
    const { terms } = pursue(dictionary, startOf(dictionary, data), settings);
    expect(terms.map(({ atom }) => atom)).toEqual(plain.map(({ atom }) => atom));
    terms.forEach(({ coefficient }, i) =>
      expect(coefficient / plain[i].coefficient).toBeCloseTo(1, 6),
    );
  },
);

describe.each([0, 1, 2])('the fast search, on derivative %d', (derivative) => {
  const stations = scattered(500, 20, derivative);
  const { lattice } = sphere(21, 21, 0, 0, 1);
  const layout = { lattice, widths: WIDTHS, polynomials: polynomialsOf(3, 8) };
  const [fast, exact] = [false, true].map((each) => new Dictionary(stations, layout, each));
  const data = fieldAt(stations, 20);

  test('the tree code gives the direct sums', () => {
    const [ours, direct] = [fast, exact].map((each) => each.correlate(data).slice(0, each.kernels));
    expect(largestDifference(ours, direct)).toBeLessThan(0.01 * largestSize(direct));
  });

  /** The functional, worked out afresh from the terms, over its value at the start. */
  function functionalAfter(dictionary, refit, steps) {
    const settings = { steps, regularisation: 0.01, refit };
    const { terms, residual } = pursue(dictionary, startOf(dictionary, data), settings);
    const afresh = startOf(dictionary, data, terms).residual;
    expect(largestDifference(residual, afresh)).toBeLessThan(1e-9 * largestSize(data));
    const size = terms.reduce((sum, t) => sum + t.coefficient * overlapWith(terms, t.atom), 0);
    return (dot(afresh, afresh) + 0.01 * dictionary.usualEnergy * size) / dot(data, data);
  }

  test('it does nearly as well as the exact search, and refitting does better', () => {
    const [plain, back, pre] = ['none', 'back-projection', 'pre-fitting'].map((refit) =>
      functionalAfter(fast, refit, 50),
    );
    const ratio = plain / functionalAfter(exact, 'none', 50);
    expect(ratio).toBeLessThan(1.1);
    expect(back).toBeLessThan(plain);
    expect(pre).toBeLessThan(back);
  });
});

test('a run carried on from its own terms goes as one long run does', () => {
  const stations = scattered(80, 10, 1);
  const layout = { ...sphere(5, 5, 1, 1, 2), widths: WIDTHS, polynomials: polynomialsOf(3, 4) };
  const [dictionary, data] = [new Dictionary(stations, layout, true), fieldAt(stations, 10)];
  const run = (steps, terms) =>
    pursue(dictionary, startOf(dictionary, data, terms), {
      steps,
      regularisation: 0.3,
      refit: 'none',
    });
  const [whole, second] = [run(40), run(20, run(20).terms)];
  expect(largestDifference(second.history, whole.history.slice(20))).toBeLessThan(1e-12);
});
