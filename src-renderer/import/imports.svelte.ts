import { messageOf } from '../../src-common/data/errors';
import type { ColumnMeaning, Preview, ReadOptions } from '../../src-common/data/reading';
import type { Layer } from '../../src-main/api/types';
import { foldGroup, newGroupName } from '../state/groups';
import { call, desktop, upload } from '../state/api';
import { app } from '../state/app.svelte';
import { fileNameOf, stemOf } from '../state/files.svelte';
import { withoutCompanions } from './companions';
import type { Neighbour } from '../../src-common/data/neighbour';
import { neighbourOf } from './neighbour';

/** Fewer rows than this may lie on a lattice by chance. */
const LEAST_GRID = 100;

/** This many files imported together make a group, which starts folded if it has many more of one kind. */
const MIN_BATCH = 3;
const MAX_LISTED = 6;

/** A batch is named after the words that its files start with. */
function batchGroup(names: string[]): string | undefined {
  if (names.length < MIN_BATCH) return undefined;
  const starts = [...names[0].matchAll(/(?<=[^\s_.-])[\s_.-]/g)].map(({ index }) =>
    names[0].slice(0, index + 1),
  );
  const shared = starts.findLast((start) => names.every((name) => name.startsWith(start)));
  return newGroupName(shared?.slice(0, -1) ?? 'Imported files');
}

/** Several fields on a lattice at one height. Names, errors or uneven heights mark a survey. */
function looksGridded({ table, summary }: Preview): boolean {
  if (!table?.lattice || summary?.kind !== 'table' || summary.rows < LEAST_GRID) return false;
  const height = summary.columns.find(({ quantity }) => quantity === 'height');
  const level = !height || ('min' in height && height.min === height.max);
  return (
    level &&
    !summary.columns.some((c) => c.uncertainty || c.quantity === 'text' || c.quantity === 'time')
  );
}

/** Until the user says otherwise, rows that look like grids side by side are offered as a grid. */
async function previewOf(path: string, options: ReadOptions): Promise<Preview> {
  const preview = await call('import/preview', { path, options });
  if (options.as || !looksGridded(preview)) return preview;
  const asGrid = await call('import/preview', { path, options: { ...options, as: 'grid' } });
  return asGrid.summary ? asGrid : preview;
}

/** A file waiting to be imported, with what the user has said of it. */
export class PendingFile {
  readonly fileName: string;
  /** The imported layer whose data it takes the place of. */
  readonly replaces: Layer | undefined;
  /** The layer's name. */
  name = $state('');
  options = $state.raw<ReadOptions>({});
  preview = $state.raw<Preview>();
  error = $state('');
  busy = $state(true);
  /** The question about a headerless file's axes. Naming its other columns does not answer it. */
  #doubt = $state<string>();
  readonly question = $derived(this.preview?.question ?? this.#doubt);
  /** Data whose system this file probably shares, until the user has said which it is in. */
  readonly neighbour: Neighbour | undefined = $derived(
    this.options.crs ? undefined : neighbourOf(this.preview?.summary, imports.placed),
  );
  readonly ready = $derived(
    !this.busy &&
      !this.error &&
      !this.question &&
      !this.neighbour &&
      this.preview?.summary !== undefined,
  );
  readonly #path: Promise<string>;

  constructor(fileName: string, path: Promise<string>, replaces?: Layer) {
    this.fileName = fileName;
    this.replaces = replaces;
    this.name = replaces?.name ?? stemOf(fileName);
    this.#path = path;
    void this.#read(replaces?.origin);
  }

  /** A replacement is read as its forerunner was, but columns go by their order only under the same headings. */
  async #read(origin: Layer['origin']): Promise<void> {
    const { columns, ...options } = origin?.options ?? {};
    await this.change(options);
    const alike = String(this.preview?.table?.header) === String(origin?.header);
    if (columns && alike) await this.confirm(columns);
  }

  async change(change: ReadOptions): Promise<void> {
    const options = (this.options = { ...this.options, ...change });
    this.busy = true;
    const outcome = await this.#path.then((path) => previewOf(path, options)).catch(messageOf);
    if (options !== this.options) return;
    this.busy = false;
    this.error = typeof outcome === 'string' ? outcome : '';
    if (typeof outcome === 'string') return;
    this.preview = outcome;
    if (!options.columns)
      this.#doubt = outcome.table?.header.every((name) => !name) ? outcome.question : undefined;
  }

  /** Takes the user's word that these are the columns, with the axes the right way round. */
  confirm(columns: ColumnMeaning[]): Promise<void> {
    this.#doubt = undefined;
    return this.change({ columns });
  }

  async start(group?: string): Promise<void> {
    const name = this.name.trim() || stemOf(this.fileName);
    const gridded = this.preview?.table && this.preview.summary?.kind === 'grid';
    const options: ReadOptions = gridded ? { ...this.options, as: 'grid' } : this.options;
    await call('import/start', {
      path: await this.#path,
      options,
      name,
      group,
      replaces: this.replaces?.id,
    });
  }
}

class Imports {
  files = $state.raw<PendingFile[]>([]);
  chosen = $state.raw<PendingFile>();
  starting = $state(false);
  readonly current = $derived(this.files.find((file) => file === this.chosen) ?? this.files.at(0));
  readonly ready = $derived(this.files.filter((file) => file.ready));
  /** What the waiting files and the project's layers hold. */
  readonly placed = $derived([
    ...this.files.map(({ name, preview }) => ({ ...preview?.summary, name })),
    ...app.layers.map((layer) => ({ ...app.summaryOf(layer), name: layer.name })),
  ]);
  /** Files dropped together are imported together, so the button waits for the last of them. */
  readonly reading = $derived(this.files.some((file) => file.busy && !file.preview));

  addPath(path: string, replaces?: Layer): void {
    this.files = [
      ...this.files,
      new PendingFile(fileNameOf(path), Promise.resolve(path), replaces),
    ];
  }

  addFiles(files: File[]): void {
    const batch = crypto.randomUUID();
    // No file is read until all have arrived, for it may need the others.
    const paths = Promise.all(
      files.map((file) => desktop?.pathOfFile(file) || upload(file, batch)),
    );
    const added = withoutCompanions(files).map(
      (file) =>
        new PendingFile(
          file.name,
          paths.then((all) => all[files.indexOf(file)]),
        ),
    );
    this.files = [...this.files, ...added];
  }

  remove(file: PendingFile): void {
    this.files = this.files.filter((each) => each !== file);
  }

  /** Imports the files that are ready, into a new project if none is open. The others stay. */
  async start(): Promise<void> {
    if (this.starting) return;
    this.starting = true;
    let hasProject = app.project !== undefined;
    const { ready } = this;
    const group = batchGroup(ready.map(({ name }) => name));
    const alike = ready.every(
      ({ preview }) => preview?.summary?.kind === ready[0].preview?.summary?.kind,
    );
    for (const file of ready) {
      try {
        if (!hasProject) await call('project/new', { name: file.name.trim() || undefined });
        hasProject = true;
        if (group && alike && ready.length > MAX_LISTED) foldGroup(group, true);
        await file.start(group);
        this.remove(file);
      } catch (error) {
        file.error = messageOf(error);
      }
    }
    this.starting = false;
  }
}

export const imports = new Imports();
