import { deflateSync } from 'node:zlib';
import { DEGREES, plane, rowsOf } from './support.js';

// Neither GDAL nor GMT writes these formats, so the samples follow their specifications.

export function gxfText(objects, body) {
  const header = Object.entries(objects).map(([label, value]) => `#${label}\n${value}\n`);
  return `A comment\n${header.join('')}#GRID\n${body}\n`;
}

/** Blank, 1, 91, then three times 5, in two digits of base 90. */
export const PACKED_GXF = gxfText(
  { POINTS: 3, ROWS: 2, GTYPE: 2, TRANSFORM: '0.5 -10 "mGal"' },
  '!!%&&&\n$ remark\n""%(\n%*',
);

export function icgemText(rows = rowsOf(plane(DEGREES), DEGREES.nx, 9999).reverse()) {
  const header = {
    functional: 'gravity_disturbance',
    unit: 'mgal',
    latlimit_north: -28,
    longlimit_west: 20,
    gridstep: 0.5,
    latitude_parallels: 5,
    longitude_parallels: 7,
    gapvalue: '9999.0000',
  };
  const points = rows.flatMap((row, j) => row.map((value, i) => [20 + i / 2, -28 - j / 2, value]));
  const lines = [...Object.entries(header), ['end_of_head', '==='], ...points];
  return lines.map((line) => `  ${line.join('  ')}\n`).join('');
}

/** A Geosoft grid of doubles; with `perBlock`, compressed in blocks of that many vectors. */
export function geosoftBytes({ values, elements, order = 1, rotation = 0, steps, perBlock }) {
  const buffer = (array) => Buffer.from(array.buffer);
  const vectors = values.length / elements;
  const header = Buffer.alloc(512);
  buffer(Int32Array.of(perBlock ? 1032 : 8, 2, elements, vectors, order)).copy(header);
  buffer(Float64Array.of(...steps, 1000, 2000, rotation, 0, 1)).copy(header, 20);
  const data = buffer(Float64Array.from(values, (value) => (Number.isNaN(value) ? -1e32 : value)));
  if (!perBlock) return Buffer.concat([header, data]);
  const size = 8 * elements * perBlock;
  const blocks = Array.from({ length: Math.ceil(vectors / perBlock) }, (_, i) =>
    Buffer.concat([Buffer.alloc(16), deflateSync(data.subarray(i * size, (i + 1) * size))]),
  );
  let end = 512 + 16 + 12 * blocks.length;
  const index = [
    Int32Array.of(0, 2, blocks.length, perBlock),
    BigInt64Array.from(blocks, ({ length }) => BigInt((end += length) - length)),
    Int32Array.from(blocks, ({ length }) => length),
  ];
  return Buffer.concat([header, ...index.map(buffer), ...blocks]);
}

/** Two triangles of the plane 100 + 0.1 (x - 5000) + 0.2 (y - 9000). */
export const GOCAD = `GOCAD TSurf 1
HEADER {
name:Basement
}
GOCAD_ORIGINAL_COORDINATE_SYSTEM
NAME Default
AXIS_UNIT "m" "m" "m"
ZPOSITIVE Depth
END_ORIGINAL_COORDINATE_SYSTEM
TFACE
VRTX 1 5000 9000 100
VRTX 2 6000 9000 200 CNXYZ
PVRTX 3 6000 10000 400 -99999
VRTX 4 5000 9500 200
ATOM 5 3
TRGL 1 2 3
TRGL 1 5 4
END
`;
