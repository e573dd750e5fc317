import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchApp } from '../support/app.js';
import { blockColour, blocksPng, colourError } from '../support/backdrop.js';
import { pixelOf, waitForMap } from '../support/map.js';
import { button, eventually, field, importFile, layerRow, showView } from '../support/window.js';

let app, page;
beforeAll(async () => void ({ page } = app = await launchApp()));
afterAll(() => app?.close());

function saved(name, contents) {
  const path = join(app.home, name);
  writeFileSync(path, contents);
  return path;
}

async function colourOnMap(x, y) {
  const clip = { ...(await pixelOf(page, x, y)), width: 1, height: 1 };
  return PNG.sync.read(await page.screenshot({ clip })).data;
}

test('a scan is placed by points, shows their residuals, and lies under the stations', async () => {
  const rows = 'longitude,latitude,gravity_mgal\n20,-25,1\n20.6,-25.4,2\n20.3,-25.3,3\n';
  await importFile(page, saved('survey.csv', rows), 'Survey');
  await importFile(page, saved('scan.png', blocksPng(400)), 'Scan');
  await layerRow(page, 'Scan').click();
  await button(page, 'Place on the map…').click();
  const dialog = page.getByRole('dialog');
  const picture = dialog.locator('canvas[aria-label="The picture"][aria-busy="false"]');
  const box = await picture.boundingBox();
  const block = 0.96 * Math.min(box.width / 6, box.height / 4);
  const clickPicture = (i, j) =>
    page.mouse.click(
      box.x + box.width / 2 + (i - 3) * block,
      box.y + box.height / 2 + (j - 2) * block,
    );

  for (const [i, j] of [
    [1, 1],
    [5, 1],
    [2, 3],
  ]) {
    await clickPicture(i, j);
    const { x, y } = await pixelOf(
      page,
      20 + i / 10,
      -25 - j / 10,
      dialog.locator('[data-view="map"]'),
    );
    await page.mouse.click(x, y);
  }
  await dialog.getByText('Three points always fit exactly').waitFor();
  await clickPicture(4, 2);
  const type = async (axis, value) => {
    await field(dialog, `${axis} (°) of point 4`).fill(value);
    await page.keyboard.press('Tab');
  };
  await type('Longitude', '20.45');
  await type('Latitude', '-25.2');
  await dialog.getByText(/Check the points with the largest residuals/).waitFor();
  expect(await dialog.getByRole('row').last().textContent()).toMatch(/\d km|\d{4} m/);
  await type('Longitude', '20.4');
  await button(dialog, 'Place').click();
  await button(page, 'Place by points…').waitFor();

  await showView(page, 'Map');
  await waitForMap(page, 'Scan');
  for (const [i, j] of [
    [1, 0],
    [4, 2],
  ]) {
    const error = async () =>
      colourError(await colourOnMap(20.04 + i / 10, -25.04 - j / 10), blockColour(i, j));
    await eventually(error).toBeLessThan(3);
  }
  expect(colourError(await colourOnMap(20.3, -25.3), blockColour(3, 3))).toBeGreaterThan(30);
  expect(app.errors).toEqual([]);
});
