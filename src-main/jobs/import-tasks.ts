/** The file process's part in importing: reading a file, and doing again what the user did to it. */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { sameCrs } from '../../src-common/data/crs';
import type { Dataset } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import { unpack } from '../../src-common/data/packing';
import type { ColumnMeaning, ReadOptions } from '../../src-common/data/reading';
import { type StationList, withStationsOff } from '../../src-common/data/stations';
import { type PackedDataset, packDataset } from '../../src-compute/process/messages';
import { digestsOf } from '../digest';
import { previewFile, readDataset, writeDataset } from '../formats';
import { assignCrs } from '../formats/crs/assign';
import type { Layer, Origin } from '../project/types';

/** What a layer's data have that its file lacks. */
export interface Amendments extends Pick<Layer, 'assigned'> {
  name?: string;
  /** A table's main column, if it has one of this name. */
  main?: string;
  off?: StationList;
}

export type Source = Pick<Origin, 'options' | 'header'> & { path: string };

interface Amended {
  data: PackedDataset;
  notes: string[];
}

async function amend(given: Dataset, amendments: Amendments, notes: string[]): Promise<Amended> {
  const { name = given.name, main, assigned, off } = amendments;
  let dataset = { ...given, name };
  if (assigned && 'crs' in dataset && dataset.crs && sameCrs(dataset.crs, assigned.from)) {
    dataset = (await assignCrs(dataset, assigned.to)).dataset;
  }
  if (dataset.kind !== 'table') return { data: packDataset(dataset), notes };
  if (dataset.columns.some((column) => column.name === main)) dataset = { ...dataset, main };
  if (!off) return { data: packDataset(dataset), notes };
  const { table, lost } = withStationsOff(dataset, off);
  const count = `Rows that stay switched off in "${name}": ${off.stations.length - lost}`;
  const note = lost ? `${count}; not found in the new data: ${lost}.` : `${count}.`;
  return { data: packDataset(table), notes: [...notes, note] };
}

/** The meanings that were given by position, moved to where the same headings stand in `header`. */
function followHeadings(
  { path, options, header: old }: Source,
  header: string[],
): ColumnMeaning[] | undefined {
  const { columns } = options;
  const isSame = old?.every((heading, i) => heading === header[i]);
  if (!old || !columns || isSame) return columns;
  const lacking = old.filter(
    (heading, i) => columns[i] && columns[i].quantity !== 'skip' && !header.includes(heading),
  );
  if (lacking.length > 0) {
    throw new InputError(
      `${basename(path)} has no column "${lacking.join('", "')}", as the file that it replaces had; say what its columns are.`,
    );
  }
  return header.map((name) => columns[old.indexOf(name)] ?? { name, quantity: 'skip' });
}

async function read(source: Source, amendments: Amendments): Promise<Amended & { origin: Origin }> {
  const { path } = source;
  const preview = source.options.columns && (await previewFile(path, source.options));
  const header = preview?.table?.header.some(Boolean) ? preview.table.header : undefined;
  const options = header
    ? { ...source.options, columns: followHeadings(source, header) }
    : source.options;
  const { dataset, notes, files } = await readDataset(path, options);
  const origin = { options, header, ...(await digestsOf(path, files)) };
  return { ...(await amend(dataset, amendments, notes)), origin };
}

/** Writes data to a scratch file named like `path` and reads that, as two commands in turn would. */
async function passThroughFile(
  bytes: Uint8Array,
  path: string,
  options: ReadOptions,
): Promise<Dataset> {
  const folder = await mkdtemp(join(tmpdir(), 'isogal-'));
  try {
    const scratch = join(folder, basename(path));
    await writeDataset(unpack(bytes) as Dataset, scratch);
    return (await readDataset(scratch, { ...options, meshFile: undefined })).dataset;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export const IMPORT_TASKS = {
  read: ({ source, ...amendments }: { source: Source } & Amendments) => read(source, amendments),
  amend: ({ bytes, ...amendments }: { bytes: Uint8Array } & Amendments) =>
    amend(unpack(bytes) as Dataset, amendments, []),
  copy: async ({
    bytes,
    source,
    ...amendments
  }: { bytes: Uint8Array; source: Source } & Amendments) =>
    amend(await passThroughFile(bytes, source.path, source.options), amendments, []),
};
