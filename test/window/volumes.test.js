import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { writeDataset } from '../../src-main/formats';
import { launchApp } from '../support/app.js';
import { pixelOf, waitForMap, waitForScene } from '../support/map.js';
import {
  addRows,
  findPixels,
  newProject,
  screenshotOf,
  statusAt,
  statusOf,
} from '../support/views.js';
import { dropFiles, button, eventually, factsIn, field, showView } from '../support/window.js';
import { evenEdges, meshOf } from '../volumes/meshes.js';

const isBlue = (r, g, b) => b > 40 && r < 0.4 * b && g < 0.65 * b;
const isRed = (r, g, b) => r > 50 && g < 0.6 * r && b < 0.6 * r;

/** A light cube in the west, and a smaller dense one in the east. */
function cubes(x, y, z) {
  const near = (east, half) => Math.max(...[x - east, y - 1000, z + 500].map(Math.abs)) < half;
  return near(500, 300) ? -400 : near(1500, 200) ? 300 : 0;
}

let app;
let page;
beforeAll(async () => {
  ({ page } = app = await launchApp());
  await newProject(app);
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

const seen = async (matches) => findPixels(await screenshotOf(await waitForScene(page)), matches);
const body = () => factsIn(page.getByRole('group', { name: 'Body', exact: true }));

async function type(label, text) {
  await field(page, label).fill(text);
  await page.keyboard.press('Enter');
}

async function inScene({ x, y }) {
  const corner = await (await waitForScene(page)).boundingBox();
  return { x: corner.x + x, y: corner.y + y };
}

it('imports a model with its mesh, and maps a slice', async () => {
  const across = evenEdges(0, 100, 20);
  const mesh = meshOf({ x: across, y: across, z: evenEdges(-1000, 100, 10) }, cubes);
  await writeDataset(mesh, join(app.home, 'cubes.den'));
  await dropFiles(page, join(app.home, 'cubes.den'), join(app.home, 'cubes.msh'));
  await button(page.getByRole('dialog'), 'Import').click();
  await waitForMap(page, 'cubes: -400 to 400 kg/m³. Slice at height −450 m');
  const { x, y } = await pixelOf(page, 500, 1100);
  await page.mouse.move(x, y);
  await eventually(() => statusOf(page)).toMatch(/−400.0 kg/);
  await type('Height of the slice (m)', '-120');
  await waitForMap(page, 'cubes: -400 to 400 kg/m³. Slice at height −150 m');
  await eventually(() => statusOf(page)).toMatch(/\s0.0 kg/);
});

it('draws and measures the body that the threshold picks', async () => {
  await showView(page, '3D');
  await waitForScene(page, 'cubes');
  await eventually(body).toMatchObject({ Volume: '0.216 km³, 216 cells', Mass: '-86.4 Mt' });
  const light = await seen(isBlue);
  expect([light.count > 5000, (await seen(isRed)).count]).toEqual([true, 0]);
  await statusAt(page, () => inScene(light), /N 70\d m[^]*-400.0 kg/);

  await field(page, 'Highest value of the body').press('End');
  await type('Lowest value of the body (kg/m³)', '0.1g/cm3');
  await eventually(body).toMatchObject({ Centroid: '1500 E, 1000 N, height\u00a0-500\u00a0m' });
  await eventually(async () => (await seen(isBlue)).count).toBe(0);
  expect((await seen(isRed)).x).toBeGreaterThan(light.right);

  await field(page, 'In 3D').selectOption('slices');
  await type('Height of the slice (m)', '-450');
  await eventually(async () => (await seen(isBlue)).count).toBeGreaterThan(2000);
});

it('draws rows with a radius as spheres of that size', async () => {
  await newProject(app);
  const rows = ['0,0,600,400,-1', '1500,600,600,200,1'];
  await addRows(app, 'Found', 'easting_m,northing_m,depth_m,radius_m,sign', rows);
  await showView(page, '3D');
  await waitForScene(page, 'Found');
  const [large, small] = [await seen(isBlue), await seen(isRed)];
  expect((large.right - large.left) / (small.right - small.left)).toBeCloseTo(2, 0.5);
});
