/** A small sound file of every format that is read, each with the files that go beside it. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import writeWorkbook from 'write-excel-file/node';
import { makeGrid } from '../../../src-common/data/grid';
import { readDataset, writeDataset } from '../../../src-main/formats';
import { GOCAD, PACKED_GXF, geosoftBytes, icgemText } from '../grids/samples';
import { METRES, asciiGrid, plane } from '../grids/support';
import {
  BLN,
  BURRIS,
  CG5,
  CG6,
  DENSITY,
  GDF,
  GEOJSON,
  GEOSOFT,
  MGD77,
  TSOFT,
  UBC,
} from '../samples';
import { segyBytes } from '../segy-samples';

const CSV = 'id;lon;lat;date;g (mGal)\n"A";1,5;2°3\'N;2024-01-31;4\nB;2;3;2024-02-01;5\n';
const SURVEY =
  'easting,northing,station,residual_as_depth_m\n5e5,7e6,A,1\n500100,7000300,测,2\n500700,7000100,C,3\n';
const TALWANI = '> 300 Dyke\n0 100\n50 100\n50 900\n> -2.5\n50 100\n90 100\n50 900\n';
const TERMS = ['0 0 1 0', '1 0 0 0', '1 1 0 0', '2 0 -4.84e-4 0', '2 1 0 0', '2 2 2.4e-6 -1.4e-6'];
const SPAN = '20020401.0000 20020501.0000';
const GFC_HEAD = 'earth_gravity_constant 3.986D+14\nradius 6378136.3\nmax_degree 2\n';
const geosoft = { values: plane(METRES), elements: METRES.nx, steps: [10, 10] };

const rows = (start, end = '') => TERMS.map((term) => `${start}${term}${end}\n`).join('');
const surface = (sides, ...places) =>
  `9\n${sides}\n1 1 0 0\n0 0 0 0\n${places.length}\n${places.join('\n')}\n`;
const block = (id, density) => `${id} 1 0 0\nBlock ${id}\n${density} 0 0 0 0 3e4 -3e4 0\n0 0\n`;

/** By the name of the file that is opened: its contents, or those of each file of its set. */
const TYPED = {
  'cg5.txt': CG5,
  'cg6.dat': CG6,
  'tsoft.dat': TSOFT,
  'burris.txt': BURRIS,
  'line.dat': GDF,
  'track.mgd77': MGD77,
  'book.txt':
    '# Heights in feet; null = -99\nid lon lat elev (ft) time (UTC+2) g\n#1 10 30 0 E 5 6 7 S 1 2024-01-31 08:00 4\nMean 10 30 0 E 5 6 8 S 2 2024-01-31 09:00 5\n',
  'lines.xyz': GEOSOFT,
  'ubc.obs': UBC,
  'area.bln': BLN,
  'area.geojson': GEOJSON,
  'law.json': DENSITY,
  'lateral.json':
    '{"law":"constant","contrast_kg_m3":{"crs":"local","lattice":{"nx":2,"ny":1,"x0":0,"y0":0,"dx":1,"dy":1},"values":[1,null]}}',
  'survey.csv': CSV,
  'survey.csv.gz': gzipSync(CSV),
  'wide.txt': Buffer.from(`\ufeff${CSV}`, 'utf16le'),
  'bare.xyz': '100 0 1\n101 0 2\n100 1 3\n101 1 4\n',
  'packed.gxf': PACKED_GXF,
  'horizon.ts': GOCAD,
  'N01E001.hgt.gz': gzipSync(Buffer.alloc(2 * 1201 ** 2)),
  'icgem.gdf': icgemText(),
  'turned.grd': geosoftBytes({ ...geosoft, rotation: 20 }),
  'packed.grd': {
    'packed.grd': geosoftBytes({ ...geosoft, perBlock: 2 }),
    'packed.grd.xml':
      '<georeference><projection type="PROJECTED" name="a" wellknown_epsg="32735"><units name="m" unit_scale="1"/></projection></georeference>',
  },
  'arcinfo.asc': {
    'arcinfo.asc': asciiGrid(METRES),
    'arcinfo.prj': 'Projection UTM\nZone -35\nDatum WGS84\n',
  },
  'one.gfc': `${GFC_HEAD}end_of_head\ngfct 2 0 1 0 20050101\ntrnd 2 0 0.1 0\nacos 2 0 0.01 0 1.0\ngfc 2 2 1 0\n`,
  'two.gfc': `${GFC_HEAD}format icgem2.0\nend_of_head\n${rows('gfct ', ` 0 0 ${SPAN}`)}`,
  'terms.txt': rows(''),
  'GSM-2': `FIRST GSM-2\nEARTH 3.986e14 6378136.3\nSHM 2 2\n${rows('GRCOF2 ', ` 0 0 ${SPAN} ynnn`)}`,
  'GSM-6': `header:\n  degree : 2\n  order : 2\n  earth_gravity_param :\n    value : 3.986e14\n  mean_equator_radius :\n    value : 6378136.3\n${rows('GRCOF2 ', ` 0 0 ${SPAN}`)}`,
  'tn13.txt': `GRACE Technical Note 13\nGRCOF2 1 0 1e-10 0 0 0 ${SPAN}\nGRCOF2 1 1 1e-10 2e-10 0 0 ${SPAN}\n`,
  'tn14.txt':
    'Title: SLR C20 and C30\n52368.0 2002.25 -4.8e-4 0.1 0.1 NaN NaN NaN 52395.0 2002.33\n',
  'solid.den': {
    'solid.den': '0.1\n0.2\n-100\n0.4\n',
    'solid.msh': '2 1 2\n0 0 100\n2*50\n50\n10 20\n',
  },
  'solid.msh': '2 1 2\n0 0 100\n2*50\n50\n10 20\n',
  'section.den': {
    'section.den': '2 2\n1 2\n3 4\n',
    'section.msh': '1\n0 100 2\n\n2\n0 10 1\n30 1\n',
  },
  'line.sgy': readFileSync(new URL('../../fixtures/segy/depth-ibm.sgy', import.meta.url)),
  'second.sgy': segyBytes({ revision: 2, littleEndian: true, extendedText: -1, extensions: 1 }),
  'talwani.txt': TALWANI,
  'gmsys.sur': {
    'gmsys.sur': `90 128 180 GMSIO-4.60.00\n2 2 2\n${surface('2 1', '1 0', '0 0', '0 1', '1 0')}`,
    'gmsys.blk': block(1, 0) + block(2, 2.5),
  },
};

const COLOUR = '-b 1 -b 1 -b 1 -ot Byte -a_nodata none';

const BY_GDAL = {
  'lzw.tif': '-co COMPRESS=LZW -co PREDICTOR=2 -ot Int16 -a_srs EPSG:32735',
  'zstd.tif': '-co COMPRESS=ZSTD -co PREDICTOR=3 -co BIGTIFF=YES -co ENDIANNESS=LITTLE',
  'tiles.tif':
    '-co COMPRESS=PACKBITS -ot Int16 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co PROFILE=BASELINE -co TFW=YES',
  'four.nc': '-of netCDF -co FORMAT=NC4C -co COMPRESS=DEFLATE -a_srs EPSG:32735',
  'masked.tif': '-mask mask -a_nodata none --config GDAL_TIFF_INTERNAL_MASK YES',
  'text.grd': '-of GSAG',
  'six.grd': '-of GSBG -ot Float32',
  'zmap.dat': '-of ZMap',
  'mapper.ers': '-of ERS',
  'colour.tif': `${COLOUR} -co PHOTOMETRIC=RGB -co COMPRESS=LZW`,
  'photo.tif': `${COLOUR} -co PHOTOMETRIC=YCBCR -co COMPRESS=JPEG`,
  'scan.png': `${COLOUR} -co WORLDFILE=YES`,
  'scan.jpg': `${COLOUR} -co WORLDFILE=YES`,
  'tiles.mbtiles': `${COLOUR} -a_srs EPSG:32735 -co BLOCKSIZE=64`,
};

const OWN = {
  grid: ['own.tif', 'own.nc', 'own.grd', 'own.asc', 'own.gxf', 'contours.gpkg', 'contours.shp'],
  survey: ['own.csv', 'own.geojson', 'own.gpkg', 'own.shp', 'own.kmz'],
  area: ['area.shp', 'area.gpkg', 'area.kmz'],
  section: ['section.geojson'],
};

/** CRUST1.0 comes in one size, 3 MB, so only the long round damages it. */
export const LARGE_SAMPLE = 'crust1.bnds';
const CRUST_ROW = '0.00 -3.69 -3.69 -4.99 -4.99 -4.99 -5.67 -7.15 -11.75\n';

export const SAMPLE_NAMES = [
  ...Object.keys(TYPED),
  ...Object.keys(BY_GDAL),
  ...Object.values(OWN).flat(),
  'book.xlsx',
  'area.zip',
];

async function ownDataset(name, folder) {
  const crs = { kind: 'epsg', code: 32735 };
  if (OWN.grid.includes(name))
    return makeGrid({ crs, lattice: METRES }, 'own', 'depth', plane(METRES));
  const [text, options] = OWN.survey.includes(name)
    ? [SURVEY, { crs }]
    : [OWN.section.includes(name) ? TALWANI : GEOJSON];
  writeFileSync(join(folder, 'source'), text);
  return (await readDataset(join(folder, 'source'), options)).dataset;
}

/** The files of one sample by name. `scratch` is an empty folder to make them in. */
export async function sampleFiles(name, scratch) {
  const typed = name === LARGE_SAMPLE ? CRUST_ROW.repeat(360 * 180) : TYPED[name];
  if (typed) {
    const files = typed.length === undefined ? Object.entries(typed) : [[name, typed]];
    return new Map(files.map(([each, contents]) => [each, Buffer.from(contents)]));
  }
  const folder = join(scratch, 'made');
  const path = join(folder, name);
  mkdirSync(folder);
  if (BY_GDAL[name]) {
    writeFileSync(join(scratch, 'source.asc'), asciiGrid(METRES));
    const flags = `-q -oo DATATYPE=Float64 ${BY_GDAL[name]}`.split(' ');
    execFileSync('gdal_translate', [...flags, join(scratch, 'source.asc'), path], {
      stdio: 'pipe',
    });
  } else if (name === 'book.xlsx') {
    await writeWorkbook([
      ['lon', 'lat', 'gravity'],
      [1, 2, 3],
      [4, 5.5, 6],
    ]).toFile(path);
  } else {
    await writeDataset(await ownDataset(name, scratch), path.replace(/zip$/, 'shp'));
  }
  const files = readdirSync(folder).map((each) => [each, readFileSync(join(folder, each))]);
  return new Map(
    name === 'area.zip' ? [[name, Buffer.from(zipSync(Object.fromEntries(files)))]] : files,
  );
}
