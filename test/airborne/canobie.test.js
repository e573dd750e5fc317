import { expect, test } from 'vitest';
import { readDataset } from '../../src-main/formats';
import { describeShared, sharedPath } from '../support/shared.js';
import { runTool } from '../support/tools.js';
import { correlation, spread } from './support.js';

const read = async (name) =>
  (await readDataset(sharedPath(`data/canobie-gradiometry/FSF_${name}_final.ERS`))).dataset;

/** The values more than so many kilometres inside the grid's edges. */
function inside({ lattice: { nx, ny, dx }, values }, km) {
  const clear = (at, count) => Math.min(at, count - 1 - at) * dx >= 1000 * km;
  return values.filter((_, i) => clear(i % nx, nx) && clear(Math.floor(i / nx), ny));
}

const detrended = async (data) => (await runTool('remove-trend', { data })).outputs.residual;

describeShared('the Canobie Falcon survey', () => {
  test('GNE and GUV give the delivered gravity and GDD', async () => {
    const inputs = { 'gradients.0': await read('GNE_2p67'), 'gradients.1': await read('GUV_2p67') };
    const convert = async (to) =>
      (await runTool('convert-gradients', { ...inputs, to })).outputs.converted;
    const gravity = [await convert('g_z'), await read('gD_2P67')];
    const level = await Promise.all(gravity.map(detrended));
    const vertical = [await convert('g_zz'), await read('GDD_2p67')];
    const agreement = (pair, km) => correlation(...pair.map((grid) => inside(grid, km)));
    expect(agreement(gravity, 10)).toBeGreaterThan(0.98);
    expect(agreement(level, 5)).toBeGreaterThan(0.98);
    expect(agreement(vertical, 5)).toBeGreaterThan(0.99);
    // The delivered gravity is in µm/s².
    const [ours, theirs] = level.map((grid) => spread(inside(grid, 5)));
    expect(Math.abs((ours * 1e6) / theirs - 1)).toBeLessThan(0.1);
  });
});
