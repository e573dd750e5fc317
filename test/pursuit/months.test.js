import { readdirSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { sampleGrid } from '../../src-common/data/grid';
import { gridAt } from '../../src-common/data/series';
import { dot } from '../../src-compute/numerics/dense';
import { executeTool } from '../../src-compute/tools/kit/execute';
import { findTool } from '../../src-compute/tools/list';
import { readDataset } from '../../src-main/formats';
import { describeShared, sharedPath } from '../support/shared';

/** Centimetres of water from January to December at 60° W 4° S and 66° W 6° N, computed independently. */
const WATER = {
  amazon: [-14, 3, 19, 32, 43, 37, 13, -7, -30, -38, -37, -22],
  orinoco: [-6, -12, -18, -23, -13, -3, 16, 19, 17, 12, 9, 2],
};

const likeness = (a, b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));

describeShared('the seasons of 2008 by matching pursuit', () => {
  const region = { west: -74, east: -50, south: -12, north: 10 };
  const inputs = {};
  const read = async (name) => (await readDataset(sharedPath(`data/grace/${name}`))).dataset;
  const run = (parameters, others) =>
    executeTool(
      findTool('mass-change'),
      { method: 'pursuit', minDegree: 3, region, ...parameters },
      { ...inputs, ...others },
    );
  beforeAll(async () => {
    for (const [i, name] of readdirSync(sharedPath('data/grace/csr-rl06-2008')).entries()) {
      inputs[`months.${i}`] = await read(`csr-rl06-2008/${name}`);
    }
  });

  test('the Amazon is wet in May and dry in October, and the Orinoco runs against it', async () => {
    const { outputs, figures } = await run({ at: [-60, -4], steps: 120, regularisation: 0.01 });
    const { maps, series } = outputs;
    const amazon = series.columns[1].values;
    const orinoco = maps.times.map((_, month) => sampleGrid(gridAt(maps, month), -66, 6));
    expect(likeness(amazon, WATER.amazon)).toBeGreaterThan(0.98);
    expect(likeness(orinoco, WATER.orinoco)).toBeGreaterThan(0.9);
    expect([amazon[4] > 0, orinoco[3] < 0, amazon[9] < 0, orinoco[7] > 0]).not.toContain(false);
    expect(figures.find(({ key }) => key === 'relativeResidual').value).toBeLessThan(0.05);
  });

  test('a point or a basin beyond the region is refused', async () => {
    await expect(run({ at: [20, 0] })).rejects.toThrow(/outside the region/);
    const outline = readdirSync(sharedPath('data/grace/auxiliary')).find((n) => /amazon/i.test(n));
    const basin = await read(`auxiliary/${outline}`);
    await expect(run({}, { basin })).rejects.toThrow(/outside the region/);
  });
});
