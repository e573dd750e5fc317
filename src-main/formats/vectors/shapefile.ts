import { read } from 'shapefile';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkCount } from '../../../src-common/data/limits';
import type { ReadOptions } from '../../../src-common/data/reading';
import { parseAbout } from '../about';
import type { Reading, Source } from '../format';
import { decoding } from '../grids/checks';
import { companion, crsOfPrj } from '../crs/prj';
import { isZip } from '../signatures';
import { ABOUT_EXTENSION } from '../tables/naming';
import type { Sheet } from '../tables/sheet';
import { openZip } from '../zip';
import { datasetOf } from './features';

const HEADER_BYTES = 100;
/** Of the .dbf's header, and of each field's description in it. */
const FIELD_BYTES = 32;

type Part = (extension: string) => Promise<Uint8Array | undefined>;

function partsInZip(bytes: Uint8Array, notes: string[]): Part {
  const entries = openZip(bytes);
  const names = entries.map(({ name }) => name);
  const [first, ...others] = names.filter((name) => /\.shp$/i.test(name));
  if (!first) {
    throw new InputError(
      'This archive holds no shapefile, KML or .xlsx workbook; unpack it, or save it as CSV.',
    );
  }
  if (others.length)
    notes.push(`Only ${first} is read; unpack the archive to read ${others.join(', ')}.`);
  return async (extension) => {
    const wanted = first.slice(0, -3).toLowerCase() + extension;
    return entries.find(({ name }) => name.toLowerCase() === wanted)?.read();
  };
}

/** Walks the records, so that no count in a damaged file is believed by the library. */
function checkRecords(shp: Uint8Array): void {
  const view = new DataView(shp.buffer, shp.byteOffset, shp.length);
  const end = shp.length >= HEADER_BYTES ? 2 * view.getUint32(24) : Infinity;
  let [at, records, vertices] = [HEADER_BYTES, 0, 0];
  while (end <= shp.length && at + 12 <= end) {
    const size = 2 * view.getUint32(at + 4);
    if (at + 8 + size > end) break;
    // Types end in 3 for lines, 5 for areas and 8 for several points; their counts follow a box.
    const counts = { 3: 2, 5: 2, 8: 1 }[view.getInt32(at + 8, true) % 10] ?? 0;
    const count = (i: number): number => (i < counts ? view.getUint32(at + 44 + 4 * i, true) : 0);
    if (counts && (size < 36 + 4 * counts || 4 * (count(0) + count(1)) > size)) break;
    checkCount(++records, LIMITS.features, 'features');
    checkCount((vertices += counts ? count(counts - 1) : 1), LIMITS.vertices, 'vertices');
    at += 8 + size;
  }
  if (at !== end) throw new InputError('The .shp file is truncated or damaged; copy it again.');
}

function checkAttributes(dbf: Uint8Array): void {
  const view = new DataView(dbf.buffer, dbf.byteOffset, dbf.length);
  const promised =
    dbf.length < 12
      ? Infinity
      : view.getUint16(8, true) + view.getUint32(4, true) * view.getUint16(10, true);
  if (promised > dbf.length) throw new InputError('The .dbf file is truncated; copy it again.');
  const fields = view.getUint16(8, true) / FIELD_BYTES - 1;
  checkCount(view.getUint32(4, true) * fields, LIMITS.sheetCells, 'cells');
}

/** The .cpg names the attributes' encoding; without one they are UTF-8 if they can be. */
function encodingOf(cpg: Uint8Array | undefined, dbf: Uint8Array | undefined): string {
  const name = new TextDecoder().decode(cpg).trim();
  const stated = name.replace(/^(ansi )?(125\d)$/i, 'windows-$2').replace(/^8859-?/, 'iso-8859-');
  try {
    return new TextDecoder(stated).encoding;
  } catch {
    const records = dbf?.subarray(dbf[8] + 256 * dbf[9]);
    return new TextDecoder().decode(records).includes('\uFFFD') ? 'windows-1252' : 'utf-8';
  }
}

/** A .shp with the files beside it, or all of them zipped. Points with numbers are a table. */
export async function readShapefile(
  source: Source,
  options: ReadOptions,
): Promise<Sheet | Reading> {
  const notes: string[] = [];
  const part: Part = isZip(source)
    ? partsInZip(source.bytes, notes)
    : (extension) => companion(source, extension);
  const shp =
    (isZip(source) || /\.shx$/i.test(source.path) ? await part('shp') : undefined) ?? source.bytes;
  checkRecords(shp);
  const dbf = await part('dbf');
  if (dbf) checkAttributes(dbf);
  else notes.push('There is no .dbf file beside it, so the shapes have no attributes.');
  const encoding = options.encoding ?? encodingOf(await part('cpg'), dbf);
  const { features } = await decoding('a shape or its attributes', () =>
    read(shp, dbf, { encoding }),
  );
  const crs = options.crs ?? (await crsOfPrj(await part('prj'), notes));
  const own = await part(`shp.${ABOUT_EXTENSION}`);
  const about = own && (await parseAbout(own));
  return datasetOf({ name: source.name, features, crs, about, notes }, options);
}
