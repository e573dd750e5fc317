import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { readDataset } from '../../src-main/formats';
import { startHost } from '../support/host';
import { jobWhen } from '../support/trial';
import { gridOf, written } from './gis-support';

test("the window's export call traces contours at the layer's interval", async () => {
  const lattice = { nx: 5, ny: 3, x0: 0, y0: 0, dx: 1, dy: 1 };
  const { path } = await written(
    gridOf(GEOGRAPHIC, lattice, 'depth', (x) => 50 + 100 * x),
    'a.tif',
  );
  const host = await startHost();
  onTestFinished(() => host.close());
  await host.call('project/new');
  await jobWhen(host, await host.call('import/start', { path, options: {} }));
  for (const name of ['a.gpkg', 'a.kmz']) {
    const [out, style] = [join(host.home, name), { contours: true, contourInterval: 200 }];
    await host.call('export', { dataset: 1, path: out, style });
    const { shapes } = (await readDataset(out)).dataset;
    expect(shapes.map(({ properties }) => properties.level)).toEqual([200, 400]);
  }
});
