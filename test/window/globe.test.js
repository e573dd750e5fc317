import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchApp } from '../support/app.js';
import { button, eventually, field, importFile } from '../support/window.js';

const RADIANS = Math.PI / 180;
const PEAK = { longitude: 220, latitude: -86 };

let app, page;
beforeAll(async () => void ({ page } = app = await launchApp()));
afterAll(() => app?.close());

const globe = () => page.locator('[data-view="globe"]');
const legend = () => globe().getByRole('img').first().getAttribute('aria-label');
const drawn = () => eventually(() => globe().getAttribute('aria-busy')).toBe('false');

/** Seen from under the south pole with Greenwich up, east is to the right. */
async function pixelFromSouth({ longitude, latitude }) {
  const { x, y, width, height } = await globe().boundingBox();
  const out = 0.44 * Math.min(width, height) * Math.cos(latitude * RADIANS);
  return {
    x: x + width / 2 + out * Math.sin(longitude * RADIANS),
    y: y + height / 2 - out * Math.cos(longitude * RADIANS),
  };
}

test('a peak beyond the end of the map is drawn at its place, and can be read there', async () => {
  const rows = ['longitude,latitude,gravity_mgal'];
  for (let north = -90; north <= 90; north += 2) {
    for (let east = 0; east <= 360; east += 2) {
      const [a, b] = [north * RADIANS, PEAK.latitude * RADIANS];
      const cosine =
        Math.sin(a) * Math.sin(b) +
        Math.cos(a) * Math.cos(b) * Math.cos((east - PEAK.longitude) * RADIANS);
      rows.push(`${east},${north},${(100 * Math.exp(-(1 - cosine) / 0.01)).toFixed(3)}`);
    }
  }
  writeFileSync(join(app.home, 'peak.csv'), rows.join('\n'));
  await importFile(page, join(app.home, 'peak.csv'), 'Peak');
  const style = { palette: 'viridis', hillShade: false };
  await app.call('project/edit', { type: 'change-layer', layer: 1, change: { style } });
  await eventually(() => field(page, 'Colours').inputValue()).toBe('viridis');
  await button(page, 'South pole').click();
  await eventually(legend).toContain('Peak');
  await drawn();

  const expected = await pixelFromSouth(PEAK);
  const { data, width } = PNG.sync.read(await page.screenshot());
  const sum = { x: 0, y: 0, count: 0 };
  for (let y = Math.round(expected.y) - 90; y < expected.y + 90; y++) {
    for (let x = Math.round(expected.x) - 90; x < expected.x + 90; x++) {
      // The top of the colour scale is yellow.
      const [red, green, blue] = data.subarray(4 * (y * width + x));
      if (red > 150 && green > 130 && blue < 0.6 * green)
        Object.assign(sum, { x: sum.x + x + 0.5, y: sum.y + y + 0.5, count: sum.count + 1 });
    }
  }
  expect(Math.hypot(sum.x / sum.count - expected.x, sum.y / sum.count - expected.y)).toBeLessThan(
    3,
  );

  await page.mouse.move(expected.x, expected.y);
  await eventually(() => field(page, 'Under the cursor').textContent()).toMatch(
    /8(5\.[89]|6\.[01])\d*°S.*Peak\s+(99|100)\./s,
  );
});

test('the time slider steps through a series under one colour scale', async () => {
  await app.call('example/start', { name: 'wet-seasons' });
  const slider = globe().getByRole('slider', { name: 'Date' });
  await slider.waitFor({ timeout: 60_000 });
  await eventually(legend).toContain(await slider.getAttribute('aria-valuetext'));
  await drawn();
  const [first, picture] = [await legend(), await globe().screenshot()];
  await slider.press('End');
  await eventually(legend).not.toBe(first);
  await drawn();
  expect((await legend()).split(':')[1]).toBe(first.split(':')[1]);
  expect((await globe().screenshot()).equals(picture)).toBe(false);
  expect(app.errors).toEqual([]);
});
