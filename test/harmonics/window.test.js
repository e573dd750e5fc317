import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { launchApp } from '../support/app.js';
import { describeShared, sharedPath } from '../support/shared.js';
import {
  button,
  dropFiles,
  eventually,
  field,
  fillForm,
  layerNames,
  openTool,
  runForm,
} from '../support/window.js';

describeShared('global models in the window', () => {
  let app;
  afterAll(() => app?.close());
  const lastRun = async () => (await app.call('state')).project.runs.at(-1);

  test('months dropped at once give a time series, and a static model a grid', async () => {
    app = await launchApp();
    const { page } = app;
    const folder = sharedPath('data/grace/csr-rl06-2008');
    const months = readdirSync(folder).map((name) => join(folder, name));
    await dropFiles(page, ...months, sharedPath('data/gravity-models/EGM2008_120.gfc.gz'));
    await button(page, 'Import 13 files').click();
    await eventually(async () => (await app.call('state')).project.layers).toHaveLength(13);

    const form = await openTool(page, 'mass-change');
    await field(form, '12 of 13 chosen').waitFor();
    await form.getByLabel('2008336').uncheck();
    await fillForm(form, { 'Point (longitude, latitude)': '-60, -4', 'Minimum degree': '3' });
    await runForm(page, form);
    const { inputs, report } = await lastRun();
    expect(Object.keys(inputs)).toHaveLength(11);
    expect(report.figures.find(({ key }) => key === 'wettest').value).toBe('2008-05-16');
    await button(page, 'Edit and run again').click();
    await field(form, '11 of 13 chosen').waitFor();

    await openTool(page, 'synthesise');
    await fillForm(form, { Model: 'EGM2008_120', Height: '50' });
    await runForm(page, form);
    await eventually(() => layerNames(page)).toContain(
      'Gravity disturbance of EGM2008_120 at 50 km',
    );
    expect(app.errors).toEqual([]);
  }, 240_000);
});
