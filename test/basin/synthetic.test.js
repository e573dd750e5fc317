import { expect, test } from 'vitest';
import { G } from '../../src-common/data/constants';
import { cellCentres } from '../../src-common/data/lattice';
import { distanceInside } from '../../src-common/data/ring';
import { readWells } from '../../src-common/data/wells';
import { sampleGrid } from '../../src-common/data/grid';
import { positionsOf } from '../../src-common/data/table';
import { fillAnomaly } from '../../src-compute/examples/basin/gravity';
import { syntheticBasin, syntheticProfile } from '../../src-compute/examples/basin/synthetic';

test('a round basin of compacting fill attracts as the integral over its discs', () => {
  const [radius, depth] = [1500, 600];
  const law = (burial) => 600 - 0.4 * burial;
  const geology = {
    depth,
    level: (x, y) => (Math.hypot(x, y) < radius ? 1 : -1),
    ground: () => 800,
    facies: () => 1,
    contrast: (top, bottom) => law((top + bottom) / 2),
  };
  const lattice = { nx: 160, ny: 160, x0: -1590, y0: -1590, dx: 20, dy: 20 };
  const [found] = fillAnomaly(geology, lattice, [{ easting: 0, northing: 0, upward: 800 }]);
  let exact = 0;
  for (let z = 0.5; z < depth; z++) {
    exact -= 2 * Math.PI * G * law(z) * (1 - z / Math.hypot(z, radius));
  }
  expect(found / exact).toBeCloseTo(1, 2);
});

test('the outcrop map and the wells agree with the true thickness', () => {
  const { inputs, truth } = syntheticBasin({
    family: 'two-basins',
    size: 12_000,
    seed: 1,
    stations: 40,
  });
  const { shapes } = inputs.outcrop;
  expect(shapes.some(({ parts }) => parts.length > 1)).toBe(true);
  const { x, y } = cellCentres(truth.thickness.lattice);
  for (let cell = 0; cell < x.length; cell += 37) {
    const bare = shapes.some(({ parts }) =>
      parts.every((ring, k) => distanceInside(ring, x[cell], y[cell]) > 0 === (k === 0)),
    );
    expect(bare).toBe(truth.thickness.values[cell] === 0);
  }
  const at = positionsOf(inputs.wells);
  for (const { row, depth, reached } of readWells(inputs.wells).wells) {
    const share = depth / sampleGrid(truth.thickness, at.x[row], at.y[row]);
    if (reached) expect(share).toBeCloseTo(1, 1);
    else expect(share).toBeLessThan(0.9);
  }
});

test('a profile starts and ends on bedrock, and a seed repeats it', () => {
  const recipe = { family: 'u-valley', size: 5000, seed: 2 };
  const profile = syntheticProfile(recipe);
  const thickness = profile.truth.thickness.columns[1].values;
  expect([thickness[0], thickness.at(-1)]).toEqual([0, 0]);
  expect(Math.max(...thickness)).toBeGreaterThan(100);
  expect(syntheticProfile(recipe)).toEqual(profile);
});
