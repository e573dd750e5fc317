/** Files into layers: a new import, a new file for an old one, and a file that a step wrote. */
import { basename, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { LOCAL, crsLabel, sameCrs } from '../../src-common/data/crs';
import { type DatasetSummary, KIND_NAMES } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import { unpack } from '../../src-common/data/packing';
import type { ReadOptions } from '../../src-common/data/reading';
import { offStations } from '../../src-common/data/stations';
import type { Table } from '../../src-common/data/table';
import type { Amendments } from '../jobs/import-tasks';
import type { Outcome } from '../jobs/job-list';
import type { NewLayer } from '../project/layers';
import type { Project } from '../project/project';
import type { Layer, Link, Origin } from '../project/types';
import { type Work, fileTask } from './work';

export interface GivenFile {
  path: string;
  options: ReadOptions;
  header?: string[];
  /** It is a temporary copy, whose path is not worth keeping. */
  passing?: boolean;
}

export function amendmentsOf(project: Project, layer: Layer): Amendments {
  const rows = project.ownOffRows(layer);
  const table = rows.length > 0 ? (unpack(project.bytes(layer.dataset)) as Table) : undefined;
  const { name } = project.summary(layer.dataset);
  return { name, assigned: layer.assigned, off: table && offStations(table, rows) };
}

/** Paths in full, so that they hold from any folder. What cannot be read twice keeps none. */
export function originAt(path: string | undefined, origin: Origin): Origin {
  const { meshFile } = origin.options;
  const options = { ...origin.options, ...(meshFile && { meshFile: resolve(meshFile) }) };
  return { ...origin, path: path && origin.digest && resolve(path), options };
}

async function readFile(
  work: Work,
  { passing, ...source }: GivenFile,
  amendments: Amendments,
): Promise<Pick<NewLayer, 'data' | 'origin'> & { notes: string[] }> {
  const { project, watcher } = work;
  watcher.update({ progress: { message: `Reading ${basename(source.path)}` } });
  const { data, notes, origin } = await fileTask(work, 'read', { source, ...amendments });
  return {
    data: await project.stage(data, watcher.signal),
    origin: originAt(passing ? undefined : source.path, origin),
    notes,
  };
}

export async function importFile(
  work: Work,
  file: GivenFile,
  amendments: Amendments,
  about: Omit<NewLayer, 'data'>,
): Promise<Required<Outcome>> {
  const { data, origin, notes } = await readFile(work, file, amendments);
  const { assigned } = amendments;
  return {
    layers: [work.project.addLayer(data, { ...about, origin, assigned }, work.batch)],
    notes,
  };
}

/** How to read the successor of data whose own reading is not recorded, so that it is like them. */
export function readingLike(old: DatasetSummary): { options: ReadOptions } & Amendments {
  const assigned = old.crs && old.crs.kind !== 'local' ? { from: LOCAL, to: old.crs } : undefined;
  if (old.kind === 'grid') return { options: { as: 'grid', expect: old.quantity }, assigned };
  if (old.kind !== 'table') return { options: { whole: true }, assigned };
  const { quantity } = old.columns.find(({ name }) => name === old.main) ?? {};
  const expect = quantity === 'text' ? undefined : quantity;
  return { options: { as: 'table', expect }, assigned, main: old.main };
}

/** Refuses new data that cannot stand for the old, and says how they differ from them. */
function compare({ name, origin }: Layer, old: DatasetSummary, data: DatasetSummary): string[] {
  const reshaped = [old, data].every(({ kind }) => kind === 'grid' || kind === 'table');
  if (old.kind !== data.kind && !reshaped) {
    throw new InputError(
      `"${name}" is ${KIND_NAMES[old.kind]}, but the file holds ${KIND_NAMES[data.kind]}.`,
    );
  }
  const columns = (each: DatasetSummary): string[] =>
    each.kind === 'table' ? each.columns.map((column) => column.name) : [];
  const lost = columns(old).filter((column) => !columns(data).includes(column));
  return [
    old.crs &&
      data.crs &&
      !sameCrs(old.crs, data.crs) &&
      `"${name}" was in ${crsLabel(old.crs)}, and its new data are in ${crsLabel(data.crs)}.`,
    lost.length > 0 && `The new data of "${name}" have no column "${lost.join('", "')}".`,
    origin?.edited && `What was changed by hand in "${name}" is not carried over to its new data.`,
  ].filter((note) => typeof note === 'string');
}

/** Puts a file's data in an imported layer. Rows that were switched off stay so. */
export async function replaceFile(
  work: Work,
  id: number,
  file: GivenFile,
  like: Amendments = {},
): Promise<Required<Outcome>> {
  const { project, batch = { label: 'Replace' } } = work;
  const layer = project.layer(id);
  if (layer.source) {
    throw new InputError(
      `"${layer.name}" is a result of run ${layer.source.run}; only an imported layer can be replaced.`,
    );
  }
  const own = amendmentsOf(project, layer);
  const amendments = { ...like, ...own, assigned: own.assigned ?? like.assigned };
  const { data, origin, notes } = await readFile(work, file, amendments);
  const changes = compare(layer, project.summary(layer.dataset), data.summary);
  const revised = project.reviseLayer(
    layer,
    { data, origin, assigned: amendments.assigned },
    batch,
  );
  return { layers: [revised], notes: [...notes, ...changes] };
}

/** Replaces a layer's file, which is read as the old one was but for `options`. */
export function replaceAlike(
  work: Work,
  layer: Layer,
  path: string,
  options: ReadOptions,
): Promise<Required<Outcome>> {
  const { origin } = layer;
  const { options: old, ...like } = origin
    ? { options: origin.options }
    : readingLike(work.project.summary(layer.dataset));
  const header = options.columns ? undefined : origin?.header;
  return replaceFile(work, layer.id, { path, header, options: { ...old, ...options } }, like);
}

/** Whether two imports are of one file read in two ways, as for two tools that want other things of it. */
export function isOtherReading(a: Origin | undefined, b: Origin | undefined): boolean {
  if (!a?.path || a.path !== b?.path || a.digest !== b.digest) return false;
  return !isDeepStrictEqual(a.options, b.options);
}

/** What a file that was written from `link` and read as `origin` says would hold. */
export async function copyThroughFile(
  work: Work,
  link: Link,
  origin: Origin,
  amendments: Amendments,
): Promise<Pick<NewLayer, 'data' | 'origin'>> {
  const { project, watcher } = work;
  const { path = '', options } = origin;
  const request = { bytes: project.bytes(link.dataset), source: { path, options }, ...amendments };
  const { data } = await fileTask(work, 'copy', request);
  return {
    data: await project.stage(data, watcher.signal),
    origin: { path, options, copyOf: link },
  };
}
