import { expect, it } from 'vitest';
import { drawnRegion } from '../../src-common/graphics/patch';
import { edgeRegion } from '../../src-common/data/lattice';
import { resamplePatch } from '../../src-common/graphics/resample';
import { gridFrom } from '../support/graphics.js';

const plane = (x, y) => 3 * x - 2 * y;

function worstError(patch, truth) {
  const exact = gridFrom(patch.lattice, truth).values;
  return patch.values.reduce((worst, value, i) => Math.max(worst, Math.abs(value - exact[i])), 0);
}

it('refines part of a coarse grid without moving it', async () => {
  const grid = gridFrom({ nx: 20, ny: 30, x0: 100, y0: -50, dx: 10, dy: 5 }, plane);
  const region = { west: 125, east: 205, south: -27.5, north: 22.5 };
  const patch = await resamplePatch(grid, 2000, region);
  expect(patch.lattice).toMatchObject({ nx: 40, ny: 50 });
  expect(edgeRegion(patch.lattice)).toEqual(region);
  expect(worstError(patch, plane)).toBeLessThan(1e-9);
});

it('averages a large grid down to the budget without moving it', async () => {
  const patch = await resamplePatch(
    gridFrom({ nx: 800, ny: 400, x0: 0, y0: 0, dx: 1, dy: 1 }, plane),
    20_000,
  );
  expect(patch.values.length).toBe(20_000);
  expect(worstError(patch, plane)).toBeLessThan(1e-9);
});

it('keeps a blank exactly the size of its cell', async () => {
  const grid = gridFrom({ nx: 9, ny: 9, x0: 0, y0: 0, dx: 1, dy: 1 }, (x, y) =>
    x === 3 && y === 5 ? NaN : 7,
  );
  const patch = await resamplePatch(grid, 81 * 16);
  const inCell = (x, y) => (Math.abs(x - 3) < 0.5 && Math.abs(y - 5) < 0.5 ? NaN : 7);
  expect(patch.values).toEqual(gridFrom(patch.lattice, inCell).values);
});

it.each([36, 37])(
  'goes once round the Earth, smoothly over the seam, with %i columns',
  async (nx) => {
    const wave = (longitude) => Math.sin((longitude * Math.PI) / 180);
    const grid = gridFrom({ nx, ny: 19, x0: 0, y0: -90, dx: 10, dy: 10 }, wave, {
      crs: { kind: 'geographic' },
    });
    expect(drawnRegion(grid)).toEqual({ west: -5, east: 355, south: -90, north: 90 });
    expect(worstError(await resamplePatch(grid, 20_000), wave)).toBeLessThan(2e-4);
  },
);
