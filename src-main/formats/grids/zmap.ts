import type { ReadOptions } from '../../../src-common/data/reading';
import type { Source } from '../format';
import { checkSize, truncated } from './checks';
import type { Contents } from './import';
import { blankDummies } from './raster';
import { readSidecars } from './sidecars';
import { NumberStream, headerNumber, parseNumber, textOf } from './text';

/** Parts the numbers that fill their fields and so run together. */
function separateFields(body: string, width: number): string {
  if (!Number.isInteger(width) || width < 2 || width > 99) return body;
  const [joined, field] = [new RegExp(`\\S{${width + 1}}`), new RegExp(`.{${width}}`, 'g')];
  if (!joined.test(body)) return body;
  return body.replace(/.+/g, (line) => (joined.test(line) ? line.replace(field, '$& ') : line));
}

/** ZMAP Plus: a header between two `@`, then columns from the west, each from the north. */
export async function readZmap(source: Source, options: ReadOptions): Promise<Contents> {
  const whole = await textOf(source.bytes, options);
  const text = whole.replace(/^[ \t]*!.*/gm, '');
  const opening = text.indexOf('\n', text.indexOf('@'));
  const closing = opening < 0 ? -1 : text.indexOf('@', opening);
  if (closing < 0) throw truncated('it ends within its header');
  const [format = [], extent = []] = text
    .slice(opening, closing)
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => line.split(',').map((field) => field.trim()));
  const names = [
    'the rows',
    'the columns',
    'the least x',
    'the most x',
    'the least y',
    'the most y',
  ];
  const [ny, nx, west, east, south, north] = names.map((name, i) => headerNumber(extent[i], name));
  checkSize(nx, ny);
  const [width, dummy, dummyText, decimals] = format;
  // As in Fortran, a number written without a point has one implied.
  const parse = (word: string): number | undefined => {
    if (word === dummyText || word === dummy) return NaN;
    return /^[+-]?\d+$/.test(word) ? Number(word) / 10 ** (+decimals || 0) : parseNumber(word);
  };
  const parted = text.slice(0, closing + 1) + separateFields(text.slice(closing + 1), +width);
  const values = new NumberStream(parted, closing + 1, parse).takeLast(nx * ny);
  blankDummies(values, parseNumber(dummy || dummyText || ''));
  // The format gives the outermost nodes, but GDAL by default writes the outer edges.
  const inset = /^\s*!\s*Created\sby\sGDAL/im.test(whole.slice(0, 200)) ? 0.5 : 0;
  const [dx, dy] = [(east - west) / (nx - 1 + 2 * inset), (north - south) / (ny - 1 + 2 * inset)];
  const origin: [number, number] = [west + inset * dx, north - inset * dy];
  return {
    ...(await readSidecars(source)),
    raster: { values, runLength: ny, origin, along: [0, -dy], across: [dx, 0] },
    notes: inset ? ['GDAL wrote this file, so its limits are taken for the edges of cells.'] : [],
  };
}
