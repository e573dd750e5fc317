import type { Grid } from '../../../src-common/data/grid';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Reader, Source, Writer, Written } from '../format';
import { fromDateLine } from './date-line';
import type { Outgoing } from './export';
import type { Contents } from './import';
import * as signs from './signatures';

type Parse = (source: Source, options: ReadOptions) => Promise<Contents>;
type Serialise = (grid: Outgoing) => Promise<Written>;

/** GMT, Surfer and Oasis montaj keep a global grid from 0 to 360; a GIS draws half of it off its map. */
const GIS_FORMATS = ['GeoTIFF', 'ESRI ASCII grid'];

function reader(
  name: string,
  recognises: Reader['recognises'],
  load: () => Promise<Parse>,
): Reader {
  return {
    name,
    recognises,
    async read(source, options) {
      const [parse, { importGrid }] = await Promise.all([load(), import('./import')]);
      return importGrid(source, options, await parse(source, options));
    },
  };
}

function writer(name: string, extensions: string[], load: () => Promise<Serialise>): Writer {
  return {
    name,
    extensions,
    kinds: ['grid'],
    async write(dataset) {
      const [serialise, { outgoingOf }] = await Promise.all([load(), import('./export')]);
      const grid = fromDateLine(dataset as Grid, GIS_FORMATS.includes(name));
      const written = await serialise(await outgoingOf(grid));
      if (grid !== dataset) written.notes.push('Longitudes are written from -180 to 180.');
      return written;
    },
  };
}

export const GRID_READERS: Reader[] = [
  reader('SRTM tile', signs.isSrtm, async () => (await import('./srtm')).readSrtm),
  reader('GeoTIFF', signs.isTiff, async () => (await import('./geotiff')).readGeoTiff),
  reader('netCDF', signs.isNetcdf, async () => (await import('./netcdf')).readNetcdf),
  reader('Surfer grid', signs.isSurfer, async () => (await import('./surfer')).readSurfer),
  reader('Geosoft grid', signs.isGeosoft, async () => (await import('./geosoft')).readGeosoft),
  reader(
    'ESRI ASCII grid',
    signs.isEsriAscii,
    async () => (await import('./esri-ascii')).readEsriAscii,
  ),
  reader('GXF', signs.isGxf, async () => (await import('./gxf')).readGxf),
  reader('ZMAP', signs.isZmap, async () => (await import('./zmap')).readZmap),
  reader('GOCAD surface', signs.isGocad, async () => (await import('./gocad')).readGocad),
  reader('ICGEM grid', signs.isIcgem, async () => (await import('./icgem')).readIcgem),
  {
    name: 'CRUST1.0',
    recognises: signs.isCrust1,
    read: async (source, options) => (await import('./crust1')).readCrust1Dataset(source, options),
  },
  reader('ER Mapper', signs.isErMapper, async () => (await import('./ermapper')).readErMapper),
];

export const GRID_WRITERS: Writer[] = [
  writer('GeoTIFF', ['tif', 'tiff'], async () => (await import('./geotiff-writer')).writeGeoTiff),
  {
    name: 'Coloured GeoTIFF',
    extensions: ['rgb.tif', 'rgb.tiff'],
    kinds: ['grid'],
    write: async (grid, style) =>
      (await import('./coloured-geotiff')).writeColouredGeoTiff(grid as Grid, style),
  },
  writer('netCDF', ['nc'], async () => (await import('./netcdf-writer')).writeNetcdf),
  writer('Surfer grid', ['grd'], async () => (await import('./surfer')).writeSurfer),
  writer('ESRI ASCII grid', ['asc'], async () => (await import('./esri-ascii')).writeEsriAscii),
  writer('GXF', ['gxf'], async () => (await import('./gxf-writer')).writeGxf),
];
