import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { launchApp } from '../support/app.js';
import { waitForScene } from '../support/map.js';
import {
  addRows,
  exportedPicture,
  findPixels,
  latticeRows,
  newProject,
  screenshotOf,
  statusOf,
} from '../support/views.js';
import { button, eventually, field, showView } from '../support/window.js';

// Lighting changes a colour's brightness, so these go by its proportions.
const isShallow = (r, g, b) => r > 70 && g > 0.9 * r && b < 0.4 * r;
const isDeep = (r, g, b) => b > 25 && r > 0.55 * b && g < 0.45 * b;
const isRed = (r, g, b) => r > 50 && g < 0.4 * r && b < 0.5 * r;

const [LONGITUDES, LATITUDES] = [
  [20, 24, 0.1],
  [-28, -24, 0.1],
];
const rise = (x, y) => Math.exp(-((x - 21) ** 2 + (y + 25) ** 2) / 0.2);

let app;
let page;
beforeAll(async () => {
  ({ page } = app = await launchApp());
  await newProject(app);
  await showView(page, '3D');
  await page.getByText('Nothing to show in 3D yet').waitFor();
  const gravity = latticeRows(LONGITUDES, LATITUDES, (x) => (x > 22 ? 50 : -50));
  await addRows(app, 'Bouguer', 'longitude,latitude,gravity_mgal', gravity);
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

const picture = async () => screenshotOf(await waitForScene(page));

async function exaggerate(times) {
  await field(page, 'Times the true scale').fill(String(times));
  await page.keyboard.press('Enter');
}

it('shows a grid that is no surface as relief, and says so', async () => {
  await waitForScene(page, 'Bouguer');
  await page.getByText('its values are shown as relief').waitFor();
  expect(findPixels(await picture(), isRed).count).toBeGreaterThan(5000);
});

it('draws a rise of the Moho upwards, in proportion to the exaggeration', async () => {
  const depths = latticeRows(LONGITUDES, LATITUDES, (x, y) => 40 - 15 * rise(x, y));
  await addRows(app, 'Moho', 'longitude,latitude,depth_km', depths, {
    style: { contours: false, range: [25e3, 40e3] },
  });
  await waitForScene(page, 'Moho: 25 to 40 km');
  const standing = async (times) => {
    await exaggerate(times);
    const shot = await picture();
    const [summit, floor] = [isShallow, isDeep].map((matches) => findPixels(shot, matches));
    expect(summit.count).toBeGreaterThan(20);
    expect(floor.count).toBeGreaterThan(10_000);
    return (floor.y - summit.y) / (floor.right - floor.left);
  };
  const [low, middle, high] = [await standing(1), await standing(3), await standing(5)];
  expect(middle - low).toBeGreaterThan(0.02);
  expect((high - middle) / (middle - low)).toBeCloseTo(1, 0);
});

it('reads the summit at its true place and depth', async () => {
  await button(page, 'View from the top').click();
  const shot = await picture();
  const [summit, floor] = [isShallow, isDeep].map((matches) => findPixels(shot, matches));
  expect(summit.x).toBeLessThan(floor.x);
  expect(summit.y).toBeLessThan(floor.y);
  const box = await (await waitForScene(page)).boundingBox();
  await page.mouse.move(box.x + summit.x, box.y + summit.y);
  await eventually(() => statusOf(page)).toMatch(/°E\s+[\d.]+°S\s+Moho\s+[\d.]+ km/);
  const [east, south, depth] = (await statusOf(page)).match(/[\d.]+/g).map(Number);
  expect(Math.hypot(east - 21, south - 25)).toBeLessThan(0.04);
  expect(Math.abs(depth - 25)).toBeLessThan(0.3);
});

it('drapes another grid, keeps that, and saves the picture with its legend', async () => {
  await page.getByLabel('Drape').selectOption({ label: 'Bouguer' });
  await showView(page, 'Table');
  await showView(page, '3D');
  await waitForScene(page, 'Bouguer');
  expect(await field(page, 'Times the true scale').inputValue()).toBe('5');
  const saved = await exportedPicture(app, 'scene.png');
  const red = findPixels(saved, isRed);
  expect(red.count).toBeGreaterThan(20_000);
  expect(red.left).toBeGreaterThan(0.49 * saved.width);
  expect(findPixels(saved, isShallow).count).toBe(0);
  expect(findPixels(saved, isRed, { inLegend: true }).count).toBeGreaterThan(100);
});

it('says so when there is no WebGL', async () => {
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind === '2d' ? getContext.call(this, kind, options) : null;
    };
  });
  await page.reload();
  for (const view of ['3D', 'Map', 'Globe']) {
    await showView(page, view);
    await page.getByRole('tabpanel', { name: view }).getByText('needs WebGL 2').waitFor();
  }
});
