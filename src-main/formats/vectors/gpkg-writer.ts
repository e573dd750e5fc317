import type { Geometry } from 'geojson';
import type { Overlay } from '../../../src-common/data/overlay';
import { WGS84 } from '../../../src-common/data/crs';
import { type EpsgSystem, epsgSystem } from '../../../src-common/data/projection';
import type { Table } from '../../../src-common/data/table';
import { type Database, connect } from '../../sqlite';
import type { Written } from '../format';
import { authorityOf, wktOf } from '../crs/wkt-writer';
import { type Attribute, type Collection, boundsOf, collectionOf } from './collection';
import { encodeGeometry } from './gpkg-geometry';
import { ABOUT_STANDARD, SCHEMA, quoted } from './gpkg-schema';

/** An id for local metres, above every EPSG and ESRI code. */
const LOCAL_ID = 1_000_000;

const COLUMN_TYPES = { text: 'TEXT', number: 'REAL', boolean: 'BOOLEAN', time: 'DATETIME' };

async function addSystem(db: Database, system: EpsgSystem | undefined): Promise<number> {
  const id = system?.code ?? LOCAL_ID;
  db.prepare('INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)').run(
    system?.name ?? 'Local metres',
    id,
    system ? authorityOf(system) : 'NONE',
    id,
    await wktOf(system),
  );
  return id;
}

/** A layer has one type, so where some lines have several parts, all are of that type. */
function ofOneType(geometries: (Geometry | null)[]): [type: string, (Geometry | null)[]] {
  const types = new Set(geometries.flatMap((geometry) => geometry?.type ?? []));
  const promoted = geometries.map((geometry) =>
    geometry && 'coordinates' in geometry && types.has(`Multi${geometry.type}` as Geometry['type'])
      ? ({ type: `Multi${geometry.type}`, coordinates: [geometry.coordinates] } as Geometry)
      : geometry,
  );
  const [type, other] = new Set(promoted.flatMap((geometry) => geometry?.type ?? []));
  return [type && !other ? type.toUpperCase() : 'GEOMETRY', promoted];
}

function cellOf({ type, valueAt }: Attribute, feature: number): string | number | null {
  const value = valueAt(feature) ?? null;
  if (value === null) return null;
  // The standard's times always have their milliseconds.
  if (type === 'time') return new Date(String(value)).toISOString();
  return type === 'text' ? String(value) : Number(value);
}

function addLayer(db: Database, collection: Collection, systemId: number): void {
  const { attributes, about } = collection;
  const name = collection.name.replaceAll('\0', '').replace(/^(?=gpkg|sqlite_|$)/i, 'layer_');
  const [type, geometries] = ofOneType(collection.geometries);
  const columns = [
    'fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL',
    `geom ${type}`,
    ...attributes.map((each) => `${quoted(each.header)} ${COLUMN_TYPES[each.type]}`),
  ];
  db.exec(`CREATE TABLE ${quoted(name)} (${columns.join(', ')})`);
  const insert = db.prepare(
    `INSERT INTO ${quoted(name)} VALUES (${columns.map(() => '?').join()})`,
  );
  geometries.forEach((geometry, i) => {
    const blob = geometry && encodeGeometry(geometry, systemId);
    insert.run(i + 1, blob, ...attributes.map((each) => cellOf(each, i)));
  });
  db.prepare(
    `INSERT INTO gpkg_contents (table_name, data_type, identifier, min_x, min_y, max_x, max_y, srs_id)
     VALUES (?, 'features', ?, ?, ?, ?, ?, ?)`,
  ).run(name, name, ...boundsOf(geometries), systemId);
  db.prepare("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)").run(
    name,
    type,
    systemId,
  );
  db.prepare("INSERT INTO gpkg_metadata VALUES (1, 'dataset', ?, 'application/json', ?)").run(
    ABOUT_STANDARD,
    JSON.stringify(about),
  );
  db.prepare(
    "INSERT INTO gpkg_metadata_reference (reference_scope, table_name, md_file_id) VALUES ('table', ?, 1)",
  ).run(name);
}

/** One layer of features in the data's own coordinate system. */
export async function writeGeoPackage(dataset: Table | Overlay): Promise<Written> {
  const collection = await collectionOf(dataset, { caseless: true, reserved: ['fid', 'geom'] });
  const db = connect(':memory:', {});
  try {
    db.exec(SCHEMA);
    await addSystem(db, await epsgSystem(WGS84));
    const systemId = await addSystem(db, collection.system);
    db.transaction(() => addLayer(db, collection, systemId))();
    // SQLite would apply the log of the file that this one replaces.
    const obsolete = ['gpkg-wal', 'gpkg-shm', 'gpkg-journal'];
    return { bytes: db.serialize(), obsolete, notes: collection.notes };
  } finally {
    db.close();
  }
}
