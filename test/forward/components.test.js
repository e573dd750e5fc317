/** Every component of the closed forms, against point masses summed in Cartesian coordinates. */
import { describe, expect, test } from 'vitest';
import { DEGREE, EARTH_RADIUS as R, G } from '../../src-common/data/constants';
import { cellCentres } from '../../src-common/data/lattice';
import { DERIVATIVES } from '../../src-compute/forward/derivative';
import { equivalentDensity } from '../../src-compute/forward/total-field';
import { fastOperator } from '../../src-compute/forward/interface/model';
import { prismField } from '../../src-compute/forward/prism';
import { tesseroidField } from '../../src-compute/forward/tesseroid';
import { dot } from '../../src-compute/numerics/dense';
import { gaussLegendre } from '../../src-compute/numerics/quadrature';
import { plus } from '../../src-compute/numerics/vectors';
import { largestDifference, largestSize } from '../support/arrays';
import { plane } from '../support/models';

/** The axes that a component names, as indices into an offset east, north and down. */
const axesIn = (name) =>
  name === 'potential' ? [] : [...name.slice(2)].map((c) => 'enz'.indexOf(c));

function pointField(component, offset) {
  const [[i, j], l] = [axesIn(component), Math.hypot(...offset)];
  if (i === undefined) return G / l;
  if (j === undefined) return (G * offset[i]) / l ** 3;
  return G * ((3 * offset[i] * offset[j]) / l ** 5 - +(i === j) / l ** 3);
}

function integrate({ west, east, south, north, bottom, top }, integrand, order = 24) {
  const { nodes, weights } = gaussLegendre(order);
  const over = (from, to, valueAt) => {
    const half = (to - from) / 2;
    return (
      half *
      dot(
        weights,
        nodes.map((node) => valueAt(from + half * (1 + node))),
      )
    );
  };
  return over(west, east, (x) =>
    over(south, north, (y) => over(bottom, top, (z) => integrand(x, y, z))),
  );
}

/** The unit vectors east, north and up at a place on the sphere. */
function frameAt(longitude, latitude) {
  const [sx, cx, sy, cy] = [longitude, latitude].flatMap((a) => [
    Math.sin(a * DEGREE),
    Math.cos(a * DEGREE),
  ]);
  return [
    [-sx, cx, 0],
    [-sy * cx, -sy * sx, cy],
    [cy * cx, cy * sx, sy],
  ];
}

const PRISM = { west: -100, east: 150, south: -80, north: 60, bottom: -300, top: -50 };
const TESSEROID = { west: 178, east: 181, south: 60, north: 62, bottom: -40e3, top: -10e3 };

describe.each(Object.keys(DERIVATIVES))('%s', (component) => {
  test.each([
    ['aside', 230, -170, 40],
    ['below', -30, 10, -450],
    ['over a corner', 150, -80, 60],
    ['in line with a level edge', 150, 200, -50],
  ])('of a prism is right %s', (_, easting, northing, upward) => {
    const sum = integrate(PRISM, (x, y, z) =>
      pointField(component, [x - easting, y - northing, upward - z]),
    );
    expect(prismField(component, PRISM, 1, { easting, northing, upward }) / sum).toBeCloseTo(1, 7);
  });

  test.each([
    [-179.6, 61.3, 120e3],
    [170, 57, -20e3],
    [20, 89, 0],
  ])('of a tesseroid of graded density is right at %f, %f, %f', (longitude, latitude, height) => {
    const axes = frameAt(longitude, latitude);
    const sum = integrate(
      TESSEROID,
      (x, y, z) => {
        const [east, north, up] = axes.map((axis) => (R + z) * dot(axis, frameAt(x, y)[2]));
        const mass = (200 - z / 100) * ((R + z) * DEGREE) ** 2 * Math.cos(y * DEGREE);
        return mass * pointField(component, [east, north, R + height - up]);
      },
      16,
    );
    const at = { longitude, latitude, height };
    expect(tesseroidField(component, TESSEROID, { bottom: 600, top: 300 }, at) / sum).toBeCloseTo(
      1,
      6,
    );
  });
});

test('a horizontal gradient is NaN where it has no value, or cannot be integrated', () => {
  expect(prismField('g_en', PRISM, 1, { easting: 150, northing: 60, upward: -99 })).toBeNaN();
  const at = { longitude: 179.1, latitude: 60.7 };
  expect(tesseroidField('g_ee', TESSEROID, 1, { ...at, height: -20e3 })).toBeNaN();
  const onTop = (component) => tesseroidField(component, TESSEROID, 1, { ...at, height: -10e3 });
  expect((onTop('g_ee') + onTop('g_nn')) / onTop('g_zz')).toBeCloseTo(-1, 4);
});

test('the fast gradients add up to an inclined total field, whose kernel has no parity', () => {
  const direction = (inclination, declination) => frameAt(90 - declination, inclination)[2];
  const [field, magnetisation] = [direction(35, 20), direction(-50, 125)];
  const frame = plane(12, 9, 100, 120);
  const { x, y } = cellCentres(frame.lattice);
  const depths = x.map((_, cell) => 500 + 100 * Math.sin(cell * cell));
  const law = { type: 'linear', surface: equivalentDensity(1), gradient: 0 };

  let fast = x.map(() => 0);
  for (const component of ['g_ee', 'g_en', 'g_ez', 'g_nn', 'g_nz', 'g_zz']) {
    const [i, j] = axesIn(component);
    const weight = field[i] * magnetisation[j] + (i === j ? 0 : field[j] * magnetisation[i]);
    const model = { frame, law, reference: 700, padding: 0, component };
    fast = plus(
      fast,
      fastOperator(model, { x, y, height: x.map(() => 0) }).forward(depths),
      weight,
    );
  }

  const dipole = (offset) => {
    const l = Math.hypot(...offset);
    const along = dot(field, offset) * dot(magnetisation, offset);
    return 1e-7 * ((3 * along) / l ** 5 - dot(field, magnetisation) / l ** 3);
  };
  const dipoles = x.map((east, station) =>
    depths.reduce((sum, depth, cell) => {
      const [u, v] = [x[cell] - east, y[cell] - y[station]];
      const box = {
        west: u - 50,
        east: u + 50,
        south: v - 60,
        north: v + 60,
        bottom: depth,
        top: 700,
      };
      return sum + integrate(box, (...offset) => dipole(offset), 5);
    }, 0),
  );
  expect(largestDifference(fast, dipoles)).toBeLessThan(1e-5 * largestSize(dipoles));
});
