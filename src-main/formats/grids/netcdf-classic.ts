import { InputError } from '../../../src-common/data/errors';
import { type NumberType, readNumbers, sizeOf } from './binary';
import { checkHolds, damaged } from './checks';
import { type Attributes, type NetcdfFile, type Variable, cellCount } from './netcdf-file';

/** The types of the classic format by their number from 1, as the netCDF User's Guide lists them. */
const TYPES: NumberType[] = ['int8', 'uint8', 'int16', 'int32', 'float32', 'float64'];
/** The type that holds text. */
const CHAR = 'uint8';

/** Walks a header, checking each count against the file. netcdfjs allocates whatever one claims. */
class Header {
  private at = 4;

  constructor(private readonly bytes: Uint8Array) {}

  /** Each run of numbers is padded to four bytes. */
  numbers(type: NumberType, count: number): Float64Array {
    const storage = { type, littleEndian: false };
    const numbers = readNumbers(this.bytes, this.at, count, storage, 'its header');
    this.at += 4 * Math.ceil((count * sizeOf(type)) / 4);
    return numbers;
  }

  integer(): number {
    return this.numbers('uint32', 1)[0];
  }

  text(): string {
    return new TextDecoder().decode(new Uint8Array(this.numbers(CHAR, this.integer())));
  }

  type(): NumberType {
    const type = TYPES[this.integer() - 1];
    if (!type) throw damaged('its header names an unknown type of number');
    return type;
  }

  /** A tag, a count and that many items, none shorter than eight bytes. */
  list<T>(item: () => T): T[] {
    const [, count] = this.numbers('uint32', 2);
    checkHolds(this.bytes, this.at + 8 * count, 'its header');
    return Array.from({ length: count }, item);
  }

  attributes(): Attributes {
    return new Map(
      this.list(() => {
        const [name, type] = [this.text(), this.type()];
        return [name, type === CHAR ? this.text() : [...this.numbers(type, this.integer())]];
      }),
    );
  }
}

/** Classic and 64-bit-offset netCDF. A dimension of length 0 is that of the records. */
export function openClassic(bytes: Uint8Array): NetcdfFile {
  const version = bytes[3];
  if (version === 5) {
    throw new InputError(
      'The file is netCDF with 64-bit data (CDF-5), which is not supported; convert it with "nccopy -k nc4".',
    );
  }
  const header = new Header(bytes);
  const records = header.integer();
  const listed = header.list(() => ({ name: header.text(), length: header.integer() }));
  const globals = header.attributes();
  let recordBytes = 0;
  const variables = header.list((): Variable => {
    const name = header.text();
    const along = Array.from(header.numbers('uint32', header.integer()), (id) => listed[id]);
    if (!along.every(Boolean)) throw damaged('a variable has a dimension that is not listed');
    const [attributes, type, padded] = [header.attributes(), header.type(), header.integer()];
    const [start] = header.numbers(version === 2 ? 'uint64' : 'uint32', 1);
    const shape = along.map(({ length }) => length || records);
    const inRecords = along[0]?.length === 0;
    if (inRecords) recordBytes += padded;
    const read = (): Float64Array => {
      const storage = { type, littleEndian: false };
      const count = cellCount({ shape: inRecords ? shape.slice(1) : shape });
      // The records of a file's only record variable follow each other without padding.
      if (!inRecords || recordBytes === padded) {
        return readNumbers(bytes, start, cellCount({ shape }), storage);
      }
      const step = Math.max(recordBytes, count * sizeOf(type));
      checkHolds(bytes, start + (records - 1) * step + count * sizeOf(type), 'its values');
      const values = new Float64Array(records * count);
      for (let i = 0; i < records; i++) {
        values.set(readNumbers(bytes, start + i * step, count, storage), i * count);
      }
      return values;
    };
    const dimensions = along.map((dimension) => dimension.name);
    const extent = type === CHAR ? { dimensions: [], shape: [] } : { dimensions, shape };
    return { name, ...extent, attributes, size: sizeOf(type), read };
  });
  return { attributes: globals, variables };
}
