import { afterAll, expect, test } from 'vitest';
import { launchApp } from '../support/app.js';
import { addRows, latticeRows } from '../support/views.js';
import {
  button,
  eventually,
  fillForm,
  openTool,
  region,
  runForm,
  showView,
} from '../support/window.js';

let app;
afterAll(() => app?.close());

const low = (x, y) => -9 * Math.exp(-((x - 10) ** 2 + (y - 10) ** 2) / 25);

test(
  'a run shows its verdict, and only a good one has the green tick',
  { timeout: 300_000 },
  async () => {
    app = await launchApp();
    const { page, call, errors } = app;
    await call('project/new', { name: 'Verdicts' });
    await addRows(
      app,
      'Basin',
      'easting_km,northing_km,bouguer_mgal',
      latticeRows([0, 20, 1], [0, 20, 1], low),
    );
    const marks = () =>
      region(page, 'Runs')
        .getByRole('img')
        .evaluateAll((all) => all.map((each) => each.ariaLabel));

    const form = await openTool(page, 'invert-interface');
    await fillForm(form, { 'Reference depth': '0', 'Density contrast': '400' });
    await runForm(page, form);
    await page.getByRole('status').getByText('Verdict: good.').waitFor();
    await button(page, 'Edit and run again').click();
    await fillForm(form, { 'Density contrast': '-400' });
    await runForm(page, form);
    await page.getByRole('alert').getByText('Verdict: poor.').waitFor();
    await showView(page, 'Compare');
    await page.getByText('A: Verdict: good.').waitFor();
    await page.getByText('B: Verdict: poor.').waitFor();
    await runForm(page, await openTool(page, 'remove-trend'));
    await page.getByText('Earlier results (1)').click();
    await eventually(marks).toEqual(['Done', 'Verdict: poor', 'Verdict: good']);
    expect(errors).toEqual([]);
  },
);
