import { InputError } from '../../src-common/data/errors';
import { type Layout, panelLayers } from '../../src-common/data/page-layout';
import type { Layer, LayoutEdit, Run, StoredLayout } from './types';
import { freeName } from './layers';
import type { Project } from './project';
import type { Database } from '../sqlite';

export function readLayouts(db: Database): StoredLayout[] {
  const query = 'SELECT id, name, layout FROM layouts ORDER BY id';
  const rows = db.prepare(query).raw().all() as [number, string, string][];
  return rows.map(([id, name, json]) => ({ id, name, layout: JSON.parse(json) as Layout }));
}

export function replaceLayouts(db: Database, layouts: StoredLayout[]): void {
  db.exec('DELETE FROM layouts');
  const insert = db.prepare('INSERT INTO layouts VALUES (?, ?, ?)');
  for (const { id, name, layout } of layouts) insert.run(id, name, JSON.stringify(layout));
}

/** An id that no layout has ever had, even one that Undo could bring back. */
function nextLayoutId(db: Database): number {
  const query = "SELECT coalesce(max(seq), 0) + 1 FROM sqlite_sequence WHERE name = 'layouts'";
  return db.prepare(query).pluck().get() as number;
}

export function layoutsAfter(
  db: Database,
  edit: LayoutEdit,
): [label: string, layouts: StoredLayout[]] {
  const layouts = readLayouts(db);
  const taken = (name: string): boolean => layouts.some((each) => each.name === name);
  const adding = (verb: string, like: Omit<StoredLayout, 'id'>): [string, StoredLayout[]] => {
    const added = { id: nextLayoutId(db), name: freeName(like.name, taken), layout: like.layout };
    return [`${verb} layout ${like.name}`, [...layouts, added]];
  };
  if (edit.type === 'add-layout') return adding('Add', edit);
  const index = layouts.findIndex(({ id }) => id === edit.id);
  if (index < 0) throw new InputError(`The project has no layout ${edit.id}.`);
  const old = layouts[index];
  switch (edit.type) {
    case 'duplicate-layout':
      return adding('Duplicate', old);
    case 'remove-layout':
      return [`Remove layout ${old.name}`, layouts.toSpliced(index, 1)];
    case 'change-layout':
      return [
        `${edit.action} in ${old.name}`,
        layouts.with(index, { ...old, layout: edit.layout }),
      ];
    case 'rename-layout':
      if (edit.name !== old.name && taken(edit.name)) {
        throw new InputError(`Another layout is named "${edit.name}"; choose a new name.`);
      }
      return [`Rename layout ${old.name}`, layouts.with(index, { ...old, name: edit.name })];
  }
}

/** Keeps a packed `Snapshot` for a panel to name. Like a dataset, it never changes. */
export function insertSnapshot(db: Database, bytes: Uint8Array): number {
  return Number(db.prepare('INSERT INTO snapshots (bytes) VALUES (?)').run(bytes).lastInsertRowid);
}

export function readSnapshot(db: Database, id: number): Uint8Array {
  const bytes = db.prepare('SELECT bytes FROM snapshots WHERE id = ?').pluck().get(id);
  if (bytes instanceof Uint8Array) return bytes;
  throw new InputError(`The project has no snapshot ${id}; take that panel's picture again.`);
}

/** Only safe while there is nothing to undo. */
export function dropUnusedSnapshots(db: Database): void {
  db.exec(`DELETE FROM snapshots WHERE id NOT IN (
    SELECT atom FROM layouts, json_tree(layout) WHERE key = 'snapshot' AND type = 'integer')`);
}

/** A layout with all that is left of what it shows, packed so that another process can draw it. */
export interface GatheredLayout {
  layout: Layout;
  layers: { layer: Layer; bytes: Uint8Array }[];
  runs: Run[];
  /** The outputs of the runs whose fits the sections show, by the id of each dataset. */
  outputs: Record<number, Uint8Array>;
  snapshots: Record<number, Uint8Array>;
}

/** `names` are what legends call layers, by their ids, in place of their own. */
export function gatherLayout(
  project: Project,
  layout: Layout,
  names: Partial<Record<number, string>> = {},
): GatheredLayout {
  const { layers, runs } = project.state();
  const { panels } = layout;
  const mapped = panels.flatMap(panelLayers);
  const fits = panels.flatMap((panel) => (panel.type === 'section' ? (panel.fit ?? []) : []));
  const fitted = runs.filter(({ id }) =>
    layers.some((layer) => fits.includes(layer.id) && layer.source?.run === id),
  );
  const charted = ({ id }: Run): boolean =>
    panels.some((each) => each.type === 'chart' && each.run === id);
  const taken = panels.flatMap((panel) => (panel.type === 'snapshot' ? panel.snapshot : []));
  return {
    layout,
    layers: layers
      .filter(({ id }) => mapped.includes(id))
      .map((layer) => ({
        layer: { ...layer, name: names[layer.id] ?? layer.name },
        bytes: project.bytes(layer.dataset),
      })),
    runs: runs.filter((run) => charted(run) || fitted.includes(run)),
    outputs: Object.fromEntries(
      fitted.flatMap(({ outputs }) => Object.values(outputs)).map((id) => [id, project.bytes(id)]),
    ),
    snapshots: Object.fromEntries(taken.map((id) => [id, project.snapshot(id)])),
  };
}
