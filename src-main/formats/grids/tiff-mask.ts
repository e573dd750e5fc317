import type { Source } from '../format';
import { fileNameOf } from './sidecars';
import { readBand } from './tiff-band';
import { type Directory, readDirectory } from './tiff-directory';

/** The values of `extraSamples` that mean alpha, premultiplied or not. */
const ALPHA = [1, 2];
/** The `subfileType` of a mask at full resolution. */
const MASK = 4;
/** A file has an image and a mask for each of a few overviews. */
const MAX_IMAGES = 64;

/** The band that holds transparency, counted from 0. */
export function alphaBand(directory: Directory): number | undefined {
  const extra = directory.numbers('extraSamples');
  const index = extra.findIndex((kind) => ALPHA.includes(kind));
  const band = directory.number('samplesPerPixel', 1) - extra.length + index;
  return index >= 0 && band > 0 ? band : undefined;
}

function sameSize(a: Directory, b: Directory): boolean {
  return (['width', 'height'] as const).every((side) => a.number(side, 0) === b.number(side, 0));
}

export function innerMask(bytes: Uint8Array, image: Directory): Directory | undefined {
  let directory = image;
  for (let i = 0; i < MAX_IMAGES && directory.next > 0; i++) {
    directory = readDirectory(bytes, directory.next);
    if (directory.number('subfileType', 0) === MASK && sameSize(directory, image)) return directory;
  }
  return undefined;
}

/** Zero where a band has no value: from a mask in the file, GDAL's .msk beside it, or alpha. */
export async function readMask(
  source: Source,
  image: Directory,
  band: number,
): Promise<Float64Array | undefined> {
  const inner = innerMask(source.bytes, image);
  if (inner) return readBand(source.bytes, inner, 0, 0);
  const bytes = await source.sibling(`${fileNameOf(source)}.msk`);
  const outer = bytes && readDirectory(bytes);
  if (outer && sameSize(outer, image)) {
    return readBand(bytes, outer, band < outer.number('samplesPerPixel', 1) ? band : 0, 0);
  }
  const alpha = alphaBand(image);
  return alpha === undefined || alpha === band
    ? undefined
    : readBand(source.bytes, image, alpha, 0);
}
