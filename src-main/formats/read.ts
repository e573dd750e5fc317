import { basename } from 'node:path';
import { summarise } from '../../src-common/data/dataset';
import { InputError, messageOf } from '../../src-common/data/errors';
import { resolveCrs } from '../../src-common/data/projection';
import type { Preview, ReadOptions, ReadResult } from '../../src-common/data/reading';
import { settleSystem } from './crs/settle';
import type { Reader, Reading, Source } from './format';
import { GRID_READERS } from './grids';
import { HARMONIC_READERS } from './harmonics';
import { MESH_READERS } from './meshes';
import { applyOptions } from './overrides';
import { PICTURE_READERS } from './pictures';
import { POLYGON_READERS } from './polygons';
import { Question } from './question';
import { SEISMIC_READERS } from './seismic';
import { openSource } from './source';
import { TABLE_READERS } from './registry';

const READERS = [
  ...PICTURE_READERS,
  ...SEISMIC_READERS,
  ...HARMONIC_READERS,
  ...GRID_READERS,
  ...POLYGON_READERS,
  ...MESH_READERS,
  ...TABLE_READERS,
];

async function readerFor(source: Source, options: ReadOptions): Promise<Reader> {
  for (const reader of READERS) if (await reader.recognises(source, options)) return reader;
  throw new InputError(
    `${basename(source.path)} is neither text nor a grid, workbook or vector file of a known kind; ` +
      'export it as CSV, GeoTIFF or netCDF.',
  );
}

/** Names the file. What a format's library throws means that the file is not as it should be. */
function inFile(error: unknown, source: Source, reader: Reader): InputError {
  const name = basename(source.path);
  if (error instanceof Question) return new Question(`${name}: ${error.sentence}`, error.how);
  if (error instanceof InputError) return new InputError(`${name}: ${error.message}`);
  const cause = messageOf(error).replace(/\.$/, '');
  return new InputError(`${name}: This ${reader.name} file is truncated or damaged (${cause}).`);
}

async function resolved(options: ReadOptions): Promise<ReadOptions> {
  return options.crs ? { ...options, crs: await resolveCrs(options.crs) } : options;
}

async function readWith(reader: Reader, source: Source, options: ReadOptions): Promise<Reading> {
  const reading = await reader.read(source, options);
  const { dataset, notes, ...rest } = GRID_READERS.includes(reader)
    ? await applyOptions(reading, options)
    : reading;
  const told = [...notes];
  return { ...rest, dataset: await settleSystem(dataset, told), notes: told };
}

/** Reads a file of any known format, told by its content. */
export async function readDataset(path: string, options: ReadOptions = {}): Promise<ReadResult> {
  const settled = await resolved(options);
  const source = await openSource(path);
  const reader = await readerFor(source, settled);
  try {
    const { dataset, notes, roles, named, files } = await readWith(reader, source, settled);
    return { dataset, format: reader.name, notes, roles, named, files };
  } catch (error) {
    throw inFile(error, source, reader);
  }
}

/** What `readDataset` would give, or the question that stands in its way. It names no flags. */
export async function previewFile(path: string, options: ReadOptions = {}): Promise<Preview> {
  const settled = await resolved(options);
  const source = { ...(await openSource(path)), previewed: true };
  const reader = await readerFor(source, settled);
  const outline = await reader.outline?.(source, settled).catch((error: unknown) => {
    throw inFile(error, source, reader);
  });
  const shown = { format: reader.name, variables: [], ...outline };
  try {
    const { dataset, notes, roles, variables, variable } = await readWith(reader, source, settled);
    return {
      ...shown,
      variables: variables ?? shown.variables,
      variable: variable ?? shown.variable,
      summary: summarise(dataset),
      roles,
      notes,
    };
  } catch (error) {
    // An option that does not fit the file is the user's to change, so the preview stays.
    const optional = [options.crs, options.unit, options.quantity, options.variable].some(Boolean);
    const plain = error instanceof Question ? new InputError(error.plain) : error;
    if (plain instanceof InputError && (outline || optional)) {
      return { ...shown, question: plain.message, notes: [] };
    }
    throw inFile(plain, source, reader);
  }
}
