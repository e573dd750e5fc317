import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { launchApp } from '../support/app.js';
import { pixelOf, waitForMap } from '../support/map.js';
import { screenshotOf } from '../support/views.js';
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

let app, page;
beforeAll(async () => {
  ({ page } = app = await launchApp());
  await drawLess(page);
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

const project = async () => (await app.call('state')).project;

function write(name, header, count, row) {
  const path = join(app.home, name);
  writeFileSync(path, [...header, ...Array.from({ length: count }, (_, i) => row(i))].join('\n'));
  return path;
}

/** Thirty stations along a diagonal. The eighth is an outlier. */
const stationRow = (i) => [`S${i + 1}`, 1000 + 100 * i, 2000 + 70 * i, i === 7 ? 95.5 : i / 10];

/** A ramp of 1 mGal to the kilometre eastwards, 40 km square. */
const rampRow = (i) => [1000 * (i % 41), 1000 * Math.floor(i / 41), i % 41];

describe('importing', () => {
  test('a bad file is explained, cannot be imported, and makes no project', async () => {
    const path = join(app.home, 'photo.bin');
    writeFileSync(
      path,
      Uint8Array.from({ length: 4096 }, (_, i) => (i * i) % 251),
    );
    await dropFiles(page, path);
    expect(await page.getByRole('dialog').getByRole('alert').textContent()).toMatch(/photo\.bin/);
    expect(await button(page, 'Import').isDisabled()).toBe(true);
    await button(page, 'Cancel').click();
    expect(await project()).toBeUndefined();
  });

  test('the order of unnamed axes must be settled, and a system is found by name', async () => {
    await dropFiles(
      page,
      write('bare.txt', [], 20, (i) => `${-25 - i / 7} ${28 + (i * i) / 99} ${i}`),
    );
    await field(page, 'Role of Column 3').selectOption('gravity');
    const outcome = region(page, 'What will be imported');
    await eventually(() => factsIn(outcome)).toMatchObject({ Gravity: '0 to 19 mGal' });
    expect(await button(page, 'Import').isDisabled()).toBe(true);
    expect(await page.getByRole('alert').textContent()).not.toContain('--');
    await button(page, 'Swap longitude and latitude').click();
    await eventually(() => factsIn(outcome)).toMatchObject({ Latitude: '-27.71° to -25°' });
    await eventually(() => button(page, 'Import').isEnabled()).toBe(true);
    await button(page, 'Cancel').click();

    await dropFiles(
      page,
      write('utm.csv', ['easting,northing,gravity'], 9, (i) => [5e5 + i, 7e6 + i * i, i]),
    );
    await field(page, 'Coordinate system').click();
    await page.keyboard.type('utm 35s');
    await page.getByRole('option', { name: 'WGS 84 / UTM zone 35S' }).click();
    await eventually(() => factsIn(outcome)).toMatchObject({ System: 'EPSG:32735' });
    await button(page, 'Cancel').click();
  });

  test('several files go into a new project at once, and rows left out are told', async () => {
    await button(page, 'New project').click();
    await pickFile(page, 'Field work');
    await page.getByText('Drop surveys, grids or overlays').waitFor();
    expect(existsSync(join(app.home, 'Field work.isogal'))).toBe(true);
    const header = ['station,easting_m,northing_m,gravity_mgal', '<i>lost</i>,,,1'];
    await dropFiles(
      page,
      write('ramp.csv', ['easting_m,northing_m,gravity_mgal'], 41 * 41, rampRow),
      write('survey.csv', header, 30, stationRow),
    );
    await button(page, 'Import 2 files').click();
    await region(page, 'Messages')
      .getByText(/Left out 1 row/)
      .waitFor();
    await eventually(() => layerNames(page)).toEqual(['survey', 'ramp']);
  });
});

describe('layers', () => {
  test('one is renamed, and that is undone', async () => {
    await layerRow(page, 'survey').press('F2');
    await page.keyboard.insertText('Line A');
    await page.keyboard.press('Enter');
    await waitForMap(page, 'Line A');
    expect(await region(page, 'Layer properties').getByRole('heading').textContent()).toBe(
      'Line A',
    );
    await page.keyboard.press('Control+z');
    await eventually(() => layerNames(page)).toEqual(['survey', 'ramp']);
  });

  test('the keyboard and dragging order them, and removing is undone and redone', async () => {
    await layerRow(page, 'survey').press('Alt+ArrowDown');
    await eventually(() => layerNames(page)).toEqual(['ramp', 'survey']);
    await page.keyboard.press('ArrowUp');
    await page.keyboard.press('Delete');
    await eventually(() => layerNames(page)).toEqual(['survey']);
    await chooseMenu(page, 'Edit', 'Undo: Remove ramp');
    await eventually(() => layerNames(page)).toEqual(['ramp', 'survey']);
    await layerRow(page, 'survey').dragTo(layerRow(page, 'ramp'));
    await eventually(() => layerNames(page)).toEqual(['survey', 'ramp']);
    await page.keyboard.press('Control+z');
    await eventually(() => layerNames(page)).toEqual(['ramp', 'survey']);
    await page.keyboard.press('Control+Shift+z');
    await eventually(() => layerNames(page)).toEqual(['survey', 'ramp']);
  });

  test('a colour range is stored in SI, and a reversed one is refused', async () => {
    await layerRow(page, 'ramp').click();
    const high = field(page, 'High end of range (mGal)');
    await high.fill('-99');
    await high.press('Enter');
    expect(await high.getAttribute('aria-invalid')).toBe('true');
    await high.fill('50');
    await high.press('Enter');
    await eventually(async () => (await project()).layers[1].style.range?.[1]).toBeCloseTo(
      50e-5,
      12,
    );
  });
});

describe('tools', () => {
  test('a fault is shown at its field, even a folded one, and starts nothing', async () => {
    const form = await openTool(page, 'invert-interface');
    await form.getByText('Advanced').click();
    await fillForm(form, { Iterations: '0' });
    await form.getByText('Advanced').click();
    await button(form, 'Run').click();
    expect(await form.getByRole('alert').textContent()).toMatch(/Iterations must be at least 1/);
    await eventually(() =>
      field(form, 'Iterations').evaluate((input) => input.matches(':focus')),
    ).toBe(true);
    expect((await project()).runs).toEqual([]);
  });

  test('suggestions follow the input but leave what was typed', async () => {
    const form = page.getByRole('form', { name: 'Invert for an interface' });
    await fillForm(form, { 'Reference depth': '3000m', 'Gravity anomaly': 'Choose a layer…' });
    await eventually(() => field(form, 'Density contrast').inputValue()).toBe('');
    await fillForm(form, { 'Gravity anomaly': 'ramp' });
    await eventually(() => field(form, 'Density contrast').inputValue()).toBe('400');
    expect(await field(form, 'Reference depth').inputValue()).toMatch(/^3000/);
  });

  test('a long run shows its convergence, and Cancel leaves the layers as they were', async () => {
    const form = page.getByRole('form', { name: 'Invert for an interface' });
    await fillForm(form, { Iterations: '10000', 'Station height': '500m' });
    await button(form, 'Run').click();
    await page.getByRole('figure', { name: 'Convergence' }).getByRole('img').waitFor();
    await button(page.getByRole('contentinfo'), 'Cancel').click();
    await region(page, 'Runs').getByRole('img', { name: 'Cancelled' }).waitFor();
    expect(await layerNames(page)).toEqual(['survey', 'ramp']);
    await button(page, 'Edit and run again').click();
    await eventually(() => field(form, 'Reference depth').inputValue()).toBe('3');
    expect(await field(form, 'Unit of Reference depth').inputValue()).toBe('km');
  });

  test('a line drawn on the map is sampled', async () => {
    const form = await openTool(page, 'sample-line');
    await button(page, 'Zoom to layer').click();
    await button(form, 'Draw on map').click();
    for (const place of [
      [5000, 30_000],
      [25_000, 30_000],
    ]) {
      const { x, y } = await pixelOf(page, ...place);
      await page.mouse.click(x, y);
    }
    await page.keyboard.press('Enter');
    await eventually(() => field(form, 'Line').inputValue()).toMatch(/^\d+, \d+\n\d+, \d+$/);
    await runForm(page, form);
    const { runs, datasets } = await project();
    const values = datasets[runs.at(-1).outputs.profile].columns.at(-1);
    expect(values.min / 1e-5).toBeCloseTo(5, 0);
    expect(values.max / 1e-5).toBeCloseTo(25, 0);
  });

  test('a run that fails goes back to its form, and a density model is charted', async () => {
    const form = await openTool(page, 'density-model');
    await fillForm(form, { 'With depth': 'Exponential', 'Contrast at sea level': '500' });
    await button(form, 'Run').click();
    await eventually(() => field(form, 'Decay depth').getAttribute('aria-invalid')).toBe('true');
    await fillForm(form, { 'Decay depth': '2km' });
    await runForm(page, form);
    const properties = region(page, 'Layer properties');
    const chart = properties.getByRole('img', { name: 'against Contrast (kg/m³)' });
    const reading = async (x) => {
      await chart.hover({ position: { x, y: 90 } });
      return (await properties.locator('output').allInnerTexts()).join();
    };
    const readings = [await reading(80), await reading(140), await reading(200)];
    expect(readings.join()).toMatch(/Contrast \(kg\/m³\): [\d.-]+\nDepth \(k?m\): \d/);
  });
});

describe('the Table view', () => {
  // Rows keep their numbers in the file, whose first was left out.
  const rowsSelected = () =>
    page.getByRole('row', { selected: true }).getByRole('rowheader').allTextContents();
  const firstRow = () => page.getByRole('row').nth(1).getByRole('rowheader').textContent();

  test('it sorts, and shares its selection with the map', async () => {
    await layerRow(page, 'survey').click();
    await showView(page, 'Table');
    await waitForMap(page, 'survey');
    const { x, y } = await pixelOf(page, ...stationRow(24).slice(1, 3));
    await page.mouse.click(x, y);
    await eventually(rowsSelected).toEqual(['26']);
    const around = { clip: { x: x - 12, y: y - 12, width: 24, height: 24 } };
    const picture = async () => (
      await waitForMap(page),
      (await page.screenshot(around)).toString('hex')
    );
    await page.getByRole('grid').hover();
    const marked = await picture();
    await page.getByRole('grid').press('Escape');
    expect(await picture()).not.toBe(marked);
    await page.getByRole('rowheader', { name: '26', exact: true }).click();
    expect(await picture()).toBe(marked);
    await button(page, 'gravity (mGal)').click();
    await button(page, 'gravity (mGal)').click();
    await eventually(firstRow).toBe('9');
  });

  test('an outlier is found by its value and switched off, which can be undone', async () => {
    await button(page, 'Select by value…').click();
    await fillForm(page, { 'Lower limit': '-5', 'Upper limit': '5' });
    await button(page, 'Select').click();
    await eventually(rowsSelected).toEqual(['9']);
    await button(page, 'Switch off').click();
    await eventually(() => field(page, 'Use row 9').isChecked()).toBe(false);
    const { layers, datasets } = await project();
    expect(datasets[layers.find(({ name }) => name === 'survey').dataset].excluded).toBe(1);
    await page.keyboard.press('Control+z');
    await eventually(() => field(page, 'Use row 9').isChecked()).toBe(true);
  });

  test('every one of a million rows can be reached', async () => {
    await importFile(
      page,
      write('long.csv', ['distance_m,gravity_mgal'], 1e6, (i) => [i, i % 977]),
      'long',
    );
    const grid = page.getByRole('grid', { name: 'Rows of long' });
    await grid.evaluate((element) => (element.scrollTop = element.scrollHeight));
    const last = page.getByRole('row').last();
    await eventually(() => last.getByRole('gridcell').allTextContents()).toEqual([
      '',
      '999999',
      '528',
    ]);
    const [box, frame] = [await last.boundingBox(), await grid.boundingBox()];
    expect(box.y + box.height).toBeLessThanOrEqual(frame.y + frame.height);
    await field(page, 'Go to row').fill('654321');
    await page.keyboard.press('Enter');
    await eventually(rowsSelected).toEqual(['654321']);
    const top = Number(await firstRow());
    await grid.hover();
    await page.mouse.wheel(0, 48);
    await eventually(firstRow).toBe(String(top + 2));
    expect(await page.getByRole('row').count()).toBeLessThan(50);
  });
});

test("with Electron's bridge, its menu and dialogs take the place of the window's own", async () => {
  const path = join(app.home, 'ramp.asc');
  await layerRow(page, 'ramp').click();
  await showView(page, 'Run');
  await eventually(async () => (await project()).view.view).toBe('run');
  await page.addInitScript(
    ([chosen, other]) => {
      window.isogal = {
        onMenu: (listener) => (window.sendMenu = listener),
        chooseFileToSave: async () => chosen,
        chooseFilesToOpen: async ({ many }) => (many ? [chosen, `${chosen}.aux.xml`, other] : []),
      };
    },
    [path, join(app.home, 'survey.csv')],
  );
  await page.reload();
  await layerRow(page, 'ramp').waitFor();
  expect(await page.getByRole('menubar').count()).toBe(0);
  await page.evaluate(() => window.sendMenu('export'));
  await page.getByText('Exported ramp.asc').waitFor();
  expect(readFileSync(path, 'utf8')).toMatch(/^ncols\s+41/i);
  await page.evaluate(() => window.sendMenu('import'));
  await button(page, 'Import 2 files').waitFor();
  await button(page, 'Cancel').click();
});

test('a surface is charted with its colour bar, and a backend that ends is told of', async () => {
  const state = await app.call('state');
  const chart = {
    title: 'Search',
    x: { label: 'Contrast', quantity: 'density' },
    y: { label: 'Depth', quantity: 'depth', reversed: true },
    series: [{ label: 'Best', mark: 'points', x: [400], y: [30_000] }],
    surface: {
      axis: { label: 'Misfit', quantity: 'gravity' },
      x: [300, 400, 500],
      y: [20_000, 30_000],
      z: [3e-5, 2e-5, NaN, 2e-5, 1e-5, 4e-5],
    },
  };
  state.project.runs.at(-1).report.charts = [chart];
  const body = `${JSON.stringify({ type: 'state', state })}\n`;
  await page.route('**/api/events', (route) => route.fulfill({ body }));
  await page.reload();
  await page.getByRole('heading', { name: 'Isogal is not running' }).waitFor();
  await page.addStyleTag({ content: '.cover { opacity: 0; pointer-events: none }' });
  const figure = page.locator('main figure');
  const picture = figure.getByRole('img', { name: /Depth \(km\).*coloured by Misfit \(mGal\)/ });
  const { data } = await screenshotOf(picture);
  // The least and the greatest misfit each fill a sixth of the plot.
  for (const [red, green, blue] of [
    [0x44, 0x01, 0x54],
    [0xfd, 0xe7, 0x25],
  ]) {
    const same = data.filter(
      (_, i) => i % 4 === 0 && data[i] === red && data[i + 1] === green && data[i + 2] === blue,
    );
    expect((4 * same.length) / data.length).toBeGreaterThan(0.07);
  }
  await page.unroute('**/api/events');
  await page.getByRole('heading', { name: 'Isogal is not running' }).waitFor({ state: 'detached' });
});
