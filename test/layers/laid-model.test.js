import { describe, expect, it } from 'vitest';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { summarise } from '../../src-common/data/dataset';
import { makeGrid } from '../../src-common/data/grid';
import { restretch } from '../../src-common/data/ground';
import { densityAt, layModel, modelLattice } from '../../src-common/data/laid-model';
import { pack, unpack } from '../../src-common/data/packing';
import { densityFromVelocity } from '../../src-common/data/velocity';

const row = (nx, x0 = 0, dx = 1000) => ({ nx, ny: 1, x0, y0: 0, dx, dy: dx });
const heights = (values, lattice = row(values.length), crs = LOCAL) =>
  makeGrid({ crs, lattice }, 'top', 'height', Float64Array.from(values));
const modelOf = (tops, crs = LOCAL) => ({
  kind: 'layers',
  name: 'model',
  crs,
  layers: tops.map((top, i) => ({
    name: `L${i}`,
    top,
    density: { type: 'constant', value: 2000 },
  })),
});
const laidTops = (tops, lattice, crs) =>
  layModel(modelOf(tops, crs), lattice).layers.map(({ top }) => [...top]);

describe('a model laid on a lattice', () => {
  it('carries a grid on from its edges', () => {
    const [top] = laidTops([{ surface: heights([-10, -20]) }], row(5, -2000));
    expect(top).toEqual([-10, -10, -10, -20, -20]);
  });

  it('finds a grid across the date line', () => {
    const surface = heights([-10, -20], row(2, 179.5, 1), GEOGRAPHIC);
    expect(laidTops([{ surface }], row(2, -179.5, 1), GEOGRAPHIC)).toEqual([[-20, -20]]);
  });

  it('keeps the mean of a finer grid', () => {
    const surface = heights([0, 0, 0, -400], row(4));
    expect(laidTops([{ surface }], row(1, 1500, 4000))).toEqual([[-100]]);
  });

  it('starts a free top between its picks and its known area', () => {
    const known = heights([-100, NaN, NaN, NaN, NaN]);
    const top = { free: true, known, picks: [{ x: 4000, y: 0, height: -500 }] };
    const { layers } = layModel(modelOf([{ surface: 0 }, top]), row(5));
    expect([...layers[1].top].map(Math.round)).toEqual([-100, -200, -300, -400, -500]);
    expect([...layers[1].free]).toEqual([0, 1, 1, 1, 1]);
  });

  it('starts a top with no evidence halfway between its neighbours', () => {
    const tops = laidTops([{ surface: 0 }, { free: true }, { surface: -8000 }], row(1));
    expect(tops[1]).toEqual([-4000]);
  });

  it('lets a free top give way to the fixed ones and to its limits', () => {
    const free = {
      free: true,
      surface: heights([50, -900, -900]),
      floor: heights([NaN, NaN, -300]),
    };
    const tops = laidTops([{ surface: heights([0, 0, 0]) }, free, { surface: -500 }], row(3));
    expect(tops[1]).toEqual([0, -500, -300]);
  });

  it('keeps land that rises through the sea', () => {
    const [sea, ground] = laidTops([{ surface: 0 }, { surface: heights([-50, 200]) }], row(2));
    expect(sea).toEqual([0, 200]);
    expect(ground).toEqual([-50, 200]);
  });
});

describe('a layered model', () => {
  const picks = [{ x: 500, y: 100, height: -70, line: 'A' }];
  const model = modelOf([{ surface: heights([0, 0]) }, { free: true, picks }]);

  it('is packed whole', () => {
    expect(unpack(pack(model))).toEqual(model);
    expect(summarise(model).region).toEqual({ west: -500, east: 1500, south: -500, north: 500 });
  });

  it('has a lattice as fine as its finest grid that holds the others', () => {
    const wide = heights([-9, -9, -9], row(3, -4000, 4000));
    expect(modelLattice(modelOf([{ surface: heights([0, 0]) }, { surface: wide }]))).toEqual(
      row(9, -4000),
    );
  });

  it('is stretched with its grids and picks', () => {
    const { layers } = restretch(model, (crs) => ({ crs, move: (x, y) => [2 * x, y] }));
    expect(layers[0].top.surface.lattice.dx).toBe(2000);
    expect(layers[1].top.picks).toEqual([{ ...picks[0], x: 1000 }]);
  });

  it('has densities from burial and from velocities', () => {
    const density = { surface: 2100, compaction: { deep: 2650, scale: 3000 } };
    expect(densityAt(density, 0, 3000)).toBeCloseTo(2650 - 550 / Math.E);
    expect(densityFromVelocity(6000, 'nafe-drake')).toBeCloseTo(2716.7, 0);
    expect(densityFromVelocity(4096, 'gardner')).toBeCloseTo(2480);
  });
});
