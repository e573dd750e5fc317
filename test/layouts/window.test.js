import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { packDataset } from '../../src-compute/process/messages';
import { Project } from '../../src-main/project/project';
import { launchApp } from '../support/app.js';
import { tempFolder } from '../support/cli.js';
import { button, chooseMenu, eventually, field, fillForm, pickFile } from '../support/window.js';

const TITLE = '<b>A&B</b>';
let app;
afterAll(() => app?.close());

const poppler = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' });

function projectWithBasin() {
  const project = new Project(join(tempFolder(), 'Pages.isogal'), 'create');
  const lattice = { nx: 21, ny: 21, x0: 0, y0: 0, dx: 1000, dy: 1000 };
  const depths = Float64Array.from({ length: 21 * 21 }, (_, i) => (i % 21) * Math.floor(i / 21));
  project.addLayer(packDataset(makeGrid({ crs: LOCAL, lattice }, 'Basin', 'depth', depths)));
  project.mergeView({ view: 'layout' });
  project.close();
  return project.path;
}

test('a layout is made, changed, found again and exported', { timeout: 300_000 }, async () => {
  const project = projectWithBasin();
  app = await launchApp({ project });
  const { page, call, home, errors } = app;
  const stored = async () => (await call('state')).project.layouts.at(0)?.layout;
  const drawn = () => page.locator('[data-view=layout][aria-busy=false]').waitFor();
  const panel = (number) => page.getByRole('button', { name: `Panel ${number}:` });
  page.setDefaultTimeout(90_000);
  await button(page, 'Map of Basin').click();

  await fillForm(page, { Title: TITLE, Orientation: 'Landscape' });
  await panel(1).click();
  await fillForm(page, { Scale: 'Fixed', 'One to': '250,000' });
  await field(page, 'North arrow').setChecked(true);
  await drawn();
  await button(page, 'Add panel').click();
  await page.getByRole('menuitem', { name: '3D view' }).click();
  await panel(2).waitFor();
  await drawn();

  const before = await panel(2).boundingBox();
  await page.mouse.move(before.x + before.width, before.y + before.height);
  await page.mouse.down();
  await page.mouse.move(before.x + before.width, before.y + 0.8 * before.height);
  await page.mouse.up();
  await page.keyboard.press('ArrowDown');
  await eventually(async () => (await stored()).panels[1].frame.y).toBeGreaterThan(0);
  await page.keyboard.press('Control+z');
  await eventually(async () => (await stored()).panels[1].frame.y).toBe(0);
  expect((await stored()).panels[1].frame.height).toBeCloseTo(0.8, 2);

  await chooseMenu(page, 'File', 'Close project');
  await field(page, 'Open layout').waitFor({ state: 'detached' });
  await call('project/open', { path: project });
  expect(await field(page, 'Title').inputValue()).toBe(TITLE);
  await panel(2).waitFor();
  const preview = page.getByRole('img', { name: 'Preview of the page' });
  expect(await preview.evaluate(({ tagName }) => tagName)).toBe('IMG');

  const path = join(home, 'page.pdf');
  await button(page, 'Export…').click();
  await button(page, 'Choose file…').click();
  await pickFile(page, path);
  await page.getByText('Exported page.pdf.').waitFor();
  const text = poppler('pdftotext', path, '-');
  for (const words of [TITLE, '1:250,000', 'Vertical exaggeration']) expect(text).toContain(words);
  expect(poppler('pdfinfo', path)).toMatch(/Page size: +841\.\d+ x 595\.\d+/);
  // The last image but for its colour bar is the 3D view, with the pixels of print.
  const images = poppler('pdfimages', '-list', path).trim().split('\n');
  const [, , , width, , ...rest] = images.at(-2).trim().split(/ +/).map(Number);
  expect(width).toBeGreaterThan(1000);
  expect(rest.at(-4)).toBe(300);

  await call('project/edit', { type: 'remove-layer', layer: 1 });
  await page.getByRole('alert').getByText('Panel 1 has nothing to show').waitFor();
  expect(errors).toEqual([]);
});
