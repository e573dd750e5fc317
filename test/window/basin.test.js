import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { syntheticBasin, syntheticProfile } from '../../src-compute/examples/basin/synthetic';
import { readDataset, writeDataset } from '../../src-main/formats';
import { launchApp } from '../support/app.js';
import { pixelOf, waitForMap } from '../support/map.js';
import { addFile } from '../support/views.js';
import { button, drawLess, eventually, factsIn, region, runForm } from '../support/window.js';

let app, page;

beforeAll(async () => {
  ({ page } = app = await launchApp());
  page.setDefaultTimeout(60_000);
  await drawLess(page);
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

const project = async () => (await app.call('state')).project;

async function startWith(tables) {
  await app.call('project/close');
  await page.getByRole('button', { name: /^Map a basin/ }).click();
  const form = page.getByRole('form', { name: 'Map a basin' });
  await form.getByText('Start with the stations').waitFor();
  for (const [name, table] of Object.entries(tables)) {
    const path = join(app.home, `${name} as written.csv`);
    await writeDataset(table, path);
    await addFile(app, `${name}.csv`, readFileSync(path, 'utf8'));
  }
  return form;
}

async function clickAt(...places) {
  for (const place of places) {
    const { x, y } = await pixelOf(page, ...place);
    await page.mouse.click(x, y);
  }
}

test('a rim is drawn from the form, corrected, and exported as an overlay', async () => {
  const { inputs } = syntheticBasin({ family: 'sag', size: 10_000, seed: 3, stations: 60 });
  const form = await startWith({ stations: inputs.gravity });
  await form.getByText('Outcrop would help most').waitFor();
  const { undo } = await project();

  await button(form, 'Draw rim').click();
  await clickAt([-3000, -1000], [0, -2000], [2000, 1500], [0, 0]);
  await page.keyboard.press('Control+z');
  expect((await project()).undo).toBe(undo);
  await clickAt([-2000, 2000]);
  await page.keyboard.press('Enter');
  await form.getByText('A well to bedrock').waitFor();

  await button(form, 'Correct').click();
  await waitForMap(page, 'Outcrop');
  const [from, to] = [await pixelOf(page, 2000, 1500), await pixelOf(page, 3000, 2000)];
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y);
  await page.mouse.up();
  await eventually(async () => (await project()).undo).toBe('Draw in Outcrop');
  await page.keyboard.press('Escape');

  const { dataset } = (await project()).layers.find(({ name }) => name === 'Outcrop');
  const path = join(app.home, 'outcrop.shp');
  await app.call('export', { dataset, path });
  const [frame, rim] = (await readDataset(path)).dataset.shapes[0].parts;
  expect(Math.min(...frame)).toBeLessThan(-4800);
  const corners = Array.from({ length: rim.length / 2 }, (_, i) =>
    [rim[2 * i], rim[2 * i + 1]].map((at) => Math.round(at / 100) / 10 + 0).join(),
  );
  expect(new Set(corners)).toEqual(new Set(['-3,-1', '0,-2', '3,2', '-2,2']));
});

test('a profile opens as its section, and follows the slider of its contrast', async () => {
  const { inputs } = syntheticProfile({ family: 'u-valley', size: 6000, seed: 4 });
  const form = await startWith({ stations: inputs.gravity, ground: inputs.surface });
  await form.getByText('45 stations along a profile').waitFor();
  await runForm(page, form);
  const legend = page.getByLabel(/Observed; Predicted; Regional.*95% band/);
  await legend.waitFor({ state: 'attached' });
  const visible = (await project()).layers.filter((layer) => layer.visible);
  expect(visible.map(({ name }) => name)).toEqual(['Thickness']);

  const thickest = async () => parseFloat((await factsIn(region(page, 'The basin'))).Thickest);
  const before = await thickest();
  await page.getByRole('slider', { name: 'Density contrast' }).press('End');
  await eventually(thickest).toBeLessThan(0.85 * before);
});
