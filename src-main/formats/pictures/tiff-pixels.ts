/** The pixels of a TIFF in colour, in grey or with a palette. */
import { InputError } from '../../../src-common/data/errors';
import { LIMITS } from '../../../src-common/data/limits';
import type { Raster } from '../../../src-common/graphics/relief';
import { decodeImage } from '../../figures/page/codecs';
import { blankRaster, pasteRaster, pixelWords } from '../../figures/page/raster';
import { damaged } from '../grids/checks';
import {
  type Block,
  type BlockLayout,
  blocksOf,
  readBlockLayout,
  unpackedBlocks,
} from '../grids/tiff-band';
import { COMPRESSION } from '../grids/tiff-compression';
import type { Directory } from '../grids/tiff-directory';
import { alphaBand, innerMask } from '../grids/tiff-mask';

/** Values of the tag `photometric`. */
const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE] = [0, 1, 2, 3];

const OPAQUE = 255;
const MOST_SAMPLES = 4 * LIMITS.picturePixels;

/** Of 16-bit samples, which seldom use their whole range, this share is left darker than white. */
const BELOW_WHITE = 0.999;

type Samples = Uint8Array | Uint16Array;

/** A block's samples, `perRow` in each row. Those of fewer than eight bits are packed from the top. */
function samplesIn(data: Uint8Array, { bits, rowBytes }: BlockLayout, perRow: number): Samples {
  if (bits === 8) return data;
  if (bits === 16) return new Uint16Array(new Uint8Array(data).buffer);
  return new Uint8Array((data.length / rowBytes) * perRow).map((_, i) => {
    const bit = (i % perRow) * bits;
    const byte = data[Math.floor(i / perRow) * rowBytes + (bit >> 3)];
    return (byte >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
  });
}

/** Whole bands by their numbers from 0, top row first. */
async function readBands(
  bytes: Uint8Array,
  directory: Directory,
  wanted: number[],
): Promise<Samples[]> {
  const [width, height] = [directory.number('width', 0), directory.number('height', 0)];
  const layout = readBlockLayout(directory, MOST_SAMPLES);
  const { bits, blockWidth, samples } = layout;
  const planes = (samples === 1 ? wanted : [0]).map((plane) =>
    blocksOf(bytes, directory, layout, plane),
  );
  const bands = wanted.map(() => new (bits === 16 ? Uint16Array : Uint8Array)(width * height));
  for (const [plane, blocks] of planes.entries()) {
    for await (const { column, row, rows, data } of unpackedBlocks(blocks, directory, layout)) {
      if (!data) continue;
      const block = samplesIn(data, layout, blockWidth * samples);
      const columns = Math.min(blockWidth, width - column);
      bands.forEach((band, k) => {
        if (samples === 1 && k !== plane) return;
        for (let j = 0; j < rows; j++) {
          const to = (row + j) * width + column;
          const from = j * blockWidth * samples + (samples === 1 ? 0 : wanted[k]);
          for (let i = 0; i < columns; i++) band[to + i] = block[from + i * samples];
        }
      });
    }
  }
  return bands;
}

function whiteOf(bands: Samples[], blank: number): number {
  const counts = new Float64Array(1 << 16);
  for (const band of bands) for (let i = 0; i < band.length; i++) counts[band[i]]++;
  if (blank in counts) counts[blank] = 0;
  let left = BELOW_WHITE * counts.reduce((sum, count) => sum + count);
  return Math.max(
    counts.findIndex((count) => (left -= count) <= 0),
    1,
  );
}

/** For red, green and blue, the brightness of each value that a sample can have. */
function brightnessTables(
  directory: Directory,
  bands: Samples[],
  notes: string[],
): Uint8ClampedArray[] {
  const [bits, photometric] = [
    directory.number('bitsPerSample', 1),
    directory.number('photometric', 1),
  ];
  const count = 1 << bits;
  if (photometric === PALETTE) {
    const colours = directory.numbers('colourMap');
    if (colours.length < 3 * count) throw damaged('its palette is missing or too short');
    // TIFF asks for 16 bits, but some programs write 8.
    const step = colours.some((value) => value > 255) ? 257 : 1;
    return [0, 1, 2].map((k) =>
      Uint8ClampedArray.from(colours.subarray(k * count, (k + 1) * count), (value) => value / step),
    );
  }
  const white = bits === 16 ? whiteOf(bands, blankValue(directory)) : count - 1;
  if (bits === 16) notes.push(`Its 16-bit values are shown from black at 0 to white at ${white}.`);
  const table = new Uint8ClampedArray(count).map(
    (_, value) => (255 * (photometric === WHITE_IS_ZERO ? white - value : value)) / white,
  );
  return [table, table, table];
}

function blankValue(directory: Directory): number {
  return Number(directory.text('gdalNodata') || NaN);
}

async function readSamples(
  bytes: Uint8Array,
  directory: Directory,
  notes: string[],
): Promise<Raster> {
  const [bits, photometric] = [
    directory.number('bitsPerSample', 1),
    directory.number('photometric', 1),
  ];
  if (![1, 2, 4, 8, 16].includes(bits) || directory.number('sampleFormat', 1) !== 1) {
    throw new InputError('The TIFF holds measurements, not colours; read it as a grid.');
  }
  if (![WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE].includes(photometric)) {
    throw new InputError('The TIFF is not in RGB, in grey or with a palette; save it in RGB.');
  }
  const [count, alpha] = [directory.number('samplesPerPixel', 1), alphaBand(directory)];
  const colours = photometric !== PALETTE && (alpha ?? count) >= 3 ? [0, 1, 2] : [0];
  const all = await readBands(bytes, directory, alpha ? [...colours, alpha] : colours);
  const [red, green = red, blue = red] = all.slice(0, colours.length);
  const opacity = all.at(colours.length);
  const [reds, greens, blues] = brightnessTables(directory, all.slice(0, colours.length), notes);
  const picture = blankRaster(directory.number('width', 0), directory.number('height', 0));
  const [words, blank, full] = [pixelWords(picture), blankValue(directory), 2 ** bits - 1];
  for (let i = 0; i < words.length; i++) {
    if (red[i] === blank && green[i] === blank && blue[i] === blank) continue;
    const shown = opacity ? (OPAQUE * opacity[i]) / full : OPAQUE;
    words[i] = reds[red[i]] | (greens[green[i]] << 8) | (blues[blue[i]] << 16) | (shown << 24);
  }
  return picture;
}

/** A JPEG block may leave its tables to the directory: a stream of their own, with no frame. */
function wholeFile({ packed }: Block, tables: Uint8Array): Uint8Array {
  return tables.length > 4 ? Buffer.concat([tables.subarray(0, -2), packed.subarray(2)]) : packed;
}

/** Strips or tiles that are each a JPEG or WebP file. */
async function readImages(bytes: Uint8Array, directory: Directory): Promise<Raster> {
  const layout = readBlockLayout(directory, MOST_SAMPLES);
  if (layout.samples !== directory.number('samplesPerPixel', 1)) {
    throw new InputError('The TIFF keeps its JPEG bands apart; export it with INTERLEAVE=PIXEL.');
  }
  const blocks = blocksOf(bytes, directory, layout, 0).filter(({ packed }) => packed.length > 0);
  const picture = blankRaster(directory.number('width', 0), directory.number('height', 0));
  const tables = Uint8Array.from(directory.numbers('jpegTables'));
  for (const block of blocks) {
    const part = await decodeImage(wholeFile(block, tables));
    if (part.width !== layout.blockWidth || part.height < block.rows) {
      throw damaged('a strip or tile has the wrong size');
    }
    pasteRaster(picture, part, block.column, block.row);
  }
  return picture;
}

export async function readTiffPixels(
  bytes: Uint8Array,
  directory: Directory,
  notes: string[],
): Promise<Raster> {
  const method = directory.number('compression', COMPRESSION.none);
  const picture = [COMPRESSION.jpeg, COMPRESSION.webp].includes(method)
    ? await readImages(bytes, directory)
    : await readSamples(bytes, directory, notes);
  const mask = innerMask(bytes, directory);
  if (mask) {
    const [[shown], words] = [await readBands(bytes, mask, [0]), pixelWords(picture)];
    for (let i = 0; i < words.length; i++) if (!shown[i]) words[i] = 0;
  }
  return picture;
}
