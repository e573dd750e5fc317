/** Pixels in the compressed form that PNG and PDF share (ISO 15948, sections 9 to 11). */
import { constants, crc32, deflateSync } from 'node:zlib';
import type { Raster } from '../../../src-common/graphics/relief';

const SIGNATURE = Buffer.from([137, 80, 78, 71, 13, 10, 26, 10]);
const FILTER_UP = 2;
const METRES_PER_INCH = 0.0254;

/** A search for longer matches than runs takes three times as long on a shaded map, and saves nothing. */
const COMPRESSION = { strategy: constants.Z_RLE };

export function isOpaque({ pixels }: Raster): boolean {
  for (let i = 3; i < pixels.length; i += 4) if (pixels[i] !== 255) return false;
  return true;
}

/** `count` channels of each pixel from the channel `first`, less the row above, deflated. */
export function packChannels(
  { width, height, pixels }: Raster,
  first: number,
  count: number,
): Buffer {
  const rows = new Uint8Array((width * count + 1) * height);
  const stride = 4 * width;
  for (let row = 0, to = 0; row < height; row++) {
    rows[to++] = FILTER_UP;
    for (let from = row * stride + first; from < (row + 1) * stride; from += 4) {
      for (let at = from; at < from + count; at++) {
        rows[to++] = row ? pixels[at] - pixels[at - stride] : pixels[at];
      }
    }
  }
  return deflateSync(rows, COMPRESSION);
}

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, i) => bytes.writeUInt32BE(value, 4 * i));
  return bytes;
}

function chunk(name: string, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(name), ...parts]);
  return Buffer.concat([words(body.length - 4), body, words(crc32(body))]);
}

/** A PNG file. With `dpi` it records its size on paper. */
export function encodePng(raster: Raster, dpi?: number): Buffer {
  const opaque = isOpaque(raster);
  const perMetre = Math.round((dpi ?? 0) / METRES_PER_INCH);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', words(raster.width, raster.height), Uint8Array.of(8, opaque ? 2 : 6, 0, 0, 0)),
    ...(dpi ? [chunk('pHYs', words(perMetre, perMetre), Uint8Array.of(1))] : []),
    chunk('IDAT', packChannels(raster, 0, opaque ? 3 : 4)),
    chunk('IEND'),
  ]);
}

export function blankRaster(width: number, height: number): Raster {
  return { width, height, pixels: new Uint8Array(4 * width * height) };
}

/** One number for each pixel, in the same memory. */
export function pixelWords({ pixels }: Raster): Uint32Array {
  return new Uint32Array(pixels.buffer, pixels.byteOffset, pixels.length / 4);
}

/** Copies what fits of `part` onto `target`, with its corner at column `x` and row `y`. */
export function pasteRaster(target: Raster, part: Raster, x: number, y: number): void {
  const [first, last] = [Math.max(-x, 0), Math.min(part.width, target.width - x)];
  const rows = Math.min(part.height, target.height - y);
  for (let row = Math.max(-y, 0); row < rows && first < last; row++) {
    const from = 4 * row * part.width;
    const to = 4 * ((row + y) * target.width + x + first);
    target.pixels.set(part.pixels.subarray(from + 4 * first, from + 4 * last), to);
  }
}

export function imageFormat(file: Uint8Array): 'png' | 'jpeg' | 'webp' | undefined {
  if (SIGNATURE.equals(file.subarray(0, SIGNATURE.length))) return 'png';
  if (file[0] === 0xff && file[1] === 0xd8) return 'jpeg';
  return String.fromCharCode(...file.subarray(8, 15)) === 'WEBPVP8' ? 'webp' : undefined;
}

type Size = Pick<Raster, 'width' | 'height'>;

/** A JPEG is a chain of segments. Those from C0 to C2 start a frame (ITU T.81, table B.1). */
function jpegSize(file: Uint8Array, view: DataView): Size | undefined {
  for (let at = 2; at + 9 < file.length;) {
    const marker = file[at] === 0xff ? file[at + 1] : 0xff;
    if (marker >= 0xc0 && marker <= 0xc2) {
      return { width: view.getUint16(at + 7), height: view.getUint16(at + 5) };
    }
    at += marker === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
  return undefined;
}

/** The first chunk's name ends in X if extended, in L if lossless, or in a space (RFC 9649). */
function webpSize(file: Uint8Array, view: DataView): Size {
  const bits = (at: number, skipped: number, count: number): number =>
    (view.getUint32(at, true) >>> skipped) % 2 ** count;
  const kind = String.fromCharCode(file[15]);
  if (kind === 'X') return { width: 1 + bits(24, 0, 24), height: 1 + bits(26, 8, 24) };
  if (kind === 'L') return { width: 1 + bits(21, 0, 14), height: 1 + bits(21, 14, 14) };
  return { width: bits(26, 0, 14), height: bits(26, 16, 14) };
}

/** The width and height in pixels of a PNG, JPEG or WebP file; undefined for anything else. */
export function imageSize(file: Uint8Array): Size | undefined {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const format = file.length < 30 ? undefined : imageFormat(file);
  if (format === 'png') return { width: view.getUint32(16), height: view.getUint32(20) };
  return format && (format === 'jpeg' ? jpegSize : webpSize)(file, view);
}
