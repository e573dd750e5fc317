const ARRAY_TYPES = { f64: Float64Array, i32: Int32Array, u8: Uint8Array } as const;

type ArrayType = keyof typeof ARRAY_TYPES;

/** Stands in the header for a typed array, or for a number that JSON cannot write. */
type Marker = { $packed: [type: ArrayType, offset: number, length: number] } | { $packed: string };

const aligned = (size: number): number => Math.ceil(size / 8) * 8;

/**
 * Plain data as bytes, for the project file and for the API: the length of a JSON header
 * (32 bits, little-endian), the header, then the typed arrays, each on an 8-byte boundary.
 */
export function pack(data: unknown): Uint8Array<ArrayBuffer> {
  const arrays: [offset: number, bytes: Uint8Array][] = [];
  let size = 0;
  // A replacer for JSON.stringify would be called on each of a million station names.
  const marked = (value: unknown): unknown => {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $packed: String(value) };
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(marked);
    if (!ArrayBuffer.isView(value)) {
      const copy: Branch = { ...value };
      for (const key in copy) copy[key] = marked(copy[key]);
      return copy;
    }
    const type = Object.entries(ARRAY_TYPES).find(([, each]) => value instanceof each);
    if (!type) throw new TypeError(`A ${value.constructor.name} cannot be packed.`);
    const offset = size;
    arrays.push([offset, new Uint8Array(value.buffer, value.byteOffset, value.byteLength)]);
    size += aligned(value.byteLength);
    return { $packed: [type[0], offset, value.byteLength / type[1].BYTES_PER_ELEMENT] };
  };
  const json = JSON.stringify(marked(data));
  const header = new TextEncoder().encode(json);
  const start = aligned(4 + header.length);
  const bytes = new Uint8Array(start + size);
  new DataView(bytes.buffer).setUint32(0, header.length, true);
  bytes.set(header, 4);
  for (const [offset, array] of arrays) bytes.set(array, start + offset);
  return bytes;
}

type Branch = Record<string | number, unknown>;

/** Puts values in place of the markers in parsed JSON. A reviver would visit every string. */
function restored(value: unknown, valueOf: (marker: Marker) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if ('$packed' in value) return valueOf(value as Marker);
  const branch = value as Branch;
  const restore = (key: string | number): void => {
    if (typeof branch[key] === 'object') branch[key] = restored(branch[key], valueOf);
  };
  if (Array.isArray(value)) for (let i = 0; i < value.length; i++) restore(i);
  else Object.keys(value).forEach(restore);
  return value;
}

/**
 * The inverse of `pack`. Each array gets a buffer of its own, unless it is `shared` with `bytes`,
 * which must then start on an 8-byte boundary.
 */
export function unpack(bytes: Uint8Array, { shared = false } = {}): unknown {
  const length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const start = aligned(4 + length);
  const header = new TextDecoder().decode(bytes.subarray(4, 4 + length));
  return restored(JSON.parse(header), ({ $packed }) => {
    if (typeof $packed === 'string') return Number($packed);
    const [type, offset, count] = $packed;
    const end = start + offset + count * ARRAY_TYPES[type].BYTES_PER_ELEMENT;
    if (end > bytes.length) throw new RangeError('The stored data are cut short.');
    const part = bytes.subarray(start + offset, end);
    const { buffer, byteOffset } = shared ? part : new Uint8Array(part);
    return new ARRAY_TYPES[type](buffer as ArrayBuffer, byteOffset, count);
  });
}
