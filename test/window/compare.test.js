import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { launchApp } from '../support/app.js';
import { tempFolder } from '../support/cli.js';
import {
  button,
  eventually,
  factsIn,
  field,
  fillForm,
  importFile,
  openTool,
  region,
  runForm,
  showView,
} from '../support/window.js';

let app;
afterAll(() => app?.close());

function csv(name, header, rows) {
  const path = join(tempFolder(), name);
  writeFileSync(path, [header, ...rows].join('\n'));
  return path;
}

const nodes = Array.from({ length: 15 * 15 }, (_, i) => [(i % 15) * 50, Math.floor(i / 15) * 50]);
const low = ([x, y]) => [x, y, -90 * Math.exp(-((x - 350) ** 2 + (y - 350) ** 2) / 150 ** 2)];

test(
  'a guided run is repeated on changed data, and the two are compared',
  { timeout: 300_000 },
  async () => {
    app = await launchApp();
    const { page, call, errors } = app;
    await call('project/new', { name: 'Stripping' });
    await importFile(
      page,
      csv('b.csv', 'easting_km,northing_km,gravity_mgal', nodes.map(low)),
      'Bouguer',
    );
    const wells = ['100,100,35', '600,150,35', '120,600,35', '610,590,55'];
    await importFile(page, csv('w.csv', 'easting_km,northing_km,depth_km', wells), 'Wells');

    const form = await openTool(page, 'strip-layers');
    await eventually(() => form.getByRole('heading', { level: 3 }).count()).toBe(5);
    await fillForm(form, { 'Map to make': 'Lithosphere thickness' });
    await eventually(() => field(form, 'Density contrast').inputValue()).toBe('-40');
    await fillForm(form, { 'Map to make': 'Crustal thickness', 'Control points': 'Wells' });
    await eventually(() => field(form, 'Reference depth').inputValue()).toBe('35');
    await runForm(page, form);
    expect(await button(page, 'Run again').count()).toBe(0);

    const layer = (await call('state')).project.layers.find(({ name }) => name === 'Wells').id;
    await call('project/edit', { type: 'exclude-rows', layer, rows: [3], excluded: true });
    await button(page, 'Run again').click();
    await eventually(async () => (await factsIn(region(page, 'Figures')))['Control points']).toBe(
      '3',
    );
    expect(await region(page, 'Runs').getByLabel('Out of date').count()).toBe(0);

    await showView(page, 'Compare');
    // One point of four was 20 km too deep, which lowered the whole first map by a quarter of that.
    const mean = async () => (await factsIn(region(page, 'Difference')))['Mean difference'];
    await eventually(mean).toMatch(/^(49|50)\d\d m$/);
    await eventually(() => page.locator('[data-view=map]').count()).toBe(3);
    const settings = page.getByRole('table', { name: 'Settings that differ' });
    expect(await settings.getByRole('rowheader').allTextContents()).toEqual(['Control points']);
    await page.getByRole('main').getByRole('figure', { name: 'Convergence' }).waitFor();
    await button(page, 'South–north').click();
    await page.getByRole('figure', { name: 'Along easting 350000 m' }).waitFor();
    expect(errors).toEqual([]);
  },
);
