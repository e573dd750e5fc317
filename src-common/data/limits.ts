/**
 * The largest things that are read or made; docs/limits.md lists them. Each is checked before its
 * memory is taken. They follow from Electron, which allocates under 1 GiB at once and gives
 * JavaScript objects 4 GB in all.
 */
import { EARTH_RADIUS } from './constants';
import { InputError } from './errors';

export const LIMITS = {
  /** Of a file, and of all that a gzip file or a zip archive unpacks to. */
  fileBytes: 1e9,
  /** JavaScript holds no string much longer. */
  textBytes: 500e6,
  /** JSON, KML and a workbook's XML, which take ten times their size as objects. */
  markupBytes: 200e6,
  /** Of those that are read from an XML file. */
  markupElements: 10e6,
  /** In JSON, where a value of two bytes takes up to thirty times that: enough for the most vertices. */
  jsonValues: 32e6,
  /** Enough for the most features, each with its geometry and properties. */
  jsonObjects: 7e6,

  /** Of a grid that is read: just under 1 GiB of doubles. */
  gridCells: 130e6,
  /** Of a grid that a tool makes, with its working copies beside it. */
  madeGridCells: 50e6,
  /** The gridding solver needs about 200 bytes a cell. */
  griddedCells: 9e6,
  /** Of an interface that is inverted from stations. */
  interfaceCells: 4e6,
  /** In all the grids of a series together. */
  seriesCells: 60e6,

  /** Of a mesh that is read. */
  meshCells: 50e6,
  meshCellsAlong: 100_000,
  /** A density inversion needs about 160 bytes a cell. */
  densityCells: 12e6,
  /** Of the mesh on which a body's shape is found. */
  shapeCells: 5e6,

  /** Of a seismic line. */
  seismicTraces: 1e6,
  seismicSamples: 250e6,

  /** Of a scanned or satellite map, which is held whole at four bytes each while it is cut into tiles. */
  picturePixels: 200e6,

  /** The highest of any published model of the Earth's relief or gravity. */
  harmonicDegree: 10_800,

  tableRows: 20e6,
  /** More columns than this are a matrix of values, not a table. */
  tableColumns: 2000,
  tableCells: 130e6,
  lineCharacters: 50_000,
  /** Of a workbook, empty ones before the last included, and of a vector file's attributes. */
  sheetCells: 30e6,

  /** Of a vector file, and the readings of a meter's dump. */
  features: 2e6,
  /** Of a vector file, and of a grid's contours. */
  vertices: 10e6,
} as const;

/** A count as people say it: `2000`, `130 million`. */
export function formatCount(count: number): string {
  return count < 1e6 ? String(count) : `${Number((count / 1e6).toPrecision(4))} million`;
}

/** Refuses a file that holds more `things` than `limit`. */
export function checkCount(count: number, limit: number, things: string): void {
  if (count <= limit) return;
  throw new InputError(
    `It has more than ${formatCount(limit)} ${things}, the most that can be read; cut it into parts.`,
  );
}

/** `subject` is the file's name, or `It`. */
export function checkBytes(bytes: number, limit: number, subject = 'It'): void {
  if (bytes <= limit) return;
  throw new InputError(
    `${subject} holds more than ${limit / 1e6} MB, the most that can be read in its format; cut it into parts.`,
  );
}

/** Depths of the model lie between the highest summit and halfway to the Earth's centre. */
export const DEPTH_LIMITS = { min: -10_000, max: EARTH_RADIUS / 2 };
