import type { DensityModel } from '../../src-common/data/density';
import { InputError } from '../../src-common/data/errors';
import type { LayeredModel } from '../../src-common/data/layered-model';
import type { ReadOptions } from '../../src-common/data/reading';
import type { Table } from '../../src-common/data/table';
import type { Reader, Reading, Source, Writer } from './format';
import * as signatures from './signatures';
import type { Interpretation } from './tables/interpret';
import type { Sheet } from './tables/sheet';
import { isText } from './tables/text';

/** Gives rows whose meaning is still to be worked out, or a finished dataset. */
type Loader = (source: Source, options: ReadOptions) => Promise<Sheet | Reading>;

/** A reader whose code loads on first use. A preview's outline and reading share one pass. */
function reader(
  name: string,
  recognises: Reader['recognises'],
  load: () => Promise<Loader>,
): Reader {
  const done = new WeakMap<Source, Promise<Interpretation>>();
  async function work(source: Source, options: ReadOptions): Promise<Interpretation> {
    const loaded = await (await load())(source, options);
    if ('dataset' in loaded)
      return { outline: () => ({ variables: [] }), finish: async () => loaded };
    return (await import('./tables/interpret')).interpret(loaded, source.name, options);
  }
  function once(source: Source, options: ReadOptions): Promise<Interpretation> {
    const result = done.get(source) ?? work(source, options);
    done.set(source, result);
    return result;
  }
  return {
    name,
    recognises,
    read: async (source, options) => (await once(source, options)).finish(),
    outline: async (source, options) => (await once(source, options)).outline(),
  };
}

function refuseOldWorkbook(): never {
  throw new InputError(
    'It is an Excel 97-2003 file, or has a password; save it from Excel as .xlsx without one, or as CSV.',
  );
}

function refuseGeosoftDatabase(): never {
  throw new InputError(
    'It is a Geosoft database, whose format is closed; open it in Oasis montaj or the free Geosoft Viewer, and export it as Geosoft XYZ or CSV.',
  );
}

/** All but the grid formats, in the order in which they are tried. Any other text is a table. */
export const TABLE_READERS: Reader[] = [
  reader('Excel', signatures.isWorkbook, async () => (await import('./tables/excel')).excelSheet),
  reader('Excel 97-2003', signatures.isOldWorkbook, refuseOldWorkbook),
  reader('KML', signatures.isKml, async () => (await import('./vectors/kml')).readKml),
  reader(
    'GeoPackage',
    signatures.isSqlite,
    async () => (await import('./vectors/gpkg')).readGeoPackage,
  ),
  reader(
    'Shapefile',
    signatures.isShapefile,
    async () => (await import('./vectors/shapefile')).readShapefile,
  ),
  reader(
    'Layered model',
    signatures.isLayeredModel,
    async () => (await import('./layers/read')).readLayeredModel,
  ),
  reader(
    'Density model',
    signatures.isDensityModel,
    async () => (await import('./density')).readDensity,
  ),
  reader('GeoJSON', signatures.isJson, async () => (await import('./vectors/geojson')).readGeoJson),
  reader('Scintrex CG-5', signatures.isCg5, async () => (await import('./tables/cg5')).readCg5),
  reader('Scintrex CG-6', signatures.isCg6, async () => (await import('./tables/cg6')).readCg6),
  reader(
    'Scintrex CG-6 TSoft',
    signatures.isCg6Samples,
    async () => (await import('./tables/cg6')).readCg6Samples,
  ),
  reader(
    'ASEG-GDF2',
    signatures.isAsegGdf,
    async () => (await import('./tables/aseg-gdf')).gdfSheet,
  ),
  reader(
    'ZLS Burris',
    signatures.isBurris,
    async () => (await import('./tables/burris')).readBurris,
  ),
  reader('MGD77', signatures.isMgd77, async () => (await import('./tables/mgd77')).mgd77Sheet),
  reader('Geosoft database', signatures.isGeosoftDatabase, refuseGeosoftDatabase),
  reader(
    'Geosoft XYZ',
    signatures.isGeosoftXyz,
    async () => (await import('./tables/geosoft-xyz')).geosoftSheet,
  ),
  reader('Surfer BLN', signatures.isBln, async () => (await import('./vectors/bln')).readBln),
  reader('UBC observations', signatures.isUbc, async () => (await import('./tables/ubc')).ubcSheet),
  reader(
    'Delimited text',
    ({ bytes }) => isText(bytes),
    async () => (await import('./tables/delimited')).delimitedSheet,
  ),
];

export const TABLE_WRITERS: Writer[] = [
  {
    name: 'CSV',
    extensions: ['csv'],
    kinds: ['table'],
    write: async (table) => (await import('./tables/csv')).writeCsv(table as Table),
  },
  {
    name: 'Density model',
    extensions: ['json'],
    kinds: ['density'],
    write: async (model) => (await import('./density')).writeDensity(model as DensityModel),
  },
  {
    name: 'Layered model',
    extensions: ['json'],
    kinds: ['layers'],
    write: async (model, _, path) =>
      (await import('./layers/write')).writeLayeredModel(model as LayeredModel, path),
  },
];
