/** Projects and pictures for the tests of the map and the 3D view. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { button, eventually, layerRow, pickFile } from './window.js';

/** The rows `x, y, valueAt(x, y)` of a lattice; each axis is `[first, last, step]`. */
export function latticeRows([x0, x1, dx], [y0, y1, dy], valueAt) {
  const rows = [];
  for (let y = y0; y <= y1; y += dy)
    for (let x = x0; x <= x1; x += dx) rows.push([x, y, valueAt(x, y)]);
  return rows;
}

/** Imports a file of this text through the API, and returns its layer. */
export async function addFile({ page, home, call }, file, text, { options = {}, style } = {}) {
  const [path, name] = [join(home, file), file.replace(/\.\w+$/, '')];
  writeFileSync(path, text);
  await call('import/start', { path, options, name });
  await layerRow(page, name).waitFor({ timeout: 60_000 });
  const layer = (await call('state')).project.layers.find((each) => each.name === name);
  if (style)
    await call('project/edit', { type: 'change-layer', layer: layer.id, change: { style } });
  return layer;
}

export function addRows(app, name, header, rows, settings) {
  return addFile(app, `${name}.csv`, [header, ...rows].join('\n'), settings);
}

export async function newProject({ page, call }) {
  await call('project/new', { name: 'Views' });
  await page.getByRole('treeitem').first().waitFor({ state: 'detached' });
}

export async function screenshotOf(view) {
  return PNG.sync.read(await view.page().screenshot({ clip: await view.boundingBox() }));
}

/** Saves the view as a user does, and reads the file. */
export async function exportedPicture({ page, home }, file) {
  const path = join(home, file);
  await button(page, 'Export view as PNG…').click();
  await pickFile(page, path);
  await eventually(() => existsSync(path)).toBe(true);
  await page.getByText(`Exported ${file}.`).waitFor();
  return PNG.sync.read(readFileSync(path));
}

/** The corner of a view in which one or two legends stand. */
const LEGEND = { width: 232, height: 145 };

/** The count, mean place and bounds of the pixels whose colour passes a test, in or out of the legend. */
export function findPixels({ width, height, data }, matches, { inLegend = false } = {}) {
  const found = { count: 0, x: 0, y: 0, left: width, right: 0, top: height, bottom: 0 };
  for (let i = 0; i < width * height; i++) {
    const [x, y] = [i % width, Math.floor(i / width)];
    if ((x > width - LEGEND.width && y > height - LEGEND.height) !== inLegend) continue;
    if (!matches(data[4 * i], data[4 * i + 1], data[4 * i + 2])) continue;
    found.count++;
    found.x += (x + 0.5 - found.x) / found.count;
    found.y += (y + 0.5 - found.y) / found.count;
    [found.left, found.right] = [Math.min(found.left, x), Math.max(found.right, x + 1)];
    [found.top, found.bottom] = [Math.min(found.top, y), Math.max(found.bottom, y + 1)];
  }
  return found;
}

export function statusOf(page) {
  return page.getByRole('group', { name: 'Under the cursor' }).innerText();
}

/**
 * Points at the page's pixel that `locate` gives until the status bar fits `pattern`, and returns
 * the match. The view may still be moving or loading, and the bar must not be about another place.
 */
export async function statusAt(page, locate, pattern) {
  let text;
  await eventually(async () => {
    await page.mouse.move(0, 0);
    await eventually(() => statusOf(page)).toBe('');
    const { x, y } = await locate();
    await page.mouse.move(x, y);
    await page.evaluate(() => new Promise(requestAnimationFrame));
    return (text = (await statusOf(page)).replaceAll('−', '-'));
  }).toMatch(pattern);
  return pattern.exec(text);
}
