import { test } from 'vitest';
import { pointResponse } from '../../src-compute/forward/points/point-mass';
import { PointSources } from '../../src-compute/inverse/bodies/sources';
import { DenseJacobian } from '../../src-compute/inverse/core/dense-jacobian';
import { linear } from '../../src-compute/inverse/core/simulation';
import { FreeValues } from '../../src-compute/inverse/polygons/free-values';
import { PolygonSimulation } from '../../src-compute/inverse/polygons/simulation';
import { Dictionary, polynomialsOf } from '../../src-compute/inverse/pursuit/dictionary';
import { stationsAt } from '../../src-compute/inverse/pursuit/functions';
import { times } from '../../src-compute/numerics/vectors';
import { cellCentres } from '../../src-common/data/lattice';
import { freeVertices } from '../../src-common/data/section/editing';
import { box, evenly, level, modelOf } from '../polygons/support';
import { sphere } from '../support/models';
import { expectConsistent } from '../support/simulation';

const x = evenly(0, 4000, 41);
const weights = x.map((_, i) => 1 + (i % 3));

test.each([
  [
    'cylinders',
    'g_z',
    undefined,
    [
      [1200, -400],
      [2900, -700],
    ],
  ],
  [
    'spheres',
    'g_z',
    x.map((at) => at % 900),
    [
      [1200, 300, -400],
      [2900, 500, -700],
    ],
  ],
  ['a sphere', 'g_modulus', x.map((at) => at % 900), [[1200, 300, -400]]],
])('the amounts and centres of %s have the Jacobian of their %s', (_, component, y, centres) => {
  const stations = { x, y, height: x.map((at) => at / 100) };
  const simulation = new PointSources(
    (at) => pointResponse(stations, at, component),
    { reach: () => 400 },
    { data: x.length, axes: centres[0].length },
  );
  expectConsistent(simulation, Float64Array.from([...centres.map(() => 500), ...centres.flat()]));
});

test.each(['g_z', 'total_field'])(
  "a polygon's %s has its Jacobian, under a free level",
  (channel) => {
    const marks = { free: true, freeSusceptibility: true, freeRemanence: true };
    const body = modelOf({ places: box(1000, 2500, 200, 900), susceptibility: 0.01, ...marks });
    const start = {
      ...freeVertices(body, body.bodies[0].outline, 'both'),
      level: 'auto',
      magneticLevel: 'auto',
      field: { strength: 5e-5, inclination: 50, declination: 20 },
    };
    const profile = { ...level(x), values: times(x, 0) };
    const free = new FreeValues(start, profile);
    const simulation = new PolygonSimulation(free, { channel, profile, weights });
    expectConsistent(simulation, free.start, { step: times(free.units, 0.01) });
  },
);

test("a weighted dictionary's sweep is the transpose of its functions' fields", () => {
  const { lattice } = sphere(5, 4, 10, 20, 1);
  const places = cellCentres(lattice);
  const dictionary = new Dictionary(
    stationsAt(
      places,
      places.x.map(() => 7000),
      1,
    ),
    { lattice, widths: [0.95, 0.99], polynomials: polynomialsOf(3, 4) },
    true,
    weights.slice(0, places.x.length),
  );
  const fields = Array.from(dictionary.energies, (_, i) => dictionary.image(dictionary.atom(i)));
  const operator = {
    apply: (coefficients) => new DenseJacobian(fields).apply(coefficients),
    transpose: (data) => dictionary.correlate(data),
  };
  expectConsistent(
    linear(operator),
    dictionary.energies.map(() => 1),
    { adjoint: 1e-6 },
  );
});
