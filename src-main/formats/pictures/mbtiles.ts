/** Raster MBTiles 1.3: tiles of Web Mercator in SQLite, whose rows count from the south. */
import { type PixelBox, type Pyramid, tileKey } from '../../../src-common/data/backdrop';
import { DEGREE, WGS84_SEMI_MAJOR_AXIS } from '../../../src-common/data/constants';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkBytes } from '../../../src-common/data/limits';
import type { ReadOptions } from '../../../src-common/data/reading';
import { runBounds } from '../../../src-common/graphics/runs';
import { decodeImage } from '../../figures/page/codecs';
import { blankRaster, imageSize, pasteRaster } from '../../figures/page/raster';
import type { Database } from '../../sqlite';
import { columnsOf, readDatabase, rowsOf } from '../database';
import type { Reading, Source } from '../format';
import { damaged } from '../grids/checks';
import { placePyramid } from './place';
import { encodeTile, halved, levelCount } from './pyramid';

const WEB_MERCATOR = 3857;
const EQUATOR = 2 * Math.PI * WGS84_SEMI_MAJOR_AXIS;
const [DEEPEST_ZOOM, LARGEST_TILE] = [30, 4096];

/** Its row counts from the north. */
interface Tile {
  zoom: number;
  column: number;
  row: number;
  bytes: Uint8Array;
}

/** `tiles` is often a view that joins a table of places to one of images, each stored once. */
function* tileRows(db: Database): Generator<Record<string, unknown>> {
  yield* rowsOf(db, 'tiles', 'tiles');
  if (columnsOf(db, 'tiles').length > 0) return;
  for (const [places, images, key] of [
    ['map', 'images', 'tile_id'],
    ['tiles_shallow', 'tiles_data', 'tile_data_id'],
  ]) {
    const stored = new Map(
      [...rowsOf(db, images, 'tiles')].map((row) => [row[key], row.tile_data]),
    );
    for (const row of rowsOf(db, places, 'tiles'))
      yield { ...row, tile_data: stored.get(row[key]) };
  }
}

function readTiles(db: Database, fromNorth: boolean): Tile[] {
  const tiles: Tile[] = [];
  let size = 0;
  for (const { tile_data: bytes, ...at } of tileRows(db)) {
    if (!(bytes instanceof Uint8Array) || bytes.length === 0) continue;
    const [zoom, column, row] = [at.zoom_level, at.tile_column, at.tile_row].map(Number);
    const inWorld = (index: number): boolean =>
      Number.isInteger(index) && index >= 0 && index < 2 ** zoom;
    if (!(Number.isInteger(zoom) && zoom >= 0 && zoom <= DEEPEST_ZOOM)) {
      throw damaged('a tile has an impossible zoom level');
    }
    // Some programs write a rim of tiles beyond the edge of the world.
    if (!inWorld(column) || !inWorld(row)) continue;
    checkBytes((size += bytes.length), LIMITS.fileBytes);
    tiles.push({ zoom, column, row: fromNorth ? row : 2 ** zoom - 1 - row, bytes });
  }
  return tiles;
}

function sideOf(tiles: Tile[]): number {
  const side = imageSize(tiles[0].bytes)?.width ?? 0;
  const fits = ({ bytes }: Tile): boolean => {
    const size = imageSize(bytes);
    return size?.width === side && size.height === side;
  };
  if (side > 0 && side % 2 === 0 && side <= LARGEST_TILE && tiles.every(fits)) return side;
  throw damaged('its tiles are not all square pictures of one size');
}

/** The stated bounds, as far as tiles reach; without any, the tiles of the deepest zoom. */
function pixelExtent(tiles: Tile[], deepest: number, side: number, bounds = ''): PixelBox {
  const around = (some: Tile[]): PixelBox => {
    const { west, east, south, north } = runBounds(
      some.flatMap(({ zoom, column, row }) =>
        [column, row, column + 1, row + 1].map((edge) => edge * side * 2 ** (deepest - zoom)),
      ),
    );
    return { left: west, right: east, top: south, bottom: north };
  };
  const [west, south, east, north] = bounds.split(',').map(Number);
  const [world, all] = [side * 2 ** deepest, around(tiles)];
  const x = (longitude: number): number => Math.round(world * (0.5 + longitude / 360));
  const y = (latitude: number): number =>
    Math.round(world * (0.5 - Math.asinh(Math.tan(latitude * DEGREE)) / (2 * Math.PI)));
  const stated = {
    left: Math.max(x(west), all.left),
    right: Math.min(x(east), all.right),
    top: Math.max(y(north), all.top),
    bottom: Math.min(y(south), all.bottom),
  };
  if (stated.left < stated.right && stated.top < stated.bottom) return stated;
  return around(tiles.filter(({ zoom }) => zoom === deepest));
}

/** Makes each tile that a finer one lies in and the file lacks, so that every zoom has a picture. */
async function fillLevels({ tiles, tileSize, levels }: Pyramid): Promise<void> {
  for (let level = 1; level < levels; level++) {
    for (const finer of Object.keys(tiles).filter((key) => key.startsWith(`${level - 1}/`))) {
      const [, column, row] = finer.split('/').map((index) => Math.floor(Number(index) / 2));
      if (tileKey(level, column, row) in tiles) continue;
      const four = blankRaster(2 * tileSize, 2 * tileSize);
      for (const [i, j] of [0, 1, 2, 3].map((corner) => [corner & 1, corner >> 1])) {
        const part = tiles[tileKey(level - 1, 2 * column + i, 2 * row + j)];
        if (part) pasteRaster(four, await decodeImage(part), i * tileSize, j * tileSize);
      }
      tiles[tileKey(level, column, row)] = await encodeTile(halved(four));
    }
  }
}

export async function readMbtiles(source: Source, options: ReadOptions): Promise<Reading> {
  const { about, tiles } = await readDatabase(source.bytes, (db) => {
    const about = new Map(
      [...rowsOf(db, 'metadata')].map(({ name, value }) => [name, String(value)]),
    );
    return { about, tiles: readTiles(db, about.get('scheme') === 'xyz') };
  });
  if (about.get('format') === 'pbf') {
    throw new InputError('It holds vector tiles, not pictures; export it as PNG or JPEG tiles.');
  }
  if (tiles.length === 0) throw new InputError('It holds no tiles.');
  const { west: shallowest, east: deepest } = runBounds(tiles.flatMap(({ zoom }) => [zoom, 0]));
  const tileSize = sideOf(tiles);
  const extent = pixelExtent(tiles, deepest, tileSize, about.get('bounds'));
  const pyramid: Pyramid = {
    extent,
    tileSize,
    levels: Math.max(levelCount(extent), deepest - shallowest + 1),
    tiles: Object.fromEntries(
      tiles.map(({ zoom, column, row, bytes }) => [tileKey(deepest - zoom, column, row), bytes]),
    ),
  };
  if (!source.previewed) await fillLevels(pyramid);
  const step = EQUATOR / tileSize / 2 ** deepest;
  const reading = await placePyramid(
    source.name,
    pyramid,
    {
      system: { code: WEB_MERCATOR },
      toMap: { origin: [-EQUATOR / 2, EQUATOR / 2], along: [step, 0], across: [0, -step] },
    },
    options,
  );
  const credit = about
    .get('attribution')
    ?.replace(/<[^<>]*>/g, '')
    .trim()
    .replace(/\.$/, '');
  if (credit) reading.notes.push(`Its makers ask for this credit: ${credit}.`);
  return reading;
}
