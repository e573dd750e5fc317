import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { histogram } from '../../src-common/data/chart';
import { pack } from '../../src-common/data/packing';
import { tempFolder } from '../support/cli.js';
import { startHost } from '../support/host.js';
import { latticeRows } from '../support/views.js';

const layout = { title: 'Basin', panels: [{ type: 'map', layers: [1], scale: 250_000 }] };
const subject = { type: 'layout', layout };
const textOf = (path) => execFileSync('pdftotext', [path, '-'], { encoding: 'utf8' });
let host;

async function ended({ id }) {
  const job = async () => (await host.call('state')).jobs.find((each) => each.id === id);
  await vi.waitUntil(async () => !/waiting|running/.test((await job()).status), 60_000);
  return job();
}

const exported = async (body) => ended(await host.call('figure/export', body));

beforeAll(async () => {
  host = await startHost();
  await host.call('project/new', { name: 'Pages' });
  const path = join(host.home, 'gravity.csv');
  const rows = latticeRows([0, 20, 1], [0, 20, 1], (x, y) => x - y);
  writeFileSync(path, ['easting_km,northing_km,gravity_mgal', ...rows].join('\n'));
  await ended(await host.call('import/start', { path, options: {} }));
});

afterAll(() => host?.close());

it('previews a page in millimetres, and says when its layer is gone', async () => {
  const { page, panels, warnings } = await host.call('figure/preview', { layout });
  expect([page.width, page.height].map(Math.round).sort()).toEqual([210, 297]);
  expect([panels[0].map.scale, warnings]).toEqual([250_000, []]);
  await host.call('project/edit', { type: 'remove-layer', layer: 1 });
  const without = await host.call('figure/preview', { layout });
  await host.call('project/undo');
  expect(without.warnings.join()).toMatch(/removed|no longer/);
});

it("exports a chart and a run's report", async () => {
  const chart = histogram('', { label: 'Misfit', quantity: 'depth' }, Float64Array.of(1, 2, 9));
  const body = pack({ kind: 'chart', title: 'Невязка', chart });
  const { path: upload } = await host.answer('/api/upload?name=chart', { method: 'POST', body });
  const [size, path] = [{ width: 160, height: 100 }, join(tempFolder(), 'figure.pdf')];
  await exported({ subject: { type: 'snapshot', upload, size }, path });
  expect(textOf(path)).toMatch(/Невязка[^]*Misfit/);

  const request = { tool: 'grid-math', inputs: { a: { dataset: 1 } } };
  const parameters = { expression: '2 * a' };
  const { run } = await ended(await host.call('tool/start', { ...request, parameters }));
  await exported({ subject: { type: 'report', run }, path, overwrite: true });
  expect(textOf(path)).toMatch(/2 \* gravity[^]*Page 1 of/);
});

it("colours a GeoTIFF in the layer's style", async () => {
  const path = join(tempFolder(), 'map.rgb.tif');
  const colourAt = async (place, reversed) => {
    const style = { palette: 'viridis', reversed, range: [-1e-4, 1e-4], hillShade: false };
    await host.call('export', { dataset: 1, path, style, overwrite: true });
    return String(execFileSync('gdallocationinfo', ['-valonly', '-geoloc', path, ...place]));
  };
  const [high, low] = [
    ['19000', '1000'],
    ['1000', '19000'],
  ];
  expect(await colourAt(high, false)).toMatch(/^253\n231\n37\n/);
  expect(await colourAt(low, true)).toMatch(/^253\n231\n37\n/);
});

it.each([
  [{ subject, path: 'map.jpg' }, /\.pdf, \.svg or \.png/],
  [{ subject, path: 'absent/map.pdf' }, /absent/],
  [{ subject: { type: 'report', run: 1 }, path: 'report.png' }, /end its name in \.pdf/],
  [{ subject: { type: 'report', run: 99 }, path: 'report.pdf' }, /run 99/],
  [{ subject: { ...subject, layout: { ...layout, paper: 'A9' } }, path: 'map.pdf' }, /paper/],
])('refuses a wrong export before it starts a job (%#)', async (body, message) => {
  await expect(host.call('figure/export', body)).rejects.toThrow(message);
});

// Last, since Cancel ends the working process, and another is slow to start.
it('asks before it replaces a file, and leaves it alone when cancelled', async () => {
  const folder = tempFolder();
  const path = join(folder, 'map.png');
  writeFileSync(path, 'old');
  await expect(host.call('figure/export', { subject, path })).rejects.toMatchObject({
    exists: true,
  });
  const done = await exported({ subject, path, overwrite: true, dpi: 50.8 });
  expect(done).toMatchObject({ status: 'done', file: path });
  const written = readFileSync(path);
  const { width, height } = PNG.sync.read(written);
  expect([width, height].sort()).toEqual([420, 594]);

  const job = await host.call('figure/export', { subject, path, overwrite: true, dpi: 600 });
  await host.call('job/cancel', { job: job.id });
  expect((await ended(job)).status).toBe('cancelled');
  expect([readdirSync(folder), readFileSync(path).equals(written)]).toEqual([['map.png'], true]);
});
