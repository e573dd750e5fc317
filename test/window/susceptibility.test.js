import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { writeDataset } from '../../src-main/formats';
import { launchApp } from '../support/app.js';
import { waitForMap } from '../support/map.js';
import { newProject } from '../support/views.js';
import { button, dropFiles, layerNames } from '../support/window.js';
import { evenEdges, meshOf } from '../volumes/meshes.js';

let app;
afterAll(() => app?.close());

it('shows a susceptibility model in its own unit', async () => {
  app = await launchApp();
  const { page, home } = app;
  await newProject(app);
  const across = evenEdges(0, 100, 20);
  const cube = (x, y, z) =>
    Math.max(...[x - 1000, y - 1000, z + 500].map(Math.abs)) < 300 ? 0.06 : 0;
  const mesh = meshOf({ x: across, y: across, z: evenEdges(-1000, 100, 10) }, cube);
  await writeDataset({ ...mesh, quantity: 'susceptibility' }, join(home, 'cube.sus'));
  await dropFiles(page, join(home, 'cube.sus'), join(home, 'cube.msh'));
  await button(page.getByRole('dialog'), 'Import').click();
  await waitForMap(page, 'cube: -0.06 to 0.06 SI');
  expect(await layerNames(page)).toEqual(['cube']);
  expect(app.errors).toEqual([]);
});
