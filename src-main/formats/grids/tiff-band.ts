import { InputError } from '../../../src-common/data/errors';
import { LIMITS } from '../../../src-common/data/limits';
import { type NumberType, numberType, readNumbers, sizeOf, swapBytes } from './binary';
import { checkHolds, checkSize, damaged, decoding } from './checks';
import {
  COMPRESSION,
  mostUnpacked,
  undoDifferences,
  undoFloatDifferences,
  unpackerFor,
} from './tiff-compression';
import type { Directory } from './tiff-directory';

/** A strip or a tile: its first cell, how many of its rows lie in the image, and its bytes. */
export interface Block {
  column: number;
  row: number;
  rows: number;
  packed: Uint8Array;
}

export interface BlockLayout {
  /** Of each sample. A mask has one. */
  bits: number;
  blockWidth: number;
  blockHeight: number;
  /** How many bands are interleaved in a block. */
  samples: number;
  rowBytes: number;
}

const SEPARATE_BANDS = 2;

/** What kind of number a grid's cells are. */
function cellType(directory: Directory): NumberType | 'bit' {
  const bits = directory.number('bitsPerSample', 1);
  const kind = ['uint', 'int', 'float'][directory.number('sampleFormat', 1) - 1];
  const type = bits === 1 ? 'bit' : numberType(kind, bits);
  if (type) return type;
  throw new InputError(
    `The TIFF holds ${bits}-bit numbers of a kind that is not supported; export it as Float32.`,
  );
}

export function readBlockLayout(directory: Directory, mostSamples: number): BlockLayout {
  const [width, height] = [directory.number('width', 0), directory.number('height', 0)];
  const bits = directory.number('bitsPerSample', 1);
  const blockWidth = directory.number('tileWidth', width);
  const stripHeight = Math.min(directory.number('rowsPerStrip', height), height);
  const blockHeight = directory.number('tileLength', stripHeight);
  const separate = directory.number('planarConfiguration', 1) === SEPARATE_BANDS;
  const samples = separate ? 1 : directory.number('samplesPerPixel', 1);
  const whole = [blockWidth, blockHeight, samples].every((n) => Number.isInteger(n) && n > 0);
  if (!whole || blockWidth * blockHeight * samples > mostSamples) {
    throw damaged('its strips or tiles have an impossible size');
  }
  return {
    bits,
    blockWidth,
    blockHeight,
    samples,
    rowBytes: Math.ceil((blockWidth * samples * bits) / 8),
  };
}

/** The blocks of one plane, each checked to lie in the file and to be able to hold its cells. */
export function blocksOf(
  bytes: Uint8Array,
  directory: Directory,
  layout: BlockLayout,
  plane: number,
): Block[] {
  const [width, height] = [directory.number('width', 0), directory.number('height', 0)];
  const tiled = directory.numbers('tileOffsets').length > 0;
  const offsets = directory.numbers(tiled ? 'tileOffsets' : 'stripOffsets');
  const lengths = directory.numbers(tiled ? 'tileByteCounts' : 'stripByteCounts');
  const across = Math.ceil(width / layout.blockWidth);
  const count = across * Math.ceil(height / layout.blockHeight);
  if (Math.min(offsets.length, lengths.length) < (plane + 1) * count) {
    throw damaged(`it lists too few strips or tiles for ${width} by ${height} cells`);
  }
  const method = directory.number('compression', COMPRESSION.none);
  return Array.from({ length: count }, (_, i) => {
    const [start, length] = [offsets[plane * count + i], lengths[plane * count + i]];
    checkHolds(bytes, start + length, 'its values');
    const row = Math.floor(i / across) * layout.blockHeight;
    const rows = Math.min(layout.blockHeight, height - row);
    const packed = bytes.subarray(start, start + length);
    if (length > 0 && mostUnpacked(method, packed) < rows * layout.rowBytes) {
      throw damaged(`its strips or tiles are too short for ${width} by ${height} cells`);
    }
    const column = (i % across) * layout.blockWidth;
    return { column, row, rows, packed };
  });
}

/** Each block with its rows as little-endian samples; with none where a sparse file leaves it out. */
export async function* unpackedBlocks(
  blocks: Block[],
  directory: Directory,
  { bits, blockHeight, samples, rowBytes }: BlockLayout,
): AsyncGenerator<Block & { data?: Uint8Array }> {
  const unpack = await unpackerFor(directory.number('compression', COMPRESSION.none));
  const predictor = directory.number('predictor', 1);
  const undo = bits < 8 ? undefined : { 2: undoDifferences, 3: undoFloatDifferences }[predictor];
  for (const block of blocks) {
    const { packed, rows } = block;
    if (packed.length === 0) {
      yield block;
      continue;
    }
    const whole = await decoding('a strip or tile', () => unpack(packed, blockHeight * rowBytes));
    if (whole.length < rows * rowBytes) throw damaged('a strip or tile ends early');
    const data = whole.subarray(0, rows * rowBytes);
    if (!directory.littleEndian && predictor !== 3) swapBytes(data, bits / 8);
    for (let at = 0; undo && at < data.length; at += rowBytes) {
      undo(data.subarray(at, at + rowBytes), bits / 8, samples);
    }
    yield { ...block, data };
  }
}

function numbersOf(data: Uint8Array, type: NumberType | 'bit', layout: BlockLayout): Float64Array {
  const { rowBytes, samples } = layout;
  if (type === 'bit') {
    const perRow = layout.blockWidth * samples;
    return new Float64Array((data.length / rowBytes) * perRow).map((_, i) => {
      const [row, bit] = [Math.floor(i / perRow), i % perRow];
      return (data[row * rowBytes + (bit >> 3)] >> (7 - (bit & 7))) & 1;
    });
  }
  return readNumbers(data, 0, data.length / sizeOf(type), { type, littleEndian: true });
}

/** One band, counted from 0, top row first. Blocks that a sparse file leaves out hold `absent`. */
export async function readBand(
  bytes: Uint8Array,
  directory: Directory,
  band: number,
  absent: number,
): Promise<Float64Array> {
  const [width, height] = [directory.number('width', 0), directory.number('height', 0)];
  checkSize(width, height);
  const type = cellType(directory);
  const layout = readBlockLayout(directory, LIMITS.gridCells);
  const { blockWidth, samples } = layout;
  const [plane, sample] = samples === 1 ? [band, 0] : [0, band];
  const blocks = blocksOf(bytes, directory, layout, plane);
  const values = new Float64Array(width * height);
  for await (const { column, row, rows, data } of unpackedBlocks(blocks, directory, layout)) {
    const numbers = data && numbersOf(data, type, layout);
    const columns = Math.min(blockWidth, width - column);
    for (let j = 0; j < rows; j++) {
      const [to, from] = [(row + j) * width + column, j * blockWidth * samples + sample];
      for (let i = 0; i < columns; i++) {
        values[to + i] = numbers ? numbers[from + i * samples] : absent;
      }
    }
  }
  return values;
}
