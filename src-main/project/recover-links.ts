/**
 * Format 1 recorded the datasets that a run used, but not their layers. This finds them, once.
 * It belongs to a released migration, so it speaks to the tables as format 2 has them.
 */
import { isDeepStrictEqual } from 'node:util';
import type { Dataset, DatasetSummary } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import { isCoordinate } from '../../src-common/data/table';
import type { Database } from '../sqlite';
import { readData, readSummary } from './datasets';

/** The tools whose form filled in the height of the grid that was its first input. */
const SUGGESTED_HEIGHT = "('invert-interface', 'invert-magnetic-interface', 'strip-layers')";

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
  try {
    return isDeepStrictEqual(substance(readData(db, earlier)), substance(readData(db, later)));
  } catch (error) {
    // A damaged dataset does not keep the others from opening.
    if (error instanceof InputError) return false;
    throw error;
  }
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
}
