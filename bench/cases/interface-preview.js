import { join } from 'node:path';
import { writeDataset } from '../../src-main/formats';
import { waitForMap } from '../../test/support/map';
import { median, timed } from '../timing';
import { jobInWindow, stepAndWait, withWindow } from '../window';
import { gravityOf, tesseroids } from './support/layers';

/** Steps each slider of a finished run, and times it until the map is drawn again. */
async function previews(app) {
  const { page, home, call } = app;
  const path = join(home, 'gravity.tif');
  await writeDataset(gravityOf(tesseroids()), path);
  await jobInWindow(app, 'import/start', { path, options: {} });
  const inputs = { gravity: { dataset: (await call('state')).project.layers[0].dataset } };
  const request = {
    tool: 'invert-interface',
    parameters: { referenceDepth: 35e3, contrast: 400 },
    inputs,
  };
  await jobInWindow(app, 'tool/start', request);
  await waitForMap(page, 'Interface depth');
  const times = [];
  for (const name of ['Density contrast', 'Reference depth']) {
    const slider = page.getByRole('slider', { name });
    for (let step = 0; step < 10; step++) times.push(await slider.evaluate(stepAndWait));
  }
  const parameters = { referenceDepth: 33e3, contrast: 450 };
  const inversion = await timed(() => call('tool/preview', { ...request, parameters }));
  const detail = `median of 20, slowest ${Math.max(...times).toFixed(2)} s; inversion alone ${inversion.seconds.toFixed(2)} s`;
  return { seconds: median(times), detail, elsewhere: true };
}

export default [
  {
    name: '125 × 73 preview, from a slider to the redrawn map',
    target: { seconds: 0.3 },
    run: () => withWindow(previews),
  },
];
