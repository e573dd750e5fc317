import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { pack, unpack } from '../../src-common/data/packing';
import { sortSectionLayers } from '../../src-common/graphics/section/content';
import { joinOutlines } from '../../src-common/data/section/outline';
import { plotOfLayers } from '../../src-common/graphics/section/plot';
import { composeScenery } from '../../src-common/graphics/section/scenery';
import { encodePng } from '../../src-main/figures/page/raster';
import { snapshotPage } from '../../src-main/figures/snapshot';
import { encodePages } from '../../src-main/figures/write';
import { centroid, rendered } from './map-support.js';
import { marksIn, wordsIn } from '../reports/support.js';

const sectionPage = (section, title, size) =>
  snapshotPage({ kind: 'section', section, title }, size);

const crs = { kind: 'local' };
const SIZE = { width: 200, height: 130 };

function profile(name, columns) {
  const all = Object.entries(columns).map(([key, values]) =>
    key === 'well'
      ? { name: key, quantity: 'text', values }
      : {
          name: key,
          quantity: key === 'sd' ? 'depth' : key,
          uncertainty: key === 'sd',
          values: Float64Array.from(values),
        },
  );
  return { kind: 'table', name, crs, columns: all };
}

/** Layers are datasets, or datasets with their styles. The figure travels packed, as from the window. */
function pageOf(entries, camera, reach) {
  const content = sortSectionLayers(
    entries.map((entry, id) => {
      const [dataset, style = {}] = [entry].flat();
      return {
        data: dataset,
        shown: { dataset, layer: { id, name: dataset.name, opacity: 1, style } },
      };
    }),
  );
  const figure = {
    scenery: composeScenery(content),
    plot: plotOfLayers(content),
    span: [0, 4000],
    ends: [],
    camera,
    reach,
  };
  return sectionPage(unpack(pack(figure)), 'Line <1>', SIZE);
}

/** Where the ticks of a distance and of a depth lie, in points. */
function placeOf({ marks }, distance, depth) {
  const texts = marksIn(marks, 'text');
  const reading = (value) => texts.filter(({ text }) => text === String(value));
  const title = texts.find(({ text }) => text.startsWith('Distance'));
  const { x } = reading(distance).find(({ y }) => y < title.y && y > title.y - 14);
  const { y } = reading(depth).findLast((mark) => mark.x < 56);
  return { x, y };
}

function expectAt(found, { x, y }) {
  expect(Math.hypot(found.x - x, found.y - y)).toBeLessThan(1.5);
}

const isRed = (red, green, blue) => red > 90 && green < 40 && blue < 60;

test('a body measures true on the page, at the exaggeration that is stated', () => {
  const places = [
    [1000, 200],
    [2000, 200],
    [2000, 450],
    [1000, 450],
  ];
  const model = joinOutlines('Model', [{ name: 'Sill & <dyke>', contrast: 300, places }]);
  const { marks } = pageOf([model], { from: 0, to: 4000, top: 0, exaggeration: 2 });
  const [[left, top, right, , , bottom]] = marksIn(marks, 'path').find(
    ({ fill }) => fill === '#e8590c',
  ).runs;
  expect((right - left) / (bottom - top)).toBeCloseTo(1000 / (2 * 250), 9);
  expect(wordsIn(marks)).toEqual(
    expect.arrayContaining([
      'Line <1>',
      'Sill & <dyke>',
      '+300 kg/m³',
      'Distance (m)  ·  vertical ×2',
    ]),
  );
});

test('a dense cell among uneven ones is painted at its distance and depth, in the positive colour', async () => {
  const mesh = {
    kind: 'mesh',
    name: 'Density',
    crs,
    quantity: 'density',
    x: Float64Array.of(0, 2800, 3200, 4000),
    z: Float64Array.of(-2000, -1100, -900, 0),
    values: Float64Array.of(0, 0, 0, 0, 500, 0, 0, NaN, 0),
  };
  const page = pageOf([mesh]);
  const image = rendered(await encodePages([page], 'pdf'), 72);
  // The colour bar lies in the last rows.
  const above = {
    width: image.width,
    data: image.data.subarray(0, 4 * image.width * (image.height - 45)),
  };
  expectAt(centroid(above, isRed), placeOf(page, 3000, 1000));
  expect(wordsIn(page.marks)).toContain('Density (kg/m³)');
});

test.each(['pdf', 'png'])(
  'a backdrop whose left edge is beyond its right is mirrored, as %s',
  async (format) => {
    const pixels = Uint8Array.from({ length: 4 * 200 }, (_, i) =>
      i < 400 && i % 4 && i % 4 < 3 ? 0 : 255,
    );
    const picture = {
      kind: 'picture',
      name: 'Seismic',
      bytes: Uint8Array.from(encodePng({ width: 200, height: 1, pixels })),
    };
    const page = pageOf([[picture, { extent: { from: 4000, to: 0, top: 0, bottom: 2000 } }]]);
    const bytes = await encodePages([page], format, { dpi: 72 });
    const image = format === 'pdf' ? rendered(bytes, 72) : PNG.sync.read(Buffer.from(bytes));
    expectAt(centroid(image, isRed), placeOf(page, 3000, 1000));
  },
);

test('an interface has its band, broken where it is blank, with wells and the gravity above', () => {
  const distance = Array.from({ length: 11 }, (_, i) => 400 * i);
  const depth = distance.map((at) => (at === 2000 ? NaN : 1000));
  const page = pageOf([
    profile('Wells', { distance: [1000], depth: [900], well: ['=1+1'] }),
    profile('Basement', { distance, depth, sd: distance.map(() => 200) }),
    profile('Survey', { distance, gravity: distance.map((at) => at * 1e-3 * MGAL) }),
  ]);
  const { runs } = marksIn(page.marks, 'path').find(({ opacity }) => opacity === 0.18);
  expect(runs).toHaveLength(2);
  const thickness = placeOf(page, 0, 1200).y - placeOf(page, 0, 800).y;
  expect(runs[0].at(-1) - runs[0][1]).toBeCloseTo(thickness, 6);
  expect(wordsIn(page.marks)).toEqual(
    expect.arrayContaining(['=1+1', 'Basement', 'Survey', 'Gravity (mGal)']),
  );
});

test('a page of another shape reaches as deep as the window did', () => {
  const places = [
    [1000, 200],
    [2000, 200],
    [1500, 3000],
  ];
  const model = joinOutlines('Model', [{ name: 'Root', contrast: 300, places }]);
  const tipIsShown = (reach) => {
    const { marks } = pageOf([model], { from: 0, to: 4000, top: 0, exaggeration: 1 }, reach);
    const [[, , , , , tip]] = marksIn(marks, 'path').find(({ fill }) => fill === '#e8590c').runs;
    const [clip] = marks.find(({ clip }) => clip).clip;
    return tip < clip.at(-1);
  };
  expect([undefined, 2500, 3500].map(tipIsShown)).toEqual([false, false, true]);
});
