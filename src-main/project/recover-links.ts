/**
 * Format 1 recorded the datasets that a run used, but not their layers. This finds them, once.
 * It belongs to a released migration, so it speaks to the tables as format 2 has them.
 */
import { isDeepStrictEqual } from 'node:util';
import type { Dataset, DatasetSummary } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import { isCoordinate, isNumeric, rowCount } from '../../src-common/data/table';
import type { Database } from '../sqlite';
import { readData, readSummary } from './datasets';

/** The tools whose form filled in the height of the grid that was its first input. */
const SUGGESTED_HEIGHT = "('invert-interface', 'invert-magnetic-interface', 'strip-layers')";

/** How far a value moves on its way through a file of single or of double precision. */
const [SINGLE_ROUNDING, DOUBLE_ROUNDING] = [2e-7, 1e-13];

/** A damaged dataset does not keep the others from opening. */
function readSound(db: Database, id: number): Dataset | undefined {
  try {
    return readData(db, id);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** What switching rows off or correcting the coordinate system leaves as it was. */
function substance(dataset: Dataset): unknown {
  if (dataset.kind !== 'table') return 'values' in dataset ? dataset.values : dataset;
  return dataset.columns.filter((column) => !isCoordinate(column)).map(({ values }) => values);
}

/** Whether `later` can be what edits made of `earlier`. */
function isEditOf(db: Database, earlier: number, later: number): boolean {
  const [a, b] = [earlier, later].map((id): DatasetSummary => readSummary(db, id));
  if (a.kind !== b.kind || a.name !== b.name) return false;
  // Drawing changes anything in these.
  if (a.kind === 'polygons' || a.kind === 'overlay') return later > earlier;
  const [before, after] = [earlier, later].map((id) => readSound(db, id));
  return !!before && !!after && isDeepStrictEqual(substance(before), substance(after));
}

/** Links each input that has no layer to the one layer that holds an edit of it. */
function linkEditedInputs(db: Database): void {
  const unlinked = 'SELECT DISTINCT dataset FROM run_datasets WHERE layer IS NULL';
  const layers = db.prepare('SELECT id, dataset FROM layers').raw().all() as [number, number][];
  const link = db.prepare('UPDATE run_datasets SET layer = ? WHERE dataset = ?');
  for (const used of db.prepare(unlinked).pluck().all() as number[]) {
    const heirs = layers.filter(([, dataset]) => isEditOf(db, used, dataset));
    if (heirs.length === 1) link.run(heirs[0][0], used);
  }
}

const within = (share: number, a: Float64Array, b: Float64Array): boolean =>
  a.length === b.length &&
  a.every(
    (value, i) => Object.is(value, b[i]) || Math.abs(value - b[i]) <= share * Math.abs(value),
  );

/** The extension of a file through which `read` can have come from `written`, going by every value. */
function extensionBetween(written: Dataset, read: Dataset): string | undefined {
  if (written.kind === 'grid' && read.kind === 'grid') {
    if (within(DOUBLE_ROUNDING, written.values, read.values)) return 'nc';
    return within(SINGLE_ROUNDING, written.values, read.values) ? 'tif' : undefined;
  }
  if (written.kind !== 'table' || read.kind !== 'table' || rowCount(read) === 0) return undefined;
  const [ours, theirs] = [written, read].map(({ columns }) => columns.filter(isNumeric));
  const isCopy = ours.every((a) => theirs.some((b) => within(DOUBLE_ROUNDING, a.values, b.values)));
  return isCopy && ours.length === theirs.length ? 'csv' : undefined;
}

/** Links each import that holds an earlier result, as one command wrote it and the next read it. */
function linkFiles(db: Database): void {
  const alike = `
    SELECT layers.id, layers.dataset AS read, made.layer, made.dataset
    FROM layers JOIN datasets AS a ON a.id = layers.dataset
      JOIN run_datasets AS made ON role = 'output' AND made.dataset < layers.dataset
      JOIN datasets AS b ON b.id = made.dataset
    WHERE layers.run IS NULL AND a.summary ->> 'kind' = b.summary ->> 'kind'
      AND (a.summary ->> 'rows' = b.summary ->> 'rows'
        OR abs((a.summary ->> 'max') - (b.summary ->> 'max')) <= @share * abs(b.summary ->> 'max'))
    ORDER BY made.dataset`;
  const pairs = db.prepare(alike).all({ share: SINGLE_ROUNDING }) as Record<
    'id' | 'read' | 'layer' | 'dataset',
    number
  >[];
  for (const { id, read, ...copyOf } of pairs) {
    const [written, data] = [copyOf.dataset, read].map((each) => readSound(db, each));
    const extension = written && data && extensionBetween(written, data);
    if (!extension) continue;
    const origin = { path: `copy.${extension}`, options: { as: data.kind }, copyOf };
    db.prepare('UPDATE layers SET origin = ? WHERE id = ?').run(JSON.stringify(origin), id);
  }
}

export function recoverLinks(db: Database): void {
  // An output whose layer is gone needs an id that no layer has or will have.
  db.exec(`
    UPDATE run_datasets AS made SET layer = coalesce(
      (SELECT id FROM layers WHERE run = made.run AND output = made.key), -dataset)
    WHERE role = 'output';

    UPDATE run_datasets AS used SET layer = coalesce(
      (SELECT id FROM layers WHERE dataset = used.dataset),
      (SELECT layer FROM run_datasets WHERE role = 'output' AND dataset = used.dataset))
    WHERE role = 'input';

    UPDATE runs SET suggested = '["height"]'
    WHERE tool IN ${SUGGESTED_HEIGHT} AND parameters ->> 'height' IN (
      SELECT summary ->> 'height' FROM run_datasets JOIN datasets ON datasets.id = dataset
      WHERE run = runs.id AND role = 'input' AND key IN ('gravity', 'magnetic'));

    UPDATE layers SET renamed = 1 FROM datasets
    WHERE datasets.id = dataset AND trim(summary ->> 'name')
      NOT IN ('', name, rtrim(rtrim(name, '0123456789')));

    UPDATE layers SET run = NULL, output = NULL, style = json_patch(style, json_object('profile',
      (SELECT layer FROM run_datasets WHERE run = layers.run AND role = 'input' AND key = 'gravity')))
    WHERE run IS NOT NULL
      AND dataset NOT IN (SELECT dataset FROM run_datasets WHERE role = 'output')
      AND dataset IN (SELECT id FROM datasets WHERE summary ->> 'kind' IN ('polygons', 'overlay'));
  `);
  linkEditedInputs(db);
  linkFiles(db);
}
