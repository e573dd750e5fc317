import type { Grid } from '../../../src-common/data/grid';
import type { Overlay } from '../../../src-common/data/overlay';
import type { Table } from '../../../src-common/data/table';
import type { Writer, Written } from '../format';

type Serialise = (dataset: Table | Overlay) => Promise<Written>;

/** A format for stations and overlays, and the same format for a grid's contours. */
function writers(name: string, extension: string, load: () => Promise<Serialise>): Writer[] {
  const extensions = [extension];
  return [
    {
      name,
      extensions,
      kinds: ['table', 'overlay'],
      write: async (dataset) => (await load())(dataset as Table | Overlay),
    },
    {
      name: `Contours as ${name}`,
      extensions,
      kinds: ['grid'],
      async write(grid, style) {
        const notes: string[] = [];
        const contours = (await import('../style')).styledContours(grid as Grid, style, notes);
        const written = await (await load())(contours);
        return { ...written, notes: [...notes, ...written.notes] };
      },
    },
  ];
}

export const VECTOR_WRITERS: Writer[] = [
  ...writers('GeoPackage', 'gpkg', async () => (await import('./gpkg-writer')).writeGeoPackage),
  ...writers('GeoJSON', 'geojson', async () => (await import('./geojson-writer')).writeGeoJson),
  ...writers('Shapefile', 'shp', async () => (await import('./shapefile-writer')).writeShapefile),
  {
    name: 'KMZ for Google Earth',
    extensions: ['kmz'],
    kinds: ['grid', 'table', 'overlay'],
    write: async (dataset, style) =>
      (await import('./kmz-writer')).writeKmz(dataset as Grid | Table | Overlay, style),
  },
];
