import { execFileSync } from 'node:child_process';
import { Resvg } from '@resvg/resvg-wasm';
import { describe, expect, it } from 'vitest';
import { drawLayout } from '../../src-main/figures/layout-page';
import { textBox } from '../../src-main/figures/page/text';
import { encodePages } from '../../src-main/figures/write';
import {
  GEOGRAPHIC,
  MILLIMETRE,
  UTM_35S,
  centroid,
  depthGrid,
  mapOf,
  places,
  rendered,
} from './map-support.js';

const BASIN = [480e3, 520e3, 7150e3, 7180e3];
const GREY = { palette: 'grey', range: [0, 1000], hillShade: false, contours: false };
const RED = { colour: '#ff0000' };
const BLUE = { colour: '#0000ff' };

const waves = (length) => (x, y) => 3e4 + 1e4 * Math.sin(x / length) * Math.cos(y / length);
const basin = depthGrid(UTM_35S, BASIN, 500, waves(5000));

const dotsOf = ({ marks }, { colour }) =>
  marks.find(({ type, fill }) => type === 'dots' && fill === colour).centres;
const textsOf = ({ marks }) => marks.filter(({ type }) => type === 'text');
const wordsOf = (map) => textsOf(map).map(({ text }) => text);
const sheetOf = ({ marks }) => marks.find(({ type }) => type === 'image');

/** Where on the page the dark part of the grid lies, in points. */
function darkSpot(map) {
  const { image, box } = sheetOf(map);
  const { x, y } = centroid(image, (red, green, blue, alpha) => alpha > 0 && red < 128);
  return [box.x + (x * box.width) / image.width, box.y + (y * box.height) / image.height];
}

function bumpAt([longitude, latitude], width) {
  return (x, y) => {
    const east = (((x - longitude + 540) % 360) - 180) * Math.cos((latitude * Math.PI) / 180);
    return 1000 * Math.exp(-(east ** 2 + (y - latitude) ** 2) / width ** 2);
  };
}

describe('at 1:250,000', () => {
  const [isRed, isBlue] = [
    (r, g, b) => r > 200 && g + b < 120,
    (r, g, b) => b > 200 && r + g < 120,
  ];
  const millimetresApart = (image, dpi) => {
    const [a, b] = [centroid(image, isRed), centroid(image, isBlue)];
    return (Math.hypot(a.x - b.x, a.y - b.y) * 25.4) / dpi;
  };

  it('40 km measure 160 mm in the PDF and the SVG', async () => {
    const ends = [
      [places(UTM_35S, [484e3], [7153e3]), RED],
      [places(UTM_35S, [516e3], [7177e3]), BLUE],
    ];
    const { page, warnings } = await mapOf([...ends, [basin, GREY]], {
      scale: 250_000,
      key: false,
      locator: false,
    });
    expect(warnings).toEqual([]);
    expect(millimetresApart(rendered(await encodePages([page], 'pdf'), 100), 100)).toBeCloseTo(
      160,
      0.5,
    );
    // Writing a PNG starts the renderer, which then sizes the SVG by its own millimetres.
    await encodePages([{ width: 9, height: 9, marks: [] }], 'png');
    const image = new Resvg(await encodePages([page], 'svg'), { dpi: 100 }).render();
    expect(millimetresApart({ width: image.width, pixels: image.pixels }, 100)).toBeCloseTo(
      160,
      0.5,
    );
  });

  it('the scale bar is as long as it says', async () => {
    const map = await mapOf([basin], { scale: 250_000 });
    const texts = textsOf(map);
    const row = texts.filter(({ y }) => y === texts.find(({ text }) => text === 'km').y);
    const [zero, end] = [row[0], row.at(-2)];
    expect((end.x - zero.x) / MILLIMETRE).toBeCloseTo(4 * Number(end.text), 6);
    expect(wordsOf(map)).toContain('1:250,000');
  });

  it('the middle of a continent is true too, with a warning that the rest has no room', async () => {
    const continent = depthGrid(GEOGRAPHIC, [-90, -30, -60, 20], 2, waves(9));
    const whole = await mapOf([continent], { scale: 250_000 });
    expect(whole.warnings).toEqual([
      expect.stringMatching(/only the middle.*fits at 1:\d\d,000,000/),
    ]);
    const south = -parseInt(wordsOf(whole).find((text) => /^\d+°\d+′S$/.test(text)));
    const many = Array.from({ length: 30 }, (_, i) => south + 1 - 0.1 * i);
    const map = await mapOf(
      [
        [
          places(
            GEOGRAPHIC,
            many.map(() => -60),
            many,
          ),
          RED,
        ],
        continent,
      ],
      { scale: 250_000 },
    );
    const [, first, , second] = dotsOf(map, RED);
    // A tenth of a degree of the meridian is 11.07 km near 20°.
    expect((second - first) / MILLIMETRE).toBeCloseTo(4 * 11.07, 1);
  });
});

describe('a bump', () => {
  it.each([
    ['conic', [270, 330, -60, 20], [-45, -10], '-Jb-60/0/-47/7/1:1 -R-90/-30/-60/20'],
    ['mercator', [160, 200, -30, 10], [-170, -20], '-Jm180/-10/1:1 -R160/200/-30/10'],
    ['polar', [0, 359, -90, -60], [179, -70], '-Js0/-90/-75/1:1 -R-180/180/-90/-60'],
    ['polar', [-180, 180, 60, 90], [-50, 72], '-Js0/90/75/1:1 -R-180/180/60/90'],
    ['world', [0, 360, -90, 90], [-100, 40], undefined],
    ['data', [350, 380, 30, 60], [5, 50], undefined],
  ])(
    'lands under its station in the %s projection of %j',
    async (projection, bounds, place, gmt) => {
      const grid = depthGrid(GEOGRAPHIC, bounds, 1, bumpAt(place, 2));
      const other = [place[0] - 8, place[1] + 7];
      const stations = places(GEOGRAPHIC, [place[0], other[0]], [place[1], other[1]]);
      const map = await mapOf(
        [
          [stations, RED],
          [grid, GREY],
        ],
        { projection, coastlines: false, locator: false },
      );
      const [[x, y], [u, v, u2, v2]] = [darkSpot(map), dotsOf(map, RED)];
      expect(Math.hypot(x - u, y - v)).toBeLessThan(0.6);
      if (!gmt) return;
      const input = `${place.join(' ')}\n${other.join(' ')}\n`;
      const projected = execFileSync(
        'gmt',
        ['mapproject', '-F', '--GMT_HISTORY=false', ...gmt.split(' ')],
        { input },
      );
      const [east, north, east2, north2] = String(projected).trim().split(/\s+/).map(Number);
      const zoom = (1000 * MILLIMETRE) / map.scale;
      expect(u2 - u).toBeCloseTo((east2 - east) * zoom, 1);
      expect(v - v2).toBeCloseTo((north2 - north) * zoom, 1);
    },
  );

  it.each([
    ['data', true],
    ['conic', false],
  ])('of fine cells, in the %s projection, lands under its station', async (projection, own) => {
    const [east, north] = [390e3, 7171e3];
    const bump = (x, y) => 1000 * Math.exp(-((x - east) ** 2 + (y - north) ** 2) / 2000 ** 2);
    const grid = depthGrid(UTM_35S, [380e3, 420e3, 7150e3, 7180e3], 40, bump);
    const layers = [
      [places(UTM_35S, [east], [north]), RED],
      [grid, { ...GREY, contours: true, contourInterval: 500 }],
    ];
    const map = await mapOf(layers, { projection, coastlines: false, locator: false }, {}, 300);
    const [[x, y], [u, v]] = [darkSpot(map), dotsOf(map, RED)];
    expect(sheetOf(map).image.width === grid.lattice.nx).toBe(own);
    expect(Math.hypot(x - u, y - v)).toBeLessThan(0.1);
    const halfway = (2000 * Math.sqrt(Math.LN2) * 1000 * MILLIMETRE) / map.scale;
    const [ring] = map.marks.find(({ opacity, runs }) => runs && opacity === 0.8).runs;
    for (let i = 0; i < ring.length; i += 2) {
      expect(Math.abs(Math.hypot(ring[i] - u, ring[i + 1] - v) - halfway)).toBeLessThan(0.1);
    }
  });

  it.each(['data', 'conic'])(
    'in UTM lands under a station in degrees, in the %s projection',
    async (projection) => {
      const grid = depthGrid(
        UTM_35S,
        BASIN,
        500,
        (x, y) => 1000 * Math.exp(-((x - 500e3) ** 2 + (y - 7157e3) ** 2) / 4e6),
      );
      // gdaltransform gives this for 500000, 7157000.
      const map = await mapOf(
        [
          [places(GEOGRAPHIC, [27], [-25.704863]), RED],
          [grid, GREY],
        ],
        { projection },
      );
      const [[x, y], [u, v]] = [darkSpot(map), dotsOf(map, RED)];
      expect(Math.hypot(x - u, y - v)).toBeLessThan(0.3);
    },
  );
});

describe('a map', () => {
  it('has no gap at the seam of a global grid, and keeps its blanks', async () => {
    const grid = depthGrid(GEOGRAPHIC, [1, 359, -89, 89], 2, (x, y) => (y > 30 ? NaN : 500));
    const { image } = sheetOf(await mapOf([[grid, GREY]]));
    const alphas = (row) =>
      image.pixels
        .subarray(4 * row * image.width, 4 * (row + 1) * image.width)
        .filter((_, i) => i % 4 === 3);
    expect(new Set(alphas(image.height >> 1))).toEqual(new Set([255]));
    expect(new Set(alphas(image.height >> 3))).toEqual(new Set([0]));
  });

  it('draws an area across the date line as two, and not round the world', async () => {
    const shapes = [
      {
        type: 'polygon',
        parts: [Float64Array.of(170, 0, -170, 0, -170, 9, 170, 9)],
        properties: {},
      },
    ];
    const overlay = { kind: 'overlay', name: 'Licence', crs: GEOGRAPHIC, shapes };
    const grid = depthGrid(GEOGRAPHIC, [-180, 180, -90, 90], 10, waves(40));
    const widthsIn = async (region) => {
      const { marks, frame } = await mapOf([[overlay, RED], grid], { region });
      return marks
        .find(({ fill }) => fill === RED.colour)
        .runs.map((run) => {
          const x = run.filter((_, i) => i % 2 === 0);
          return Number(((Math.max(...x) - Math.min(...x)) / frame.width).toFixed(2));
        });
    };
    expect(await widthsIn()).toEqual([0.03, 0.03]);
    expect(await widthsIn({ west: 160, east: -160, south: -5, north: 10 })).toEqual([0.5]);
  });

  it.each([
    ['a basin', basin, ['Easting (km)', '7160', '27°00′E', 'Depth (km)', 'N', '30']],
    [
      'a continent',
      depthGrid(GEOGRAPHIC, [270, 330, -60, 20], 1, waves(7)),
      ['60°W', '20°S', '0°', '30'],
    ],
    [
      'a polar cap',
      depthGrid(GEOGRAPHIC, [-180, 180, -90, -60], 1, waves(180 / Math.PI / 4)),
      ['180°', '90°E', '70°S'],
    ],
  ])('of %s has its labels on the page, none on another', async (_, grid, words) => {
    const map = await mapOf(
      [grid],
      { source: 'Survey' },
      { title: 'Title', author: 'Author', notes: 'Notes' },
    );
    expect(wordsOf(map)).toEqual(expect.arrayContaining(words));
    expect(textsOf(map).filter(({ halo }) => halo).length).toBeGreaterThan(10);
    const boxes = textsOf(map).map((mark) => ({ text: mark.text, ...textBox(mark) }));
    const touch = (a, b) =>
      a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    expect(boxes.filter((a) => boxes.some((b) => a !== b && touch(a, b)))).toEqual([]);
    const { width, height } = map.page;
    expect(
      boxes.filter(
        (a) => a.x < 30 || a.y < 30 || a.x + a.width > width - 30 || a.y + a.height > height - 30,
      ),
    ).toEqual([]);
  });

  it('labels each contour with the value under it', async () => {
    const slope = depthGrid(UTM_35S, BASIN, 1000, (x) => (x - 480e3) / 10);
    const map = await mapOf([[slope, { contourInterval: 500 }]]);
    const labels = textsOf(map).filter(({ halo }) => halo);
    expect(new Set(labels.map(({ text }) => text)).size).toBe(7);
    for (const { text, x } of labels)
      expect((4000 * (x - map.frame.x)) / map.frame.width).toBeCloseTo(Number(text), 1);
  });

  it('turns its arrow to true north', async () => {
    const west = depthGrid(
      { kind: 'epsg', code: 32633 },
      [320e3, 345e3, 6645e3, 6665e3],
      5000,
      waves(9e3),
    );
    // Three degrees west of the central meridian, at 60°N: 3° sin 60°.
    expect(textsOf(await mapOf([west])).find(({ text }) => text === 'N').angle).toBeCloseTo(2.6, 1);
  });

  it('draws a survey over a grid as plain dots, unless its colours are asked for', async () => {
    const gravity = { name: 'bouguer', quantity: 'gravity', values: Float64Array.of(1e-5, 9e-5) };
    const survey = places(UTM_35S, [490e3, 510e3], [7160e3, 7170e3], gravity);
    const hasBar = async (...given) =>
      wordsOf(await mapOf(...given)).some((text) => text.includes('mGal'));
    expect(await hasBar([survey, basin])).toBe(false);
    expect(await hasBar([survey])).toBe(true);
    expect(await hasBar([survey, basin], { stationColours: true })).toBe(true);
    expect(await hasBar([[survey, { palette: 'grey' }], basin])).toBe(true);
  });

  it("draws control points in their grid's colours, under its one bar", async () => {
    const depth = { name: 'known', quantity: 'depth', values: Float64Array.of(29e3, 31e3) };
    const wells = places(UTM_35S, [490e3, 510e3], [7160e3, 7170e3], depth);
    const bars = async (...given) =>
      wordsOf(await mapOf(...given)).filter((text) => text.endsWith('(km)') && !/ing /.test(text));
    expect(await bars([wells, basin])).toHaveLength(1);
    expect(await bars([[wells, { range: [0, 5e4] }], basin])).toHaveLength(2);
  });

  it('paints a crowd of stations as one image, and leaves out those switched off', async () => {
    const x = new Float64Array(50_000).map((_, i) => 480e3 + 0.8 * i);
    const crowd = places(
      UTM_35S,
      x,
      x.map((_, i) => 7150e3 + ((i * 7919) % 30_000)),
    );
    const excluded = Uint8Array.from(x, (east) => east > 500e3);
    const region = { west: 480e3, east: 520e3, south: 7150e3, north: 7180e3 };
    const { marks } = await mapOf([[{ ...crowd, excluded }, RED]], { region, key: false });
    const { image } = sheetOf({ marks });
    expect(centroid(image, (red, green, blue, alpha) => alpha > 0).x / image.width).toBeCloseTo(
      0.25,
      2,
    );
    expect(marks.filter(({ type, fill }) => type === 'dots' && fill === RED.colour)).toEqual([]);
  });

  it('draws bodies with radii at their true size', async () => {
    const radius = { name: 'radius', quantity: 'length', values: Float64Array.of(2500) };
    const { marks } = await mapOf([places(UTM_35S, [500e3], [7160e3], radius)], { scale: 100_000 });
    const x = marks.find(({ closed }) => closed).runs[0].filter((_, i) => i % 2 === 0);
    expect((Math.max(...x) - Math.min(...x)) / MILLIMETRE).toBeCloseTo(50, 1);
  });

  it('shows the chosen slice of a mesh and step of a series', async () => {
    const edges = Float64Array.of(0, 100, 200);
    const values = Float64Array.of(0, 0, 0, 1000, 1000, 0, 0, 0);
    const mesh = {
      kind: 'mesh',
      name: 'Model',
      crs: { kind: 'local' },
      x: edges,
      y: edges,
      z: edges,
      quantity: 'depth',
      values,
    };
    const lattice = { nx: 2, ny: 2, x0: 50, y0: 50, dx: 100, dy: 100 };
    const series = { ...mesh, kind: 'series', lattice, times: [0, 86_400] };
    for (const [dataset, style, title] of [
      [mesh, { slices: { z: 150 } }, 'Slice at height 150 m'],
      [series, { step: 1 }, 'Model, 1970-01-02 (m)'],
    ]) {
      const map = await mapOf([[dataset, { ...GREY, ...style }]]);
      const [[x, y], { frame }] = [darkSpot(map), map];
      expect((x - frame.x) / frame.width).toBeLessThan(0.3);
      expect((y - frame.y) / frame.height).toBeGreaterThan(0.7);
      expect(wordsOf(map)).toContain(title);
    }
  });

  it('warns of stations that lie elsewhere or cannot be placed', async () => {
    const { warnings } = await mapOf([
      places(GEOGRAPHIC, [-25.6], [27]),
      places({ kind: 'local' }, [1], [2]),
      basin,
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/Nothing of "Places" lies inside/),
      expect.stringMatching(/local metres/),
    ]);
  });
});

describe('a layout', () => {
  const sources = {
    layer: (id) =>
      id === 1
        ? { layer: { id, name: 'Depth', opacity: 1, style: {} }, dataset: basin }
        : undefined,
    other: () => [],
  };
  const map = { type: 'map', layers: [1] };

  it('keeps each panel in its own box, and outlives a removed layer', async () => {
    const panels = [
      map,
      { type: 'chart', run: 1, chart: 0 },
      { type: 'map', layers: [2] },
      { ...map, frame: { x: 0.5, y: 0.6, width: 0.5, height: 0.4 } },
    ];
    const drawn = await drawLayout({ columns: 2, panels }, sources, { dpi: 30 });
    const [first, second, third, fourth] = drawn.panels;
    expect(second.box.x).toBeGreaterThan(first.box.x + first.box.width);
    expect(third.box.y).toBeGreaterThan(first.box.y + first.box.height);
    expect(fourth.box.height).toBeCloseTo(0.4 * drawn.area.height);
    for (const {
      box,
      map: { frame },
    } of [first, fourth]) {
      expect(frame.x).toBeGreaterThan(box.x);
      expect(frame.x + frame.width).toBeLessThan(box.x + box.width);
      expect(frame.y + frame.height).toBeLessThan(box.y + box.height);
    }
    expect(drawn.warnings).toEqual([expect.stringContaining('Panel 3 has nothing to show')]);
  });

  it('turns the paper to suit the map, and refuses margins that leave no room', async () => {
    expect((await drawLayout({ panels: [map] }, sources, { dpi: 30 })).orientation).toBe(
      'landscape',
    );
    await expect(drawLayout({ margin: 100, panels: [map] }, sources)).rejects.toThrow(
      /leave no room/,
    );
  });
});
