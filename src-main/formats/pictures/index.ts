import type { ReadOptions } from '../../../src-common/data/reading';
import type { Reader, Source } from '../format';
import { isTiff } from '../grids/signatures';
import { isSqlite } from '../signatures';

function isImage({ bytes }: Source): boolean {
  return /^(89504e47|ffd8ff)/.test(Buffer.from(bytes.subarray(0, 4)).toString('hex'));
}

/** A TIFF in grey may be a scan or a grid, so it is a picture only when the user says so. */
async function isTiffImage(source: Source, { as, variable }: ReadOptions): Promise<boolean> {
  if (!isTiff(source)) return false;
  if (as || variable !== undefined) return as === 'picture';
  return (await import('../grids/geotiff')).isColourPicture(source.bytes);
}

/** SQLite's header has the mark of an application at this byte, which few programs set. */
const APPLICATION = 68;

function isMbtiles(source: Source): boolean {
  const mark = String.fromCharCode(...source.bytes.subarray(APPLICATION, APPLICATION + 4));
  return isSqlite(source) && (mark === 'MPBX' || /\.mbtiles(\.gz)?$/i.test(source.path));
}

export const PICTURE_READERS: Reader[] = [
  {
    name: 'Image',
    recognises: isImage,
    read: async (source, options) => (await import('./image')).readImage(source, options),
  },
  {
    name: 'TIFF image',
    recognises: isTiffImage,
    read: async (source, options) => (await import('./image')).readTiffImage(source, options),
  },
  {
    name: 'MBTiles',
    recognises: isMbtiles,
    read: async (source, options) => (await import('./mbtiles')).readMbtiles(source, options),
  },
];
