import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { poppler } from '../figures/map-support.js';
import { launchApp } from '../support/app.js';
import { startIsogal, tempFolder } from '../support/cli.js';
import { button, eventually, field, pickFile, showView } from '../support/window.js';

const folder = tempFolder();
let app, page;

beforeAll(async () => {
  const project = join(folder, 'basin.isogal');
  await startIsogal(['example', 'polygons', '--project', project]).ended;
  app = await launchApp({ project });
  ({ page } = app);
  page.setDefaultTimeout(60_000);
});
afterAll(() => app?.close());

async function saved(name) {
  const path = join(folder, name);
  await pickFile(page, path);
  await eventually(() => existsSync(path)).toBe(true);
  return readFileSync(path);
}

const textOf = (pdf) => String(poppler('pdftotext', ['-', '-'], pdf));

test('the Section view exports what it shows', async () => {
  await showView(page, 'Section');
  await field(page, 'Vertical exaggeration').fill('3');
  await page.keyboard.press('Enter');
  await button(page, 'Export figure…').click();
  await button(page, 'Choose file…').click();
  expect(textOf(await saved('section.pdf'))).toMatch(/RMS misfit[^]*Sill[^]*vertical ×3/);
});

test('the Run view writes the report, and exports a chart', async () => {
  await showView(page, 'Run');
  await page.getByRole('figure', { name: 'Convergence' }).getByRole('img').waitFor();
  await button(page.getByRole('main'), 'Report').click();
  expect(textOf(await saved('report.pdf'))).toMatch(/Fitted model[^]*Page 1 of[^]*Talwani/);
  await button(page, 'Export the chart Convergence').click();
  await field(page, 'Format').selectOption('svg');
  await button(page, 'Choose file…').click();
  expect(String(await saved('chart.svg'))).toContain('>RMS residual (mGal)<');
});
