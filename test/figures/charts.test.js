import { expect, test } from 'vitest';
import { histogram } from '../../src-common/data/chart';
import { comparisonCharts } from '../../src-common/data/comparison';
import { MGAL } from '../../src-common/data/constants';
import { circleRing } from '../../src-common/data/ring';
import { ringSeries } from '../../src-compute/tools/kit/outline-charts';
import { snapshotPage } from '../../src-main/figures/snapshot';
import { chartMarks } from '../../src-main/figures/plots';
import { encodePages } from '../../src-main/figures/write';
import { poppler } from './map-support.js';
import { marksIn, wordsIn } from '../reports/support.js';

const BOX = { x: 20, y: 30, width: 400, height: 200 };
const [DISTANCE, GRAVITY] = [
  { label: 'Distance', quantity: 'distance' },
  { label: 'Gravity', quantity: 'gravity' },
];

const chartOf = (x, y, more = {}, mark = 'line') => ({
  title: 'Chart',
  x: DISTANCE,
  y: GRAVITY,
  series: [{ label: 'One', mark, x, y }],
  ...more,
});
const labelled = (marks, text) => marksIn(marks, 'text').find((mark) => mark.text === text);
const runsOf = (marks) => marksIn(marks, 'path').find(({ stroke }) => stroke === '#1f5fa8').runs;

test('a point lies at the ticks of its values, in the units that the axes name', () => {
  const marks = chartMarks(chartOf([0, 20e3, 40e3], [-10 * MGAL, 10 * MGAL, 30 * MGAL]), BOX);
  expect(wordsIn(marks)).toEqual(expect.arrayContaining(['Distance (km)', 'Gravity (mGal)']));
  const [[, firstY, x]] = runsOf(marks);
  expect(x).toBeCloseTo(labelled(marks, '20').x, 6);
  expect(firstY).toBeCloseTo(labelled(marks, '−10').y, 6);
});

test('a logarithmic axis spaces decades evenly, and breaks the line at zero and at blanks', () => {
  const y = { label: 'Power', quantity: 'number', log: true };
  const marks = chartMarks(
    chartOf([0, 1, 2, 3, 4, 5], [1e-6, 1e-7, 0, 1e-8, null, 1e-9], { y }),
    BOX,
  );
  const [a, b, c] = ['10⁻⁶', '10⁻⁷', '10⁻⁸'].map((text) => labelled(marks, text).y);
  expect(c - b).toBeCloseTo(b - a, 6);
  expect(runsOf(marks).map((run) => run.length / 2)).toEqual([2, 1, 1]);
  expect(runsOf(marks)[0][3]).toBeCloseTo(b, 6);
});

test('depth grows down the page', () => {
  const y = { label: 'Depth', quantity: 'depth', reversed: true };
  const [[, shallow, , deep]] = runsOf(chartMarks(chartOf([0, 1], [100, 900], { y }), BOX));
  expect(deep).toBeGreaterThan(shallow);
});

test('with an equal aspect a disc is round, even where its axes would take unlike units', () => {
  const roundness = (equalAspect) => {
    const series = [ringSeries('Disc', [circleRing(50e3, 900, 400)])];
    const y = { label: 'Depth', quantity: 'depth' };
    const [run] = runsOf(chartMarks(chartOf([], [], { y, series, equalAspect }), BOX));
    const [across, up] = [0, 1].map((axis) => run.filter((_, i) => i % 2 === axis));
    return (Math.max(...across) - Math.min(...across)) / (Math.max(...up) - Math.min(...up));
  };
  expect(roundness(true)).toBeCloseTo(1, 6);
  expect(roundness(false)).toBeGreaterThan(1.5);
});

test('a surface has a cell for each value, in the colours of its bar', () => {
  const axis = { label: 'Misfit', quantity: 'length' };
  const surface = { axis, x: [0, 1, 2], y: [0, MGAL], z: [100, 200, 300, 400, NaN, 500] };
  const marks = chartMarks(chartOf([1], [0], { surface }, 'points'), BOX);
  const cells = marksIn(marks, 'path').filter(({ fill, stroke }) => fill && fill === stroke);
  expect(cells).toHaveLength(5);
  expect([cells[0].fill, cells[4].fill]).toEqual(['#440154', '#fde725']);
  const [{ box, image }] = marksIn(marks, 'image');
  expect([...image.pixels.subarray(0, 3)]).toEqual([0xfd, 0xe7, 0x25]);
  expect(labelled(marks, '500').y).toBeCloseTo(box.y, 6);
  expect(wordsIn(marks)).toEqual(expect.arrayContaining(['Misfit (m)', 'One']));
});

test('times are labelled as dates', () => {
  const x = { label: 'Date', quantity: 'time' };
  const times = ['2008-01-16', '2008-12-16'].map((day) => Date.parse(day) / 1000);
  const words = wordsIn(chartMarks(chartOf(times, [0, MGAL], { x }), BOX));
  expect(words).toEqual(expect.arrayContaining(['Date (UTC)', '2008-08']));
});

test.each([
  ['no values', chartOf([], [])],
  ['blanks alone', chartOf([1, 2], [NaN, NaN])],
  ['one point', chartOf([5], [0])],
  ['a level line', chartOf([1, 2], [9.8, 9.8 + 1e-15])],
  ['one bar', histogram('Bars', GRAVITY, Float64Array.of(MGAL, MGAL))],
])('a chart of %s is drawn with finite numbers', (_, chart) => {
  const marks = chartMarks(chart, BOX);
  expect(JSON.stringify(marks)).not.toMatch(/null|NaN/);
  expect(wordsIn(marks).length).toBeGreaterThan(4);
});

test('a page of its own holds the title as typed, as text', async () => {
  const snapshot = { kind: 'chart', title: '<b>A&B</b> Мохо', chart: chartOf([0, 1], [0, MGAL]) };
  const page = snapshotPage(snapshot, { width: 160, height: 100 });
  expect(String(poppler('pdftotext', ['-', '-'], await encodePages([page], 'pdf')))).toContain(
    '<b>A&B</b> Мохо',
  );
});

test('the fit along a profile is charted once', () => {
  const values = Float64Array.of(0, 1, 2);
  const columns = ['distance', 'gravity'].map((name) => ({ name, quantity: name, values }));
  const table = { kind: 'table', name: 'Line', crs: { kind: 'local' }, columns };
  const compared = { observed: table, predicted: table, residual: table };
  const [plain] = comparisonCharts(compared, []);
  const titles = comparisonCharts(compared, [{ ...plain, title: 'Own' }]).map(({ title }) => title);
  expect([plain.title, ...titles]).toEqual([
    'Observed and predicted',
    'Own',
    'Residual',
    'Histogram of residuals',
  ]);
});
