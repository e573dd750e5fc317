/** As in ESRI's Shapefile Technical Description (1998). Lengths and offsets count 16-bit words. */
import type { Geometry } from 'geojson';
import { InputError } from '../../../src-common/data/errors';
import type { Overlay } from '../../../src-common/data/overlay';
import type { Table } from '../../../src-common/data/table';
import type { Written } from '../format';
import { bytesOf, swapBytes } from '../grids/binary';
import { wktOf } from '../crs/wkt-writer';
import { ABOUT_EXTENSION, aboutFile } from '../tables/naming';
import { boundsOf, collectionOf, runsOf } from './collection';
import { LONGEST_FIELD_NAME, encodeDbf } from './dbf-writer';

const TYPE = { none: 0, point: 1, line: 3, polygon: 5, points: 8 };
const [FILE_CODE, VERSION, HEADER_BYTES] = [9994, 1000, 100];

const integers = (values: number[]): Uint8Array => bytesOf(Int32Array.from(values));
const bigEndian = (values: number[]): Uint8Array => swapBytes(integers(values), 4);
const doubles = (values: number[]): Uint8Array => bytesOf(Float64Array.from(values));

function typeOf(dataset: Table | Overlay, geometries: (Geometry | null)[]): number {
  if (dataset.kind === 'table') return TYPE.point;
  const types = [...new Set(dataset.shapes.map(({ type }) => type))];
  if (types.length > 1) {
    throw new InputError(
      `A shapefile holds one kind of shape, and "${dataset.name}" has ${types.join('s and ')}s; write a .gpkg or .geojson file.`,
    );
  }
  const several = geometries.some((geometry) => geometry?.type === 'MultiPoint');
  return several ? TYPE.points : TYPE[types.at(0) ?? 'none'];
}

function contentOf(geometry: Geometry | null, type: number): Uint8Array {
  if (!geometry) return integers([TYPE.none]);
  // An outline runs clockwise here, against the way of GeoJSON.
  const runs = runsOf(geometry).map((run) => (type === TYPE.polygon ? run.toReversed() : run));
  const points = doubles(runs.flat(2));
  if (type === TYPE.point) return Buffer.concat([integers([type]), points]);
  let count = 0;
  const starts = runs.map(({ length }) => (count += length) - length);
  const counts = type === TYPE.points ? [count] : [runs.length, count, ...starts];
  return Buffer.concat([integers([type]), doubles(boundsOf([geometry])), integers(counts), points]);
}

function withHeader(body: Uint8Array, type: number, bounds: number[]): Uint8Array {
  return Buffer.concat([
    bigEndian([FILE_CODE, 0, 0, 0, 0, 0, (HEADER_BYTES + body.length) / 2]),
    integers([VERSION, type]),
    doubles([...bounds, 0, 0, 0, 0]),
    body,
  ]);
}

export async function writeShapefile(dataset: Table | Overlay): Promise<Written> {
  const { system, geometries, attributes, about, notes } = await collectionOf(dataset, {
    longestName: LONGEST_FIELD_NAME,
    caseless: true,
  });
  const [type, bounds] = [typeOf(dataset, geometries), boundsOf(geometries)];
  const records = geometries.map((geometry, i) => {
    const content = contentOf(geometry, type);
    return Buffer.concat([bigEndian([i + 1, content.length / 2]), content]);
  });
  let end = HEADER_BYTES;
  const index = records.flatMap(({ length }) => [((end += length) - length) / 2, length / 2 - 4]);
  return {
    bytes: withHeader(Buffer.concat(records), type, bounds),
    sidecars: {
      shx: withHeader(bigEndian(index), type, bounds),
      dbf: encodeDbf(attributes, geometries.length, notes),
      prj: Buffer.from(await wktOf(system)),
      cpg: Buffer.from('UTF-8'),
      [`shp.${ABOUT_EXTENSION}`]: aboutFile(about),
    },
    // The spatial indexes that QGIS and ArcGIS add would hide the new shapes.
    obsolete: ['qix', 'sbn', 'sbx'],
    notes,
  };
}
