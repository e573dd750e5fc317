import { execFileSync } from 'node:child_process';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { launchApp } from '../support/app.js';
import { mapOf, pixelOf, waitForMap } from '../support/map.js';
import {
  addFile,
  addRows,
  exportedPicture,
  findPixels,
  latticeRows,
  newProject,
  screenshotOf,
  statusAt,
  statusOf,
} from '../support/views.js';
import { button, eventually, layerRow, openTool, showView } from '../support/window.js';

const PLAIN = { palette: 'plasma', range: [0, 100e-5], hillShade: false, contours: false };
const isPeak = (r, g, b) => r > 190 && g > 140 && b < 90;
const isFloor = (r, g, b) => r < 70 && g < 55 && b > 115;
const isHighlight = (r, g, b) => r < 40 && g > 200 && b > 230;
const bump = (dx, dy, width) => 100 * Math.exp(-(dx * dx + dy * dy) / (2 * width * width));

let app;
let page;
beforeAll(async () => ({ page } = app = await launchApp()));
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

async function startWith(name, header, rows, { column = '', ...options } = {}) {
  await newProject(app);
  await addRows(app, name, header, rows, { options, style: PLAIN });
  await waitForMap(page, `${name}${column}: 0 to 100 mGal`);
}

/** How many pixels the colour's middle on the screen is from where the place should be. */
async function missOf(matches, x, y) {
  const wanted = await pixelOf(page, x, y);
  const box = await mapOf(page).boundingBox();
  const found = findPixels(await screenshotOf(mapOf(page)), matches);
  expect(found.count).toBeGreaterThan(20);
  return Math.hypot(box.x + found.x - wanted.x, box.y + found.y - wanted.y);
}

async function pointAt(x, y) {
  const pixel = await pixelOf(page, x, y);
  await page.mouse.move(Math.round(pixel.x), Math.round(pixel.y));
}

const statusOnMap = (place, pattern) => statusAt(page, () => pixelOf(page, ...place), pattern);

async function clickAt(x, y, options) {
  await pointAt(x, y);
  await page.mouse.down(options);
  await page.mouse.up(options);
}

async function dragBetween(from, to) {
  const end = await pixelOf(page, ...to);
  await pointAt(...from);
  await page.mouse.down();
  await page.mouse.move(end.x, end.y, { steps: 2 });
  await page.mouse.up();
}

const numbersIn = (text) =>
  text
    .replaceAll('−', '-')
    .match(/-?\d+\.?\d*/g)
    .map(Number);

function expectNear(found, wanted, tolerance) {
  expect(found).toHaveLength(wanted.length);
  found.forEach((value, i) => expect(Math.abs(value - wanted[i])).toBeLessThan(tolerance));
}

describe('a grid from 60°S to 20°N, written in 270..330', () => {
  beforeAll(() =>
    startWith(
      'Peak',
      'longitude,latitude,gravity_mgal',
      latticeRows([270, 330, 1], [-60, 20, 1], (x, y) => bump(x - 319, y + 37, 3)),
    ),
  );

  it('has its peak at its true coordinates', async () => {
    expect(await missOf(isPeak, -41, -37)).toBeLessThan(1);
    // The same from the picture alone: the peak against the grid's own edges.
    const picture = await screenshotOf(mapOf(page));
    const [peak, { left, right, top }] = [isPeak, isFloor].map((matches) =>
      findPixels(picture, matches),
    );
    const perDegree = (right - left) / 61;
    const northing = (latitude) =>
      (Math.atanh(Math.sin((latitude * Math.PI) / 180)) * 180) / Math.PI;
    expectNear(
      [peak.x - left, peak.y - top],
      [49.5 * perDegree, (northing(20.5) - northing(-37)) * perDegree],
      2,
    );
  });

  it('gives the position and the value under the cursor, and no value off the grid', async () => {
    const { input } = await statusOnMap([-41, -37], /°W\s+[\d.]+°S\s+Peak\s+[\d.]+ mGal/);
    const [west, south, value] = numbersIn(input);
    expectNear([west, south], [41, 37], 0.2);
    expectNear([value], [100], 1.5);
    await pointAt(-95, 5);
    await eventually(() => statusOf(page)).toMatch(/°N$/);
  });

  it('is saved as a picture with its legend', async () => {
    const shown = findPixels(await screenshotOf(mapOf(page)), isPeak);
    const picture = await exportedPicture(app, 'map.png');
    const saved = findPixels(picture, isPeak);
    expectNear([saved.x, saved.y], [shown.x, shown.y], 1);
    expect(findPixels(picture, isPeak, { inLegend: true }).count).toBeGreaterThan(100);
  });

  it('folds its legends away, and shows them again', async () => {
    const inLegend = async () =>
      findPixels(await screenshotOf(mapOf(page)), isPeak, { inLegend: true }).count;
    await button(page, 'Fold the legends away').click();
    await eventually(inLegend).toBe(0);
    await button(page, 'Show the legends').click();
    await eventually(inLegend).toBeGreaterThan(100);
  });

  it('keeps its tabs clear of the export buttons at 1024 pixels', async () => {
    const size = page.viewportSize();
    await page.setViewportSize({ ...size, width: 1024 });
    const last = await page.getByRole('tab', { name: 'Layout', exact: true }).boundingBox();
    const next = await button(page, 'Export view as PNG…').boundingBox();
    await page.setViewportSize(size);
    await waitForMap(page);
    expect(last.x + last.width).toBeLessThan(next.x);
  });

  it('hands a line drawn on it to the tool that asked', async () => {
    const form = await openTool(page, 'sample-line');
    await button(form, 'Draw on map').click();
    await page.getByText('Click along the line').waitFor();
    for (const vertex of [
      [-80, -10],
      [-60, -30],
      [-50, 0],
    ])
      await clickAt(...vertex);
    await page.keyboard.press('Backspace');
    await clickAt(-41, -37);
    await page.keyboard.press('Enter');
    await button(form, 'Draw on map').waitFor();
    expectNear(
      numbersIn(await form.locator('textarea').inputValue()),
      [-80, -10, -60, -30, -41, -37],
      0.3,
    );
  });

  it('hands over a box, and nothing on Escape', async () => {
    const form = await openTool(page, 'crop');
    await button(form, 'Draw on map').click();
    await page.getByText('Drag a box').waitFor();
    await dragBetween([-50, -30], [-75, 5]);
    await button(form, 'Draw on map').click();
    await clickAt(-60, -10);
    await page.keyboard.press('Escape');
    await button(form, 'Draw on map').waitFor();
    expectNear(numbersIn(await form.locator('textarea').inputValue()), [-75, -50, -30, 5], 0.3);
  });

  it('is read under a grid that hides it, and drawn again when that is switched off', async () => {
    const other = latticeRows([270, 330, 1], [-60, 20, 1], (x, y) => bump(x - 290, y, 3));
    await addRows(app, 'Cover', 'longitude,latitude,gravity_mgal', other, { style: PLAIN });
    await waitForMap(page, 'Cover: 0 to 100 mGal');
    expect(await missOf(isPeak, -70, 0)).toBeLessThan(1);
    await pointAt(-41, -37);
    await eventually(() => statusOf(page)).toMatch(/Peak\s+(9\d|100)/);
    await layerRow(page, 'Cover').getByRole('checkbox').click();
    await eventually(() => missOf(isPeak, -41, -37)).toBeLessThan(1);
  });
});

it('draws a UTM grid where GDAL puts it, zoomed in too, and reads eastings', async () => {
  const [east, north] = [270_000, 7_160_000];
  const rows = latticeRows([200e3, 400e3, 2000], [7000e3, 7300e3, 2000], (x, y) =>
    bump(x - east, y - north, 9000),
  );
  await startWith('Zone', 'easting,northing,gravity_mgal', rows, {
    crs: { kind: 'epsg', code: 32735 },
  });
  const flags = ['-s_srs', 'EPSG:32735', '-t_srs', 'EPSG:4326', '-output_xy'];
  const place = numbersIn(
    execFileSync('gdaltransform', flags, { input: `${east} ${north}\n`, encoding: 'utf8' }),
  );
  expect(await missOf(isPeak, ...place)).toBeLessThan(1);
  const before = await mapOf(page).getAttribute('data-extent');
  await pointAt(...place);
  await page.mouse.wheel(0, -2000);
  await eventually(() => mapOf(page).getAttribute('data-extent')).not.toBe(before);
  expect(await missOf(isPeak, ...place)).toBeLessThan(1);
  const { input } = await statusOnMap(place, /^E \d+ m\s+N \d+ m.*°E.*°S/);
  expectNear(numbersIn(input).slice(0, 2), [east, north], 500);
});

it('draws local metres on their own plane, and says what it then leaves out', async () => {
  await startWith(
    'Dateline',
    'longitude,latitude,gravity_mgal',
    latticeRows([170, 190, 0.25], [-12, 8, 0.25], (x, y) => bump(x - 180, y + 3, 1)),
  );
  expect(await missOf(isPeak, 180, -3)).toBeLessThan(1);
  const rows = latticeRows([-200, 600, 10], [1000, 1800, 10], (x, y) =>
    bump(x - 130, y - 1570, 40),
  );
  await addRows(app, 'Site', 'easting,northing,gravity_mgal', rows, {
    options: { crs: { kind: 'local' } },
    style: PLAIN,
  });
  await layerRow(page, 'Site').click();
  await waitForMap(page, 'Site: 0 to 100 mGal');
  await page.getByText('Not shown: “Dateline”').waitFor();
  expect(await missOf(isPeak, 130, 1570)).toBeLessThan(1);
  await layerRow(page, 'Dateline').click();
  await waitForMap(page, 'Dateline');
  expect(await missOf(isPeak, -180, -3)).toBeLessThan(1);
});

describe('stations', () => {
  const stations = [
    [-20.3, -30.1, 5],
    [-17.2, -27.6, 98],
    [-14.9, -31.4, 10],
    [-15.8, -25.2, 20],
    [-21.7, -24.3, 15],
  ];
  beforeAll(async () => {
    await startWith('Survey', 'longitude,latitude,gravity_mgal', stations, {
      column: ' · gravity',
    });
    await layerRow(page, 'Survey').click();
  });

  it('are coloured, read and selected where they stand', async () => {
    expect(await missOf(isPeak, -17.2, -27.6)).toBeLessThan(1);
    await clickAt(-15.8, -25.2);
    await eventually(() => statusOf(page)).toMatch(/Survey\s+20\.0 mGal \(row 4\)/);
    await eventually(() => missOf(isHighlight, -15.8, -25.2)).toBeLessThan(1);
  });

  it('pass a box dragged with Shift to the table, and show what is switched off there', async () => {
    await page.keyboard.down('Shift');
    await dragBetween([-18, -24.8], [-15.4, -28]);
    await page.keyboard.up('Shift');
    await showView(page, 'Table');
    await page.getByText('2 selected').waitFor();
    await page.getByRole('button', { name: 'Switch off' }).click();
    await showView(page, 'Map');
    await waitForMap(page, 'Survey');
    await pointAt(-17.2, -27.6);
    await eventually(() => statusOf(page)).toContain('row 2, switched off');
    expect(findPixels(await screenshotOf(mapOf(page)), isPeak).count).toBe(0);
  });

  it('give way to a new overlay that lies out of sight', async () => {
    const geometry = {
      type: 'LineString',
      coordinates: [
        [178, 30],
        [-178, 30],
      ],
    };
    const fault = { type: 'Feature', properties: { name: '<b>Main fault</b>' }, geometry };
    await addFile(
      app,
      'Faults.geojson',
      JSON.stringify({ type: 'FeatureCollection', features: [fault] }),
    );
    await waitForMap(page, 'Faults');
    await pointAt(179.5, 30);
    await eventually(() => statusOf(page)).toContain('<b>Main fault</b>');
  });
});
