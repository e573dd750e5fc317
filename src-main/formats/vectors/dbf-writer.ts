/** A shapefile's attributes: a dBASE III table, in UTF-8. */
import { counted } from '../../../src-common/data/format';
import { InputError } from '../../../src-common/data/errors';
import { clipText } from '../tables/naming';
import type { Attribute } from './collection';

export const LONGEST_FIELD_NAME = 10;
const MOST_FIELDS = 255;
const WIDEST_TEXT = 254;
/** GDAL's own for a real number. Fifteen digits with a sign and an exponent fit. */
const NUMBER = { letter: 'N', width: 24, decimals: 15 };
const BLOCK = 32;
const [DBASE_III, END_OF_HEADER, END_OF_FILE] = [0x03, 0x0d, 0x1a];

interface Field {
  name: string;
  letter: string;
  width: number;
  decimals: number;
  /** Empty for no value. */
  cells: string[];
}

function fieldOf(attribute: Attribute, rows: number, notes: string[]): Field {
  const { header: name, type } = attribute;
  const texts = Array.from({ length: rows }, (_, row) => String(attribute.valueAt(row) ?? ''));
  if (type === 'number') {
    const fitted = (text: string): string =>
      text.length > NUMBER.width ? Number(text).toExponential() : text;
    return { name, ...NUMBER, cells: texts.map((text) => fitted(text).padStart(NUMBER.width)) };
  }
  if (type === 'boolean') {
    const cells = texts.map((text) => text.slice(0, 1).toUpperCase());
    return { name, letter: 'L', width: 1, decimals: 0, cells };
  }
  const cells = texts.map((text) => clipText(text, WIDEST_TEXT));
  const cut = cells.filter((cell, row) => cell !== texts[row]).length;
  if (cut) {
    notes.push(
      `A shapefile's text ends at ${WIDEST_TEXT} bytes, which cuts ${counted(cut, 'cell')} of ${name}; a GeoPackage holds it all.`,
    );
  }
  const width = cells.reduce((most, cell) => Math.max(most, Buffer.byteLength(cell)), 1);
  return { name, letter: 'C', width, decimals: 0, cells };
}

/** A table must have a field, so shapes without attributes are numbered. */
function serialField(rows: number): Field {
  const cells = Array.from({ length: rows }, (_, row) => String(row + 1).padStart(9));
  return { name: 'id', letter: 'N', width: 9, decimals: 0, cells };
}

export function encodeDbf(attributes: Attribute[], rows: number, notes: string[]): Uint8Array {
  if (attributes.length > MOST_FIELDS) {
    throw new InputError(
      `A shapefile holds ${MOST_FIELDS} attributes, not ${attributes.length}; write a .gpkg file.`,
    );
  }
  const fields = attributes.map((attribute) => fieldOf(attribute, rows, notes));
  if (fields.length === 0) fields.push(serialField(rows));
  const headerBytes = BLOCK * (fields.length + 1) + 1;
  // Each record starts with a space, which says that it is not deleted.
  const recordBytes = fields.reduce((sum, { width }) => sum + width, 1);
  const bytes = Buffer.alloc(headerBytes + rows * recordBytes + 1).fill(' ', headerBytes);
  const today = new Date();
  bytes.set([DBASE_III, today.getFullYear() - 1900, today.getMonth() + 1, today.getDate()]);
  bytes.writeUInt32LE(rows, 4);
  bytes.writeUInt16LE(headerBytes, 8);
  bytes.writeUInt16LE(recordBytes, 10);
  let offset = headerBytes + 1;
  fields.forEach(({ name, letter, width, decimals, cells }, i) => {
    const at = BLOCK * (i + 1);
    bytes.write(name, at);
    bytes.write(letter, at + 11);
    bytes.set([width, decimals], at + 16);
    cells.forEach((cell, row) => bytes.write(cell, offset + row * recordBytes));
    offset += width;
  });
  bytes[headerBytes - 1] = END_OF_HEADER;
  bytes[bytes.length - 1] = END_OF_FILE;
  return bytes;
}
