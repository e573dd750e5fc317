import { basename } from 'node:path';
import { InputError } from '../../../src-common/data/errors';
import type { Source } from '../format';
import { openZip } from '../zip';
import { readNumbers } from './binary';
import type { Contents } from './import';
import { blankDummies } from './raster';

const VOID = -32768;

/** Columns and rows at 3″ and at 1″, and at 1″ with the wider columns used beyond 50°. */
const SIZES = [
  [1201, 1201],
  [3601, 3601],
  [1801, 3601],
];

/** The tile itself, or the one in the archive in which it is published. */
function tileIn({ path, bytes }: Source): { name: string; bytes: Uint8Array } {
  if (!/\.zip$/i.test(path)) return { name: basename(path), bytes };
  const tiles = openZip(bytes).filter(({ name }) => /(^|\/)[^./][^/]*\.hgt$/i.test(name));
  if (tiles.length === 1) return { name: basename(tiles[0].name), bytes: tiles[0].read() };
  throw new InputError(`The archive holds ${tiles.length} .hgt files; unpack it, and give one.`);
}

/**
 * An SRTM tile: one degree square of big-endian 16-bit metres, north row first, with nodes on its
 * edges. It has no header: its name gives its south-west node, and its length its spacing.
 */
export async function readSrtm(source: Source): Promise<Contents> {
  const { name, bytes } = tileIn(source);
  const [, ns = '', latitude, ew = '', longitude] = /([NS])(\d\d)_?([EW])(\d{3})/i.exec(name) ?? [];
  const south = Number(latitude) * (ns.toUpperCase() === 'S' ? -1 : 1);
  const west = Number(longitude) * (ew.toUpperCase() === 'W' ? -1 : 1);
  if (!(south >= -90 && south < 90 && west >= -180 && west < 180)) {
    throw new InputError(
      'An SRTM tile is placed by its name alone; name it for its south-west corner, as in N45E010.hgt.',
    );
  }
  const size = SIZES.find(([columns, rows]) => 2 * columns * rows === bytes.length);
  if (!size) {
    throw new InputError(
      `The file is truncated or damaged: no SRTM tile has ${bytes.length} bytes; download it again.`,
    );
  }
  const [nx, ny] = size;
  const values = readNumbers(bytes, 0, nx * ny, { type: 'int16', littleEndian: false });
  return {
    raster: {
      values: blankDummies(values, VOID),
      runLength: nx,
      origin: [west, south + 1],
      along: [1 / (nx - 1), 0],
      across: [0, -1 / (ny - 1)],
    },
    system: { kind: 'geographic' },
    quantity: 'height',
    unit: 'm',
  };
}
