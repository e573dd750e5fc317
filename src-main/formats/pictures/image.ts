/** PNG, JPEG and TIFF: a backdrop if anything says where it lies, and otherwise a plain image. */
import type { ControlPoint } from '../../../src-common/data/georeference';
import type { ReadOptions } from '../../../src-common/data/reading';
import { checkPictureSize, decodeImage } from '../../figures/page/codecs';
import { encodePng, imageSize } from '../../figures/page/raster';
import type { Reading, Source } from '../format';
import { KEY, RASTER, readGeoKeys, statedByGeoKeys } from '../grids/geokeys';
import { cornerOf } from '../grids/geotiff';
import { readSidecars } from '../grids/sidecars';
import { type Directory, readDirectory } from '../grids/tiff-directory';
import { fromCentre, placeBeside } from './beside';
import { type StatedPlace, placePyramid } from './place';
import { buildPyramid, emptyPyramid } from './pyramid';
import { readTiffPixels } from './tiff-pixels';

function unplaced(name: string, bytes: Uint8Array): Reading {
  const note =
    'Nothing says where it lies. Place it on the map by three points, or give its distances and depths in the Section view.';
  return { dataset: { kind: 'picture', name, bytes }, notes: [note] };
}

export async function readImage(source: Source, options: ReadOptions): Promise<Reading> {
  const { name, bytes, previewed } = source;
  const place = await placeBeside(source);
  if (!place) return unplaced(name, bytes);
  const size = previewed && imageSize(bytes);
  if (size) checkPictureSize(size.width, size.height);
  const pyramid = size ? emptyPyramid(size) : await buildPyramid(await decodeImage(bytes));
  return placePyramid(name, pyramid, place, options);
}

/** Each tie point is a column, a row and a third number, then x, y and a height. */
function tiePoints(directory: Directory, shift: number): ControlPoint[] {
  const numbers = directory.numbers('tiepoints');
  return Array.from({ length: Math.floor(numbers.length / 6) }, (_, i) => {
    const [column, row, , x, y] = numbers.subarray(6 * i);
    return { column: column + shift, row: row + shift, x, y };
  });
}

async function placeInTiff(source: Source, directory: Directory): Promise<StatedPlace | undefined> {
  const keys = readGeoKeys(directory);
  const centred = keys.numbers.get(KEY.rasterType) === RASTER.pixelIsPoint;
  const [corner, points] = [cornerOf(directory), tiePoints(directory, centred ? 0.5 : 0)];
  const system = (await statedByGeoKeys(keys)) ?? (await readSidecars(source)).system;
  if (corner) return { system, toMap: centred ? fromCentre(corner) : corner };
  if (points.length >= 3) return { system, points };
  const beside = await placeBeside(source);
  return beside && { ...beside, system: system ?? beside.system };
}

export async function readTiffImage(source: Source, options: ReadOptions): Promise<Reading> {
  const directory = readDirectory(source.bytes);
  const [width, height] = [directory.number('width', 0), directory.number('height', 0)];
  checkPictureSize(width, height);
  const place = await placeInTiff(source, directory);
  if (source.previewed) {
    if (!place) return unplaced(source.name, new Uint8Array());
    return placePyramid(source.name, emptyPyramid({ width, height }), place, options);
  }
  const notes: string[] = [];
  const pixels = await readTiffPixels(source.bytes, directory, notes);
  const read = place
    ? await placePyramid(source.name, await buildPyramid(pixels), place, options)
    : unplaced(source.name, encodePng(pixels));
  return { ...read, notes: [...notes, ...read.notes] };
}
