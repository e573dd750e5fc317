import { counted } from '../../../src-common/data/format';
import type { Geometry, Position } from 'geojson';
import { type Crs, GEOGRAPHIC, LOCAL } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkCount } from '../../../src-common/data/limits';
import type { Shape } from '../../../src-common/data/overlay';
import { type Transform, epsgSystem } from '../../../src-common/data/projection';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { About } from '../about';
import type { Reading } from '../format';
import { damaged } from '../grids/checks';
import { fileSystemOf, toHeld } from '../crs/system';
import { asSheetText } from '../tables/cells';
import { meaningOfHeader } from '../tables/headers';
import { type Sheet, sheetOf } from '../tables/sheet';

export interface Feature {
  geometry: Geometry | null;
  properties?: Record<string, unknown> | null;
}

/** Features as a file gave them. */
export interface Layer {
  name: string;
  features: Feature[];
  /** Undefined when neither the file nor the user says. */
  crs: Crs | undefined;
  /** The coordinates are already metres east and north, whatever the system's own unit and axes. */
  held?: boolean;
  /** What the file says of itself, if we wrote it. */
  about?: About;
  notes: string[];
}

/** Where a projected table keeps its own positions in a format that holds degrees. */
const OWN_POSITION = ['easting_m', 'northing_m'];

function plain(value: unknown): Shape['properties'][string] {
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? null : value.toISOString().slice(0, 10);
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean')
    return value;
  return value === null || value === undefined ? null : JSON.stringify(value);
}

/** A geometry as shapes' types and runs. Each polygon of several is a shape of its own. */
export function piecesOf(geometry: Geometry | null): [Shape['type'], Position[][]][] {
  switch (geometry?.type) {
    case 'Point':
      return [['point', [[geometry.coordinates]]]];
    case 'MultiPoint':
      return [['point', [geometry.coordinates]]];
    case 'LineString':
      return [['line', [geometry.coordinates]]];
    case 'MultiLineString':
      return [['line', geometry.coordinates]];
    case 'Polygon':
      return [['polygon', geometry.coordinates]];
    case 'MultiPolygon':
      return geometry.coordinates.map((rings) => ['polygon', rings]);
    case 'GeometryCollection':
      return geometry.geometries.flatMap(piecesOf);
    default:
      return [];
  }
}

/** Several geometries as one. Points, or lines, stay together as one shape. */
export function gathered(geometries: Geometry[]): Geometry | null {
  if (geometries.length < 2) return geometries.at(0) ?? null;
  if (geometries.every((each) => each.type === 'Point')) {
    return { type: 'MultiPoint', coordinates: geometries.map((each) => each.coordinates) };
  }
  if (geometries.every((each) => each.type === 'LineString')) {
    return { type: 'MultiLineString', coordinates: geometries.map((each) => each.coordinates) };
  }
  return { type: 'GeometryCollection', geometries };
}

function fitsDegrees(run: Position[]): boolean {
  return run.every(([x, y]) => Math.abs(x) <= 720 && Math.abs(y) <= 90.001);
}

function settleCrs({ features, crs, notes }: Layer): Crs {
  const degrees = features.every(({ geometry }) =>
    piecesOf(geometry).every(([, runs]) => runs.every(fitsDegrees)),
  );
  if (crs?.kind === 'geographic' && !degrees) {
    throw new InputError(
      'Its coordinates cannot be longitudes and latitudes; give its EPSG code, or local.',
    );
  }
  if (crs) return crs;
  const taken = degrees ? 'longitude and latitude' : 'local metres';
  notes.push(
    `No known coordinate system is stated; by their ranges positions are taken as ${taken}.`,
  );
  return degrees ? GEOGRAPHIC : LOCAL;
}

async function heldPositions(crs: Crs, { held }: Layer): Promise<Transform> {
  if (held || crs.kind !== 'epsg') return (x, y) => [x, y];
  const system = fileSystemOf(await epsgSystem(crs.code));
  return (x, y) => toHeld(system, [x, y]);
}

export async function overlayOf(layer: Layer): Promise<Reading> {
  const { name, features, notes } = layer;
  const crs = settleCrs(layer);
  const hold = await heldPositions(crs, layer);
  const names = new Map(layer.about?.columns?.map((column) => [column.header, column.name]));
  let [empty, vertices] = [0, 0];
  const shapes = features.flatMap((feature) => {
    const entries = Object.entries(feature.properties ?? {});
    const properties = Object.fromEntries(
      entries.map(([key, value]) => [names.get(key) ?? key, plain(value)]),
    );
    const pieces = piecesOf(feature.geometry).filter(([, runs]) => runs[0]?.length);
    if (pieces.length === 0) empty++;
    return pieces.map(([type, runs]): Shape => {
      const parts = runs.map((run) => Float64Array.from(run.flatMap(([x, y]) => hold(x, y))));
      checkCount(
        (vertices += runs.reduce((sum, run) => sum + run.length, 0)),
        LIMITS.vertices,
        'vertices',
      );
      if (!parts.every((part) => part.every(Number.isFinite)))
        throw damaged('a position is not a number');
      return { type, parts, properties };
    });
  });
  if (shapes.length === 0) throw new InputError('It holds no points, lines or areas.');
  if (empty) notes.push(`Left out ${counted(empty, 'feature')} with no geometry.`);
  return { dataset: { kind: 'overlay', name, crs, shapes }, notes };
}

/** Whether the features are all points and carry numbers, as the stations of a survey do. */
function isSurvey({ features }: Layer, needsNumbers: boolean): boolean {
  const isData = ([key, value]: [string, unknown]): boolean =>
    typeof value === 'number' && !/^(f|object)?id$/i.test(key);
  return (
    features.some(({ geometry }) => geometry) &&
    features.every(({ geometry }) => !geometry || geometry.type === 'Point') &&
    (!needsNumbers ||
      features.some(({ properties }) => Object.entries(properties ?? {}).some(isData)))
  );
}

/** Points as rows: position, any height, then the properties. */
async function pointSheet(layer: Layer): Promise<Sheet> {
  const crs = settleCrs(layer);
  const axes = crs.kind === 'geographic' ? ['longitude', 'latitude'] : ['easting', 'northing'];
  const hold = await heldPositions(crs, layer);
  const allKeys = new Set(
    layer.features.flatMap(({ properties }) => Object.keys(properties ?? {})),
  );
  const roleOf = (key: string): string => meaningOfHeader(key).quantity;
  // Other programs repeat the position among the attributes; we do so only beside degrees.
  const repeatsPosition = (key: string): boolean =>
    layer.about
      ? Boolean(layer.held) && OWN_POSITION.includes(key)
      : axes.includes(roleOf(key)) && !meaningOfHeader(key).uncertainty;
  const keys = [...allKeys].filter((key) => !repeatsPosition(key));
  checkCount(keys.length, LIMITS.tableColumns, 'attributes');
  checkCount(keys.length * layer.features.length, LIMITS.sheetCells, 'cells');
  const points = layer.features
    .map(({ geometry }) => (geometry?.type === 'Point' ? geometry.coordinates : []))
    .map(([x, y, z]) => [...hold(x, y), z]);
  if (points.some((point) => point[2]) && !keys.some((key) => roleOf(key) === 'height'))
    axes.push('height');
  const rows = layer.features.map(({ properties }, i) => {
    const values = keys.map((key) =>
      plain(properties && Object.hasOwn(properties, key) ? properties[key] : null),
    );
    const cells = [...axes.map((_, axis) => points[i][axis]), ...values].map((value) =>
      String(value ?? ''),
    );
    return {
      cells: cells.map(asSheetText),
      line: i + 1,
    };
  });
  return {
    ...sheetOf(
      [...axes.map((axis) => axis.replace(/ing$/, 'ing_m')), ...keys.map(asSheetText)],
      rows,
    ),
    described: layer.about?.columns,
    stations: layer.about !== undefined,
    crs,
    notes: layer.notes,
  };
}

function atOwnPosition({ properties }: Feature): Feature {
  const coordinates = OWN_POSITION.map((key) => properties?.[key]);
  const placed = coordinates.every((value) => typeof value === 'number');
  return { geometry: placed ? { type: 'Point', coordinates } : null, properties };
}

/** Points that carry numbers are a table, and anything else an overlay, unless we wrote the file. */
export function datasetOf(layer: Layer, options: ReadOptions): Promise<Sheet | Reading> {
  const { about } = layer;
  checkCount(layer.features.length, LIMITS.features, 'features');
  const asked = options.as !== undefined || about?.kind === 'table';
  if (!isSurvey(layer, !asked) || (!asked && about)) return overlayOf(layer);
  if (!about?.epsg) return pointSheet(layer);
  const features = layer.features.map(atOwnPosition);
  return pointSheet({ ...layer, features, held: true, crs: { kind: 'epsg', code: about.epsg } });
}
