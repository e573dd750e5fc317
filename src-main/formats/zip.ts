/**
 * Reads zip archives, as in PKWARE's APPNOTE 6.3. fflate allocates whatever size an entry claims,
 * follows any count of entries, and checks no checksum.
 */
import { crc32, inflateRawSync } from 'node:zlib';
import { InputError } from '../../src-common/data/errors';
import { LIMITS, checkBytes } from '../../src-common/data/limits';
import { DEFLATE_PACKING } from './grids/checks';

export interface ZipEntry {
  name: string;
  /** Unpacked, in bytes. */
  size: number;
  read(): Uint8Array;
}

const [END_MARK, END64_MARK, ENTRY_MARK] = ['PK\x05\x06', 'PK\x06\x06', 'PK\x01\x02'];
const [STORED, DEFLATED] = [0, 8];
/** A size or an offset that stands among the entry's extra fields, in 64 bits. */
const [ELSEWHERE, ZIP64_FIELD] = [0xffffffff, 1];
const ENCRYPTED = 1;

function damagedZip(): InputError {
  return new InputError('It is a truncated or damaged zip archive; copy or download it again.');
}

/** A little-endian whole number, of which 48 bits are plenty. */
function numberAt(zip: Buffer, at: number, bytes: number): number {
  if (!(at >= 0 && at + bytes <= zip.length)) throw damagedZip();
  return zip.readUIntLE(at, Math.min(bytes, 6));
}

/** The unpacked size, the packed size and the offset of the entry at `at`. */
function sizesOf(zip: Buffer, at: number, extra: number, end: number): number[] {
  let field = extra;
  while (field < end && numberAt(zip, field, 2) !== ZIP64_FIELD) {
    field += 4 + numberAt(zip, field + 2, 2);
  }
  return [24, 20, 42].map((offset) => {
    const value = numberAt(zip, at + offset, 4);
    return value === ELSEWHERE ? numberAt(zip, (field += 8) - 4, 8) : value;
  });
}

function unpack(zip: Buffer, at: number, [size, packedSize, offset]: number[]): Uint8Array {
  const method = numberAt(zip, at + 10, 2);
  if (numberAt(zip, at + 8, 2) & ENCRYPTED || (method !== STORED && method !== DEFLATED)) {
    throw new InputError('The archive has a password or a rare compression; unpack it first.');
  }
  const start = offset + 30 + numberAt(zip, offset + 26, 2) + numberAt(zip, offset + 28, 2);
  const packed = zip.subarray(start, start + packedSize);
  if (size > packed.length * DEFLATE_PACKING) throw damagedZip();
  let bytes: Uint8Array;
  try {
    bytes = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: size || 1 });
  } catch {
    throw damagedZip();
  }
  if (bytes.length !== size || crc32(bytes) !== numberAt(zip, at + 16, 4)) throw damagedZip();
  return new Uint8Array(bytes);
}

/** The files of an archive. One that would unpack to too much is refused before any is unpacked. */
export function openZip(bytes: Uint8Array): ZipEntry[] {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = zip.lastIndexOf(END_MARK, undefined, 'latin1');
  if (end < 0) throw damagedZip();
  let at = numberAt(zip, end + 16, 4);
  if (at === ELSEWHERE) at = numberAt(zip, zip.lastIndexOf(END64_MARK, end, 'latin1') + 48, 8);
  const entries: ZipEntry[] = [];
  while (zip.toString('latin1', at, at + 4) === ENTRY_MARK) {
    const start = at;
    const [name, extra, comment] = [28, 30, 32].map((offset) => numberAt(zip, start + offset, 2));
    const afterName = start + 46 + name;
    const sizes = sizesOf(zip, start, afterName, afterName + extra);
    entries.push({
      name: zip.toString('utf8', start + 46, afterName),
      size: sizes[0],
      read: () => unpack(zip, start, sizes),
    });
    at = afterName + extra + comment;
  }
  if (entries.length < Math.max(numberAt(zip, end + 10, 2) % 0xffff, 1)) throw damagedZip();
  checkBytes(
    entries.reduce((sum, { size }) => sum + size, 0),
    LIMITS.fileBytes,
  );
  return entries.filter(({ name }) => !name.startsWith('__MACOSX/'));
}
