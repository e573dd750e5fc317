/**
 * The tutorials, from their files to their results. With TUTORIALS=pictures they write their
 * screenshots to docs/images. With TUTORIALS=data they only make the files in docs/data again.
 */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { sampleGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { median, statisticsOf } from '../../src-common/data/statistics';
import { STOCK } from '../../src-compute/examples/airborne/survey';
import { readDataset } from '../../src-main/formats';
import { launchApp } from '../support/app.js';
import { waitForMap, waitForScene } from '../support/map.js';
import { savePicture } from '../support/picture.js';
import { airborneFiles } from '../support/tutorials/airborne.js';
import { basinFiles, tutorialBasin } from '../support/tutorials/basin.js';
import { crustFiles, trueThickness } from '../support/tutorials/crust.js';
import { writeFiles } from '../support/tutorials/files.js';
import { ORE, oreFiles } from '../support/tutorials/ore.js';
import { readingsFiles } from '../support/tutorials/readings.js';
import {
  button,
  chooseMenu,
  drawLess,
  eventually,
  factsIn,
  field,
  fillForm,
  layerRow,
  openTool,
  pickFile,
  region,
  runForm,
  showView,
  textOfPdf,
} from '../support/window.js';

const DOCS = fileURLToPath(new URL('../../docs', import.meta.url));
/** Time enough for a layout's preview to follow its title. */
const PREVIEW_MS = 10_000;
const { TUTORIALS } = process.env;

let app, page;

/** Saves the window as it stands, once `ready` has resolved and the messages are dismissed. */
async function picture(name, ready = () => waitForMap(page)) {
  if (TUTORIALS !== 'pictures') return;
  await region(page, 'Messages').evaluate((all) =>
    all.querySelectorAll('button').forEach((each) => each.click()),
  );
  await page.mouse.move(500, 10);
  await ready();
  savePicture(name, await page.screenshot());
}

async function startTutorial(title) {
  await app.call('project/close');
  await button(page, 'Manual and tutorials').click();
  await page.getByRole('article').getByRole('link', { name: title }).click();
  await button(page, "Import the tutorial's files").click();
}

async function importAll(...names) {
  await button(page, `Import ${names.length} files`).click();
  for (const name of names) await layerRow(page, `synthetic-${name}`).waitFor();
}

/** Finds a tool by these words and runs it. Gives its figures, in SI; it must not warn. */
async function run(words, values = {}, more = undefined) {
  const form = await openTool(page, words);
  await fillForm(form, values);
  await more?.(form);
  await runForm(page, form);
  const { report } = (await app.call('state')).project.runs.at(-1);
  expect(report.warnings).toEqual([]);
  return Object.fromEntries(report.figures.map(({ key, value }) => [key, value]));
}

/** Exports the selected grid, and gives the RMS of its difference from the truth. */
async function errorOfLayer(file, truth) {
  await chooseMenu(page, 'File', 'Export layer');
  await pickFile(page, join(app.home, file));
  await page.getByText(`Exported ${file}`).waitFor();
  const { values, lattice } = (await readDataset(join(app.home, file))).dataset;
  const { x, y } = cellCentres(lattice);
  return statisticsOf(values.map((value, i) => value - truth(x[i], y[i]))).rms;
}

async function hide(...names) {
  for (const name of names) {
    const box = layerRow(page, name).getByRole('checkbox');
    if (await box.isChecked()) await box.click();
  }
}

async function zoomIn(steps) {
  await page.mouse.move(660, 330);
  for (let step = 0; step < steps; step++) await page.mouse.wheel(0, -300);
  await waitForScene(page);
}

test.runIf(TUTORIALS === 'data')('the files of the tutorials are made', async () => {
  await writeFiles(join(DOCS, 'data'), {
    ...oreFiles(),
    ...basinFiles(),
    ...(await readingsFiles()),
    ...crustFiles(),
    ...(await airborneFiles()),
  });
});

describe.skipIf(TUTORIALS === 'data')('tutorials', () => {
  beforeAll(async () => {
    ({ page } = app = await launchApp());
    if (!TUTORIALS) await drawLess(page);
  });
  afterEach(() => expect(app.errors).toEqual([]));
  afterAll(() => app?.close());

  test('from a survey to an ore body in 3D', async () => {
    await startTutorial('ore body');
    await importAll('hillside', 'survey');
    await run('trend', { Data: 'synthetic-survey', Robust: true });
    await picture('ore-residual');
    const { misfit } = await run('Invert for density', {
      Noise: '0.02',
      Bounds: '0, 1000',
      Topography: 'synthetic-hillside',
      'Cell size': '40',
    });
    expect(misfit).toBeCloseTo(1, 1);
    await showView(page, '3D');
    await hide('synthetic-hillside', 'synthetic-survey', 'synthetic-survey residual');
    await layerRow(page, 'Density (compact)').click();
    await waitForScene(page, 'Density model');
    await picture('ore-body', () => zoomIn(2));
    const body = await run('Extract a body');
    expect(body.mass / ORE.mass).toBeCloseTo(0.9, 1);
    for (const axis of ['easting', 'northing', 'depth'])
      expect(Math.abs(body[axis] - ORE[axis])).toBeLessThan(20);
  });

  test('from flight lines to a joint model', async () => {
    await startTutorial('joint model');
    await importAll('magnetics', 'base', 'gradients');
    await hide('synthetic-gradients');
    await run('diurnal', { Readings: 'synthetic-magnetics', 'Base station': 'synthetic-base' });
    const levelled = await run('Level lines to ties');
    expect(levelled.withheldRms).toBeLessThan(0.25 * levelled.beforeRms);

    await showView(page, 'Table');
    const profile = region(page, 'Line profile');
    await field(profile, 'Line').selectOption('L1120');
    await button(profile, 'Next line').click();
    await profile.getByRole('img', { name: /Profile of L1130.*Before levelling/ }).waitFor();
    await picture('airborne-profile');

    await showView(page, 'Map');
    await run('Micro-level');
    await run('Grid flight lines');
    await run('Reduce to the pole');
    await run('Euler');
    await picture('airborne-euler');
    await chooseMenu(page, 'File', 'Export layer');
    await pickFile(page, join(app.home, 'euler.csv'));
    await page.getByText('Exported euler.csv').waitFor();
    const { columns } = (await readDataset(join(app.home, 'euler.csv'))).dataset;
    const [index, depths] = ['structural_index', 'depth'].map(
      (wanted) => columns.find(({ name }) => name === wanted).values,
    );
    const stock = median(depths.filter((_, row) => index[row] === 3));
    expect(Math.abs(stock - STOCK.depth)).toBeLessThan(20);
  });

  test('from a meter dump to a Bouguer anomaly', async () => {
    await startTutorial('meter dump');
    await button(page, 'Import 2 files').waitFor();
    await picture('readings-import', () => button(page, 'Keep local metres').waitFor());
    await button(page, 'Use EPSG:32733').click();
    await importAll('readings', 'gps', 'terrain');
    await run('drift', {
      Readings: 'synthetic-readings',
      Positions: 'synthetic-gps',
      'Base station': '100',
      'Base gravity': '978850',
    });
    const drift = (await factsIn(region(page, 'Figures')))['Mean drift in an hour'];
    expect(drift).toMatch(/^0\.020\d* mGal/);
    await run('Bouguer', { Terrain: 'synthetic-terrain' });

    await hide('synthetic-terrain', 'synthetic-gps');
    await layerRow(page, 'synthetic-readings stations Bouguer').click();
    await showView(page, 'Layout');
    await button(page, 'Map of Complete Bouguer table').click();
    await field(page, 'Title').fill('Bouguer anomaly (synthetic)');
    await field(page, 'Title').blur();
    await picture('readings-layout', () => page.waitForTimeout(PREVIEW_MS));
    await button(page, 'Export…').click();
    await button(page, 'Choose file…').click();
    await pickFile(page, join(app.home, 'bouguer.pdf'));
    const text = await textOfPdf(join(app.home, 'bouguer.pdf'));
    for (const words of ['Bouguer anomaly (synthetic)', 'UTM zone 33S'])
      expect(text).toContain(words);
  });

  test('from stations and wells to a basin’s thickness', async () => {
    await startTutorial('stations and wells');
    for (const file of ['stations', 'wells']) {
      await page.getByRole('dialog').getByText(`synthetic-${file}.csv`).click();
      await button(page, 'Use EPSG:32733').click();
    }
    await importAll('stations', 'ground', 'outcrop', 'wells', 'fault');
    const { parameters, truth } = tutorialBasin();
    const typed = {
      'Density contrast': String(parameters.contrast),
      'Contrast uncertainty': String(parameters.contrastUncertainty),
    };
    const figures = await run('Map a basin', typed, (form) =>
      form.getByText('Nothing is missing.').waitFor(),
    );
    await picture('basin-thickness');
    expect(figures.volumeLower).toBeLessThan(truth.volume);
    expect(figures.volumeUpper).toBeGreaterThan(truth.volume);
    const error = await errorOfLayer('thickness.tif', (x, y) => sampleGrid(truth.thickness, x, y));
    expect(error).toBeLessThan(0.15 * statisticsOf(truth.thickness.values).rms);

    await button(page, 'Uncertainty').click();
    await waitForMap(page, 'Uncertainty');
    await button(page, 'Across').click();
    const legend = page.getByLabel(/Observed; Predicted; Regional.*95% band/);
    await legend.waitFor({ state: 'attached' });
    await picture('basin-section', () => page.waitForTimeout(2000));

    await button(page, 'Report').click();
    await pickFile(page, join(app.home, 'basin.pdf'));
    const text = await textOfPdf(join(app.home, 'basin.pdf'));
    const order = [
      'Thickness of the fill',
      'Verdict: good',
      'Volume of the fill',
      'Section A, across the',
      'Misfit if',
      'Assumptions',
    ];
    expect(text).toMatch(new RegExp(order.join('.*')));
  });

  test('from a satellite model to a crustal report', async () => {
    await startTutorial('satellite model');
    await importAll('topography', 'seismic', 'model');
    await run('gfc', {
      Field: 'Full gravity',
      Region: '-144 / -116 / -47 / -23',
      Spacing: '0.5',
      Height: '10',
    });
    await run('Bouguer', { Terrain: 'synthetic-topography' }, async (form) => {
      await eventually(() => field(form, 'Measured').inputValue()).toBe('above');
      await form.getByText('Advanced').click();
      await fillForm(form, { 'Terrain radius': '2000' });
    });
    const figures = await run('crustal thickness', {
      'Control points': 'synthetic-seismic',
      Topography: 'synthetic-topography',
    });
    await picture('crust-thickness');
    expect(figures.controlStandardDeviation).toBeLessThan(1000);
    const error = await errorOfLayer('crust.tif', trueThickness);
    expect(error).toBeLessThan(300);

    const report = join(app.home, 'crust.pdf');
    await chooseMenu(page, 'File', 'Run report');
    await pickFile(page, report);
    const text = await textOfPdf(report);
    const thickest = (await factsIn(region(page, 'Figures')))['Maximum thickness'];
    for (const words of [thickest, 'synthetic-model', 'Misfit at control points'])
      expect(text).toContain(words);
    if (TUTORIALS)
      savePicture(
        'crust-report',
        execFileSync('pdftoppm', ['-png', '-r', '80', '-l', '1', '-singlefile', report]),
      );
  });
});
