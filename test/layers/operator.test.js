import { describe, expect, it } from 'vitest';
import { G, MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { bouguerLayers } from '../../src-common/data/laid-model';
import { LayersOperator } from '../../src-compute/forward/layers/operator';
import { plus } from '../../src-compute/numerics/vectors';
import { largestDifference, largestSize } from '../support/arrays';
import { expectConsistent } from '../support/simulation';
import { errorOf, margin, nodes, scattered } from './cases';
import { directLayers } from './direct';

const PLANE = { crs: LOCAL, lattice: { nx: 14, ny: 11, x0: 0, y0: 0, dx: 8000, dy: 7000 } };
const SPHERE = { crs: GEOGRAPHIC, lattice: { nx: 9, ny: 8, x0: 178, y0: -42, dx: 0.5, dy: 0.5 } };

describe('the field of a layered model', () => {
  const model = margin(PLANE);

  it('is that of its prisms on a grid above it', () => {
    expect(errorOf(model, nodes(model, 1500), 13)).toBeLessThan(0.002);
  });

  it('is that of its prisms at stations on the ground and the sea', () => {
    expect(errorOf(model, scattered(model, 200), 17)).toBeLessThan(0.002);
  });

  it('is that of its prisms at stations beyond its edge', () => {
    const wider = { lattice: { ...PLANE.lattice, x0: -60e3, dx: 17e3 } };
    expect(errorOf(model, nodes(wider, 1500), 13)).toBeLessThan(0.002);
  });

  it('is that of its tesseroids on the sphere, across the date line', () => {
    const round = margin(SPHERE);
    expect(errorOf(round, nodes(round, 4000), 17, { slices: 24 })).toBeLessThan(0.002);
  });

  it.each(['g_ee', 'g_en', 'g_ez', 'g_nn', 'g_nz', 'g_zz'])(
    'has the %s of its prisms',
    (component) => {
      const stations = scattered(model, 5, 300);
      const fast = new LayersOperator(model, stations, { component }).forward(model.layers);
      const direct = directLayers(model, stations, { floor: -40e3, component, slices: 150 });
      expect(largestDifference(fast, direct)).toBeLessThan(1e-4 * largestSize(direct));
    },
  );

  it('is nothing for a flat sea, and a Bouguer plate for flat land', () => {
    const flat = (heights) => {
      const layers = heights.map((height, i) => ({
        top: model.layers[0].top.map(() => height),
        density: i === 1 ? model.layers[1].density : { surface: 2000 + 600 * i },
      }));
      return new LayersOperator({ ...PLANE, layers }, nodes(PLANE, 900)).forward(layers);
    };
    expect(largestSize(flat([0, -2000, -9000])) / MGAL).toBeLessThan(1e-6);
    for (const value of flat([500, -2000, -9000]))
      expect(value / MGAL).toBeCloseTo((2 * Math.PI * G * 2000 * 500) / MGAL, 2);
  });

  it('follows a thin law of burial far down', () => {
    const density = { surface: 2300, compaction: { deep: 3300, scale: 150 } };
    const deep = { ...model, layers: model.layers.with(3, { ...model.layers[3], density }) };
    expect(errorOf(deep, nodes(deep, 1500), 31, { slices: 200 })).toBeLessThan(0.002);
  });

  it('is the sum of the shares of its layers', () => {
    const operator = new LayersOperator(model, scattered(model, 40));
    const sum = operator.shares(model.layers).reduce((a, b) => plus(a, b));
    expect(largestDifference(sum, operator.forward(model.layers)) / MGAL).toBeLessThan(1e-4);
  });

  it('has no Bouguer anomaly for a coast of one rock', () => {
    const layers = [model.layers[0], { ...model.layers[1], density: { surface: 2500 } }];
    const reduced = bouguerLayers(layers, 2500);
    const operator = new LayersOperator({ ...PLANE, layers: reduced }, nodes(PLANE, 1500));
    expect(largestSize(operator.forward(reduced))).toBe(0);
  });

  it.each([
    ['top', 1, 0.01],
    ['top', 2, 0.01],
    ['top', 3, 1],
    ['density', 1, 1],
    ['density', 2, 1],
  ])('has a true Jacobian for the %s of layer %i', (of, layer, step) => {
    const operator = new LayersOperator(model, scattered(model, 60, 5), { slack: 0.1 });
    const own = model.layers[layer];
    const changed = (change) =>
      model.layers.with(
        layer,
        of === 'top'
          ? { ...own, top: plus(own.top, change) }
          : {
              ...own,
              density: {
                ...own.density,
                surface: change.map((d, i) => d + (own.density.surface[i] ?? own.density.surface)),
              },
            },
      );
    const simulation = {
      forward: (change) => operator.forward(changed(change)),
      linearise: (change) => operator.linearise(changed(change), [{ layer, of }]),
    };
    expectConsistent(simulation, new Float64Array(own.top.length), { step, adjoint: 1e-6 });
  });
});
