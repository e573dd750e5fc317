import { inflateSync } from 'node:zlib';
import { InputError } from '../../../src-common/data/errors';
import { MAX_PACKING, damaged } from './checks';

/** Unpacks one strip or tile, of at most `size` bytes, into memory of its own. */
type Unpack = (packed: Uint8Array, size: number) => Uint8Array;

export const COMPRESSION = { none: 1, lzw: 5, jpeg: 7, deflate: 8, oldDeflate: 32946, webp: 50001 };
const PACKBITS = 32773;
const ZSTD = 50000;
const [ZSTD_REPEATED, ZSTD_COMPRESSED, ZSTD_BLOCK_BYTES] = [1, 2, 1 << 17];

const [CLEAR, END, FIRST_FREE, TABLE_SIZE] = [256, 257, 258, 4096];

/**
 * LZW as in section 13 of TIFF 6.0. Each entry of the table is a stretch of the output so far.
 * The geotiff package's decoder can loop until memory runs out on a damaged stream.
 */
function unpackLzw(packed: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(Math.min(size, mostUnpacked(COMPRESSION.lzw, packed)));
  const [starts, lengths] = [new Uint32Array(TABLE_SIZE), new Uint16Array(TABLE_SIZE)];
  let [free, width, written, lastLength] = [FIRST_FREE, 9, 0, 0];
  for (let bit = 0; written < out.length && bit + width <= packed.length * 8;) {
    const at = Math.floor(bit / 8);
    const window = (packed[at] << 16) | (packed[at + 1] << 8) | (packed[at + 2] ?? 0);
    const code = (window >> (24 - (bit % 8) - width)) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      [free, width, lastLength] = [FIRST_FREE, 9, 0];
      continue;
    }
    if (lastLength && free < TABLE_SIZE) {
      starts[free] = written - lastLength;
      lengths[free++] = lastLength + 1;
      if (free + 1 === 1 << width && width < 12) width++;
    }
    if (code >= free) throw damaged('its LZW data hold an impossible code');
    lastLength = code < CLEAR ? 1 : lengths[code];
    if (code < CLEAR) out[written++] = code;
    else for (let i = 0, from = starts[code]; i < lastLength; i++) out[written++] = out[from++];
  }
  return out.subarray(0, written);
}

/** Section 9 of TIFF 6.0: a byte n, then n + 1 bytes as they are, or one to repeat 257 - n times. */
function unpackBits(packed: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(Math.min(size, mostUnpacked(PACKBITS, packed)));
  let written = 0;
  for (let at = 0; at < packed.length - 1 && written < out.length;) {
    const count = packed[at++];
    if (count > 128) out.fill(packed[at++], written, (written += 257 - count));
    else if (count < 128) {
      const run = packed.subarray(at, (at += count + 1)).subarray(0, out.length - written);
      out.set(run, written);
      written += run.length;
    }
  }
  return out.subarray(0, written);
}

/** The most that a Zstandard frame can unpack to, by the headers of its blocks (RFC 8878, 3.1.1). */
function zstdCapacity(packed: Uint8Array): number {
  const [flags, single] = [packed[4], (packed[4] >> 5) & 1];
  let at = 6 - single + [0, 1, 2, 4][flags & 3] + [single, 2, 4, 8][flags >> 6];
  let [most, last] = [0, false];
  while (!last && at + 3 <= packed.length) {
    const header = packed[at] | (packed[at + 1] << 8) | (packed[at + 2] << 16);
    const [type, length] = [(header >> 1) & 3, header >> 3];
    most += type === ZSTD_COMPRESSED ? ZSTD_BLOCK_BYTES : length;
    at += 3 + (type === ZSTD_REPEATED ? 1 : length);
    last = (header & 1) === 1;
  }
  // Only a checksum may follow the frame.
  return last && at + (flags & 4) === packed.length ? most : 0;
}

/** The most bytes that a strip or tile can hold, found without unpacking it. */
export function mostUnpacked(method: number, packed: Uint8Array): number {
  if (method === ZSTD) return zstdCapacity(packed);
  if (method === COMPRESSION.jpeg || method === COMPRESSION.webp) return Infinity;
  return packed.length * ({ [COMPRESSION.none]: 1, [PACKBITS]: 64 }[method] ?? MAX_PACKING);
}

/** The geotiff package's decoder takes no limit, and never ends on a damaged stream. */
async function zstdUnpacker(): Promise<Unpack> {
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  await decoder.init();
  return (packed, size) => decoder.decode(packed, Math.min(size, zstdCapacity(packed)));
}

export async function unpackerFor(method: number): Promise<Unpack> {
  switch (method) {
    case COMPRESSION.none:
      return (packed, size) => new Uint8Array(packed.subarray(0, size));
    case COMPRESSION.lzw:
      return unpackLzw;
    case COMPRESSION.deflate:
    case COMPRESSION.oldDeflate:
      return (packed, size) => new Uint8Array(inflateSync(packed, { maxOutputLength: size }));
    case PACKBITS:
      return unpackBits;
    case ZSTD:
      return zstdUnpacker();
    default:
      throw new InputError(
        `The TIFF uses compression method ${method}, which is not supported; export it with Deflate, LZW, Zstandard or none.`,
      );
  }
}

/** Predictor 2: each little-endian integer is stored as its difference from the pixel before. */
export function undoDifferences(row: Uint8Array, size: number, samples: number): void {
  const pixel = size * samples;
  for (let at = pixel; at < row.length; at += size) {
    for (let i = at, carry = 0; i < at + size; i++) {
      const sum = row[i] + row[i - pixel] + carry;
      row[i] = sum;
      carry = sum >> 8;
    }
  }
}

/** Predictor 3: bytes are grouped by weight, highest first, then differenced. Gives little-endian. */
export function undoFloatDifferences(row: Uint8Array, size: number, samples: number): void {
  for (let i = samples; i < row.length; i++) row[i] += row[i - samples];
  const [grouped, count] = [new Uint8Array(row), row.length / size];
  for (let byte = 0; byte < size; byte++) {
    const group = (size - 1 - byte) * count;
    for (let i = 0; i < count; i++) row[i * size + byte] = grouped[group + i];
  }
}
