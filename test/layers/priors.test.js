import { describe, expect, it } from 'vitest';
import { G } from '../../src-common/data/constants';
import { LOCAL } from '../../src-common/data/crs';
import { gravityField } from '../../src-compute/forward/layers/fields';
import { VecchiaInverse } from '../../src-compute/inverse/core/vecchia';
import { balanceSurvey } from '../../src-compute/inverse/layers/balance';
import { processCovariance } from '../../src-compute/inverse/layers/bands';
import { FieldCovariance } from '../../src-compute/inverse/layers/convolution';
import { gradientPattern } from '../../src-compute/inverse/layers/gradients';
import { Quadtree } from '../../src-compute/inverse/layers/ordering';
import { Plane } from '../../src-compute/inverse/layers/plane';
import { groupPicks } from '../../src-compute/inverse/layers/withheld';
import { cholesky, dot, solveCholesky } from '../../src-compute/numerics/dense';
import { seededRandom } from '../../src-compute/numerics/random';
import { minus, norm, unitVector } from '../../src-compute/numerics/vectors';
import { expectConsistent } from '../support/simulation';

const lattice = { nx: 64, ny: 56, x0: 0, y0: 0, dx: 100, dy: 120 };
const plane = new Plane({ crs: LOCAL, lattice });
const band = (length, stretch = 1) => ({ length, stretch, variance: 4, loadings: {} });
const reading = (place, more) => ({ set: 'a', ...place, gains: [1], distances: [0], ...more });
const covarianceOn = (processes, strike) =>
  new FieldCovariance({ plane, strike, trend: [] }, processes);

describe('the closed forms', () => {
  it('agree with the convolution on cells, for a stretched band at an angle', () => {
    const processes = [{ factors: [[0, 1.5]], bands: [band(300), band(900, 4)] }];
    const [column] = covarianceOn(processes, 0.6).apply([unitVector(plane.cellCount, 700)]);
    const cells = [0, 700, 701, 765, 2000, 3583];
    const readings = cells.map((cell) => reading(plane.centre(cell)));
    const row = processCovariance(processes, 0.6, [readings[1]], readings);
    cells.forEach((cell, k) => expect(row[k]).toBeCloseTo(column[cell], 9));
    expect(row[1]).toBeCloseTo(2 * 4 * 1.5 ** 2, 9);
  });

  const flat = (height, surface) => ({ top: plane.map(() => height), density: { surface } });
  const layers = [flat(0, 2000), flat(-500, 2400)];
  const processes = [{ factors: [[0, 1]], bands: [band(400)] }];
  const places = [
    { x: 3100, y: 3360 },
    { x: 3500, y: 3600 },
  ];
  const response = (component, k) =>
    gravityField(
      { crs: LOCAL, lattice, layers },
      {
        x: Float64Array.of(places[k].x),
        y: Float64Array.of(places[k].y),
        height: Float64Array.of(0),
      },
      component,
    )
      .linearise(layers, [{ layer: 1, of: 'top' }])
      .transpose(Float64Array.of(1));

  it.each([
    ['g_z', 'g_z'],
    ['g_ez', 'g_z'],
    ['g_z', 'g_ee'],
    ['g_zz', 'g_nz'],
    ['g_en', 'g_ez'],
    ['g_nn', 'g_en'],
  ])('give the covariance of %s and %s that prisms do', (...components) => {
    const [first, second] = components.map(response);
    const exact = dot(first, covarianceOn(processes, 0).apply([second])[0]);
    const [a, b] = components.map((component, k) =>
      reading(places[k], {
        gains: [2 * Math.PI * G * 400],
        distances: [500],
        pattern: component === 'g_z' ? undefined : gradientPattern({ [component]: 1 }),
      }),
    );
    expect(processCovariance(processes, 0, [a], [b])[0] / exact).toBeCloseTo(1, 1);
  });
});

it('approximates the inverse of a covariance from coarse-to-fine blocks', () => {
  const random = seededRandom(1);
  const readings = Array.from({ length: 900 }, () =>
    reading({ x: 6300 * random.uniform(), y: 6300 * random.uniform() ** 2 }),
  );
  const processes = [{ factors: [[0, 1]], bands: [band(300), band(3000)] }];
  const among = (members) => {
    const matrix = processCovariance(
      processes,
      0,
      members.map((i) => readings[i]),
    );
    members.forEach((_, i) => (matrix[i * members.length + i] += 0.05));
    return matrix;
  };
  const blocks = new Quadtree(readings, 6400).blocks();
  expect(blocks.flatMap(({ own }) => own).sort((a, b) => a - b)).toEqual([...readings.keys()]);
  expect(blocks.length).toBeGreaterThan(20);

  const data = Float64Array.from(readings, () => random.normal());
  const [exact, factor] = [data.slice(), among([...readings.keys()])];
  cholesky(factor, data.length);
  solveCholesky(factor, data.length, exact);
  const found = new VecchiaInverse(data.length, blocks, among).apply(data);
  expect(norm(minus(found, exact)) / norm(exact)).toBeLessThan(0.15);
});

it('linearises the isostatic balance of compacting layers', () => {
  const small = new Plane({ crs: LOCAL, lattice: { ...lattice, nx: 8, ny: 6 } });
  const layersAt = (model) => [
    { top: small.map(() => 0), density: { surface: 1030 } },
    { top: model.slice(0, 48), density: { surface: 2000, compaction: { deep: 2600, scale: 90 } } },
    { top: model.slice(48), density: { surface: 3300 } },
  ];
  const model = new Float64Array(96).map((_, i) => (i < 48 ? -30 : -150) + 20 * Math.sin(i));
  const { simulation } = balanceSurvey({ ...small.frame, layers: layersAt(model) }, 10);
  const blocks = [1, 2].map((layer) => ({ layer, of: 'top' }));
  expectConsistent(
    {
      forward: (at) => simulation.forward(layersAt(at)),
      linearise: (at) => simulation.linearise(layersAt(at), blocks),
    },
    model,
  );
});

it('withholds a line with the picks of other tops along it, and lone picks by squares', () => {
  const line = (layer, y, count) =>
    Array.from({ length: count }, (_, i) => ({
      layer,
      point: {},
      reading: { x: (1000 * i) / count, y },
    }));
  const lone = { layer: 1, point: {}, reading: { x: 500, y: 990 } };
  const picks = [...line(1, 100, 40), ...line(1, 600, 40), lone, ...line(2, 605, 20)];
  const { groups, lines } = groupPicks(picks, 1000);
  expect(lines).toBe(2);
  expect(groups).toEqual([...Array(40).fill(0), ...Array(40).fill(1), 2, ...Array(20).fill(1)]);
});
