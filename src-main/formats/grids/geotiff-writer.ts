import { deflateSync } from 'node:zlib';
import { edgeRegion } from '../../../src-common/data/lattice';
import type { Written } from '../format';
import { bytesOf } from './binary';
import { type Outgoing, rowsFromNorth } from './export';
import { KEY, METRE, MODEL, RASTER, USER_DEFINED } from './geokeys';
import { ownItems } from './sidecars';
import { COMPRESSION } from './tiff-compression';
import { TAG, type Tag } from './tiff-directory';
import { wktOf } from '../crs/wkt-writer';
import { escapeXml } from '../../../src-common/data/xml';

type Field = string | Uint16Array | Uint32Array | Float64Array;

const STRIP_BYTES = 1 << 18;
const HEADER_BYTES = 8;
const [BLACK_IS_ZERO, FLOATING_POINT] = [1, 3];
/** TIFF's numbers for text, shorts, longs and doubles, by the size of an element. */
const FIELD_TYPES: Record<number, number> = { 1: 2, 2: 3, 4: 4, 8: 12 };

function stripsOf(rows: Uint8Array[], rowsPerStrip: number): Uint8Array[] {
  const strips: Uint8Array[] = [];
  for (let row = 0; row < rows.length; row += rowsPerStrip) {
    // The last digits of doubles do not pack, so a harder search would gain little.
    strips.push(deflateSync(Buffer.concat(rows.slice(row, row + rowsPerStrip)), { level: 1 }));
  }
  return strips;
}

async function geoFields({ system }: Outgoing): Promise<Partial<Record<Tag, Field>>> {
  const short = (key: number, value: number): number[] => [key, 0, 1, value];
  const keys = [short(KEY.rasterType, RASTER.pixelIsArea)];
  let citation = system?.name ?? 'Local metres';
  if (!system) {
    keys.push(short(KEY.linearUnit, METRE));
  } else if (system.geographic) {
    keys.push(short(KEY.modelType, MODEL.geographic), short(KEY.geographicCode, system.code));
  } else if (system.code < USER_DEFINED) {
    keys.push(short(KEY.modelType, MODEL.projected), short(KEY.projectedCode, system.code));
  } else {
    // ESRI's codes do not fit in a key; this is how ArcGIS and GDAL store such systems.
    citation = `ESRI PE String = ${await wktOf(system)}`;
    keys.push(short(KEY.modelType, USER_DEFINED));
  }
  const geoText = `${citation}|`;
  const citationKey = system && system.code >= USER_DEFINED ? KEY.projectedCitation : KEY.citation;
  keys.push([citationKey, TAG.geoText, Buffer.byteLength(geoText), 0]);
  keys.sort((a, b) => a[0] - b[0]);
  return { geoKeys: Uint16Array.of(1, 1, 0, keys.length, ...keys.flat()), geoText };
}

function metadataOf(grid: Outgoing): string {
  const item = (name: string, value: string, role = ''): string =>
    `<Item name="${name}" sample="0"${role && ` role="${role}"`}>${escapeXml(escapeXml(value))}</Item>`;
  const items = [
    item('DESCRIPTION', grid.name, 'description'),
    grid.unit && item('UNITTYPE', grid.unit, 'unittype'),
    ...ownItems(grid).map(([name, value]) => item(name, value)),
  ];
  return `<GDALMetadata>${items.join('')}</GDALMetadata>`;
}

/** A directory that starts at byte `start`, followed by the values too long to lie in it. */
function directoryOf(fields: Partial<Record<Tag, Field>>, start: number): Uint8Array[] {
  const entries = (Object.entries(fields) as [Tag, Field][]).sort(([a], [b]) => TAG[a] - TAG[b]);
  const table = Buffer.alloc(2 + 12 * entries.length + 4);
  const parts: Uint8Array[] = [table];
  let end = start + table.length;
  table.writeUInt16LE(entries.length);
  entries.forEach(([tag, field], i) => {
    const array = typeof field === 'string' ? Buffer.from(`${field}\0`) : field;
    const [bytes, at] = [bytesOf(array), 2 + 12 * i];
    table.writeUInt16LE(TAG[tag], at);
    table.writeUInt16LE(FIELD_TYPES[array.BYTES_PER_ELEMENT], at + 2);
    table.writeUInt32LE(array.length, at + 4);
    if (bytes.length <= 4) return table.set(bytes, at + 8);
    table.writeUInt32LE(end, at + 8);
    parts.push(bytes, new Uint8Array(bytes.length % 2));
    end += bytes.length + (bytes.length % 2);
  });
  return parts;
}

/** The `rows` of an image from the north, at the grid's place. `samples` say what a pixel holds. */
export async function encodeGeoTiff(
  grid: Outgoing,
  rows: Uint8Array[],
  samples: Partial<Record<Tag, Field>>,
): Promise<Uint8Array> {
  const { nx, ny, dx, dy } = grid.lattice;
  const { west, north } = edgeRegion(grid.lattice);
  const rowsPerStrip = Math.min(Math.ceil(STRIP_BYTES / rows[0].length), ny);
  const strips = stripsOf(rows, rowsPerStrip);
  let end = HEADER_BYTES;
  const stripOffsets = Uint32Array.from(strips, ({ length }) => (end += length) - length);
  const padding = new Uint8Array(end % 2);
  const fields = {
    width: Uint32Array.of(nx),
    height: Uint32Array.of(ny),
    compression: Uint16Array.of(COMPRESSION.deflate),
    stripOffsets,
    rowsPerStrip: Uint32Array.of(rowsPerStrip),
    stripByteCounts: Uint32Array.from(strips, ({ length }) => length),
    planarConfiguration: Uint16Array.of(1),
    pixelScale: Float64Array.of(dx, dy, 0),
    tiepoints: Float64Array.of(0, 0, 0, west, north, 0),
    ...(await geoFields(grid)),
    ...samples,
  };
  const header = Buffer.from('II*\0\0\0\0\0', 'latin1');
  header.writeUInt32LE(end + padding.length, 4);
  const directory = directoryOf(fields, end + padding.length);
  return Buffer.concat([header, ...strips, padding, ...directory]);
}

/** One band of deflated doubles: single precision would round absolute gravity to 0.06 mGal. */
export async function writeGeoTiff(grid: Outgoing): Promise<Written> {
  const bytes = await encodeGeoTiff(grid, rowsFromNorth(grid).map(bytesOf), {
    bitsPerSample: Uint16Array.of(64),
    photometric: Uint16Array.of(BLACK_IS_ZERO),
    samplesPerPixel: Uint16Array.of(1),
    sampleFormat: Uint16Array.of(FLOATING_POINT),
    gdalMetadata: metadataOf(grid),
    gdalNodata: 'nan',
  });
  return { bytes, notes: [] };
}
