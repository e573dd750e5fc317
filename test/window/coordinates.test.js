import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchApp } from '../support/app.js';
import {
  button,
  drawLess,
  dropFiles,
  eventually,
  factsIn,
  field,
  fillForm,
  openTool,
  runForm,
  importFile,
  layerRow,
  pickFile,
  region,
} from '../support/window.js';

let app, page;
beforeAll(async () => {
  ({ page } = app = await launchApp());
  await drawLess(page);
});
afterAll(() => app?.close());

function saved(name, text) {
  const path = join(app.home, name);
  writeFileSync(path, text);
  return path;
}

const properties = () => region(page, 'Layer properties');
const system = () => field(properties(), 'Coordinate system');

test("a layer's coordinate system is set from its properties, and undone", async () => {
  const rows = 'easting,northing,gravity_mgal\n520000,7170000,1\n560000,7190000,2\n';
  await importFile(page, saved('survey.csv', rows), 'Survey');
  await layerRow(page, 'Survey').click();
  await system().click();
  await system().fill('32735');
  await page.getByRole('option', { name: /UTM zone 35S/ }).click();
  await eventually(() => system().inputValue()).toMatch(/EPSG:32735/);
  await layerRow(page, 'Survey').click();
  await page.keyboard.press('Control+z');
  await eventually(() => system().inputValue()).toBe('Local metres');
  await page.keyboard.press('Control+Shift+z');
  await eventually(() => system().inputValue()).toMatch(/EPSG:32735/);
});

test('an export refuses a wrong ending, and asks about a file that goes beside it', async () => {
  const prj = saved('site.prj', 'EPSG:32734');
  saved('site.shp', '');
  await button(properties(), 'Export layer').click();
  await pickFile(page, join(app.home, 'site.dxf'));
  await page.getByText(/site.dxf” has the wrong ending/).waitFor();
  // Taking the focus selects the name without its ending.
  await field(page, 'Name or path').focus();
  await pickFile(page, join(app.home, 'site.csv'));
  await page.getByText('site.prj already exists.').waitFor();
  expect(readFileSync(prj, 'utf8')).toBe('EPSG:32734');
  await button(page, 'Replace').click();
  await eventually(() => readFileSync(prj, 'utf8')).toMatch(/zone 35S/);
});

test('a table in metres is offered the UTM zone of data in degrees', async () => {
  const degrees = 'longitude,latitude,gravity_mgal\n15,-20,1\n15.5,-19.5,2\n';
  await importFile(page, saved('degrees.csv', degrees), 'Degrees');
  await dropFiles(
    page,
    saved('gps.csv', 'easting,northing,height\n520000,7810000,900\n521000,7811000,910\n'),
  );
  await button(page, 'Use EPSG:32733').waitFor();
  await button(page, 'Use EPSG:32733').click();
  await button(page.getByRole('dialog'), 'Import').click();
  await layerRow(page, 'gps').click();
  await eventually(() => system().inputValue()).toMatch(/EPSG:32733/);
});

test('a grid is measured within a polygon', async () => {
  const header = 'ncols 2\nnrows 2\nxllcorner 15\nyllcorner -20\ncellsize 0.25\n';
  await importFile(page, saved('fill.asc', `${header}100 100\n100 100\n`), 'Fill');
  const ring = '[[15.1,-19.9],[15.4,-19.9],[15.4,-19.6],[15.1,-19.9]]';
  await importFile(
    page,
    saved('area.geojson', `{"type":"Polygon","coordinates":[${ring}]}`),
    'Licence',
  );
  const form = await openTool(page, 'Measure area and volume');
  await fillForm(form, { Grid: 'Fill', Polygons: 'Licence' });
  await runForm(page, form);
  await eventually(() => factsIn(page.getByRole('tabpanel', { name: 'Result' }))).toMatchObject({
    Volume: '52.35 km³',
  });
});
