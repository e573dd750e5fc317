import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { launchApp } from '../support/app.js';
import { mapOf, waitForMap } from '../support/map.js';
import { addRows, latticeRows } from '../support/views.js';
import {
  button,
  chooseMenu,
  drawLess,
  dropFiles,
  eventually,
  field,
  fillForm,
  layerNames,
  layerRow,
  openTool,
  pickFile,
  region,
  runForm,
  showView,
} from '../support/window.js';

let app, page;
beforeAll(async () => {
  app = await launchApp();
  ({ page } = app);
  await drawLess(page);
  await app.call('project/new', { name: 'Readable' });
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

const HEADER = 'easting_m,northing_m,gravity_mgal';
const AXIS = [0, 600_000, 40_000];
const root = (x, y) => -60 * Math.exp(-((x - 3e5) ** 2 + (y - 3e5) ** 2) / 1.5e5 ** 2);
const project = async () => (await app.call('state')).project;
const legend = () =>
  mapOf(page)
    .getByLabel(/^Legend/)
    .first()
    .getAttribute('aria-label');

async function chooseAction(row, item) {
  await layerRow(page, row).click({ button: 'right' });
  await page.getByRole('menuitem', { name: item }).click();
}

test('a batch of imports is a group, which is hidden, renamed and removed as one', async () => {
  const files = [1, 2, 3].map((day) => join(app.home, `campaign_day${day}.csv`));
  files.forEach((file, i) => writeFileSync(file, `${HEADER}\n0,${i},1\n50,70,2\n90,10,3`));
  await dropFiles(page, ...files);
  await button(page, 'Import 3 files').click();
  const states = async () => (await project()).layers.map(({ group, visible }) => [group, visible]);
  await eventually(() => layerNames(page)).toHaveLength(3);
  await field(page, 'Show Group campaign').click();
  await eventually(states).toEqual(Array(3).fill(['campaign', false]));
  await layerRow(page, 'Group campaign').press('F2');
  await field(page, 'Group name').fill('June');
  await page.keyboard.press('Enter');

  await chooseAction('campaign_day2', 'Put in a new group');
  await field(page, 'Group name').fill('Doubtful');
  await page.keyboard.press('Enter');
  await layerRow(page, 'Group Doubtful').press('ArrowLeft');
  await eventually(() => layerNames(page)).toEqual(['campaign_day3', 'campaign_day1']);
  for (const group of ['June', 'Doubtful']) await chooseAction(`Group ${group}`, 'Remove with');
  await eventually(states).toEqual([]);
});

test('a style field shows what the map uses after Undo, with the focus still in it', async () => {
  await addRows(app, 'Bouguer', HEADER, latticeRows(AXIS, AXIS, root));
  await waitForMap(page, 'Bouguer');
  const low = field(page, 'Low end of range (mGal)');
  const [first, colours] = [await low.inputValue(), await legend()];
  await low.fill('-100');
  await low.press('Enter');
  await eventually(legend).toContain('-100 to');
  await low.press('Control+z');
  await eventually(legend).toBe(colours);
  expect(await low.inputValue()).toBe(first);
});

test('the uncertainty is one click from its result, in the same unit', async () => {
  const form = await openTool(page, 'invert-interface');
  await fillForm(form, { Noise: '1', 'Map the uncertainty': true });
  await runForm(page, form);
  await eventually(legend).toMatch(/Interface depth: 3\d.* km$/);
  await button(page, 'Uncertainty').click();
  await eventually(legend).toMatch(/Standard deviation of depth: 0\.\d+ to \d.* km$/);
  await button(page, 'Interface depth').click();
  await eventually(legend).toMatch(/Interface depth/);
});

test('a value that was only suggested is sent as such, even in another unit', async () => {
  await button(page, 'Edit and run again').click();
  const form = page.getByRole('form', { name: 'Invert for an interface' });
  await field(form, 'Unit of Reference depth').selectOption('m');
  await fillForm(form, { 'Density contrast': '350' });
  await field(form, 'Map the uncertainty').uncheck();
  await runForm(page, form);
  const { suggested } = (await project()).runs.at(-1);
  expect(['referenceDepth', 'contrast', 'noise'].filter((key) => suggested.includes(key))).toEqual([
    'referenceDepth',
  ]);
});

test('a table without positions is not said to be left off the globe', async () => {
  await addRows(app, 'Curve', 'distance_m,gravity_mgal', ['0,1', '500,3', '1000,1']);
  await showView(page, 'Globe');
  const said = await page.getByText(/^Not shown/).innerText();
  expect(said).toContain('“Interface depth” and 1 more.');
});

test('a recipe repeats the steps in another project, to which no old error follows', async () => {
  const path = join(app.home, 'steps.json');
  await showView(page, 'Steps');
  await button(page, 'Save as a recipe…').click();
  await pickFile(page, path);
  await page.getByText('Saved steps.json.').waitFor();
  await layerRow(page, 'Curve').press('F2');
  await field(page, 'Layer name').fill('Bouguer');
  await page.keyboard.press('Enter');
  await region(page, 'Messages').getByRole('alert').waitFor();

  await chooseMenu(page, 'File', 'Close project');
  await button(page, 'New project').waitFor();
  expect(await region(page, 'Messages').innerText()).toBe('');
  await chooseMenu(page, 'File', 'Run a recipe…');
  await pickFile(page, path);
  await layerRow(page, 'Interface depth').waitFor();
  expect((await project()).runs.map(({ parameters }) => parameters.contrast)).toEqual([350]);
});

test('a fitted polygon model that is edited shows no old fit', async () => {
  await app.call('example/start', { name: 'polygons' });
  await page.getByText('Verdict: good.').waitFor();
  await field(page, 'Automatic level').click();
  await page.getByText('has been edited by hand').waitFor();
  expect(await page.getByText('Verdict: good.').count()).toBe(0);
  expect(await region(page, 'Figures').count()).toBe(0);
});
