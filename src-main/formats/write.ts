import { basename, extname } from 'node:path';
import { type Dataset, type DatasetKind, KIND_NAMES } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import type { ExportFormat } from '../../src-common/data/reading';
import type { LayerStyle } from '../../src-common/data/layer-style';
import { gridToTable, tableToGrid } from '../../src-common/data/reshape';
import { activeRows, mainColumn, rowCount } from '../../src-common/data/table';
import { checkPermission, writeFilesAtomic } from '../atomic';
import type { Writer } from './format';
import { GRID_WRITERS } from './grids';
import { HARMONIC_WRITERS } from './harmonics';
import { MESH_WRITERS } from './meshes';
import { POLYGON_WRITERS } from './polygons';
import { TABLE_WRITERS } from './registry';
import { type Permission, settleSideFiles } from './side-files';
import { VECTOR_WRITERS } from './vectors';

const WRITERS = [
  ...GRID_WRITERS,
  ...TABLE_WRITERS,
  ...VECTOR_WRITERS,
  ...MESH_WRITERS,
  ...HARMONIC_WRITERS,
  ...POLYGON_WRITERS,
];

/** Any grid is also a table, so CSV lists grids too. The vector formats take its contours. */
export const EXPORT_FORMATS: ExportFormat[] = WRITERS.map(({ name, extensions, kinds }) => ({
  name,
  extensions,
  kinds: kinds.join() === 'table' ? ['grid', 'table'] : kinds,
}));

const RESHAPED: Partial<Record<DatasetKind, DatasetKind>> = { grid: 'table', table: 'grid' };

/** The longest known extension that ends a name, so `rgb.tif` before `tif`; or else its own. */
export function extensionOf(path: string): string {
  const known = WRITERS.flatMap(({ extensions }) => extensions)
    .filter((extension) => path.toLowerCase().endsWith(`.${extension}`))
    .sort((a, b) => b.length - a.length);
  return known.at(0) ?? extname(path).slice(1).toLowerCase();
}

function writerFor(kind: DatasetKind, path: string): Writer {
  const extension = extensionOf(path);
  const named = WRITERS.filter(({ extensions }) => extensions.includes(extension));
  const writer =
    named.find(({ kinds }) => kinds.includes(kind)) ??
    named.find(({ kinds }) => kinds.some((each) => each === RESHAPED[kind]));
  if (writer) return writer;
  const usual = EXPORT_FORMATS.filter(({ kinds }) => kinds.includes(kind));
  if (usual.length === 0)
    throw new InputError(`There is no format to write ${KIND_NAMES[kind]} in.`);
  const endings = usual.map(({ extensions }) => `.${extensions[0]}`).join(', ');
  throw new InputError(
    `Cannot write ${KIND_NAMES[kind]} as ${basename(path)}; end its name with one of ${endings}.`,
  );
}

/** Throws unless a dataset of this kind could be written there. Call it before a long run. */
export function checkWritable(kind: DatasetKind, path: string): void {
  writerFor(kind, path);
  checkPermission(path);
}

function fitted(dataset: Dataset, writer: Writer, notes: string[]): Dataset {
  const direct = writer.kinds.includes(dataset.kind);
  if (dataset.kind === 'grid' && !direct) return gridToTable(dataset);
  if (dataset.kind !== 'table') return dataset;
  const table = activeRows(dataset);
  const off = rowCount(dataset) - rowCount(table);
  if (off)
    notes.push(`Left out ${off === 1 ? '1 row that is' : `${off} rows that are`} switched off.`);
  if (direct) return table;
  const column = mainColumn(table);
  const grid = column && tableToGrid(table, column);
  if (!grid) {
    throw new InputError(
      `The rows of "${table.name}" do not form a regular grid, which ${writer.name} needs; ` +
        'grid them first, or write a .csv file.',
    );
  }
  if (table.columns.length > 3) notes.push(`A grid holds one column; "${column.name}" is written.`);
  return grid;
}

/** Writes a dataset in the format that the extension names, replacing any file there atomically. */
export async function writeDataset(
  dataset: Dataset,
  path: string,
  { style = {}, ...permission }: { style?: LayerStyle } & Permission = {},
): Promise<{ notes: string[] }> {
  checkWritable(dataset.kind, path);
  const writer = writerFor(dataset.kind, path);
  const notes: string[] = [];
  const written = await writer.write(fitted(dataset, writer, notes), style, path);
  // An extension that goes on from the file's own, as `csv.isogal.json` does, keeps its letter case.
  const own = extname(path);
  const beside = (extension: string): string =>
    `.${extension}`.startsWith(own.toLowerCase()) && extension.length >= own.length
      ? path + extension.slice(own.length - 1)
      : `${path.slice(0, -own.length)}.${extension}`;
  const sideFiles = [
    ...(written.obsolete ?? []).map((extension) => [extension, undefined] as const),
    ...Object.entries(written.sidecars ?? {}),
  ].map(([extension, bytes]): [string, Uint8Array | undefined] => [beside(extension), bytes]);
  const changes = await settleSideFiles(path, sideFiles, permission, notes);
  await writeFilesAtomic([...changes, [path, written.bytes]]);
  return { notes: [...notes, ...written.notes] };
}
