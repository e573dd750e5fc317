import { inflateSync } from 'node:zlib';
import { InputError } from '../../../src-common/data/errors';
import type { Source } from '../format';
import { type NumberType, numberType, numbersAt, sizeOf } from './binary';
import { MAX_PACKING, checkHolds, checkSize, damaged, decoding } from './checks';
import type { Contents } from './import';
import { type Raster, type Vector, blankDummies, rescale, rotateRaster } from './raster';
import { readSidecars, sidecarText } from './sidecars';
import type { StatedSystem } from '../crs/system';
import { findAll, parseXml } from '../xml';

const HEADER_BYTES = 512;
/** Added to the size of an element when the grid is compressed. */
const COMPRESSED = 1024;
/** What each compressed block holds before its zlib stream. */
const BLOCK_HEADER_BYTES = 16;
const COLOUR = 3;

const DUMMIES: Partial<Record<NumberType, number>> = {
  int8: -127,
  uint8: 255,
  int16: -32767,
  uint16: 65535,
  int32: -2147483647,
  uint32: 4294967295,
  float32: -1e32,
  float64: -1e32,
};

/** After the header: a signature, a method, the count and height of the blocks, and their places. */
async function inflate(bytes: Uint8Array, vectors: number, vectorBytes: number): Promise<Buffer> {
  const [blocks, perBlock] = numbersAt(bytes, HEADER_BYTES + 8, 2, 'uint32');
  const starts = numbersAt(bytes, HEADER_BYTES + 16, blocks, 'uint64');
  const lengths = numbersAt(bytes, HEADER_BYTES + 16 + 8 * blocks, blocks, 'uint32');
  starts.forEach((start, i) => checkHolds(bytes, start + lengths[i], 'its values'));
  if (
    blocks !== Math.ceil(vectors / perBlock) ||
    bytes.length * MAX_PACKING < vectors * vectorBytes
  ) {
    throw damaged('its compressed blocks cannot hold the cells that its header promises');
  }
  const parts = await decoding('a compressed block', () =>
    Array.from(starts, (start, i) => {
      const packed = bytes.subarray(start + BLOCK_HEADER_BYTES, start + lengths[i]);
      const maxOutputLength = Math.min(perBlock, 2 * vectors + COMPRESSED) * vectorBytes;
      return inflateSync(packed, { maxOutputLength });
    }),
  );
  return Buffer.concat(parts);
}

/** The system in the .xml that Oasis montaj keeps beside a grid. Its history holds others. */
async function systemBeside(source: Source): Promise<StatedSystem | undefined> {
  const xml = parseXml(await sidecarText(source, 'xml'), ['georeference', 'projection', 'units']);
  const [projection] = findAll(xml, 'georeference').flatMap((each) => findAll(each, 'projection'));
  if (!projection) return undefined;
  const { type, name, wellknown_epsg: code } = projection.attributes;
  const units = findAll(projection, 'units').at(0)?.attributes;
  if (type === 'GEOGRAPHIC' || units?.name === 'dega')
    return { kind: 'geographic', code: Number(code) || undefined, name };
  const unitLength = Number(units?.unit_scale) || undefined;
  return type === 'UNKNOWN'
    ? { unitLength }
    : { code: Number(code) || undefined, name, unitLength };
}

/** Geosoft's grid, version 2: vectors of elements, from the bottom left node. */
export async function readGeosoft(source: Source): Promise<Contents> {
  const { bytes } = source;
  const [size, sign, elements, vectors, order] = numbersAt(bytes, 0, 5, 'int32');
  const [step, stride, x0, y0, rotation, base, multiplier] = numbersAt(bytes, 20, 7, 'float64');
  if (sign === COLOUR) {
    throw new InputError('This Geosoft grid holds colours, not values; export the data grid.');
  }
  const bits = 8 * (size % COMPRESSED);
  const type = numberType(bits === 64 ? 'float' : ['uint', 'int', 'float'][sign], bits);
  if (!type) throw damaged(`its header gives ${bits}-bit numbers of kind ${sign}`);
  checkSize(elements, vectors);
  const values =
    size > COMPRESSED
      ? numbersAt(
          await inflate(bytes, vectors, elements * sizeOf(type)),
          0,
          elements * vectors,
          type,
        )
      : numbersAt(bytes, HEADER_BYTES, elements * vectors, type);
  rescale(blankDummies(values, DUMMIES[type]), 1 / multiplier, base);
  const origin: Vector = [x0, y0];
  const steps: Pick<Raster, 'along' | 'across'> =
    order === 1
      ? { along: [step, 0], across: [0, stride] }
      : { along: [0, step], across: [stride, 0] };
  return {
    raster: rotateRaster({ values, runLength: elements, origin, ...steps }, rotation, origin),
    system: (await systemBeside(source)) ?? (await readSidecars(source)).system,
  };
}
