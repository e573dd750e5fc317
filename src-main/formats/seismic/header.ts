/** The file headers of SEG-Y, revisions 0 to 2.1. Bytes are numbered from 1, as in the standard. */
import { InputError } from '../../../src-common/data/errors';
import { viewOf } from '../grids/binary';
import { checkHolds, damaged } from '../grids/checks';

export const FILE_HEADER_BYTES = 3600;
export const TRACE_HEADER_BYTES = 240;
const TEXT_BYTES = 3200;
const CARD = /.{80}/gs;

export interface SampleFormat {
  bytes: number;
  read(view: DataView, at: number, littleEndian: boolean): number;
}

/** A sign, a power of 16 biased by 64, and a fraction of 24 bits. */
function ibmFloat(bits: number): number {
  const size = (bits & 0xffffff) * 2 ** (4 * ((bits >>> 24) & 0x7f) - 280);
  return bits >>> 31 ? -size : size;
}

/** By their code in bytes 3225-3226. */
const SAMPLE_FORMATS: Partial<Record<number, SampleFormat>> = {
  1: { bytes: 4, read: (view, at, little) => ibmFloat(view.getUint32(at, little)) },
  2: { bytes: 4, read: (view, at, little) => view.getInt32(at, little) },
  3: { bytes: 2, read: (view, at, little) => view.getInt16(at, little) },
  5: { bytes: 4, read: (view, at, little) => view.getFloat32(at, little) },
  6: { bytes: 8, read: (view, at, little) => view.getFloat64(at, little) },
  8: { bytes: 1, read: (view, at) => view.getInt8(at) },
};

const LAST_FORMAT_CODE = 16;

/** Told by the sample format's code, which is small in one order only. */
export function byteOrder(bytes: Uint8Array): 'big' | 'little' | undefined {
  return (['big', 'little'] as const).find((order) => {
    const code = viewOf(bytes).getUint16(3224, order === 'little');
    return code >= 1 && code <= LAST_FORMAT_CODE;
  });
}

/** Runs of EBCDIC by their first code: letters, digits and the punctuation that matters here. */
const EBCDIC_RUNS = {
  0x4b: '.<(+',
  0x5d: ');',
  0x60: '-/',
  0x6b: ',%_',
  0x7a: ':#',
  0x7e: '=',
  0x81: 'abcdefghi',
  0x91: 'jklmnopqr',
  0xa2: 'stuvwxyz',
  0xc1: 'ABCDEFGHI',
  0xd1: 'JKLMNOPQR',
  0xe2: 'STUVWXYZ',
  0xf0: '0123456789',
};
const EBCDIC = new Map(
  Object.entries(EBCDIC_RUNS).flatMap(([first, run]) =>
    Array.from(run, (character, i) => [Number(first) + i, character]),
  ),
);

/** The textual header that starts at an offset, a card to a line. */
export function headerText(bytes: Uint8Array, offset: number): string {
  const block = bytes.subarray(offset, offset + TEXT_BYTES);
  const count = (code: number): number => block.filter((each) => each === code).length;
  const isEbcdic = count(0x40) > count(0x20);
  const text = isEbcdic
    ? Array.from(block, (code) => EBCDIC.get(code) ?? ' ').join('')
    : Buffer.from(block).toString('latin1');
  return text.replace(CARD, '$&\n');
}

/** The numbers of one header, by the number of their first byte. */
export class Fields {
  constructor(
    private readonly view: DataView,
    private readonly littleEndian: boolean,
    private readonly offset = 0,
  ) {}

  int16(byte: number): number {
    return this.view.getInt16(this.offset + byte - 1, this.littleEndian);
  }

  uint16(byte: number): number {
    return this.view.getUint16(this.offset + byte - 1, this.littleEndian);
  }

  int32(byte: number): number {
    return this.view.getInt32(this.offset + byte - 1, this.littleEndian);
  }

  uint64(byte: number): number {
    return Number(this.view.getBigUint64(this.offset + byte - 1, this.littleEndian));
  }

  float64(byte: number): number {
    return this.view.getFloat64(this.offset + byte - 1, this.littleEndian);
  }
}

export interface FileHeader {
  text: string;
  revision: number;
  littleEndian: boolean;
  format: SampleFormat;
  /** In each trace, and between two samples. Either may be 0, and left to the traces' headers. */
  samples: number;
  interval: number;
  /** Each trace's header says how long it is. */
  varying: boolean;
  inFeet: boolean;
  /** The bytes of a trace before its samples. */
  traceHeaderBytes: number;
  /** The offsets between which the traces lie, and their number if it is stated. */
  from: number;
  to: number;
  traces?: number;
}

/** The offset after the extended textual headers, of which −1 means "up to the end stanza". */
function afterExtendedText(bytes: Uint8Array, count: number): number {
  if (count >= 0) return FILE_HEADER_BYTES + count * TEXT_BYTES;
  for (let at = FILE_HEADER_BYTES; at + TEXT_BYTES <= bytes.length; at += TEXT_BYTES) {
    if (/\(\(SEG: ?EndText\)\)/i.test(headerText(bytes, at))) return at + TEXT_BYTES;
  }
  throw damaged('its extended textual header has no end');
}

export function readFileHeader(bytes: Uint8Array): FileHeader {
  checkHolds(bytes, FILE_HEADER_BYTES, 'its headers');
  const order = byteOrder(bytes);
  if (!order) throw damaged('its header names no format of samples');
  const littleEndian = order === 'little';
  const fields = new Fields(viewOf(bytes), littleEndian);
  const format = SAMPLE_FORMATS[fields.int16(3225)];
  if (!format) {
    throw new InputError(
      `Its samples are in format ${fields.int16(3225)}, which is not read; export them as IBM or IEEE floats.`,
    );
  }
  // Revision 1 wrote its number as 16 bits, so little-endian writers put it in either byte.
  // Revision 0 left these bytes unassigned.
  const stated = bytes[3500] || bytes[3501];
  const revision = stated <= 2 ? stated : 0;
  const since = (first: number, value: number): number => (revision >= first ? value : 0);
  // Revision 2.1 shortened this count from four bytes to two.
  const extensions = bytes[3500] === 2 && bytes[3501] > 0 ? fields.int16(3507) : fields.int32(3507);
  const header = {
    text: headerText(bytes, 0),
    revision,
    littleEndian,
    format,
    samples: since(2, fields.int32(3269)) || fields.uint16(3221),
    interval: since(2, fields.float64(3273)) || fields.uint16(3217),
    varying: revision >= 1 && fields.int16(3503) === 0,
    inFeet: fields.int16(3255) === 2,
    traceHeaderBytes: TRACE_HEADER_BYTES * (1 + Math.max(since(2, extensions), 0)),
    from: since(2, fields.uint64(3521)) || afterExtendedText(bytes, since(1, fields.int16(3505))),
    to: bytes.length - TEXT_BYTES * Math.max(since(2, fields.int32(3529)), 0),
    traces: since(2, fields.uint64(3513)) || undefined,
  };
  checkHolds(bytes, header.from + header.traceHeaderBytes, 'its first trace');
  return header;
}
