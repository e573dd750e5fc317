import { existsSync } from 'node:fs';
import type { Source } from '../format';
import { headOf } from '../tables/text';
import { viewOf } from './binary';

function startOf({ bytes }: Source): string {
  return headOf(bytes).trimStart();
}

/** Whether the file opens with one of the marks and goes on in binary, as no table does. */
function opensWith({ bytes }: Source, ...marks: string[]): boolean {
  const start = bytes.subarray(0, 64);
  const text = String.fromCharCode(...start);
  return marks.some((mark) => text.startsWith(mark)) && start.some((byte) => byte < 9);
}

export function isTiff(source: Source): boolean {
  return opensWith(source, 'II*\0', 'MM\0*', 'II+\0', 'MM\0+');
}

export function isNetcdf(source: Source): boolean {
  return opensWith(source, 'CDF\x01', 'CDF\x02', 'CDF\x05', '\x89HDF\r\n');
}

export function isSurfer(source: Source): boolean {
  return opensWith(source, 'DSBB', 'DSRB') || /^DSAA\s+\d+\s+\d+\s/i.test(startOf(source));
}

/** Geosoft has no mark, but three of its first five integers have few possible values. */
export function isGeosoft({ bytes }: Source): boolean {
  if (bytes.length < 20) return false;
  const [size, sign, order] = [0, 4, 16].map((at) => viewOf(bytes).getInt32(at, true));
  return [1, 2, 4, 8].includes(size & ~1024) && sign >>> 2 === 0 && Math.abs(order) === 1;
}

export function isGxf(source: Source): boolean {
  const head = startOf(source);
  return [/^[ \t]*#POIN\w*[ \t]*\n\s*\d/im, /^[ \t]*#ROWS[ \t]*\n\s*\d/im].every((label) =>
    label.test(head),
  );
}

export function isEsriAscii(source: Source): boolean {
  return /^(ncols|nrows)[ \t]+\d\S*\s+(ncols|nrows|[xy]llc\w+)[ \t]/i.test(startOf(source));
}

export function isZmap(source: Source): boolean {
  const firstLine = /^[ \t]*[^!\s].*/m.exec(startOf(source))?.[0] ?? '';
  return /^\s*@[^,]*,\s*GRID\s*,\s*\d/i.test(firstLine);
}

/** A tile has no mark, so its name must tell. */
export function isSrtm({ path }: Source): boolean {
  return /\.hgt(\.gz|\.zip)?$/i.test(path);
}

export function isGocad(source: Source): boolean {
  const firstLine = /^[ \t]*[^#\s].*/m.exec(startOf(source))?.[0] ?? '';
  return /^\s*GOCAD[ \t]+\w+([ \t]+[\d.]+)?\s*$/.test(firstLine);
}

/** The header, or the bare values whose header lies beside them. */
export function isErMapper(source: Source): boolean {
  const path = source.path.replace(/\.gz$/i, '');
  const hasHeader = ['ers', 'ERS', 'ers.gz'].some((end) => existsSync(`${path}.${end}`));
  return hasHeader || /^DatasetHeader\s+Begin/i.test(startOf(source));
}

/** Tables made from an ICGEM grid often keep its header, but as comments. */
export function isIcgem(source: Source): boolean {
  const head = startOf(source);
  return [/^[ \t]*latitude_parallels[ \t]+\d/im, /^[ \t]*gridstep[ \t]/im].every((key) =>
    key.test(head),
  );
}

/** How CRUST1.0's files start: the water and ice of the cell at the North Pole. */
const CRUST_STARTS = {
  bnds: '0.00 -3.69 -3.69',
  rho: '1.02 0.92',
  vp: '1.50 3.81',
  vs: '0.00 1.94',
};

/** Which of CRUST1.0's files this is: nine bare columns, with its extension or its first values. */
export function crustProperty(source: Source): string | undefined {
  const rows = startOf(source)
    .split(/\s*\n\s*/, 2)
    .map((row) => row.split(/\s+/).join(' '));
  if (!rows.every((row) => /^(-?\d+\.\d\d ){8}-?\d+\.\d\d$/.test(row))) return undefined;
  const byValues = Object.entries(CRUST_STARTS).find(
    ([, start]) => rows[0].startsWith(start) && rows.at(-1)?.startsWith(start.slice(0, 8)),
  );
  return byValues?.[0] ?? /\.(bnds|rho|vp|vs)(\.gz)?$/i.exec(source.path)?.[1].toLowerCase();
}

export function isCrust1(source: Source): boolean {
  return crustProperty(source) !== undefined;
}
