import { expect, test } from 'vitest';
import { statisticsOf } from '../../src-common/data/statistics';
import { closedLoop } from '../../src-compute/examples/global-moho/closed-loop';
import { earthOf } from '../../src-compute/inverse/global-moho/earth';
import { minus } from '../../src-compute/numerics/vectors';
import { parseColumnList, readDataset } from '../../src-main/formats';
import { describeShared, sharedPath } from '../support/shared.js';
import { runTool } from '../support/tools.js';

const read = async (name, options) =>
  (await readDataset(sharedPath(`data/${name}`), options)).dataset;
let crust;
const crust1 = () => (crust ??= read('crust1/crust1.bnds.gz', { as: 'table' }));

describeShared('the global Moho on CRUST1.0', () => {
  // The paper's loop is at 1° and 250 km, in bench/cases/global-moho.js.
  test('closes the loop at 3°, whatever the densities and the start', async () => {
    const loop = closedLoop(earthOf(await crust1(), 60, { gradient: 0, base: 100_000 }), 600_000);
    const invert = (scenario, options) =>
      runTool('invert-global-moho', {
        ...loop.inputs,
        crust1: loop.crustModel(scenario),
        spacing: 3,
        ...options,
      });
    const runs = [await invert(1), await invert(2), await invert(3)];
    for (const { outputs, figure, warnings } of runs) {
      const error = loop.errorOf(outputs.depth.values);
      expect(error).toBeLessThan(1000);
      expect(Math.abs(figure.meanError / error - 1)).toBeLessThan(0.3);
      expect(figure.provinceCount).toBeGreaterThanOrEqual(100);
      expect(warnings).toEqual([]);
    }
    const fromTruth = await invert(2, { startDepth: loop.truth });
    const { min, max } = statisticsOf(
      minus(fromTruth.outputs.depth.values, runs[1].outputs.depth.values),
    );
    expect(Math.max(max, -min)).toBeLessThan(400);
    expect((await invert(2, { uncorrected: true })).figure.rms).toBeGreaterThan(
      4 * runs[1].figure.rms,
    );
  });

  test('needs only a gravity model beside it, and two models and a grid agree', async () => {
    const invert = async (name, options) =>
      runTool('invert-global-moho', {
        gravity: await read(`gravity-models/${name}`),
        crust1: await crust1(),
        spacing: 3,
        ...options,
      });
    const grace = await invert('GGM05S.gfc.gz', { filter: 'coefficient' });
    const goce = await invert('GOCE_TIM_R6_nmCS.dat.gz');
    expect(goce.warnings).toEqual([]);
    expect(
      statisticsOf(minus(grace.outputs.depth.values, goce.outputs.depth.values)).rms,
    ).toBeLessThan(100);
    const grid = await read('global-grids/gzz_1degree.txt.gz', {
      as: 'grid',
      columns: parseColumnList('longitude,latitude,gradient'),
    });
    const gridded = await runTool('invert-global-moho', {
      gravity: grid,
      height: 225_000,
      crust1: await crust1(),
      spacing: 3,
    });
    const { rms } = statisticsOf(minus(gridded.outputs.depth.values, goce.outputs.depth.values));
    expect(rms).toBeLessThan(100);
    // CRUST1.0's own Moho has a standard deviation of 13 km.
    expect(goce.figure.modelStandardDeviation).toBeLessThan(5000);
    expect(Math.abs(goce.figure.modelMean)).toBeLessThan(500);
  });
});
