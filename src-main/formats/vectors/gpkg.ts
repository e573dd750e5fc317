import { statSync } from 'node:fs';
import { InputError } from '../../../src-common/data/errors';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Database } from '../../sqlite';
import { type About, parseAbout } from '../about';
import { columnsOf, readDatabase, rowsOf } from '../database';
import type { Reading, Source } from '../format';
import { damaged } from '../grids/checks';
import { crsFromWkt } from '../crs/wkt';
import { meaningOfHeader } from '../tables/headers';
import type { Sheet } from '../tables/sheet';
import { type Feature, type Layer, datasetOf } from './features';
import { GeometryDecoder } from './gpkg-geometry';
import { ABOUT_STANDARD } from './gpkg-schema';

function featuresOf(db: Database, table: string, geometryColumn: string): Feature[] {
  const columns = columnsOf(db, table);
  const shape = columns.find(({ name }) => name.toLowerCase() === geometryColumn.toLowerCase());
  if (!shape) throw damaged(`its layer "${table}" has no geometry column`);
  const kept = columns.filter((each) => each !== shape && !each.pk && !/^blob/i.test(each.type));
  const decoder = new GeometryDecoder();
  return Array.from(rowsOf(db, table), (row) => ({
    geometry: decoder.decode(row[shape.name]),
    properties: Object.fromEntries(
      kept.map(({ name, type }) => {
        const value = row[name];
        return [name, /^boolean$/i.test(type) && value !== null ? Boolean(value) : value];
      }),
    ),
  }));
}

async function crsOf(db: Database, systemId: unknown, notes: string[]): Promise<Layer['crs']> {
  if (systemId === -1) return { kind: 'local' };
  const system = [...rowsOf(db, 'gpkg_spatial_ref_sys')].find((row) => row.srs_id === systemId);
  const coded = /^(epsg|esri)$/i.test(String(system?.organization));
  return (
    (coded ? await crsFromWkt(`EPSG:${String(system?.organization_coordsys_id)}`) : undefined) ??
    crsFromWkt(String(system?.definition), notes)
  );
}

async function aboutOf(db: Database, table: string): Promise<About | undefined> {
  const references = [...rowsOf(db, 'gpkg_metadata_reference')];
  const ids = new Set(
    references.flatMap((row) => (row.table_name === table ? row.md_file_id : [])),
  );
  const found = [...rowsOf(db, 'gpkg_metadata')].find(
    (row) => ids.has(row.id) && row.md_standard_uri === ABOUT_STANDARD,
  );
  return found && parseAbout(Buffer.from(String(found.metadata)));
}

/** The layer of that name, or else the first with a column of that name, or else the first. */
function chooseLayer(db: Database, names: string[], wanted: string | undefined): number {
  const hasColumn = (table: string): boolean =>
    columnsOf(db, table).some(({ name }) =>
      [name, meaningOfHeader(name).name].includes(wanted ?? ''),
    );
  const index = names.indexOf(wanted ?? '');
  return index >= 0 ? index : Math.max(names.findIndex(hasColumn), 0);
}

async function readLayer(
  db: Database,
  source: Source,
  options: ReadOptions,
): Promise<Sheet | Reading> {
  const layers = [...rowsOf(db, 'gpkg_geometry_columns')].filter(
    (row) => columnsOf(db, String(row.table_name)).length > 0,
  );
  if (layers.length === 0) {
    throw new InputError(
      'This database holds no GeoPackage layer of points, lines or areas; export a raster as GeoTIFF, and a view as a layer.',
    );
  }
  const names = layers.map((row) => String(row.table_name));
  const index = chooseLayer(db, names, options.variable);
  const [table, notes] = [names[index], new Array<string>()];
  if (names.length > 1) {
    const others = names.filter((name) => name !== table).join(', ');
    notes.push(`Only the layer "${table}" is read; choose another as the variable: ${others}.`);
  }
  if (statSync(`${source.path}-wal`, { throwIfNoEntry: false })?.size) {
    notes.push('Another program has it open, so its latest edits may be missing; close it there.');
  }
  const layer: Layer = {
    name: names.length > 1 ? table : source.name,
    features: featuresOf(db, table, String(layers[index].column_name)),
    crs: options.crs ?? (await crsOf(db, layers[index].srs_id, notes)),
    about: await aboutOf(db, table),
    notes,
  };
  const read = await datasetOf(layer, options);
  if (!('dataset' in read)) return { ...read, layers: names };
  if (options.variable !== undefined && options.variable !== table) {
    throw new InputError(
      `It has no layer "${options.variable}"; choose one of ${names.join(', ')}.`,
    );
  }
  return { ...read, variables: names, variable: table };
}

/** One layer of features. Points with numbers are a table. */
export function readGeoPackage(source: Source, options: ReadOptions): Promise<Sheet | Reading> {
  return readDatabase(source.bytes, (db) => readLayer(db, source, options));
}
