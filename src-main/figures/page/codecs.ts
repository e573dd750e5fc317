/** PNG, JPEG and WebP files to pixels, and pixels to WebP. Each codec loads on first use. */
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, formatCount } from '../../../src-common/data/limits';
import type { Raster } from '../../../src-common/graphics/relief';
import { imageFormat, imageSize } from './raster';

/** The fastest method; at this quality the lettering of a scan keeps its edges. */
const WEBP = { quality: 88, method: 0 };

/** A decoder's memory never shrinks, so one that has held more pixels than this is started anew. */
const KEPT_PIXELS = 4e6;

/** What libjpeg says when it has filled in for pixels that it could not read. */
const JPEG_LOSS = /premature end|bad huffman|instead of RST/i;

/** Refuses a size that no picture has or that is over the limit. Call it before allocating. */
export function checkPictureSize(width: number, height: number): void {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) throw damagedPicture();
  if (width * height <= LIMITS.picturePixels) return;
  throw new InputError(
    `The picture has ${width} by ${height} pixels, over the limit of ${formatCount(LIMITS.picturePixels)}; crop it, or save it as MBTiles.`,
  );
}

function damagedPicture(): InputError {
  return new InputError('The picture is damaged or cut short; copy or export it again.');
}

/** Starts a codec from its binary, which it would otherwise fetch. Its typings omit that argument. */
async function start(
  init: unknown,
  binary: string,
  printErr?: (line: string) => void,
): Promise<void> {
  const path = createRequire(import.meta.url).resolve(`@jsquash/${binary}.wasm`);
  const module = await WebAssembly.compile(await readFile(path));
  await (init as (module: WebAssembly.Module, options: object) => unknown)(module, { printErr });
}

const started: Partial<Record<'jpeg' | 'webp' | 'encoder', Promise<void>>> = {};
let jpegRemarks = '';

async function decodeJpeg(file: ArrayBuffer, upright: boolean): Promise<ImageData> {
  const { init, default: decode } = await import('@jsquash/jpeg/decode.js');
  await (started.jpeg ??= start(
    init,
    'jpeg/codec/dec/mozjpeg_dec',
    (line) => (jpegRemarks += line),
  ));
  jpegRemarks = '';
  const image = await decode(file, { preserveOrientation: upright }).catch((error: unknown) => {
    if (!jpegRemarks.includes('color conversion')) throw error;
    throw new InputError('The picture is in printing inks (CMYK); save it in RGB.');
  });
  if (JPEG_LOSS.test(jpegRemarks)) throw damagedPicture();
  return image;
}

async function decodeWebp(file: ArrayBuffer): Promise<ImageData> {
  const { init, default: decode } = await import('@jsquash/webp/decode.js');
  await (started.webp ??= start(init, 'webp/codec/dec/webp_dec'));
  return decode(file);
}

/** With `upright`, a photograph is turned as its camera says, as a browser turns it. */
export async function decodeImage(file: Uint8Array, { upright = false } = {}): Promise<Raster> {
  const [format, size] = [imageFormat(file), imageSize(file)];
  if (!format || !size) throw damagedPicture();
  checkPictureSize(size.width, size.height);
  let sound = false;
  try {
    const { buffer } = new Uint8Array(file);
    const { width, height, data } =
      format === 'png'
        ? (await import('pngjs')).PNG.sync.read(Buffer.from(buffer))
        : await (format === 'jpeg' ? decodeJpeg(buffer, upright) : decodeWebp(buffer));
    sound = true;
    return { width, height, pixels: data };
  } catch (error) {
    throw error instanceof InputError ? error : damagedPicture();
  } finally {
    const spent = !sound || size.width * size.height > KEPT_PIXELS;
    if (spent && format !== 'png') started[format] = undefined;
  }
}

export async function encodeWebp({ width, height, pixels }: Raster): Promise<Uint8Array> {
  const { init, default: encode } = await import('@jsquash/webp/encode.js');
  await (started.encoder ??= start(init, 'webp/codec/enc/webp_enc_simd'));
  return new Uint8Array(await encode({ width, height, data: pixels } as ImageData, WEBP));
}
