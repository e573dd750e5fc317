import { expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { readDataset } from '../../src-main/formats';
import { runTool } from '../support/tools';

test('bounds that only just allow the noise level end in a warning, and the fit is not lost', async () => {
  const data = (await readDataset('docs/data/synthetic-survey.csv')).dataset;
  const hillside = await readDataset('docs/data/synthetic-hillside.tif', { expect: 'height' });
  const { residual } = (await runTool('remove-trend', { data, robust: true })).outputs;
  const { figure, warnings } = await runTool('invert-density', {
    gravity: residual,
    topography: hillside.dataset,
    bounds: [0, 1000],
    cell: 40,
    noise: 0.01 * MGAL,
  });
  expect(figure.misfit).toBeLessThan(2.5);
  expect(figure.stop).toBe('the bounds allow no closer fit');
  expect(warnings.join()).toMatch(/cannot be fitted to their noise/);
}, 600_000);
