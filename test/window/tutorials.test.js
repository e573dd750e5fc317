/**
 * The tutorials, from their files to their results. With TUTORIALS=pictures they write their
 * screenshots to docs/images. With TUTORIALS=data they only make the files in docs/data again.
 */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { sampleGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { median, statisticsOf } from '../../src-common/data/statistics';
import { STOCK } from '../../src-compute/examples/airborne/survey';
import { readDataset } from '../../src-main/formats';
import { launchApp } from '../support/app.js';
import { pixelOf, waitForMap, waitForScene } from '../support/map.js';
import { savePicture } from '../support/picture.js';
import { airborneFiles } from '../support/tutorials/airborne.js';
import { mapMisfit, pullHorizon, waitForSection } from '../support/section.js';
import { basinFiles, tutorialBasin } from '../support/tutorials/basin.js';
import { crustFiles, trueThickness } from '../support/tutorials/crust.js';
import {
  CHANGES,
  MISTYPED,
  OLD_DATUM,
  fieldOfficeFiles,
  trueVolume,
} from '../support/tutorials/field-office.js';
import { writeFiles } from '../support/tutorials/files.js';
import { marginDepths, marginFiles } from '../support/tutorials/margin.js';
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
  layerNames,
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
  return finish(form);
}

async function finish(form) {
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
    ...(await fieldOfficeFiles()),
    ...basinFiles(),
    ...(await readingsFiles()),
    ...crustFiles(),
    ...(await airborneFiles()),
    ...marginFiles(),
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
    await importAll('magnetics', 'base', 'gradients', 'plain');
    await hide('synthetic-gradients', 'synthetic-plain');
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

    const lines = 'synthetic-magnetics anomaly levelled micro-levelled';
    for (const Data of [lines, 'synthetic-gradients'])
      await run('Crop', { Data, Region: '499700 / 501500 / 7600600 / 7602400' });
    const { mass } = await run('Invert for density and susceptibility', {
      'Gravity gradients': 'synthetic-gradients cropped',
      'Noise of the gradients': '1',
      Bounds: '0, 500',
      'Magnetic anomaly': `${lines} cropped`,
      'Noise of the magnetic anomaly': '1',
      'Bounds of susceptibility': '0, 0.05',
      Topography: 'synthetic-plain',
      'Cell size': '75',
      'Maximum depth': '900',
    });
    expect(mass / ((4 / 3) * Math.PI * STOCK.radius ** 3 * STOCK.density)).toBeCloseTo(1, 1);
    await showView(page, '3D');
    await picture('airborne-model', () => waitForScene(page));
  });

  test('a layered model of a margin', async () => {
    await startTutorial('layered model of a margin');
    for (const file of ['basement', 'moho']) {
      await page.getByRole('dialog').getByText(`synthetic-${file}.csv`).click();
      await button(page, 'Use EPSG:32732').click();
    }
    await importAll('free-air', 'sea-floor', 'basement', 'moho', 'line');
    const typed = { Names: 'water, sediment, crust, mantle', Densities: '1030, 2300, 2800, 3300' };
    await run('Start a layered model', typed, async (form) => {
      for (const top of ['sea-floor', 'basement', 'moho'])
        await form.getByRole('group', { name: 'Tops' }).getByLabel(`synthetic-${top}`).check();
    });
    await showView(page, 'Section');
    await field(page, 'Name of layer 2').click();
    await button(page, 'Top and density of sediment…').click();
    const law = {
      Kind: 'Rises with burial',
      'At its top, in kg/m³': '2100',
      'Density uncertainty': '100',
    };
    await fillForm(page.getByRole('dialog'), law);
    await button(page, 'Apply').click();
    await button(page, '2100 to 2650').waitFor();

    await field(page, 'Section along').selectOption('West to east');
    await field(page, 'Radius within which a dragged horizon follows').fill('50');
    await page.keyboard.press('Enter');
    await waitForSection(page);
    const before = await mapMisfit(page);
    await pullHorizon(page, 150_000, 17_000, 15_000);
    await eventually(() => mapMisfit(page)).toBeLessThan(before);
    if (TUTORIALS) savePicture('margin-drag', await page.screenshot());
    await page.mouse.up();
    await waitForSection(page);

    for (const top of ['crust', 'mantle'])
      expect(await field(page, `Top of ${top} is free`).isChecked()).toBe(true);
    await button(page, 'Invert…').click();
    const figures = await finish(page.getByRole('form', { name: 'Invert layers' }));
    // The Moho's picks are 600 m out, so a smaller misfit would mean that the drag had leaked them.
    expect(figures.withheldMantle).toBeGreaterThan(500);
    await showView(page, 'Section');
    await page
      .getByLabel(/Observed; Calculated; Regional.*95% band/)
      .waitFor({ state: 'attached' });
    await eventually(() => mapMisfit(page)).toBeCloseTo(figures.rmsResidual * 1e5, 1);
    await field(page, 'Section along').selectOption('synthetic-line');
    await picture('margin-section', () => waitForSection(page));

    await button(page, 'Export figure…').click();
    await button(page, 'Choose file…').click();
    await pickFile(page, join(app.home, 'section.pdf'));
    expect(await textOfPdf(join(app.home, 'section.pdf'))).toMatch(/mantle 3300 kg.*95% band/);
    await fillForm(region(page, 'Layer properties'), { 'Of layer': 'sediment' });
    await eventually(() => field(page, 'Of layer').inputValue()).toBe('sediment');
    await fillForm(region(page, 'Layer properties'), { 'Map the': 'Thickness' });
    await showView(page, 'Layout');
    await page.getByRole('button', { name: /^Map of .*inverted/i }).click();
    await button(page, 'Export…').click();
    await button(page, 'Choose file…').click();
    await pickFile(page, join(app.home, 'sediment.pdf'));
    expect(await textOfPdf(join(app.home, 'sediment.pdf'))).toContain('Thickness of sediment');

    await run('extract-layer', { Layer: 'crust' });
    const error = await errorOfLayer('basement.tif', (x, y) => marginDepths(x, y).basement);
    expect(error).toBeLessThan(350);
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

  test('the field office', { timeout: 600_000 }, async () => {
    await startTutorial('field office');
    await button(page, 'Use EPSG:32733').click();
    await importAll('new', 'old', 'picks', 'fault', 'ground', 'geology', 'spring', 'autumn');

    await layerRow(page, 'synthetic-new').click();
    await showView(page, 'Table');
    await page.getByRole('gridcell', { name: '12.808' }).dblclick();
    await page.getByRole('grid').getByRole('textbox').fill(`${MISTYPED.height} m`);
    await page.keyboard.press('Enter');
    await page.getByText(`${MISTYPED.station}: height goes from`).waitFor();
    await page.getByRole('gridcell', { name: MISTYPED.height }).waitFor();

    await layerRow(page, 'synthetic-old').click();
    await button(page, 'Edit table').click();
    await page.getByRole('menuitem', { name: 'Compute a column' }).click();
    const form = page.getByRole('form', { name: 'Column math' });
    const Expression = '[Free air] - 2 * pi * G * 2.67 g/cc * height';
    await fillForm(form, { 'Write to column': 'bouguer', Expression });
    await runForm(page, form);
    await picture('office-table');

    const merged = await run('Merge surveys', {}, async (form) => {
      for (const name of [/from synthetic-new/, /from synthetic-old/])
        await form.getByRole('checkbox', { name }).check();
    });
    const shift = Object.entries(merged).find(([key]) => key.startsWith('shift'))[1];
    expect([merged.stations, shift / MGAL]).toEqual([600, expect.closeTo(OLD_DATUM, 1)]);
    const old = await run('Select rows by value', {
      'Keep rows where': 'source != "synthetic-new edited"',
    });
    expect(old.kept).toBe(180);

    const basement = 'elevation (synthetic-picks)';
    const thickness = `max(synthetic-ground - ${basement}, 0)`;
    await run('Grid stations', { Stations: 'synthetic-picks', Faults: 'synthetic-fault' });
    await run('Grid math', {
      'Grid a': 'synthetic-ground',
      'Grid b': basement,
      Expression: 'max(a - b, 0)',
    });
    const licence = [
      [16.425, -24.345],
      [16.475, -24.368],
      [16.482, -24.352],
      [16.432, -24.329],
    ];
    const { volume } = await run('Measure area', {}, async (form) => {
      await button(form, 'Draw area').click();
      for (const corner of licence) {
        const { x, y } = await pixelOf(page, ...corner);
        await page.mouse.click(x, y);
      }
      await page.keyboard.press('Enter');
      await layerRow(page, 'Polygons').waitFor();
    });
    const truth = await trueVolume(licence);
    expect(Math.abs(volume / truth - 1)).toBeLessThan(0.01);
    const kept = /^Measures|Polygons|geology|fault/;
    await hide(...(await layerNames(page)).filter((name) => !kept.test(name)));
    await run('Clip by polygons', { Data: thickness, Polygons: 'Polygons' });
    await layerRow(page, `${thickness} clipped`).click();
    await picture('office-licence');

    const print = async (file) => {
      await button(page, 'Export…').click();
      await button(page, 'Choose file…').click();
      await pickFile(page, join(app.home, file));
      return textOfPdf(join(app.home, file));
    };
    await showView(page, 'Layout');
    await button(page, 'Map of Clipped').click();
    await field(page, 'Title').fill('Fill in the licence (synthetic)');
    await field(page, 'Title').blur();
    expect(await print('licence.pdf')).toContain('Fill in the licence');

    await run('trend', { Data: 'synthetic-new edited merged', Robust: true });
    const density = await openTool(page, 'Invert for density');
    await fillForm(density, {
      'Gravity anomaly': 'synthetic-new edited merged residual',
      Bounds: '-700, 300',
      Topography: 'synthetic-ground',
      'Cell size': '500',
    });
    await runForm(page, density);
    await page.getByText(/set aside: S\d+/).waitFor();
    await showView(page, 'Layout');
    await button(page, 'New layout').click();
    await page.getByRole('menuitem', { name: /^Map of Density/ }).click();
    await page.getByRole('button', { name: /^Panel 1/ }).click();
    await page.getByPlaceholder("As the layer's").fill('900');
    await page.keyboard.press('Enter');
    const slice = await print('slice.pdf');
    expect(Math.abs(/Slice at height ([\d.]+) m/.exec(slice)[1] - 900)).toBeLessThanOrEqual(250);

    for (const epoch of ['spring', 'autumn']) {
      const base = { 'Base station': 'Rock', 'Base gravity': '978850' };
      await run('drift', {
        Readings: `synthetic-${epoch}`,
        ...base,
        Tide: 'Leave the readings as they are',
      });
    }
    const change = await run('Compare two', {
      First: 'synthetic-autumn stations',
      Second: 'synthetic-spring stations',
    });
    expect([change.significant, change.min / MGAL]).toEqual([4, expect.closeTo(CHANGES.W3, 2)]);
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
