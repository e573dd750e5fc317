import { describe, expect, it } from 'vitest';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { CRUST_LAYERS, densityColumn, topColumn } from '../../src-common/data/crust';
import { makeGrid } from '../../src-common/data/grid';
import { layModel } from '../../src-common/data/laid-model';
import { cellCentres } from '../../src-common/data/lattice';
import { positionColumns } from '../../src-common/data/table';
import { runTool } from '../support/tools';

const lattice = { nx: 2, ny: 2, x0: 0, y0: 0, dx: 1000, dy: 1000 };
const level = (quantity, value) =>
  makeGrid({ crs: LOCAL, lattice }, quantity, quantity, new Float64Array(4).fill(value));
const picks = {
  kind: 'table',
  name: 'picks',
  crs: LOCAL,
  columns: [
    ...positionColumns(LOCAL, { x: Float64Array.of(0), y: Float64Array.of(0) }),
    { name: 'depth', quantity: 'depth', values: Float64Array.of(20_000) },
  ],
};
const start = (tops, values) =>
  runTool('start-layers', {
    ...Object.fromEntries(tops.map((top, i) => [`tops.${i}`, top])),
    ...values,
  });

describe('start-layers', () => {
  it('stacks depths, times, thickness and picks, with densities from velocities', async () => {
    const tops = [level('depth', 750), level('number', 3), level('thickness', 500), picks];
    const velocities = [1500, 2500, 4096, 6000, 8000];
    const names = 'sea, mud, sand, crust, mantle';
    const { outputs, figure } = await start(tops, { names, velocities, times: 's', free: 'Sand' });
    const { layers } = layModel(outputs.model, lattice);
    expect(layers.map(({ top }) => Math.round(0 - top[3]))).toEqual([0, 750, 3250, 3750, 20_000]);
    expect([0, 3].map((i) => Math.round(layers[i].density.surface))).toEqual([1030, 2717]);
    expect(figure.layers).toBe('sea, mud, sand (free), crust, mantle (free)');
  });

  it.each([
    [{ densities: [2000, 2500] }, /3 layers.* but 2 densities/],
    [{}, /Give the densities/],
    [{ densities: [1030, 2200, 2700] }, /Layer "below height".*crosses/],
  ])('refuses %j', async (values, message) => {
    await expect(start([level('depth', 900), level('height', -500)], values)).rejects.toThrow(
      message,
    );
  });
});

describe('crust-layers', () => {
  const places = cellCentres({ nx: 6, ny: 4, x0: 177.5, y0: -1.5, dx: 1, dy: 1 });
  const tops = [0, -1000, -1000, -2000, -5000, -5000, -10_000, -20_000, 30_000];
  const densities = [1020, NaN, 2000, 2400, NaN, 2600, 2800, 3000, 3300];
  const crust1 = {
    kind: 'table',
    name: 'crust1',
    crs: GEOGRAPHIC,
    columns: [
      ...positionColumns(GEOGRAPHIC, places),
      ...CRUST_LAYERS.flatMap((_, i) => [
        {
          name: topColumn(i),
          quantity: i < 8 ? 'height' : 'depth',
          values: places.x.map(() => tops[i]),
        },
        { name: densityColumn(i), quantity: 'density', values: places.x.map(() => densities[i]) },
      ]),
    ],
  };
  const region = { west: 178.2, east: -178, south: -1, north: 1 };

  it('merges sediments and crusts by mass, across the date line', async () => {
    const { model } = (await runTool('crust-layers', { crust1, region, free: 'mantle' })).outputs;
    expect(model.layers.map(({ name, density }) => [name, density.value])).toEqual([
      ['water', 1020],
      ['sediment', 2300],
      ['crust', 2840],
      ['mantle', 3300],
    ]);
    expect(model.layers[3].top.surface.lattice).toEqual({
      nx: 4,
      ny: 2,
      x0: 178.5,
      y0: -0.5,
      dx: 1,
      dy: 1,
    });
    expect(model.layers[3].top.surface.values[0]).toBeCloseTo(-30_000);
  });

  it('keeps all the layers that the region has', async () => {
    const { model } = (await runTool('crust-layers', { crust1, region, allLayers: true })).outputs;
    expect(model.layers).toHaveLength(7);
  });
});
