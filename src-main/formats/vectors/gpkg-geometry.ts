/** A GeoPackage's geometry: a short header, then OGC well-known binary (GeoPackage 1.2, 2.1.3). */
import type { Geometry, Position } from 'geojson';
import { LIMITS, checkCount } from '../../../src-common/data/limits';
import { InputError } from '../../../src-common/data/errors';
import { bytesOf, viewOf } from '../grids/binary';
import { damaged } from '../grids/checks';
import { boundsOf } from './collection';
import { gathered } from './features';

/** By their number in well-known binary, from 1. */
const TYPES = [
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
  'GeometryCollection',
] as const;

const [LITTLE_ENDIAN, PLANE_ENVELOPE] = [1, 2];
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
/** Collections hold collections in theory alone. */
const DEEPEST = 8;

const count = (items: unknown[]): Uint8Array => bytesOf(Uint32Array.of(items.length));
const run = (points: Position[]): Uint8Array[] => [
  count(points),
  bytesOf(Float64Array.from(points.flat())),
];

function wellKnown(geometry: Geometry): Uint8Array[] {
  const head = Uint8Array.of(LITTLE_ENDIAN, TYPES.indexOf(geometry.type) + 1, 0, 0, 0);
  if (geometry.type === 'Point') return [head, run([geometry.coordinates])[1]];
  if (geometry.type === 'LineString') return [head, ...run(geometry.coordinates)];
  if (geometry.type === 'Polygon') {
    return [head, count(geometry.coordinates), ...geometry.coordinates.flatMap(run)];
  }
  const members =
    geometry.type === 'GeometryCollection'
      ? geometry.geometries
      : geometry.coordinates.map(
          (coordinates) => ({ type: geometry.type.replace('Multi', ''), coordinates }) as Geometry,
        );
  return [head, count(members), ...members.flatMap(wellKnown)];
}

export function encodeGeometry(geometry: Geometry, systemId: number): Buffer {
  const point = geometry.type === 'Point';
  const head = Buffer.from('GP\0\0\0\0\0\0');
  head[3] = LITTLE_ENDIAN | (point ? 0 : PLANE_ENVELOPE);
  head.writeInt32LE(systemId, 4);
  if (point) return Buffer.concat([head, ...wellKnown(geometry)]);
  const [west, south, east, north] = boundsOf([geometry]);
  const envelope = bytesOf(Float64Array.of(west, east, south, north));
  return Buffer.concat([head, envelope, ...wellKnown(geometry)]);
}

/** Reads the geometries of one file, and counts their vertices against the limit. */
export class GeometryDecoder {
  private view: DataView = new DataView(new ArrayBuffer(0));
  private at = 0;
  private little = true;
  private vertices = 0;

  decode(blob: unknown): Geometry | null {
    if (blob === null) return null;
    if (!(blob instanceof Uint8Array) || blob[0] !== 0x47 || blob[1] !== 0x50) {
      throw damaged('a geometry is not in the form of a GeoPackage');
    }
    this.view = viewOf(blob);
    this.at = 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7];
    return this.geometry(0);
  }

  private need(bytes: number): void {
    if (!(this.at + bytes <= this.view.byteLength)) throw damaged('a geometry ends early');
  }

  private integer(): number {
    this.need(4);
    return this.view.getUint32((this.at += 4) - 4, this.little);
  }

  /** A count and that many items, none shorter than four bytes. */
  private list<T>(item: () => T): T[] {
    const length = this.integer();
    this.need(4 * length);
    checkCount(length, LIMITS.vertices, 'vertices');
    return Array.from({ length }, item);
  }

  private geometry(depth: number): Geometry | null {
    this.need(1);
    this.little = this.view.getUint8(this.at++) === LITTLE_ENDIAN;
    // The thousands say whether a point also has a height (1), a measure (2) or both (3).
    const code = this.integer();
    const [type, extra] = [TYPES[(code % 1000) - 1], Math.floor(code / 1000)];
    if (extra > 3 || depth > DEEPEST) throw damaged('a geometry is of no known type');
    const position = (): Position => {
      const size = 8 * (2 + Math.ceil(extra / 2));
      this.need(size);
      checkCount(++this.vertices, LIMITS.vertices, 'vertices');
      const start = (this.at += size) - size;
      const axes = extra % 2 ? [0, 8, 16] : [0, 8];
      return axes.map((offset) => this.view.getFloat64(start + offset, this.little));
    };
    switch (type) {
      case undefined:
        throw new InputError('It holds curves or surfaces; export it with straight segments.');
      case 'Point': {
        const coordinates = position();
        return Number.isNaN(coordinates[0]) ? null : { type, coordinates };
      }
      case 'LineString':
        return { type, coordinates: this.list(position) };
      case 'Polygon':
        return { type, coordinates: this.list(() => this.list(position)) };
      default:
        return gathered(this.list(() => this.geometry(depth + 1)).filter((each) => each !== null));
    }
  }
}
