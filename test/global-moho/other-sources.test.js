import { expect, test } from 'vitest';
import { MANTLE, topColumn } from '../../src-common/data/crust';
import { cellCentres } from '../../src-common/data/lattice';
import { closedLoop } from '../../src-compute/examples/global-moho/closed-loop';
import { inventedGeometry } from '../../src-compute/examples/global-moho/example';
import { fastOperator } from '../../src-compute/forward/interface/model';
import { minus, plus } from '../../src-compute/numerics/vectors';
import { largestSize } from '../support/arrays';
import { runTool } from '../support/tools';

test('a slab in the mantle is left to other sources, and not put into the Moho', async () => {
  const loop = closedLoop(inventedGeometry(30), 1_000_000);
  const { gravity, errors, provinces } = loop.inputs;
  const { x, y } = cellCentres(gravity.lattice);
  const tops = x.map((east, i) => (Math.abs(east - 40) < 9 && Math.abs(y[i]) < 25 ? 150e3 : 350e3));
  const law = { type: 'constant', contrast: 60 };
  const slab = fastOperator(
    { frame: gravity, law, reference: 350e3, padding: 0, component: 'g_zz' },
    { x, y, height: x.map(() => gravity.height) },
  ).forward(tops);
  const supposed = loop.crustModel(1);
  const columns = supposed.columns.map((column) =>
    column.name === topColumn(MANTLE) ? { ...column, values: loop.truth.values } : column,
  );
  const worst = async (settings) => {
    const { outputs } = await runTool('invert-global-moho', {
      gravity: { ...gravity, values: plus(gravity.values, slab) },
      crust1: { ...supposed, columns },
      errors,
      provinces,
      spacing: 6,
      ...settings,
    });
    return largestSize(minus(outputs.depth.values, loop.truth.values));
  };
  expect(await worst({ otherSources: 'off' })).toBeGreaterThan(10_000);
  expect(await worst({})).toBeLessThan(5000);
});
