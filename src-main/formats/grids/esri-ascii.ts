import { edgeRegion } from '../../../src-common/data/lattice';
import type { ReadOptions } from '../../../src-common/data/reading';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Source, Written } from '../format';
import { checkSize } from './checks';
import { type Outgoing, rowsFromNorth } from './export';
import type { Contents } from './import';
import { blankDummies } from './raster';
import { auxiliaryFile, readSidecars } from './sidecars';
import { NumberStream, headerNumber, parseNumber, printNumber, textOf } from './text';
import { wktOf } from '../crs/wkt-writer';

/** What ESRI takes for a blank when the header names none. */
const USUAL_DUMMY = -9999;

function readHeader(text: string): { header: Map<string, string>; end: number } {
  const header = new Map<string, string>();
  const entry = /\s*(?!nan\s)([a-z_]+)[^\S\n]+(\S+)/iy;
  let end = 0;
  for (let match; (match = entry.exec(text)); end = entry.lastIndex) {
    header.set(match[1].toLowerCase().replace('centre', 'center'), match[2]);
  }
  return { header, end };
}

export async function readEsriAscii(source: Source, options: ReadOptions): Promise<Contents> {
  const text = await textOf(source.bytes, options);
  const { header, end } = readHeader(text);
  const number = (key: string): number => headerNumber(header.get(key), key);
  const [nx, ny] = [number('ncols'), number('nrows')];
  checkSize(nx, ny);
  const [dx, dy] = ['dx', 'dy'].map((key) => number(header.has(key) ? key : 'cellsize'));
  const centre = (axis: string, step: number): number =>
    header.has(`${axis}llcenter`)
      ? number(`${axis}llcenter`)
      : number(`${axis}llcorner`) + step / 2;
  const origin: [number, number] = [centre('x', dx), centre('y', dy) + (ny - 1) * dy];
  const blank = header.get('nodata_value') ?? header.get('nodata');
  const parse = (word: string): number | undefined => (word === blank ? NaN : parseNumber(word));
  const values = new NumberStream(text, end, parse).takeLast(nx * ny);
  const assumed = blank === undefined && values.includes(USUAL_DUMMY);
  blankDummies(values, blank === undefined ? USUAL_DUMMY : parseNumber(blank));
  return {
    ...(await readSidecars(source)),
    raster: { values, runLength: nx, origin, along: [dx, 0], across: [0, -dy] },
    notes: assumed ? [`The file names no blank value, so ${USUAL_DUMMY} is taken for it.`] : [],
  };
}

export async function writeEsriAscii(grid: Outgoing): Promise<Written> {
  const { nx, ny, dx, dy } = grid.lattice;
  const { west, south } = edgeRegion(grid.lattice);
  const square = Math.abs(dx - dy) < 1e-12 * dx;
  const { min } = statisticsOf(grid.values);
  const blank = min > USUAL_DUMMY + 1 ? String(USUAL_DUMMY) : '-1.0e32';
  const header = {
    ncols: nx,
    nrows: ny,
    xllcorner: west,
    yllcorner: south,
    ...(square ? { cellsize: dx } : { dx, dy }),
    NODATA_value: blank,
  };
  const lines = [
    ...Object.entries(header).map((entry) => Buffer.from(`${entry.join(' ')}\n`)),
    ...rowsFromNorth(grid).map((row) =>
      Buffer.from(`${Array.from(row, (value) => printNumber(value, blank)).join(' ')}\n`),
    ),
  ];
  const prj = Buffer.from(await wktOf(grid.system));
  const oblong =
    'The cells are not square, so the header gives dx and dy, which GDAL and QGIS read but ArcGIS does not.';
  return {
    bytes: Buffer.concat(lines),
    sidecars: { prj, ...(await auxiliaryFile(grid, 'asc')) },
    notes: square ? [] : [oblong],
  };
}
