/** Ways to use the Section view on a layered model. */
import { eventually, field } from './window.js';

export const sectionCanvas = (page) => page.locator('canvas[data-frame]');

/** Waits until the section shows the stored model with its whole field. */
export const waitForSection = (page) =>
  page.locator('[data-view="section"][aria-busy="false"]').waitFor();

/** The page's pixel at a distance and a depth. */
export async function pixelInSection(page, distance, depth) {
  const canvas = sectionCanvas(page);
  const { from, to, top, exaggeration, box } = JSON.parse(await canvas.getAttribute('data-frame'));
  const { x, y } = await canvas.boundingBox();
  const scale = (box.right - box.left) / (to - from);
  return [
    x + box.left + (distance - from) * scale,
    y + box.top + (depth - top) * scale * exaggeration,
  ];
}

/** The RMS misfit over the map, in mGal. */
export async function mapMisfit(page) {
  return Number(/[\d.]+/.exec(await field(page, 'Misfit over the map').innerText()));
}

/** Takes hold of the horizon at one depth and pulls it to another, without letting go. */
export async function pullHorizon(page, distance, from, to) {
  await waitForSection(page);
  await eventually(async () => {
    await page.mouse.move(...(await pixelInSection(page, distance, from)));
    return sectionCanvas(page).getAttribute('style');
  }).toContain('ns-resize');
  await page.mouse.down();
  await page.mouse.move(...(await pixelInSection(page, distance, to)), { steps: 3 });
}
