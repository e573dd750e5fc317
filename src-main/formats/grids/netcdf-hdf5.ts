import { runInNewContext } from 'node:vm';
import { LIMITS } from '../../../src-common/data/limits';
import { numbersAt, readNumbers, toDoubles } from './binary';
import { MAX_PACKING, checkHolds, damaged, decoding } from './checks';
import { type Attributes, type NetcdfFile, type Variable, cellCount } from './netcdf-file';

type Hdf5 = typeof import('h5wasm');

/** HDF5's classes of integer and floating-point types. */
const NUMERIC_CLASSES = [0, 1];
const TEXT_CLASS = 3;

/** Blank chunks need not be stored, so a variable of this size may lie in a file of any. */
const SPARSE_BYTES = 64e6;

const [HEAP_MARK, HEAP_ENTRY] = ['GCOL\x01\0\0\0', 16];

/** Several times what the largest grid takes to unpack. */
const PATIENCE_MS = 120_000;

function hdf5Attributes(owner: InstanceType<Hdf5['Dataset'] | Hdf5['File']>): Attributes {
  const attributes: Attributes = new Map();
  for (const [name, attribute] of Object.entries(owner.attrs)) {
    const { type } = attribute.metadata;
    if (type !== TEXT_CLASS && !NUMERIC_CLASSES.includes(type)) continue;
    const values = [attribute.json_value ?? []].flat();
    attributes.set(name, type === TEXT_CLASS ? values.join(' ') : values.map(Number));
  }
  return attributes;
}

function hdf5Variable(dataset: InstanceType<Hdf5['Dataset']>, fileBytes: number): Variable {
  const { type, size, chunks } = dataset.metadata;
  const attributes = hdf5Attributes(dataset);
  // A dimension without coordinates is stored as a dataset that says so in its NAME.
  const bare = String(attributes.get('NAME')).startsWith('This is a netCDF dimension');
  const shape = NUMERIC_CLASSES.includes(type) && !bare ? (dataset.shape ?? []) : [];
  const name = dataset.path.replace(/^\/+/, '');
  const dimensions = shape.map((_, i) => dataset.get_attached_scales(i)[0]?.slice(1) ?? name);
  const read = (): Float64Array => {
    // The library fills in whatever the file lacks, and unpacks a whole chunk at a time.
    const cells = Math.max(cellCount({ shape }), cellCount({ shape: chunks ?? [] }));
    if (
      cells > LIMITS.gridCells ||
      cells * size > Math.max(fileBytes * MAX_PACKING, SPARSE_BYTES)
    ) {
      throw damaged(`it is too short for the ${cells} values that it gives ${name}`);
    }
    return toDoubles(dataset.value as ArrayLike<number>);
  };
  return { name, dimensions, shape, attributes, size, read };
}

/** The superblock gives the file's length: at byte 28 from version 2, and at 40 or 44 before. */
function checkStructure(bytes: Uint8Array): void {
  const [version, storage] = [bytes[8], { type: 'uint64', littleEndian: true } as const];
  const [end] = readNumbers(bytes, version >= 2 ? 28 : 40 + 4 * version, 1, storage, 'its header');
  // Offsets of another width are rare, and left to the library.
  if (bytes[version >= 2 ? 9 : 13] !== 8) return;
  checkHolds(bytes, end, 'its values');
  checkHeaps(bytes);
}

/**
 * Walks each global heap (HDF5 file format, III.E). Heaps have no checksum, and the library never
 * gets past an entry of no length.
 */
function checkHeaps(bytes: Uint8Array): void {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const lengthAt = (at: number): number => numbersAt(bytes, at + 8, 1, 'uint64')[0];
  for (let at = 0; (at = file.indexOf(HEAP_MARK, at, 'latin1')) >= 0;) {
    const end = at + lengthAt(at);
    checkHolds(bytes, end, 'its header');
    for (at += HEAP_ENTRY; at + HEAP_ENTRY <= end;) {
      // Entry 0 is the free space, whose length counts its own header.
      const free = file.readUInt16LE(at) === 0;
      const length = free ? lengthAt(at) : HEAP_ENTRY + 8 * Math.ceil(lengthAt(at) / 8);
      if (length < HEAP_ENTRY || (at += length) > end) throw damaged('a heap has lost its entries');
    }
  }
}

/** How often the library has crashed or been stopped, after which it is loaded anew. */
let failures = 0;

function loadLibrary(): Promise<Hdf5> {
  if (failures === 0) return import('h5wasm');
  return import(`${import.meta.resolve('h5wasm')}?${failures}`) as Promise<Hdf5>;
}

/** Stops the library if a damaged file sends it round in circles. */
function supervised<T>(work: () => T): T {
  try {
    return runInNewContext('work()', { work }, { timeout: PATIENCE_MS }) as T;
  } catch (error) {
    const stopped = (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    if (stopped || (error as Error).name === 'RuntimeError') failures++;
    throw error;
  }
}

/** Opens a netCDF-4 file for the length of `use`. */
export async function withHdf5<T>(bytes: Uint8Array, use: (file: NetcdfFile) => T): Promise<T> {
  checkStructure(bytes);
  const hdf5 = await loadLibrary();
  const library = await hdf5.ready;
  library.activate_throwing_error_handler();
  // A name in the library's own memory. Nothing waits while it is in use, so one is enough.
  const name = 'grid.nc';
  function read(): T {
    library.FS.writeFile(name, bytes);
    let file: InstanceType<Hdf5['File']> | undefined;
    try {
      const opened = (file = new hdf5.File(name, 'r'));
      // Keys come in the order of writing, and paths in that of the alphabet.
      const variables = [...new Set([...opened.keys(), ...opened.paths()])]
        .map((path) => opened.get(path))
        .filter((each) => each instanceof hdf5.Dataset)
        .map((each) => hdf5Variable(each, bytes.length));
      return use({ attributes: hdf5Attributes(opened), variables });
    } finally {
      library.FS.unlink(name);
      file?.close();
    }
  }
  return decoding('its netCDF-4 contents', () => supervised(read));
}
