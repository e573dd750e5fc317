/** One walk through the window, with markup in every name, audited at each stop. */
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchApp } from '../support/app.js';
import { MARKUP, faultsIn, watchUnguarded } from '../support/audit.js';
import { pixelOf, waitForMap } from '../support/map.js';
import { addFile, addRows, latticeRows, statusOf } from '../support/views.js';
import {
  button,
  drawLess,
  dropFiles,
  eventually,
  field,
  fillForm,
  layerRow,
  openTool,
  pickFile,
  region,
  runForm,
  showView,
} from '../support/window.js';

const [GRID, SURVEY, OUTLINE] = ['Grid', 'Survey', 'Outline'].map((name) => `${name} ${MARKUP}`);
const QUOTED = `"${MARKUP.replaceAll('"', '""')}"`;
const STATION = [21, -3];

const seen = new Set(['Map']);
let app, page, requests;
beforeAll(async () => {
  ({ page } = app = await launchApp());
  await drawLess(page);
  requests = await watchUnguarded(page);
});
afterAll(() => app?.close());

const dialog = () => page.getByRole('dialog').last();
const tools = () => page.getByRole('complementary', { name: 'Tools and results' });

async function audit(scope = page.locator('body')) {
  expect.soft(await faultsIn(scope)).toEqual([]);
}

/** The markup has to be on show as text, or its not running would prove nothing. */
async function auditShowing(scope) {
  await eventually(() => scope.ariaSnapshot()).toContain('<img src=x onerror=breached=1>');
  await audit(scope);
}

async function auditView(name, check = audit) {
  await showView(page, name);
  const view = page.getByRole('tabpanel', { name, exact: true });
  await view.locator('> *').first().waitFor();
  await eventually(() => view.locator('[aria-busy=true]').count()).toBe(0);
  await check(view);
  seen.add(name);
}

function write(name, lines) {
  writeFileSync(join(app.home, name), lines.join('\n'));
  return join(app.home, name);
}

function files() {
  const anomaly = (x, y) => (20 * Math.exp(-((x - 22) ** 2 + (y + 3) ** 2) / 4)).toFixed(2);
  const coordinates = [
    [19, -5],
    [25, -5],
    [22, 0],
    [19, -5],
  ];
  const outline = { type: 'Polygon', coordinates: [coordinates] };
  const properties = { name: MARKUP, [MARKUP]: MARKUP };
  return [
    write(`${OUTLINE}.geojson`, [
      JSON.stringify({ type: 'Feature', properties, geometry: outline }),
    ]),
    write(`${GRID}.csv`, [
      'longitude,latitude,gravity_mgal',
      ...latticeRows([18, 26, 1], [-7, 1, 1], anomaly),
    ]),
    write(`${SURVEY}.csv`, [
      `station,longitude,latitude,${QUOTED},depth_km`,
      ...[STATION, [23.2, -4.1], [24.5, -1.3]].map((at, i) => `${QUOTED},${at},${i},${33 + i}`),
      `${QUOTED},,,1,1`,
    ]),
  ];
}

describe('before a project is open', () => {
  test('the welcome screen and a menu', async () => {
    await region(page, 'Examples').locator('summary').first().click();
    await audit();
    await page.getByRole('menuitem', { name: 'Help' }).press('Enter');
    await audit(page.getByRole('menu'));
    await page.keyboard.press('Escape');
  });

  test('the manual, whose links, search and Back stay within it', async () => {
    const article = page.getByRole('article');
    const focused = () => page.evaluate(() => document.activeElement.textContent);
    expect(requests.filter((url) => /Manual/.test(url))).toEqual([]);
    await button(page, 'Manual and tutorials').press('Enter');
    await eventually(focused).toBe('Isogal manual');
    await article.getByRole('link', { name: 'Choosing a method' }).first().press('Enter');
    await article.getByRole('link', { name: 'Nettleton density' }).press('Enter');
    await eventually(focused).toBe('Nettleton density');
    expect(await article.evaluate(({ scrollTop }) => scrollTop)).toBeGreaterThan(500);
    await button(page, 'Back').click();
    expect(await article.getAttribute('aria-label')).toBe('Choosing a method');
    await field(page, 'Search the manual').fill('ore body tutorial');
    await page.keyboard.press('Enter');
    await eventually(() =>
      article
        .getByRole('img')
        .first()
        .evaluate((image) => image.naturalWidth),
    ).toBeGreaterThan(0);
    await audit(dialog());
    await field(page, 'Search the manual').fill('');
    await audit(page.getByRole('navigation', { name: 'Contents' }));
    const scroll = () => article.evaluate(({ scrollTop }) => scrollTop);
    await article.press('End');
    await eventually(() =>
      article.evaluate((a) => a.scrollHeight - a.clientHeight - a.scrollTop),
    ).toBeLessThan(1);
    const left = await scroll();
    await page.keyboard.press('F1');
    await eventually(focused).toContain('Manual and tutorials');
    await page.keyboard.press('F1');
    expect(await scroll()).toBeCloseTo(left, -1);
    await page.keyboard.press('Escape');
    expect(new URL(page.url()).hash).toBe('');
  });

  test('the import dialog and the file picker', async () => {
    const paths = files();
    await button(page, 'New project').click();
    await pickFile(page, MARKUP);
    await page.getByText('Drop surveys, grids or overlays').waitFor();
    await page.keyboard.press('Control+o');
    await auditShowing(dialog());
    await page.keyboard.press('Escape');
    await dropFiles(page, ...paths);
    await button(page, 'Import 3 files').waitFor();
    await dialog().getByRole('button', { name: SURVEY }).click();
    await dialog().getByText('Advanced').click();
    await auditShowing(dialog());
    await field(page, 'Coordinate system').click();
    await audit(page.getByRole('listbox'));
    await page.keyboard.press('Escape');
    await button(page, 'Import 3 files').click();
    await layerRow(page, SURVEY).waitFor();
  });
});

describe('with a project', () => {
  test('the map, the layers, the tool list and the messages', async () => {
    await waitForMap(page, SURVEY);
    await auditShowing(page.locator('body'));
    const { x, y } = await pixelOf(page, ...STATION);
    await page.mouse.move(x, y);
    await eventually(() => statusOf(page)).toContain(MARKUP);
    for (const name of [OUTLINE, GRID]) {
      await layerRow(page, name).click();
      await auditShowing(region(page, 'Layer properties'));
    }
    await button(page, 'Jobs').click();
    await audit(region(page, 'Jobs'));
    await page.keyboard.press('Escape');
  });

  test('forms with every kind of field, and the way from one to its page', async () => {
    for (const name of ['mass-change', 'reproject', 'sample-line', 'strip-layers']) {
      const form = await openTool(page, name);
      await form.evaluate((all) => all.querySelectorAll('details').forEach((d) => (d.open = true)));
      await audit(tools());
    }
    await openTool(page, 'tilt');
    await button(page, 'This tool in the manual').press('Enter');
    await eventually(() => page.evaluate(() => document.activeElement.textContent)).toBe(
      'Derivatives and tilt',
    );
    await page.keyboard.press('Escape');
  });

  test('a run made with the keyboard alone, and its result', async () => {
    const tabTo = async (label, key = 'Tab') => {
      const there = () => field(page, label).evaluate((control) => control.matches(':focus'));
      for (let stops = 0; stops < 40 && !(await there()); stops++) await page.keyboard.press(key);
      expect(await there()).toBe(true);
    };
    await openTool(page, 'invert-interface');
    await tabTo('Control points');
    await page.keyboard.type('Survey');
    await tabTo('Noise', 'Shift+Tab');
    await page.keyboard.press('Enter');
    await button(page, 'Edit and run again').press('Enter');
    const form = page.getByRole('form', { name: 'Invert for an interface' });
    await fillForm(form, { 'Density contrast': '300' });
    await runForm(page, form);
    const { runs } = (await app.call('state')).project;
    expect(runs.map(({ status, inputs }) => [status, 'control' in inputs])).toEqual([
      ['done', true],
      ['done', true],
    ]);
    await tools().getByText('Inputs and parameters').click();
    await auditShowing(tools());
  });

  test('the Run view, with observed and predicted on one scale over a histogram', async () => {
    await button(page, 'See the fit').click();
    const legendOf = async (name) =>
      (await page.getByLabel(`Legend. ${name}`).first().getAttribute('aria-label')).replace(
        name,
        '',
      );
    expect(await legendOf('Predicted')).toBe(await legendOf('Observed'));
    expect(await legendOf('Residual')).not.toBe(await legendOf('Observed'));
    const chart = (name) => page.getByRole('main').getByRole('figure', { name });
    await chart('Histogram of residuals')
      .getByRole('img', { name: 'against Residual (mGal)' })
      .waitFor();
    await chart('Convergence').getByRole('img', { name: 'against Iteration' }).waitFor();
    await auditView('Run');
  });

  test('Compare, the steps, 3D, the globe and the table', async () => {
    await layerRow(page, SURVEY).click();
    await auditView('Compare');
    for (const name of ['Steps', '3D', 'Globe', 'Table']) await auditView(name, auditShowing);
  });

  test('a layout, a panel of it and its export, in the dark theme', async () => {
    await layerRow(page, GRID).click();
    await showView(page, 'Layout');
    await button(page, 'Dark theme').click();
    await button(page, `Map of ${GRID}`).click();
    await page.getByAltText('Preview of the page').waitFor();
    await auditView('Layout', auditShowing);
    await page.getByLabel(/^Panel 1:/).click();
    await auditView('Layout', auditShowing);
    await button(page, 'Export…').click();
    await auditShowing(dialog());
    await page.keyboard.press('Escape');
  });

  test('the section of a profile, with a polygon model', async () => {
    await addRows(app, `Line ${MARKUP}`, 'distance_m,gravity_mgal', ['0,1', '500,3', '1000,1']);
    await addFile(app, `Model ${MARKUP}.txt`, `> 300 ${MARKUP}\n400 50\n600 50\n500 200\n`);
    await field(page, 'Selected body').selectOption({ label: MARKUP });
    await auditView('Section', auditShowing);
  });

  test('that was every view, and none asked anything of another origin', async () => {
    const tabs = page.getByRole('tablist', { name: 'Views' }).getByRole('tab');
    expect(seen).toEqual(new Set((await tabs.allInnerTexts()).map((name) => name.trim())));
    const { origin } = new URL(app.url);
    expect(requests.filter((url) => /worker/i.test(url)).length).toBeGreaterThan(0);
    expect(
      requests.filter((url) => !url.startsWith('data:') && new URL(url).origin !== origin),
    ).toEqual([]);
    expect(app.errors).toEqual([]);
  });
});

test('the audit sees markup, a nameless control, and a request from the page or a worker', async () => {
  const server = createServer((_, response) => response.end()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const other = `http://127.0.0.1:${server.address().port}/`;
  try {
    await page.evaluate((text) => {
      const faulty = `<aside>${text}<button tabindex="-1"></button></aside>`;
      document.body.insertAdjacentHTML('beforeend', faulty);
    }, MARKUP);
    expect((await faultsIn(page.locator('body > aside'))).join()).toMatch(
      /markup.*no keyboard.*button-name/,
    );
    const ask = (url) =>
      fetch(url)
        .catch(() => undefined)
        .then(() => undefined);
    await page.evaluate(ask, `${other}page`);
    // The only workers are the map's.
    await showView(page, 'Map');
    await eventually(() => page.workers().length).toBeGreaterThan(0);
    await page.workers().at(-1).evaluate(ask, `${other}worker`);
    await eventually(() => requests).toEqual(
      expect.arrayContaining([`${other}page`, `${other}worker`]),
    );
  } finally {
    server.close();
    server.closeAllConnections();
  }
});
