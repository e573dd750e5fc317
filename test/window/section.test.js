import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { depthsAt, placesOf } from '../../src-common/data/section/outline';
import { Anomaly } from '../../src-compute/forward/polygons/anomaly';
import { seededRandom } from '../../src-compute/numerics/random';
import { readDataset, writeDataset } from '../../src-main/formats';
import { box, modelOf } from '../polygons/support.js';
import { launchApp } from '../support/app.js';
import { pixelOf, waitForMap } from '../support/map.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { statusAt } from '../support/views.js';
import {
  button,
  chooseMenu,
  dropFiles,
  eventually,
  field,
  importFile,
  layerRow,
  pickFile,
  showView,
  textOfPdf,
} from '../support/window.js';

let app, page, section;

beforeAll(async () => {
  app = await launchApp();
  ({ page } = app);
  section = page.locator('[data-view="section"]');
  page.setDefaultTimeout(60_000);
});
afterAll(() => app?.close());

/** Waits until every change is stored, and the canvas has taken the size that its panels leave it. */
async function settled() {
  await page.locator('[data-view="section"][aria-busy="false"] canvas').evaluate(async () => {
    for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame);
  });
}

const frame = async () => JSON.parse(await section.locator('canvas').getAttribute('data-frame'));

/** The page's pixel at a distance and a depth, in metres. */
async function pixel([distance, depth]) {
  await settled();
  const { from, to, top, exaggeration, box } = await frame();
  const { x, y } = await section.locator('canvas').boundingBox();
  const scale = (box.right - box.left) / (to - from);
  return [
    x + box.left + (distance - from) * scale,
    y + box.top + (depth - top) * scale * exaggeration,
  ];
}

const click = async (place) => page.mouse.click(...(await pixel(place)));

async function draw(places) {
  for (const place of places) await click(place);
  await page.keyboard.press('Enter');
  await settled();
}

/** `whileHeld` runs before the button is let go. */
async function drag(from, to, whileHeld) {
  const [start, end] = [await pixel(from), await pixel(to)];
  await page.mouse.move(...start);
  await page.mouse.down();
  await page.mouse.move(...end, { steps: 3 });
  await whileHeld?.();
  await page.mouse.up();
  await settled();
}

async function type(label, text) {
  await field(section, label).fill(text);
  await field(section, label).press('Enter');
  await settled();
}

/** In mGal. */
const misfit = async () => Number(/[\d.]+/.exec(await field(section, 'Misfit').textContent())?.[0]);

function statusInSection(place, pattern) {
  return statusAt(page, () => pixel(place).then(([x, y]) => ({ x, y })), pattern);
}

async function colourAt(place) {
  const [x, y] = await pixel(place);
  const { data } = PNG.sync.read(await page.screenshot({ clip: { x, y, width: 1, height: 1 } }));
  return [...data].slice(0, 3);
}

/** The model in a layer as the project holds it. */
async function stored(name) {
  await settled();
  const { layers } = (await app.call('state')).project;
  const path = join(app.home, 'stored.geojson');
  await app.call('export', {
    dataset: layers.find((layer) => layer.name === name).dataset,
    path,
    overwrite: true,
  });
  const { dataset } = await readDataset(path);
  return { ...dataset, outlines: dataset.bodies.map(({ outline }) => placesOf(dataset, outline)) };
}

async function newProject(name) {
  await app.call('project/new', { name });
  await eventually(() => page.title()).toContain(name);
  await waitForMap(page);
}

async function importText(name, text) {
  const path = join(app.home, `${name}.csv`);
  writeFileSync(path, text);
  await importFile(page, path, name);
}

describeShared('the Weardale granite, modelled in the window', () => {
  const MODEL = 'Model of Weardale';
  const ROOKHOPE = 21_789;

  test('its profile opens in the section, with the Rookhope borehole', async () => {
    await newProject('Weardale');
    await dropFiles(page, sharedPath('data/weardale-granite/bott_residual_bouguer.xg'));
    await page.getByLabel('Role of').last().selectOption('gravity');
    await eventually(() => page.getByLabel('Unit of').count()).toBe(2);
    await page.getByLabel('Unit of').first().selectOption('km');
    await field(page, 'Layer name').fill('Weardale');
    await button(page.getByRole('dialog'), 'Import').click();
    await settled();
    await importText(
      'Borehole',
      'well,distance_m,height_m,depth_m,top\nRookhope,21789,323,67,Granite\nRookhope,21789,323,485,End of hole\n',
    );
    await section.getByLabel(/^Legend.*Rookhope/).waitFor({ state: 'attached' });
    await statusInSection([0, 3000], /-9\.3\d* mGal/);
  });

  test('a body is drawn, and the misfit follows a vertex before it is let go', async () => {
    await button(section, 'New model').click();
    await field(section, 'Selected body').waitFor();
    await draw([
      [8000, 4000],
      [13_000, 2000],
      [17_000, 1500],
      [21_800, 1500],
      [26_000, 1500],
      [30_000, 2000],
      [35_000, 3000],
      [42_000, 5000],
      [46_000, 9000],
      [5000, 9000],
    ]);
    await type('Name of the body', 'Granite');
    await type('Density contrast', '-0.15 g/cm3');
    await field(section, 'Automatic level').check();
    const before = await stored(MODEL);
    expect(before.bodies).toMatchObject([{ name: 'Granite', contrast: -150 }]);
    const start = await misfit();
    await drag([13_000, 2000], [11_000, 800], async () => {
      await eventually(misfit).toBeLessThan(start - 0.1);
    });
    expect((await stored(MODEL)).vertices).not.toEqual(before.vertices);
    await page.keyboard.press('Control+z');
    await eventually(misfit).toBe(start);
    expect((await stored(MODEL)).vertices).toEqual(before.vertices);
  });

  test('Fit brings the roof up to the granite in the borehole', async () => {
    await button(section, 'Fit').click();
    await page.getByText('Nothing is free to change').waitFor();
    await click([25_000, 6000]);
    await field(section, 'Freedom in a fit').selectOption('both');
    await button(section, 'Fit').click();
    await layerRow(page, 'Fitted model').waitFor();
    await eventually(misfit).toBeLessThan(0.5);
    const [roof] = depthsAt((await stored('Fitted model')).outlines[0], ROOKHOPE);
    expect(Math.abs(roof - 67)).toBeLessThan(500);
  });

  test('the model and the view are there again after closing', async () => {
    await type('Vertical exaggeration', '3');
    const [{ path }, rms] = [(await app.call('state')).project, await misfit()];
    await chooseMenu(page, 'File', 'Close project');
    await section.waitFor({ state: 'detached' });
    await app.call('project/open', { path });
    await eventually(misfit).toBe(rms);
    expect((await frame()).exaggeration).toBe(3);
  });
});

describe('editing', () => {
  const MODEL = 'Model of Line';
  const near = (...place) => place.map((value) => expect.closeTo(value, -2));

  test('bodies drawn against each other share vertices, which move together', async () => {
    await newProject('Editing');
    const rows = Array.from(
      { length: 41 },
      (_, i) => `${250 * i},${5 * Math.exp(-(((i - 20) / 8) ** 2))}`,
    );
    await importText('Line', ['distance_m,gravity_mgal', ...rows].join('\n'));
    await button(section, 'New model').click();
    await field(section, 'Selected body').waitFor();
    await draw([
      [2000, 400],
      [5000, 400],
      [5000, 1200],
      [2000, 1200],
    ]);
    await button(section, 'Draw a body').click();
    await draw([
      [5020, 410],
      [8000, 800],
      [5020, 1190],
    ]);
    await drag([5000, 400], [5500, 250]);
    const { outlines, vertices } = await stored(MODEL);
    expect(vertices).toHaveLength(10);
    for (const places of outlines) expect(places).toContainEqual(near(5500, 250));
  });

  test('keys move, and a double click and Delete add and remove, a vertex', async () => {
    await click([8000, 800]);
    await page.keyboard.press('Shift+ArrowDown');
    await eventually(async () =>
      Number(await field(section, 'Depth of the vertex').inputValue()),
    ).toBeGreaterThan(850);
    expect((await stored(MODEL)).outlines[1].some(([x, depth]) => x > 7000 && depth > 850)).toBe(
      true,
    );
    await page.mouse.dblclick(...(await pixel([3500, 1200])));
    expect((await stored(MODEL)).outlines[0]).toContainEqual(near(3500, 1200));
    await page.keyboard.press('Delete');
    expect((await stored(MODEL)).outlines[0]).toHaveLength(4);
  });

  test('a selected body is dragged whole, and takes a strike length', async () => {
    await click([3000, 800]);
    await drag([3000, 800], [2000, 800]);
    await type('Strike length to the left', '2 km');
    const { outlines, bodies } = await stored(MODEL);
    expect(outlines[0]).toContainEqual(near(1000, 400));
    expect(bodies[0].strike).toEqual([2000, 2000]);
  });

  test('a tangled outline is flagged until it is undone', async () => {
    await drag([1000, 400], [2500, 1500]);
    const warning = section.getByText('crosses itself');
    await warning.waitFor();
    await page.keyboard.press('Control+z');
    await warning.waitFor({ state: 'detached' });
  });

  test('a layer is drawn with the keyboard alone, and reaches far beyond the ends', async () => {
    await button(section, 'Draw a layer').press('Enter');
    for (const key of ['ArrowDown', 'Space', 'Shift+ArrowRight', 'ArrowUp', 'Space', 'Enter'])
      await page.keyboard.press(key);
    const { bodies, outlines } = await stored(MODEL);
    expect(bodies[2].name).toBe('Layer 1');
    expect(depthsAt(outlines[2], -1e8)).toEqual([0, expect.any(Number)]);
    await page.keyboard.press('Delete');
  });

  test('an image lies where it is placed, and the view is saved as PNG', async () => {
    const image = new PNG({ width: 40, height: 40 });
    for (let i = 0; i < 1600; i++)
      image.data.set(i < 800 && i % 40 >= 20 ? [255, 0, 0, 255] : [0, 0, 255, 255], 4 * i);
    writeFileSync(join(app.home, 'seismic.png'), PNG.sync.write(image));
    await importFile(page, join(app.home, 'seismic.png'), 'Seismic');
    await section.getByText('give its four edges').waitFor();
    await type('Distance at the left edge', '8.2');
    await type('Distance at the right edge', '9.8');
    await type('Depth at the top edge', '100');
    await type('Depth at the bottom edge', '0.9 km');
    await eventually(() => colourAt([9400, 300])).toEqual([255, 0, 0]);
    expect(await colourAt([9400, 700])).toEqual([0, 0, 255]);
    await type('Opacity of the image, in percent', '50');
    await eventually(async () => (await colourAt([9400, 300]))[1]).toBeGreaterThan(100);
    await chooseMenu(page, 'File', 'Export view as PNG');
    await pickFile(page, join(app.home, 'section.png'));
    await page.getByText('Exported section.png').waitFor();
    const saved = PNG.sync.read(readFileSync(join(app.home, 'section.png')));
    expect(saved.width).toBe(Math.round((await section.locator('canvas').boundingBox()).width));
    expect(new Set(new Uint32Array(saved.data.buffer)).size).toBeGreaterThan(50);
  });
});

describe('a section under a line on the map', () => {
  async function drawOnMap(name, ...places) {
    await button(section, name).click();
    for (const place of places) {
      const { x, y } = await pixelOf(page, ...place);
      await page.mouse.click(x, y);
    }
    await page.keyboard.press('Enter');
    await settled();
  }

  const valueAt = async (place, name) =>
    Number((await statusInSection(place, new RegExp(`${name}\\s+([\\d.]+)`)))[1]);

  test('it cuts a mesh and a depth grid, and takes only the wells near it', async () => {
    await newProject('Cutting');
    const edges = (step, count) => Float64Array.from({ length: count + 1 }, (_, i) => step * i);
    const values = new Float64Array(32).map(
      (_, i) => 100 * (i % 4) + 10 * ((i >> 2) % 4) + (i >> 4),
    );
    const mesh = {
      kind: 'mesh',
      name: 'Cells',
      crs: { kind: 'local' },
      x: edges(1000, 4),
      y: edges(1000, 4),
      z: Float64Array.of(-1000, -400, 0),
      quantity: 'density',
      values,
    };
    await writeDataset(mesh, join(app.home, 'cells.den'));
    await app.call('import/start', {
      path: join(app.home, 'cells.den'),
      options: {},
      name: 'Cells',
    });
    await layerRow(page, 'Cells').waitFor();
    const nodes = Array.from({ length: 25 }, (_, i) => [1000 * (i % 5), 1000 * Math.floor(i / 5)]);
    await importText(
      'Basement',
      [
        'easting_m,northing_m,depth_m',
        ...nodes.map(([x, y]) => `${x},${y},${200 + x / 10 + y / 20}`),
      ].join('\n'),
    );
    await importText(
      'Wells',
      'name,easting_m,northing_m,depth_m\nNear,1200,1560,400\nFar,3000,3500,700\nOther,3300,200,500\n',
    );
    await showView(page, 'Section');
    await drawOnMap('Draw line', [500, 1500], [3500, 1500]);
    expect(await valueAt([2000, 700], 'Cells')).toBe(210);
    expect(Math.abs((await valueAt([2000, 700], 'Basement')) - 525)).toBeLessThan(5);
    const legend = () => section.getByLabel(/^Legend/).getAttribute('aria-label');
    await eventually(legend).toMatch(/Near \(\d+ m off\)/);
    expect(await legend()).not.toMatch(/Far/);
  });

  test('the line is redrawn, and that is undone', async () => {
    await drawOnMap('Redraw', [3500, 500], [3500, 3500]);
    await eventually(() => valueAt([2000, 200], 'Cells')).toBe(321);
    await page.keyboard.press('Control+z');
    await eventually(() => valueAt([2000, 200], 'Cells')).toBe(211);
    expect(app.errors).toEqual([]);
  });
});

describe('a model of gravity and magnetics', () => {
  const magneticMisfit = async () =>
    Number(/[\d.]+/.exec(await field(section, 'Magnetic misfit').textContent())?.[0]);

  test('both curves follow a drag, both are fitted, and a layout follows the model', async () => {
    await newProject('Dyke');
    const distance = new Float64Array(41).map((_, i) => 200 * i);
    const stations = { distance, height: distance.map(() => 0) };
    const truth = {
      ...modelOf({ places: box(3000, 5000, 400, 1400), susceptibility: 0.02 }),
      field: { strength: 5e-5, inclination: 60, declination: 0 },
      azimuth: 20,
    };
    const [gravity, magnetic] = ['g_z', 'total_field'].map((channel) =>
      new Anomaly(stations, channel).of(truth),
    );
    const { normal } = seededRandom(1);
    const rows = Array.from(distance, (at, i) => [
      at,
      gravity[i] * 1e5 + 0.005 * normal(),
      magnetic[i] * 1e9 + 0.3 * normal(),
    ]);
    await importText('Line', ['distance_m,gravity_mgal,magnetic_nt', ...rows].join('\n'));
    await showView(page, 'Section');
    await button(page, 'New model').click();
    await field(section, 'Selected body').waitFor();
    const corners = box(3000, 5000, 400, 1000);
    for (const place of [...corners.slice(0, 2), [5500, 200]]) await click(place);
    await page.keyboard.press('Control+z');
    await draw(corners.slice(2));
    await type('Density contrast', '300');
    await type('Susceptibility', '0.01');
    await section.getByText('give the field and the azimuth').waitFor();
    await field(section, 'Selected body').selectOption('');
    const setting = {
      'Field strength': '50000',
      'Field inclination': '60',
      'Field declination': '0',
    };
    for (const [label, text] of Object.entries(setting)) await type(label, text);
    await type('Azimuth of the profile, clockwise from north', '20');

    const before = [await misfit(), await magneticMisfit()];
    await drag([5000, 1000], [5000, 1400], async () => {
      await eventually(misfit).toBeLessThan(before[0]);
      await eventually(magneticMisfit).toBeLessThan(before[1]);
    });
    await field(section, 'Selected body').selectOption('0');
    await field(section, 'Free susceptibility').check();
    await field(section, 'Freedom in a fit').selectOption('both');
    await button(section, 'Fit').click();
    await eventually(magneticMisfit).toBeLessThan(0.5);
    expect(await misfit()).toBeLessThan(0.01);

    await showView(page, 'Layout');
    await button(page, 'Empty page').click();
    await button(page, 'Add panel').click();
    await page.getByRole('menuitem', { name: 'Section' }).click();
    await page.getByRole('button', { name: 'Panel 1:' }).waitFor();
    const { layout } = (await app.call('state')).project.layouts[0];
    const subject = { type: 'layout', layout };
    await app.call('figure/export', { subject, path: join(app.home, 'dyke.pdf') });
    expect(await textOfPdf(join(app.home, 'dyke.pdf'))).toMatch(
      /RMS misfit [\d.e-]+ nT.*\+300 kg\/m³, 0\.0(19|2)\d* SI/,
    );
    expect(app.errors).toEqual([]);
  });
});
