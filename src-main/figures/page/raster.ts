/** Pixels in the compressed form that PNG and PDF share (ISO 15948, sections 9 to 11). */
import { crc32, deflateSync } from 'node:zlib';
import type { Raster } from '../../../src-common/graphics/relief';

const SIGNATURE = Buffer.from([137, 80, 78, 71, 13, 10, 26, 10]);
const FILTER_UP = 2;
const METRES_PER_INCH = 0.0254;

/** Higher levels take several times as long on a shaded map, and save a tenth. */
const COMPRESSION = 3;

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
  return deflateSync(rows, { level: COMPRESSION });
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

export function isPng(file: Uint8Array): boolean {
  return SIGNATURE.equals(file.subarray(0, SIGNATURE.length));
}

/** The width and height in pixels of a PNG or JPEG file; undefined for anything else. */
export function imageSize(file: Uint8Array): { width: number; height: number } | undefined {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  if (file.length < 24) return undefined;
  if (isPng(file)) return { width: view.getUint32(16), height: view.getUint32(20) };
  // A JPEG is a chain of segments. Those from C0 to C2 start a frame (ITU T.81, table B.1).
  for (let at = 2; at + 9 < file.length && file[at] === 0xff; at += 2 + view.getUint16(at + 2)) {
    if (file[at + 1] < 0xc0 || file[at + 1] > 0xc2) continue;
    return { width: view.getUint16(at + 7), height: view.getUint16(at + 5) };
  }
  return undefined;
}
