import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, expect, test } from 'vitest';
import { launchApp } from '../support/app.js';
import { pixelOf, waitForMap } from '../support/map.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { statusAt } from '../support/views.js';
import {
  button,
  chooseMenu,
  drawLess,
  dropFiles,
  eventually,
  factsIn,
  field,
  fillForm,
  importFile,
  layerNames,
  layerRow,
  openTool,
  pickFile,
  region,
  runForm,
  showView,
} from '../support/window.js';

const GRAVITY = 'processed-goco5s-data-sam-h50km-1deg';
const MOHO = 'Interface depth';
const ANDES = [-67, -20];
const ATLANTIC = [-40, -45];

const dataPath = (name) => sharedPath(`data/south-america-moho/${name}`);

let app, page;
afterAll(() => app?.close());

const statusOnMap = (place, pattern) => statusAt(page, () => pixelOf(page, ...place), pattern);

describeShared('from the South America gravity file to a Moho map', () => {
  const figures = () => factsIn(region(page, 'Figures'));

  /** In km. */
  async function depthAt(place) {
    const [, value, unit] = await statusOnMap(place, new RegExp(`${MOHO}\\s+([\\d.]+) (k?m)`));
    return unit === 'km' ? Number(value) : value / 1000;
  }

  /** Brightness from 0 to 255 of a pixel as it is on the screen. */
  async function brightnessAt(place) {
    const { x, y } = await pixelOf(page, ...place);
    const { data } = PNG.sync.read(
      await page.screenshot({ clip: { x: x - 2, y: y - 2, width: 5, height: 5 } }),
    );
    return (
      data.reduce((sum, value, i) => sum + (i % 4 === 3 ? 0 : value), 0) / (0.75 * data.length)
    );
  }

  test('a drop, a glance and Import give a project with the last column as a grid', async () => {
    ({ page } = app = await launchApp());
    await drawLess(page);
    await dropFiles(page, dataPath(`${GRAVITY}.txt`));
    await eventually(() => factsIn(region(page, 'What will be imported'))).toMatchObject({
      Grid: '61 × 81 cells of 1°',
      Gravity: '-282.1 to 452.8 mGal',
      'At height': '50 km',
      Latitude: '-60° to 20°',
    });
    await button(page, 'Import').click();
    await layerRow(page, GRAVITY).waitFor();
    await importFile(page, dataPath('seismic-moho-depth.csv'), 'Seismic');
    expect(await layerNames(page)).toEqual(['Seismic', GRAVITY]);
    await layerRow(page, 'Seismic').getByRole('checkbox').click();
  });

  test('the inversion runs from its form and agrees with the seismic points', async () => {
    const form = await openTool(page, 'invert-interface');
    await fillForm(form, {
      'Reference depth': '35km',
      'Density contrast': '0.4 g/cm3',
      'Control points': 'Seismic',
    });
    await runForm(page, form);
    const [run] = (await app.call('state')).project.runs;
    expect(run.parameters).toMatchObject({ referenceDepth: 35_000, contrast: 400, height: 50_000 });
    const shown = await figures();
    expect(shown['Control points']).toBe('937');
    const kilometres = (text) => parseFloat(text) / (text.endsWith('km') ? 1 : 1000);
    expect(Math.abs(kilometres(shown['Control minus model, mean']))).toBeLessThan(2);
    expect(kilometres(shown['Control minus model, standard deviation'])).toBeLessThanOrEqual(7);
  });

  test('the root of the Andes is drawn under the Andes', async () => {
    await waitForMap(page, MOHO);
    expect(await depthAt(ANDES)).toBeGreaterThan(55);
    expect(await depthAt(ATLANTIC)).toBeLessThan(15);
    // Deep is dark on the colour scale of depth.
    expect(await brightnessAt(ANDES)).toBeLessThan(0.6 * (await brightnessAt(ATLANTIC)));
  });

  test('a slider redraws the map under the same colours, and Reset takes it back', async () => {
    const [stored, depth] = [await figures(), await depthAt(ANDES)];
    const legend = () => page.getByLabel(`Legend. ${MOHO}`).first().getAttribute('aria-label');
    const colours = await legend();
    let [waiting, mostWaiting] = [0, 0];
    let last;
    await page.route('**/api/tool/preview', async (route) => {
      mostWaiting = Math.max(mostWaiting, ++waiting);
      last = route.request().postDataJSON();
      const response = await route.fetch();
      waiting--;
      await route.fulfill({ response });
    });
    const slider = page.getByRole('slider', { name: 'Density contrast' });
    const { x, y, width, height } = await slider.boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width, y + height / 2, { steps: 6 });
    await page.mouse.up();
    await eventually(() => region(page, 'Live preview').getAttribute('aria-busy')).toBe('false');
    expect(await slider.getAttribute('aria-valuetext')).toBe('600 kg/m³');
    expect([mostWaiting, last.parameters.contrast]).toEqual([1, 600]);
    // Relief about the reference depth goes as one over the contrast.
    await eventually(async () => ((await depthAt(ANDES)) - 35) / (depth - 35)).toBeCloseTo(
      400 / 600,
      1,
    );
    expect(await figures()).not.toEqual(stored);
    expect(await legend()).toBe(colours);
    expect((await app.call('state')).project.runs).toHaveLength(1);
    await button(page, 'Reset').click();
    await eventually(figures).toEqual(stored);
    await eventually(() => depthAt(ANDES)).toBe(depth);
  });

  test('the grid is exported as a GeoTIFF, after asking about the file in its way', async () => {
    const path = join(app.home, 'moho.tif');
    writeFileSync(path, 'older');
    await chooseMenu(page, 'File', 'Export layer');
    await pickFile(page, 'moho');
    await page.getByText('moho.tif already exists').waitFor();
    expect(readFileSync(path, 'utf8')).toBe('older');
    await button(page, 'Replace').click();
    await page.getByText('Exported moho.tif').waitFor();
    const { size, cornerCoordinates } = JSON.parse(execFileSync('gdalinfo', ['-json', path]));
    expect(size).toEqual([61, 81]);
    const longitude = ANDES[0] + (cornerCoordinates.center[0] > 0 ? 360 : 0);
    const metres = execFileSync('gdallocationinfo', [
      '-valonly',
      '-geoloc',
      path,
      longitude,
      ANDES[1],
    ]);
    expect(Math.abs(metres / 1000 - (await depthAt(ANDES)))).toBeLessThan(1);
  });

  test('a kept preview is a new run of the same step', async () => {
    await page.getByRole('slider', { name: 'Reference depth' }).press('ArrowRight');
    await button(page, 'Keep').click();
    await page.getByText('Earlier results (1)').waitFor();
    await waitForMap(page, MOHO);
    const { runs } = (await app.call('state')).project;
    expect(runs.map(({ parameters }) => parameters.referenceDepth)).toEqual([35_000, 35_500]);
    expect(app.errors).toEqual([]);
  });

  test('after quitting, reopening finds everything as it was', async () => {
    await showView(page, 'Section');
    await eventually(async () => (await app.call('state')).project.view).toMatchObject({
      view: 'section',
      run: 2,
    });
    const shown = async () => ({ layers: await layerNames(page), figures: await figures() });
    const before = await shown();
    await app.close();
    ({ page } = app = await launchApp({ home: app.home }));
    await drawLess(page);
    await region(page, 'Recent').getByRole('button', { name: GRAVITY }).click();
    await page.getByRole('tabpanel', { name: 'Section' }).waitFor();
    await eventually(shown).toEqual(before);
    expect(await layerRow(page, MOHO).getAttribute('aria-selected')).toBe('true');
    expect(await layerRow(page, 'Seismic').getByRole('checkbox').isChecked()).toBe(false);
    expect(app.errors).toEqual([]);
  });
});

describeShared('field data in the window', () => {
  const lastRun = async () => (await app.call('state')).project.runs.at(-1);

  test('the Southern Africa stations are imported once their columns are named', async () => {
    await chooseMenu(page, 'File', 'Close project');
    await button(page, 'New project').waitFor();
    await dropFiles(page, sharedPath('data/southern-africa/south-africa-gravity.ast'));
    await button(page, 'Swap longitude and latitude').click();
    await field(page, 'Role of Column 3').selectOption('height');
    await field(page, 'Role of Column 4').selectOption('gravity');
    await eventually(() => factsIn(region(page, 'What will be imported'))).toMatchObject({
      Table: '14,559 stations',
      Gravity: expect.stringMatching(/^978131 to 979767 mGal/),
      Latitude: '-35° to -17.33°',
    });
    await button(page, 'Import').click();
    await layerRow(page, 'south-africa-gravity').waitFor();
    await importFile(page, sharedPath('data/southern-africa/south-africa-topography.nc'), 'Ground');
    await waitForMap(page);
  });

  test('they become a terrain-corrected Bouguer grid on which the Bushveld stands out', async () => {
    const reduce = await openTool(page, 'reduce');
    await fillForm(reduce, { Stations: 'south-africa-gravity', Terrain: 'Ground' });

    await runForm(page, reduce);
    expect((await lastRun()).parameters.negativeHeights).toBe('water-depth');
    const grid = await openTool(page, 'grid-stations');

    await runForm(page, grid);
    await eventually(async () => (await lastRun()).status).toBe('done');
    const { layers } = (await app.call('state')).project;
    const made = layers.find(({ source }) => source?.output === 'grid');
    expect(made.name).toContain('complete_bouguer');
    expect(layers.find(({ visible }) => visible)).toBe(made);
    await waitForMap(page, 'Complete Bouguer grid');
    const value = /Complete Bouguer grid.*?\s(-?[\d.]+) mGal/s;
    const mgalAt = async (...place) => Number((await statusOnMap(place, value))[1]);
    const [west, east, south] = [
      await mgalAt(27.3, -25.2),
      await mgalAt(29.9, -24.7),
      await mgalAt(28.5, -27),
    ];
    expect(Math.min(west, east) - south).toBeGreaterThan(40);
  });

  test('a CG-5 dump becomes station values', async () => {
    await importFile(page, sharedPath('data/formats/scintrex/GravityCG5.txt'), 'Dump');
    await importFile(page, sharedPath('data/formats/scintrex/GravityDGPS.csv'), 'GPS');
    const form = await openTool(page, 'reduce-readings');
    await fillForm(form, {
      Readings: 'Dump',
      Positions: 'GPS',
      'Base station': '88888',
      'Base gravity': '978600',
    });

    await runForm(page, form);
    await eventually(async () => (await lastRun()).tool).toBe('reduce-readings');
    await waitForMap(page);
    await showView(page, 'Table');
    await page.getByRole('gridcell', { name: '978600', exact: false }).first().waitFor();

    expect(app.errors).toEqual([]);
  });
});
