import { copyFileSync, existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { TOOLS } from '../../src-compute/tools/list';
import { textBox } from '../../src-main/figures/page/text';
import { methodOf } from '../../src-main/figures/report/subject';
import { inputRows } from '../../src-main/figures/report/record';
import { finishedRun } from '../../src-main/figures/report/run';
import { VERSION } from '../../src-main/installation';
import { poppler } from '../figures/map-support.js';
import { startIsogal, tempFolder } from '../support/cli.js';
import { gridFrom, plane, tableFrom } from '../support/models.js';
import { marksIn, newProject, wordsIn } from './support.js';

const TITLE = '<b>A&B</b> Глубина 莫霍面';
const LONG = `Survey ${'of the northern licence, '.repeat(8)}${'x'.repeat(150)} end`;

const isogal = (...args) => startIsogal(args).ended;
const textOf = (pages) => pages.flatMap(({ marks }) => wordsIn(marks)).join(' ');

let made, inversion, filtered, failed;

beforeAll(async () => {
  made = newProject('Licence 7');
  const frame = plane(14, 12, 1000);
  const low = (x, y) => -9 * MGAL * Math.exp(-((x - 6500) ** 2 + (y - 5500) ** 2) / 3500 ** 2);
  const grid = made.add({ ...gridFrom(frame, 'gravity', low), name: LONG });
  const wells = tableFrom(frame.crs, [6000, 4000, 9000], [5000, 6000, 4000], {
    depth: [900, 450, 300],
  });
  wells.columns.unshift({ name: 'well', quantity: 'text', values: ['=1+1', 'B-2', 'Öl 3'] });
  filtered = await made.run('filter', { shortest: 2500 }, { grid });
  const cropped = await made.run(
    'crop',
    { region: { west: 0, east: 12_000, south: 0, north: 11_000 } },
    { data: filtered.outputs.filtered },
  );
  inversion = await made.run(
    'invert-interface',
    {
      referenceDepth: 0,
      contrast: 350,
      noise: 0.2 * MGAL,
      uncertainty: true,
      samples: 10,
      padding: 0,
    },
    { gravity: cropped.outputs.cropped, control: made.add({ ...wells, name: 'Wells' }) },
  );
  const { id } = made.project
    .state()
    .layers.find(({ dataset }) => dataset === inversion.outputs.depth);
  made.project.edit({ type: 'change-layer', layer: id, change: { name: TITLE } });
  failed = made.project.startRun({ tool: 'filter', parameters: {}, inputs: {} });
  made.project.abandonRun(failed, 'failed', 'Give a wavelength.');
});
afterAll(() => made?.project.close());

describe('isogal report, while the project is open elsewhere', () => {
  let text, before, ended;
  const stamp = ({ path }) => [
    statSync(path).mtimeMs,
    statSync(path).size,
    readdirSync(dirname(path)),
  ];

  beforeAll(async () => {
    const out = join(tempFolder(), 'report.pdf');
    before = stamp(made.project);
    ended = await isogal('report', made.project.path, '--out', out);
    text = String(poppler('pdftotext', ['-layout', out, '-']));
  });

  test('it leaves the project as it was, and says nothing', () => {
    expect([ended.code, ended.stdout, ended.stderr]).toEqual([0, '', '']);
    expect(stamp(made.project)).toEqual(before);
  });

  test('it reports the last finished run, in numbered sections on numbered pages', () => {
    expect(text).toContain(`Number ${inversion.id}, on`);
    expect([...text.matchAll(/^\f? *\d+ +([A-Z][a-z ]+)$/gm)].map(([, title]) => title)).toEqual([
      'Main result',
      'Summary',
      'Warnings and assumptions',
      'Method',
      'Inputs',
      'Parameters',
      'Convergence',
      'Fit to the data',
      'Misfit at control points',
      'Uncertainty',
      'Other outputs',
    ]);
    const pages = text.split('\f').slice(0, -1);
    const year = new Date().getFullYear();
    pages.forEach((page, i) =>
      expect(page).toMatch(
        new RegExp(`Isogal ${VERSION}.*${year} +Page ${i + 1} of ${pages.length}`),
      ),
    );
  });

  test('its first page holds the verdict and the map', () => {
    const [first] = text.split('\f');
    expect(first).toContain(`Verdict: ${inversion.report.verdict.grade}`);
    expect(first).toContain('Figure 1.');
  });

  test('parameters have their units, and say who set them', () => {
    expect(text).toMatch(/Density contrast +350 kg\/m³ +user/);
    expect(text).toMatch(/Noise +0\.2 mGal +user/);
    expect(text).toMatch(/Method +Bott +default/);
    expect(text).not.toContain('not set');
    expect(text).not.toContain('Stopping rule');
  });

  test('the inputs are traced through two runs to the import, and the method is cited', () => {
    expect(text).toMatch(
      /Run 1: [^]*Origin:\s+Imported[^]*Shortest wavelength: 2500 m[^]*Run 2: [^]*Origin:\s+Run\s+1/,
    );
    expect(text).toContain('Bott M. H. P. (1960)');
  });

  test('the figures are those of the run, and every note is there', () => {
    const { figures, notes, warnings } = inversion.report;
    const rms = figures.find(({ key }) => key === 'rms').value / MGAL;
    expect(Number(/RMS residual +([\d.]+) mGal/.exec(text)[1])).toBeCloseTo(rms, 3);
    expect(notes.length).toBeGreaterThan(0);
    for (const remark of [...notes, ...warnings])
      expect(text.replace(/\s/g, '')).toContain(remark.replace(/\s/g, ''));
  });

  test('names print as typed', () => {
    expect(text).toContain(TITLE);
    expect(text).toMatch(/=1\+1 +6000 +5000 +900/);
  });
});

test('a long name wraps whole, and no text leaves the margins or lies on other text', async () => {
  const pages = await made.pages(filtered);
  expect(textOf(pages).replace(/\s/g, '')).toContain(LONG.replace(/\s/g, ''));
  for (const { marks, width, height } of pages) {
    const boxes = marksIn(marks, 'text')
      .filter(({ halo, angle }) => !halo && !angle)
      .map((mark) => ({ text: mark.text, ...textBox(mark) }));
    const outside = ({ x, y, ...size }) =>
      x < 50 || x + size.width > width - 50 || y < 30 || y + size.height > height - 30;
    const meet = (a, b) =>
      a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    expect(boxes.filter((a) => outside(a) || boxes.some((b) => a !== b && meet(a, b)))).toEqual([]);
  }
});

test('a warning is on the first page, and a result along a profile is a section', async () => {
  const own = newProject('Line');
  const distance = new Float64Array(41).map((_, i) => 250 * i);
  const gravity = distance.map((at) => -5 * MGAL * Math.exp(-(((at - 5000) / 1500) ** 2)));
  const columns = Object.entries({ distance, gravity }).map(([name, values]) => ({
    name,
    quantity: name,
    values,
  }));
  const line = own.add({ kind: 'table', name: 'Line', crs: { kind: 'local' }, columns });
  const run = await own.run(
    'invert-interface',
    { referenceDepth: 0, contrast: 300, maxDepth: 100, noise: 0.01 * MGAL },
    { gravity: line },
  );
  const pages = await own.pages(run);
  own.project.close();
  expect(textOf([pages[0]])).toContain(run.report.warnings[0]);
  expect(textOf(pages.slice(0, 2))).toMatch(/RMS misfit [\d.]+ mGal.*Depth \(m\).*vertical ×\d+/);
  expect(textOf(pages).match(/Fit along the profile/g)).toHaveLength(1);
});

test('what a removed run made is not said to be imported', () => {
  const state = made.project.state();
  const without = {
    ...state,
    runs: state.runs.filter(({ id }) => id !== 2),
    layers: state.layers.filter(({ source }) => source?.run !== 2),
  };
  const origins = (of) => inputRows(of, inversion).map((row) => row.at(-1));
  expect(origins(state)).toEqual(['Run 2', 'Imported']);
  expect(origins(without)).toEqual(['Imported, or made by a run that was removed', 'Imported']);
});

test('every inversion cites a source for each of its methods', () => {
  const inversions = TOOLS.map(({ description }) => description).filter(({ name }) =>
    /^(invert|find|fit|strip)-/.test(name),
  );
  expect(inversions.length).toBeGreaterThan(9);
  for (const { name, parameters } of inversions) {
    const methods = parameters.find(({ key }) => key === 'method')?.options ?? [{}];
    const written = methods.map(({ value }) =>
      methodOf({ tool: name, parameters: { method: value } }),
    );
    expect(new Set(written.map(({ text }) => text)).size, name).toBe(methods.length);
    for (const { text, references } of written) {
      expect(references.length, name).toBeGreaterThan(0);
      for (const work of references)
        expect(text).toMatch(
          new RegExp(`${work.split(' ')[0]}[^;]*${/\((\d{4})\)/.exec(work)[1]}`),
        );
    }
  }
});

test.each([
  ['running', /Run 4 is still running/],
  ['interrupted', /Run 4 was interrupted/],
  ['cancelled', /Run 4 was cancelled/],
])('a run that is %s is refused', (status, message) => {
  const state = { name: 'P', runs: [{ id: 4, status }] };
  expect(() => finishedRun(state, 4)).toThrow(message);
  expect(() => finishedRun(state)).toThrow('"P" has no finished run');
});

test('the command refuses in one sentence, and writes nothing', async () => {
  const [folder, { path }] = [tempFolder(), made.project];
  const [out, foreign] = [join(folder, 'r.pdf'), join(folder, 'notes.isogal')];
  copyFileSync('README.md', foreign);
  const cases = [
    [[path, '--run', String(failed), '--out', out], /Run 4 failed.*Give a wavelength/],
    [[path, '--run', 'last', '--out', out], /--run: "last" is not the number of a run/],
    [[path, '--out', join(folder, 'r.svg')], /must end in \.pdf/],
    [[foreign, '--out', out], `"${foreign}" is not an Isogal project`],
  ];
  for (const [args, message] of cases) {
    const { code, stderr } = await isogal('report', ...args);
    expect([code, stderr.trim().split('\n').length]).toEqual([1, 1]);
    expect(stderr).toMatch(message);
  }
  expect(existsSync(out)).toBe(false);
  expect(readFileSync(foreign)).toEqual(readFileSync('README.md'));
});
