import { InputError } from '../../../src-common/data/errors';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Source } from '../format';
import { chooseVariable, damaged } from './checks';
import { type GeoKeys, KEY, RASTER, readGeoKeys, statedByGeoKeys } from './geokeys';
import type { Contents } from './import';
import { type Raster, blankDummies, rescale } from './raster';
import { readSidecars, readWorldFile } from './sidecars';
import { readBand } from './tiff-band';
import { alphaBand, readMask } from './tiff-mask';
import { type Directory, readDirectory } from './tiff-directory';
import { parseXml } from '../xml';

type Place = Pick<Raster, 'origin' | 'along' | 'across'>;

/** The photometric interpretations of pictures: RGB, a palette, CMYK, YCbCr and Lab. */
const PICTURES = [2, 3, 5, 6, 8];
const MAX_BANDS = 0xffff;

/** Where raster position (0, 0) lies, and the steps to the next column and row. */
export function cornerOf(directory: Directory): Place | undefined {
  const m = directory.numbers('transformation');
  if (m.length === 16) return { origin: [m[3], m[7]], along: [m[0], m[4]], across: [m[1], m[5]] };
  const [scale, tiepoints] = [directory.numbers('pixelScale'), directory.numbers('tiepoints')];
  if (scale.length < 2 || tiepoints.length < 6) return undefined;
  const [[dx, dy], [i, j, , x, y]] = [scale, tiepoints];
  return { origin: [x - i * dx, y + j * dy], along: [dx, 0], across: [0, -dy] };
}

async function placeOf(source: Source, directory: Directory, keys: GeoKeys): Promise<Place> {
  const corner = cornerOf(directory);
  if (!corner) {
    const world = await readWorldFile(source);
    if (world) return world;
    throw new InputError(
      'The TIFF does not say where its cells lie; export it as a GeoTIFF, or put its .tfw file beside it.',
    );
  }
  if (keys.numbers.get(KEY.rasterType) === RASTER.pixelIsPoint) return corner;
  const { origin, along, across } = corner;
  const centre = (axis: number): number => origin[axis] + (along[axis] + across[axis]) / 2;
  return { origin: [centre(0), centre(1)], along, across };
}

/** GDAL's items by band and lower-case name, as `0 scale`. It escapes their text twice. */
function metadataOf(directory: Directory): Map<string, string> {
  return new Map(
    parseXml(directory.text('gdalMetadata'), ['Item']).children.map(({ attributes, text }) => [
      `${attributes.sample ?? ''} ${attributes.name?.toLowerCase()}`,
      parseXml(text.replaceAll('<', '&lt;'), []).text,
    ]),
  );
}

/** False for a file too damaged to tell, so that the reader of grids says what is wrong. */
export function isColourPicture(bytes: Uint8Array): boolean {
  try {
    return PICTURES.includes(readDirectory(bytes).number('photometric', 1));
  } catch {
    return false;
  }
}

export async function readGeoTiff(source: Source, options: ReadOptions): Promise<Contents> {
  const directory = readDirectory(source.bytes);
  const keys = readGeoKeys(directory);
  if (isColourPicture(source.bytes) && options.variable === undefined) {
    throw new InputError(
      'The TIFF is a colour picture, not a grid of values; use it as a backdrop, export the data themselves, or choose a band.',
    );
  }
  const bands = directory.number('samplesPerPixel', 1);
  if (!(bands >= 1 && bands <= MAX_BANDS)) throw damaged(`its header gives ${bands} bands`);
  const metadata = metadataOf(directory);
  const variables = Array.from(
    { length: alphaBand(directory) === bands - 1 ? bands - 1 : bands },
    (_, i) => metadata.get(`${i} description`) || `Band ${i + 1}`,
  );
  const band = chooseVariable(variables, options.variable);
  const item = (name: string): string | undefined =>
    metadata.get(`${band} ${name}`) ?? metadata.get(` ${name}`);
  const place = await placeOf(source, directory, keys);
  const beside = await readSidecars(source);
  const nodata = directory.text('gdalNodata') || beside.nodata;
  const dummy = nodata ? Number(nodata) : undefined;
  const values = blankDummies(await readBand(source.bytes, directory, band, dummy ?? 0), dummy);
  (await readMask(source, directory, band))?.forEach((shown, i) => {
    if (!shown) values[i] = NaN;
  });
  rescale(values, Number(item('scale') ?? 1), Number(item('offset') ?? 0));
  return {
    raster: { values, runLength: directory.number('width', 0), ...place },
    system: (await statedByGeoKeys(keys)) ?? beside.system,
    labels: [item('description'), item('long_name')],
    unit: item('unittype') ?? item('units'),
    quantity: item('quantity'),
    stage: item('gravity_stage'),
    mainField: item('main_field'),
    height: Number(item('observation_height')),
    variables,
    variable: variables[band],
  };
}
