import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { segyBytes } from '../formats/segy-samples.js';
import { launchApp } from '../support/app.js';
import { waitForScene } from '../support/map.js';
import {
  mapMisfit,
  pixelInSection,
  pullHorizon,
  sectionCanvas,
  waitForSection,
} from '../support/section.js';
import {
  addFile,
  addRows,
  findPixels,
  latticeRows,
  newProject,
  screenshotOf,
  statusAt,
} from '../support/views.js';
import {
  button,
  eventually,
  field,
  fillForm,
  layerRow,
  region,
  showView,
  textOfPdf,
} from '../support/window.js';

let app, page, model, gravity;

const project = async () => (await app.call('state')).project;
const lastChange = (action) => eventually(async () => (await project()).undo).toBe(action);
const over = (valueAt) => latticeRows([0, 60_000, 2000], [0, 40_000, 2000], valueAt);

const LAYERS = [
  { name: 'water', top: { depth: 0 }, density: 1030, velocity: 1500 },
  { name: 'sand', top: { file: 'floor.csv' }, density: 2200 },
  { name: 'granite', top: { depth: 6000 }, density: 2700, velocity: 6000 },
];

beforeAll(async () => {
  ({ page } = app = await launchApp());
  page.setDefaultTimeout(60_000);
  await newProject(app);
  const high = (x, y) => 12 * Math.exp(-((Math.hypot(x - 30_000, y - 20_000) / 8000) ** 2));
  gravity = await addRows(app, 'gravity', 'easting,northing,free_air_mgal', over(high));
  await addRows(
    app,
    'deep',
    'easting,northing,depth_m',
    over((_, y) => 9000 + y / 10),
  );
  await layerRow(page, 'deep').getByRole('checkbox').uncheck();
  writeFileSync(
    join(app.home, 'floor.csv'),
    ['easting,northing,depth_m', ...over(() => 1000)].join('\n'),
  );
  model = await addFile(app, 'model.json', JSON.stringify({ crs: 'local', layers: LAYERS }));
  await showView(page, 'Section');
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

/** The thicknesses that the status bar gives at a place in the section. */
async function expectUnder(distance, pattern) {
  await waitForSection(page);
  const locate = async () => {
    const [x, y] = await pixelInSection(page, distance, 3000);
    return { x, y };
  };
  return statusAt(page, locate, pattern);
}

async function forwardMisfit() {
  const { dataset } = (await project()).layers.find(({ id }) => id === model.id);
  const inputs = { model: { dataset }, gravity: { dataset: gravity.dataset } };
  const { figures } = await app.call('tool/preview', {
    tool: 'forward-layers',
    parameters: {},
    inputs,
  });
  return Number((1e5 * figures.find(({ key }) => key === 'misfit').value).toPrecision(3));
}

test('the fit follows a dragged horizon, equals a fresh forward on release, and is undone', async () => {
  const inputs = { model: { dataset: model.dataset } };
  await app.call('tool/start', { tool: 'extract-layer', parameters: { layer: 'sand' }, inputs });
  await button(page, 'Edit and run again').waitFor();
  await layerRow(page, 'model').click();
  await showView(page, 'Section');
  await field(page, 'Radius within which a dragged horizon follows').fill('12');
  await page.keyboard.press('Enter');
  const before = await forwardMisfit();
  await eventually(() => mapMisfit(page)).toBe(before);

  await pullHorizon(page, 30_000, 6000, 4000);
  await eventually(() => mapMisfit(page)).toBeLessThan(before / 2);
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await eventually(() => mapMisfit(page)).toBe(before);

  await pullHorizon(page, 30_000, 6000, 4000);
  await eventually(() => mapMisfit(page)).toBeLessThan(before / 2);
  const inHand = await mapMisfit(page);
  await page.mouse.up();
  await lastChange('Move the top of granite in model');
  await waitForSection(page);
  expect(await mapMisfit(page)).toBe(await forwardMisfit());
  expect(Math.abs(inHand - (await mapMisfit(page)))).toBeLessThan(0.02 * before);
  expect((await project()).runs[0].outOfDate).toEqual(['model']);
  await expectUnder(30_000, /sand\s+(29[5-9]|30[0-5])\d m/);

  await button(page, 'Parallel section to the left').click();
  await expectUnder(30_000, /sand\s+(39[5-9]|40[0-5])\d m/);
  await app.call('project/undo');
  await eventually(() => mapMisfit(page)).toBe(before);
  expect((await project()).runs[0].outOfDate).toBeUndefined();
});

test('the table adds, sets, reorders and removes layers, and refuses what is unsound', async () => {
  const table = region(page, 'Layers of the model');
  const names = () =>
    table.getByLabel(/^Name of layer/).evaluateAll((all) => all.map(({ value }) => value));
  const type = async (label, text) => {
    await field(table, label).fill(text);
    await page.keyboard.press('Enter');
  };
  await field(table, 'Name of layer 3').click();
  await button(table, 'Add a layer under granite').click();
  await type('Name of layer 4', 'mantle');
  await button(table, 'Top and density of mantle…').click();
  const dialog = page.getByRole('dialog');
  await fillForm(dialog, {
    Depth: 'deep',
    Kind: 'From a P-wave velocity',
    'Velocity, in m/s': '8',
  });
  await button(dialog, 'Apply').click();
  await dialog.getByText(/Layer "mantle".*km\/s/).waitFor();
  await fillForm(dialog, { 'Velocity, in m/s': '8 km/s' });
  await button(dialog, 'Apply').click();
  await expectUnder(30_000, /granite\s+5600 m/);

  await field(table, 'Top of granite is free').click();
  await lastChange('Free the top of granite in model');
  await type('Density of sand', '2.3');
  await page.getByText(/Layer "sand".*g\/cm3/).waitFor();
  await eventually(() => field(table, 'Density of sand').inputValue()).toBe('2200');

  await button(table, 'Move sand down').click();
  await eventually(names).toEqual(['water', 'granite', 'sand', 'mantle']);
  await app.call('project/undo');
  await field(table, 'Top of mantle is free').focus();
  await button(table, 'Remove mantle from the model').click();
  await eventually(names).toEqual(['water', 'sand', 'granite']);

  await page.getByLabel('Shares').check();
  await page
    .getByLabel(/Observed; Calculated; water; sand; granite; /)
    .waitFor({ state: 'attached' });
});

const countPixels = async (view, matches) => findPixels(await screenshotOf(view), matches).count;

test('a line in time waits for its velocities, and a picture stays with its section', async () => {
  const trace = (i) => [
    [71, 2, 1],
    [181, 4, 2000 * i],
    [185, 4, 10_000],
  ];
  const sample = { text: 'C 1 TWT', traces: 31, samples: 200, interval: 20_000, trace };
  await addFile(app, 'line.sgy', segyBytes(sample));
  const notice = page.getByText(/“line”.*layer "sand" has no interval velocity/);
  await notice.waitFor();
  await field(page, 'Name of layer 2').click();
  await button(page, 'Top and density of sand…').click();
  await fillForm(page.getByRole('dialog'), { 'Interval velocity': '2500' });
  await button(page, 'Apply').click();
  await notice.waitFor({ state: 'detached' });

  const png = new PNG({ width: 4, height: 4 });
  png.data.fill(Buffer.of(255, 0, 255, 255));
  const magenta = () => countPixels(sectionCanvas(page), (r, g, b) => r - g > 120 && b - g > 120);
  await field(page, 'Section along').selectOption('South to north');
  await addFile(app, 'scan.png', PNG.sync.write(png));
  await button(page, 'Place the image behind this section').click();
  await eventually(magenta).toBeGreaterThan(5000);
  await button(page, 'Parallel section to the right').click();
  await eventually(magenta).toBe(0);
  await field(page, 'Section along').selectOption('scan');
  await eventually(magenta).toBeGreaterThan(5000);
});

test('the cut-away in 3D lays a deeper layer bare', async () => {
  await field(page, 'Colour of granite').fill('#ff0000');
  await lastChange('Colour granite in model');
  await layerRow(page, 'model').click();
  await showView(page, '3D');
  const red = async () =>
    countPixels(await waitForScene(page, 'water'), (r, g, b) => r > 100 && g + b < 60);
  const cutAway = await red();
  await field(page, 'Cut away towards the west').fill('0');
  await eventually(red).toBeLessThan(0.6 * cutAway);
});

test('a model that is a profile is dragged under its own gravity', async () => {
  await newProject(app);
  const along = (valueAt) => Array.from({ length: 61 }, (_, i) => [1000 * i, valueAt(1000 * i)]);
  await addRows(
    app,
    'profile',
    'distance_m,free_air_mgal',
    along((x) => 15 * Math.exp(-(((x - 30_000) / 7000) ** 2))),
  );
  writeFileSync(
    join(app.home, 'floor.csv'),
    ['distance_m,depth_m', ...along(() => 1000)].join('\n'),
  );
  await addFile(app, 'section.json', JSON.stringify({ profile: true, layers: LAYERS }));
  const misfit = async () => Number(/[\d.]+/.exec(await field(page, 'Misfit').textContent()));
  await eventually(misfit).toBeGreaterThan(4);
  await pullHorizon(page, 30_000, 6000, 3500);
  await eventually(misfit).toBeLessThan(2);
  const inHand = await misfit();
  await page.mouse.up();
  await lastChange('Move the top of granite in section');
  await waitForSection(page);
  const edited = await misfit();
  expect(edited).toBeCloseTo(inHand, 1);

  await showView(page, 'Layout');
  await button(page, 'Empty page').click();
  await button(page, 'Add panel').click();
  await page.getByRole('menuitem', { name: 'Section' }).click();
  await page.getByRole('button', { name: 'Panel 1:' }).waitFor();
  const { layout } = (await app.call('state')).project.layouts[0];
  const path = join(app.home, 'section.pdf');
  await app.call('figure/export', { subject: { type: 'layout', layout }, path });
  const [, printed] = /misfit ([\d.]+)/.exec(await textOfPdf(path));
  expect(Number(printed)).toBeCloseTo(edited, 1);
});
