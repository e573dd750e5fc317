import { type NumberType, readNumbers, sizeOf, viewOf } from './binary';
import { checkHolds, damaged } from './checks';

/** Tag numbers of TIFF 6.0, GeoTIFF 1.1 and GDAL. */
export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileLength: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  pixelScale: 33550,
  tiepoints: 33922,
  transformation: 34264,
  geoKeys: 34735,
  geoDoubles: 34736,
  geoText: 34737,
  gdalMetadata: 42112,
  gdalNodata: 42113,
} as const;

export type Tag = keyof typeof TAG;

/** The types of field that those tags use, by their number. Type 2 is text. */
const FIELD_TYPES: Record<number, NumberType | undefined> = {
  1: 'uint8',
  2: 'uint8',
  3: 'uint16',
  4: 'uint32',
  7: 'uint8',
  11: 'float32',
  12: 'float64',
  16: 'uint64',
};

const BIG_TIFF = 43;

/** The tags of one image. */
export interface Directory {
  littleEndian: boolean;
  /** Where the next image's directory starts; 0 after the last. */
  next: number;
  /** Empty when the tag is absent. */
  numbers(tag: Tag): Float64Array;
  number(tag: Tag, fallback: number): number;
  text(tag: Tag): string;
}

/**
 * Reads a directory of a TIFF or BigTIFF, by default the first, checking each field against the file's length. The
 * geotiff package allocates whatever a field claims, and misreads long big-endian arrays.
 */
export function readDirectory(bytes: Uint8Array, offset?: number): Directory {
  checkHolds(bytes, 16, 'its header');
  const littleEndian = bytes[0] === 0x49;
  const read = (at: number, type: NumberType): number =>
    readNumbers(bytes, at, 1, { type, littleEndian }, 'its directory')[0];
  const big = viewOf(bytes).getUint16(2, littleEndian) === BIG_TIFF;
  const [offsetType, word] = big ? (['uint64', 8] as const) : (['uint32', 4] as const);
  const start = offset ?? read(word, offsetType);
  const entries = read(start, big ? 'uint64' : 'uint16');
  const [first, entrySize] = [start + (big ? 8 : 2), 4 + 2 * word];
  const end = first + entries * entrySize;
  checkHolds(bytes, end, 'its directory');
  if (entries > 0xffff) throw damaged('its directory has more entries than there are tags');
  const fields = new Map<number, { type: NumberType; count: number; at: number }>();
  for (let i = 0, entry = first; i < entries; i++, entry += entrySize) {
    const [type, count] = [FIELD_TYPES[read(entry + 2, 'uint16')], read(entry + 4, offsetType)];
    if (!type) continue;
    const inline = count * sizeOf(type) <= word;
    const at = inline ? entry + 4 + word : read(entry + 4 + word, offsetType);
    checkHolds(bytes, at + count * sizeOf(type), 'its tags');
    fields.set(read(entry, 'uint16'), { type, count, at });
  }
  const numbers = (tag: Tag): Float64Array => {
    const { type = 'uint8', count = 0, at = 0 } = fields.get(TAG[tag]) ?? {};
    return readNumbers(bytes, at, count, { type, littleEndian });
  };
  return {
    littleEndian,
    next: end + word <= bytes.length ? read(end, offsetType) : 0,
    numbers,
    number: (tag, fallback) => numbers(tag).at(0) ?? fallback,
    text: (tag) => new TextDecoder().decode(Uint8Array.from(numbers(tag))).replaceAll('\0', ''),
  };
}
