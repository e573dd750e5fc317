/** With TUTORIALS=pictures it writes the manual's picture of the Steps view. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { figureFacts } from '../../src-common/data/run-facts';
import { seededRandom } from '../../src-compute/numerics/random';
import { launchApp } from '../support/app.js';
import { largestDifference } from '../support/arrays.js';
import { isogal, tempFolder } from '../support/cli.js';
import { startHost } from '../support/host.js';
import { pixelOf, waitForMap } from '../support/map.js';
import { savePicture } from '../support/picture.js';
import {
  button,
  chooseMenu,
  drawLess,
  eventually,
  factsIn,
  field,
  fillForm,
  layerNames,
  layerRow,
  openTool,
  pickFile,
  region,
  runForm,
  showView,
  textOfPdf,
} from '../support/window.js';

const PICTURES = process.env.TUTORIALS === 'pictures';

let app, page;
beforeAll(async () => {
  app = await launchApp();
  ({ page } = app);
  if (!PICTURES) await drawLess(page);
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.close());

/** As scripts name the chain's layers. */
const NAMES = {
  anomalies: 'survey Bouguer',
  grid: 'bouguer (survey Bouguer)',
  residual: 'bouguer (survey Bouguer) residual',
  depth: 'Interface depth',
};
const INVERSION = ['--reference-depth', '3km', '--contrast', '400'];
const BLUNDER = { row: 7, x: 20_000, y: 8000 };

/** Free-air anomalies over a hill of 2,500 kg/m3 and a basin, with one station that is wrong. */
function writeSurvey(count) {
  const random = seededRandom(3);
  const rows = Array.from({ length: count }, (_, row) => {
    const place = [30_000 * random.uniform(), 30_000 * random.uniform()];
    const [x, y] = row === BLUNDER.row ? [BLUNDER.x, BLUNDER.y] : place;
    const bump = (east, north, width) =>
      Math.exp(-((x - east) ** 2 + (y - north) ** 2) / width ** 2);
    const height = 100 + 300 * bump(6000, 24_000, 6000);
    const anomaly = 0.1048 * height - 14 * bump(15_000, 15_000, 6000) + 0.0002 * x;
    return [`S${row + 1}`, x, y, height, anomaly + (row === BLUNDER.row ? 6 : 0)];
  });
  const path = join(tempFolder(), 'survey.csv');
  writeFileSync(path, ['station,easting_m,northing_m,height_m,free_air_mgal', ...rows].join('\n'));
  return path;
}

const project = async () => (await app.call('state')).project;
const card = (name) => page.getByRole('listitem', { name, exact: true });
const staleCards = () => page.getByRole('listitem').filter({ hasText: 'Out of date' }).count();

async function run(tool, values = {}) {
  const form = await openTool(page, tool);
  await fillForm(form, values);
  await runForm(page, form);
}

async function pressUpdate() {
  await button(page, 'Update').click();
  await page.getByText('Everything is up to date.').waitFor({ timeout: 90_000 });
  await region(page, 'Messages').evaluate((all) =>
    all.querySelectorAll('button').forEach((each) => each.click()),
  );
}

/** The same chain by commands, in a project of its own, and a host on that. */
async function freshChain(file, density) {
  const path = join(tempFolder(), 'fresh.isogal');
  for (const words of [
    ['reduce', '--stations', file, '--density', density],
    ['grid-stations', '--stations', NAMES.anomalies],
    ['remove-trend', '--data', NAMES.grid],
    ['invert-interface', '--gravity', NAMES.residual, ...INVERSION],
  ]) {
    const { code, stderr } = await isogal([...words, '--project', path]);
    expect(code, stderr).toBe(0);
  }
  return startHost({ project: path });
}

/** With zero for a blank. */
async function valuesIn(host, name) {
  const { layers } = (await host.call('state')).project;
  const { dataset } = layers.find((layer) => layer.name === name);
  return (await host.answer(`/api/datasets/${dataset}`)).values.map((value) => value || 0);
}

/** The grid, the model, the layout as the window exports it, and the report. */
async function expectLikeFresh(file, density) {
  const fresh = await freshChain(file, density);
  const folder = tempFolder();
  try {
    const both = (name) => Promise.all([app, fresh].map((host) => valuesIn(host, name)));
    const [grids, depths] = [await both(NAMES.grid), await both(NAMES.depth)];
    expect(grids[0]).toEqual(grids[1]);
    // The window's process uses the operator that it had set up, which rounds otherwise.
    expect(largestDifference(...depths)).toBeLessThan(0.001);

    await showView(page, 'Layout');
    await button(page, 'Export…').click();
    await button(page, 'Choose file…').click();
    await pickFile(page, join(folder, 'page.pdf'));
    const { runs, layers } = (await fresh.call('state')).project;
    const [map, chart] = (await project()).layouts[0].layout.panels;
    const depth = layers.find(({ name }) => name === NAMES.depth).id;
    const panels = [
      { ...map, layers: [depth] },
      { ...chart, run: runs.at(-1).id },
    ];
    const layout = { ...(await project()).layouts[0].layout, panels };
    const path = join(folder, 'fresh.pdf');
    await fresh.call('figure/export', { subject: { type: 'layout', layout }, path });
    expect(await textOfPdf(join(folder, 'page.pdf'))).toBe(await textOfPdf(path));

    await layerRow(page, NAMES.depth).click();
    await chooseMenu(page, 'File', 'Run report…');
    await pickFile(page, join(folder, 'report.pdf'));
    const report = await textOfPdf(join(folder, 'report.pdf'));
    const figures = runs.at(-1).report.figures;
    for (const fact of figureFacts(figures.filter(({ quantity }) => quantity === 'depth')))
      expect(report).toContain(fact.join(' '));
  } finally {
    await fresh.close();
  }
}

describe('a chain from stations to a report', { timeout: 400_000 }, () => {
  let more;

  test('its results have short names, and scripts keep the long ones', async () => {
    await app.call('project/new', { name: 'Chain' });
    await app.call('import/start', { path: writeSurvey(120), options: {}, name: 'survey' });
    await layerRow(page, 'survey').waitFor();
    await run('reduce', { Density: '2500' });
    await run('grid-stations');
    await run('remove-trend');
    await run('invert-interface', {
      'Reference depth': '3km',
      'Density contrast': '400',
    });
    expect(await layerNames(page)).toEqual(expect.arrayContaining(Object.values(NAMES)));
    const lines = async (name) => (await layerRow(page, name).innerText()).trim().split(/\n+/);
    expect(await lines(NAMES.residual)).toEqual(['Residual', 'from Bouguer grid']);
    expect(await lines(NAMES.depth)).toEqual(['Interface depth', 'from Residual']);
  });

  test('text being typed in a layout survives a reload', async () => {
    await showView(page, 'Layout');
    await button(page, 'Map of Interface depth').click();
    await field(page, 'Title').fill('Basement');
    await page.reload();
    await eventually(() => field(page, 'Title').inputValue()).toBe('Basement');
    const { layouts, runs, layers } = await project();
    const depth = layers.find(({ name }) => name === NAMES.depth).id;
    const panels = [
      { type: 'map', layers: [depth] },
      { type: 'chart', run: runs.at(-1).id, chart: 0 },
    ];
    const layout = { ...layouts[0].layout, panels };
    await app.call('project/edit', {
      type: 'change-layout',
      id: layouts[0].id,
      layout,
      action: 'Add panel',
    });
  });

  test('more stations reach the grid, the model, the layout and the report with one Update', async () => {
    const before = await valuesIn(app, NAMES.grid);
    more = writeSurvey(400);
    await showView(page, 'Steps');
    await button(card('survey'), 'Replace file…').click();
    await pickFile(page, more);
    await button(page.getByRole('dialog'), 'Replace').click();
    await eventually(staleCards).toBe(4);
    await pressUpdate();
    expect(await staleCards()).toBe(0);
    // The cell size was only suggested, so it follows the denser survey.
    expect((await valuesIn(app, NAMES.grid)).length).toBeGreaterThan(2 * before.length);
    await expectLikeFresh(more, '2500');
  });

  test('so does another density at the top, and a double click runs it once', async () => {
    const count = (await project()).runs.length;
    await showView(page, 'Steps');
    await button(card('Bouguer table'), 'Edit this step').click();
    await field(page, 'Density').fill('2300');
    await button(page, 'Run').dblclick();
    await eventually(staleCards).toBe(3);
    expect((await project()).runs.length).toBe(count + 1);
    if (PICTURES) savePicture('steps', await page.screenshot());
    await pressUpdate();
    await expectLikeFresh(more, '2300');
  });

  test('Compare takes the earlier result of an updated layer, any output, and keeps its pair', async () => {
    await showView(page, 'Steps');
    await card('Interface depth').getByRole('button').first().click();
    await page.getByRole('button', { name: /^Compare with run/ }).click();
    const depths = (await project()).runs.filter(({ tool }) => tool === 'invert-interface');
    const pair = () =>
      Promise.all(
        ['Run A', 'Run B', 'Output A', 'Output B'].map((label) => field(page, label).inputValue()),
      );
    await field(page, 'Output A').selectOption('predicted');
    const wanted = [...depths.slice(-2).map(({ id }) => String(id)), 'predicted', 'predicted'];
    await eventually(pair).toEqual(wanted);
    await eventually(
      async () => (await factsIn(region(page, 'Difference')))['RMS difference'],
    ).toMatch(/mGal$/);

    await showView(page, 'Steps');
    await button(card('Interface depth'), 'Branch from this step').click();
    const form = page.getByRole('tabpanel', { name: 'Tools' }).getByRole('form');
    await fillForm(form, { 'Density contrast': '500' });
    await runForm(page, form);
    await card('Interface depth 2').waitFor();
    expect(await field(page, `Show ${NAMES.depth}`).isChecked()).toBe(false);
    await showView(page, 'Compare');
    await page.reload();
    await eventually(pair).toEqual(wanted);
  });

  test('an outlier picked on a misfit map is switched off in the survey', async () => {
    await showView(page, 'Map');
    await button(layerRow(page, NAMES.grid), 'Other outputs').click();
    const misfit = (await layerNames(page)).find((name) => name.startsWith('Misfit'));
    await layerRow(page, misfit).press('Enter');
    await waitForMap(page, 'Misfit at the stations');
    const { x, y } = await pixelOf(page, BLUNDER.x, BLUNDER.y);
    await page.mouse.click(x, y);
    await button(page, 'Switch off').click();
    await page.getByText('Switched off 1 station in “survey”.').waitFor();
    const { dataset } = (await project()).layers.find(({ name }) => name === 'survey');
    const { excluded } = await app.answer(`/api/datasets/${dataset}`);
    expect([...excluded.keys()].filter((row) => excluded[row])).toEqual([BLUNDER.row]);
    await pressUpdate();
  });

  test('the page calls a layer what the window does', async () => {
    const path = join(tempFolder(), 'map.pdf');
    await chooseMenu(page, 'File', 'Export figure…');
    await button(page, 'Choose file…').click();
    await pickFile(page, path);
    const text = await textOfPdf(path);
    expect(text).toContain('Misfit at the stations');
    expect(text).not.toContain(NAMES.grid);
  });

  test('a mistake in a form names its field and leaves no run', async () => {
    const { runs } = await project();
    await layerRow(page, NAMES.anomalies).click();
    const form = await openTool(page, 'filter');
    await fillForm(form, {
      Grid: NAMES.grid,
      'Shortest wavelength': '9km',
      'Longest wavelength': '3km',
    });
    await button(form, 'Run').click();
    await form.getByRole('alert').waitFor();
    expect((await project()).runs).toEqual(runs);
  });

  test('a form that has run takes the next layer that is selected', async () => {
    const form = await openTool(page, 'derivative');
    await fillForm(form, { Grid: NAMES.grid });
    await runForm(page, form);
    await page.getByRole('tab', { name: 'Tools' }).click();
    const input = () => field(form, 'Grid').locator(':checked').getAttribute('title');
    expect(await input()).toBe(NAMES.grid);
    await layerRow(page, NAMES.residual).click();
    await eventually(input).toBe(NAMES.residual);
  });
});
