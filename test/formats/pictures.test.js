import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { readDataset } from '../../src-main/formats';
import { epsg, gdal, gridOf, written } from './gis-support';

/** Viridis at its two ends, as Matplotlib lists it, and a blank. */
const [LOW, HIGH, CLEAR] = [
  [68, 1, 84, 255],
  [253, 231, 37, 255],
  [0, 0, 0, 0],
];
const STYLE = { palette: 'viridis', range: [0, 1], hillShade: false, contours: false };

/** The pixel that GDAL finds at each position. */
function coloursAt(path, flag, ...points) {
  const input = points.map((point) => `${point.join(' ')}\n`).join('');
  const numbers = gdal('gdallocationinfo', ['-valonly', flag, path], input).trim().split(/\s+/);
  return points.map((_, i) => numbers.slice(4 * i, 4 * i + 4).map(Number));
}

/** High in the north-east quarter about a centre, blank in the south-west, and low elsewhere. */
function quarters(crs, [x, y], step) {
  const lattice = { nx: 10, ny: 8, x0: x - 4.5 * step, y0: y - 3.5 * step, dx: step, dy: step };
  return gridOf(crs, lattice, 'number', (e, n) => (e < x && n < y ? NaN : Number(e > x && n > y)));
}

describe('a coloured GeoTIFF', () => {
  test.each([
    ['UTM', epsg(32735), [5e5, 7e6], [5e5, 7e6], 1, /ID\["EPSG",32735\]\]\n/],
    ['westings and southings', epsg(2053), [-5e4, -28e5], [5e4, 28e5], -1, /ID\["EPSG",2053\]\]\n/],
    ['local metres', LOCAL, [0, 0], [0, 0], 1, /ENGCRS\["Local metres"/],
    ['0..360', GEOGRAPHIC, [300, -20], [-60, -20], 1, /ID\["EPSG",4326\]\]\n/],
  ])(
    'in %s has the style’s colours in their places',
    async (_, crs, centre, [x, y], way, system) => {
      const { path } = await written(quarters(crs, centre, 1), 'a.rgb.tif', STYLE);
      const report = gdal('gdalinfo', [path]);
      expect(report).toMatch(system);
      expect(report.match(/(?<=ColorInterp=)\w+/g)).toEqual(['Red', 'Green', 'Blue', 'Alpha']);
      const d = 0.01 * way;
      expect(coloursAt(path, '-geoloc', [x + d, y + d], [x - d, y + d], [x - d, y - d])).toEqual([
        HIGH,
        LOW,
        CLEAR,
      ]);
    },
  );

  test('of the whole Earth starts at the date line, and is no grid of values', async () => {
    const lattice = { nx: 37, ny: 3, x0: 0, y0: -10, dx: 10, dy: 10 };
    const grid = gridOf(GEOGRAPHIC, lattice, 'number', (x) => Number(x === 290));
    const { path } = await written(grid, 'a.RGB.tif', STYLE);
    expect(coloursAt(path, '-wgs84', [-70, 0], [-80, 0], [110, 0])).toEqual([HIGH, LOW, LOW]);
    expect((await readDataset(path)).dataset.kind).toBe('backdrop');
  });

  test('is lit from the north-west unless that is switched off', async () => {
    const lattice = { nx: 9, ny: 3, x0: -4, y0: 0, dx: 1, dy: 1 };
    const { path } = await written(
      gridOf(LOCAL, lattice, 'number', (x) => -Math.abs(x)),
      'a.rgb.tif',
    );
    const [west, east] = coloursAt(path, '-geoloc', [-2, 1], [2, 1]);
    expect(west[0]).toBeGreaterThan(east[0] + 20);
  });
});

describe('a grid in KMZ', () => {
  async function opened(grid) {
    const { path } = await written(grid, 'a.kmz', STYLE);
    const files = unzipSync(readFileSync(path));
    const kml = Buffer.from(files['doc.kml']).toString();
    const pictureAt = (href) => PNG.sync.read(Buffer.from(files[href]));
    const drapes = Array.from(kml.matchAll(/<GroundOverlay>.*/g), ([text]) => {
      const field = (name) => new RegExp(`<${name}>(.*?)<`).exec(text)[1];
      const [west, east, south, north] = ['west', 'east', 'south', 'north'].map(
        (side) => +field(side),
      );
      return { west, east, south, north, ...pictureAt(field('href')) };
    });
    const colourAt = ([x, y]) => {
      const { west, east, south, north, width, height, data } = drapes.find(
        (d) => x > d.west && x < d.east,
      );
      const column = Math.floor(((x - west) / (east - west)) * width);
      const at = 4 * (Math.floor(((north - y) / (north - south)) * height) * width + column);
      return [...data.subarray(at, at + 4)];
    };
    return { path, kml, drapes, colourAt, pictureAt };
  }

  test('from UTM lies where GDAL expects it, beside a legend of its colours', async () => {
    const { path, kml, pictureAt } = await opened(quarters(epsg(32735), [5e5, 7.1e6], 10_000));
    // The centre is at 27° E, 26.22° S.
    expect(coloursAt(path, '-wgs84', [27.3, -25.95], [26.7, -25.95], [26.98, -26.24])).toEqual([
      HIGH,
      LOW,
      CLEAR,
    ]);
    const { data } = pictureAt(/<ScreenOverlay>.*?<href>(.*?)</.exec(kml)[1]);
    const shows = (colour) =>
      data.some((_, i) => i % 4 === 0 && colour.every((c, k) => Math.abs(data[i + k] - c) < 6));
    expect([shows(LOW), shows(HIGH), kml.includes('<Placemark')]).toEqual([true, true, false]);
  });

  test('is two pictures across the date line', async () => {
    const { drapes, colourAt } = await opened(quarters(GEOGRAPHIC, [180, 0], 2));
    expect(drapes.map(({ west, east }) => [west, east])).toEqual([
      [170, 180],
      [-180, -170],
    ]);
    expect(
      [
        [-174, 6],
        [174, 6],
        [174, -6],
      ].map(colourAt),
    ).toEqual([HIGH, LOW, CLEAR]);
  });

  test('reaches the pole of a polar cap', async () => {
    const { drapes, colourAt } = await opened(quarters(epsg(3031), [0, 0], 200_000));
    expect(drapes).toMatchObject([{ west: -180, east: 180, south: -90 }]);
    expect(
      [
        [45, -83],
        [-45, -83],
        [-135, -83],
      ].map(colourAt),
    ).toEqual([HIGH, LOW, CLEAR]);
  });
});
