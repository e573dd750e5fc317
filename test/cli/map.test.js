import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { pageOf, settingsOf, styleOf } from '../../src-main/hosts/cli/map-settings';
import { writeDataset } from '../../src-main/formats';
import { Project } from '../../src-main/project/project';
import { packDataset } from '../../src-compute/process/messages';
import { UTM_35S, depthGrid, poppler } from '../figures/map-support.js';
import { isogal, tempFolder } from '../support/cli.js';

const cwd = tempFolder();
const grid = depthGrid(UTM_35S, [480e3, 520e3, 7150e3, 7180e3], 1000, (x) => (x - 480e3) / 10);
const map = (...args) => isogal(['map', ...args], { cwd });
const textOf = (name) => String(poppler('pdftotext', [join(cwd, name), '-']));
const flags = (typed) => new Map(Object.entries(typed));

beforeAll(async () => {
  await writeDataset(grid, join(cwd, 'depth.nc'));
  writeFileSync(join(cwd, 'stations.csv'), 'easting,northing\n490000,7160000\n500000,7171000\n');
  writeFileSync(join(cwd, 'wells.csv'), 'longitude,latitude,depth_m\n27,-25.6,2100\n');
});

describe('isogal map', () => {
  it('draws a grid with stations and control points at a fixed scale', async () => {
    const files = '--grid depth.nc --stations stations.csv --control wells.csv --out a.pdf';
    const settings = '--scale 1:250000 --page a3 --contours 0.5km --dpi 40 --json';
    const { json } = await map(...`${files} ${settings}`.split(' '), '--title', '<b>A&B</b>');
    expect(json).toMatchObject({
      page: { width: 297, height: 420 },
      maps: [{ scale: 250_000, projection: 'data', frame: { width: 160, height: 120 } }],
      warnings: [],
    });
    expect(json.notes).toContainEqual(expect.stringContaining('taken to be in EPSG:32735'));
    const text = textOf('a.pdf');
    for (const words of [
      '<b>A&B</b>',
      'Depth (m)',
      'Stations',
      'Control points',
      'UTM zone 35S',
      'every 500 m',
    ]) {
      expect(text).toContain(words);
    }
  });

  it('draws a stored layout while its project is open', async () => {
    const project = new Project(join(cwd, 'basin.isogal'), 'create');
    const { id } = project.addLayer(packDataset(grid));
    const layout = { title: 'Глубина', panels: [{ type: 'map', layers: [id], scale: 400_000 }] };
    project.edit({ type: 'add-layout', name: 'Figure 3', layout });
    const args = ['--project', 'basin.isogal', '--dpi', '40', '--out', 'b.pdf', '--layout'];
    const [wrong, right] = [await map(...args, 'Figure 4'), await map(...args, 'Figure 3')];
    project.close();
    expect(wrong.stderr).toContain('"Figure 3"');
    expect(right.code).toBe(0);
    expect(textOf('b.pdf')).toMatch(/Глубина[^]*1:400,000/);
  });

  it.each([
    ['--grid depth.nc --out c.jpg', /end it in \.pdf, \.svg or \.png/],
    ['--grid wells.csv --out c.pdf', /--grid: .*do not form a regular grid/],
    ['--project basin.isogal --scale 1:5000 --out c.pdf', /--scale: .*layout/],
  ])('refuses %s in one sentence, and writes nothing', async (typed, message) => {
    writeFileSync(join(cwd, 'c.pdf'), 'kept');
    const { code, stderr } = await map(...typed.split(' '));
    expect([code, stderr.trim().split('\n').length]).toEqual([1, 1]);
    expect(stderr).toMatch(message);
    expect(readFileSync(join(cwd, 'c.pdf'), 'utf8')).toBe('kept');
    expect(existsSync(join(cwd, 'c.jpg'))).toBe(false);
  });
});

describe("the map's flags", () => {
  const shown = { layer: { id: 1, style: {} }, dataset: grid };

  it.each(['1:250000', '1:250,000', '1 : 250 000', '1/250.000', '250000'])('read %s', (scale) => {
    expect(settingsOf(flags({ scale })).scale).toBe(250_000);
  });

  it('read parts, ranges and paper', () => {
    const parts = settingsOf(flags({ with: 'north-arrow', without: 'locator,scale-bar' }));
    expect(parts).toMatchObject({ northArrow: true, locator: false, scaleBar: false });
    expect(styleOf(flags({ range: '-1km/3km', contours: 'none' }), shown)).toEqual({
      range: [-1000, 3000],
      contours: false,
    });
    expect(pageOf(flags({ page: 'Letter' }))).toEqual({ paper: 'letter' });
  });

  it.each([
    [{ scale: '1:0' }, /not a scale/],
    [{ scale: '2:50000' }, /not a scale/],
    [{ projection: 'utm' }, /not one of data, conic/],
    [{ without: 'legend' }, /not one of contours, hill-shade/],
    [{ range: '5/1' }, /not a low value and a higher one/],
    [{ contours: '5' }, /Every 5 m makes more than 200 contours/],
    [{ palette: 'jet' }, /not one of viridis/],
  ])('refuse %j', (typed, message) => {
    expect(() => [settingsOf(flags(typed)), styleOf(flags(typed), shown)]).toThrow(message);
  });
});
