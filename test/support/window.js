/** Ways to use the window as a person does, for a Playwright page from `launchApp`. */
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { expect } from 'vitest';

/** Waits for what `read` returns to meet the assertion that follows. */
export const eventually = (read) => expect.poll(read, { timeout: 60_000 });

/** Drops real files on the window, through the browser's own drag and drop. */
export async function dropFiles(page, ...files) {
  await page.getByRole('menubar').waitFor();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', { type, x: 600, y: 400, data });
  }
  await session.detach();
}

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });

export const field = (scope, label) => scope.getByLabel(label, { exact: true });

export const region = (page, name) => page.getByRole('region', { name, exact: true });

export const layerRow = (page, name) => page.getByRole('treeitem', { name, exact: true });

export function layerNames(page) {
  return page
    .locator('[role=treeitem]:not([data-group])')
    .evaluateAll((rows) => rows.map((row) => row.ariaLabel));
}

/** Drops a file and imports it as the layer `name`, with all else as the preview proposes. */
export async function importFile(page, path, name) {
  await dropFiles(page, path);
  await field(page, 'Layer name').fill(name);
  await button(page.getByRole('dialog'), 'Import').click();
  await layerRow(page, name).waitFor();
}

export async function chooseMenu(page, menu, item) {
  await page.getByRole('menuitem', { name: menu, exact: true }).click();
  await page.getByRole('menu').getByRole('menuitem', { name: item }).click();
}

export async function showView(page, name) {
  await page.getByRole('tab', { name, exact: true }).click();
}

/** Finds a tool by its command's name or other words, and returns its form. */
export async function openTool(page, name) {
  await page.keyboard.press('Control+k');
  await field(page, 'Find a tool').fill(name);
  await page.keyboard.press('Enter');
  return page.getByRole('tabpanel', { name: 'Tools' }).getByRole('form');
}

/** A layer's option has the name that scripts use as its title. */
async function chooseOption(select, label) {
  const option = select
    .getByTitle(label, { exact: true })
    .or(select.getByText(label, { exact: true }))
    .first();
  await select.selectOption(await option.getAttribute('value'));
}

/** Sets fields by their labels: text is typed, an option chosen by its label, and `true` ticks. */
export async function fillForm(form, values) {
  for (const [label, value] of Object.entries(values)) {
    const control = field(form, label);
    const isSelect = await control.evaluate((element) => element.tagName === 'SELECT');
    if (value === true) await control.check();
    else await (isSelect ? chooseOption(control, value) : control.fill(value));
  }
}

/** Presses Run and waits until the run has ended well. */
export async function runForm(page, form) {
  await button(form, 'Run').click();
  await button(page, 'Edit and run again').waitFor({ timeout: 90_000 });
}

/** The labelled values of a list of facts or figures, as they are printed. */
export function factsIn(scope) {
  return scope.evaluate((element) =>
    Object.fromEntries(
      [...element.querySelectorAll('dt')].map((term) => [
        term.textContent,
        term.nextElementSibling.textContent,
      ]),
    ),
  );
}

/** Answers the browser host's file picker. */
export async function pickFile(page, path) {
  await field(page, 'Name or path').fill(path);
  await page.getByRole('dialog').locator('footer button:enabled').nth(1).click();
}

/** Spares the emulated graphics card: no animation, and a quarter of the pixels in the same layout. */
export async function drawLess(page) {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  const session = await page.context().newCDPSession(page);
  const metrics = { ...page.viewportSize(), deviceScaleFactor: 0.5, mobile: false };
  await session.send('Emulation.setDeviceMetricsOverride', metrics);
}

/** The text of a PDF, once its export has put it in place. */
export async function textOfPdf(path) {
  await eventually(() => existsSync(path)).toBe(true);
  return execFileSync('pdftotext', [path, '-'], { encoding: 'utf8' }).replace(/\s+/g, ' ');
}
