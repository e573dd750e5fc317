/** What the window and the backend say to each other. Values are SI throughout. */
import type { Crs } from '../../src-common/data/crs';
import type { ControlPoint } from '../../src-common/data/georeference';
import type { ApiError } from '../../src-common/data/errors';
import type { Layout } from '../../src-common/data/page-layout';
import type { ToolDescription } from '../../src-common/data/parameter';
import type { ExportFormat, Preview, ReadOptions } from '../../src-common/data/reading';
import type { ToolResult } from '../../src-common/data/run';
import type { LayoutPreview, PageSize } from '../figures/types';
import type { Job } from '../jobs/types';
import type {
  Edit,
  LayerStyle,
  ProjectState,
  RecentProject,
  RunRequest,
  ViewState,
} from '../project/types';

export type * from '../figures/types';
export type * from '../jobs/types';
export type * from '../project/types';
export type { ApiError };

export interface AppState {
  host: 'electron' | 'browser';
  version: string;
  project?: ProjectState;
  recent: RecentProject[];
  /** Jobs since the project was opened, oldest first. */
  jobs: Job[];
}

export interface Catalogue {
  tools: ToolDescription[];
  examples: { name: string; title: string; summary: string; topic: string }[];
  exportFormats: ExportFormat[];
}

export interface Folder {
  path: string;
  parent?: string;
  separator: string;
  entries: { name: string; path: string; folder: boolean; size: number; modified: string }[];
  /** Home, the projects folder, the working folder and drives. */
  places: { name: string; path: string }[];
}

export interface NamedLayout {
  layout: Layout;
  /** The window's short names, by layer id, for the legends. */
  names?: Record<number, string>;
}

/** An `upload` is the path that `/api/upload` gave for a packed `Snapshot`. */
export type FigureSubject =
  | ({ type: 'layout' } & NamedLayout)
  | { type: 'snapshot'; upload: string; size: PageSize }
  | { type: 'report'; run: number };

type Empty = Record<string, never>;

/**
 * Each call is `POST /api/<name>` with a JSON body, answered in the form of `pack`
 * (data/packing), or by an `ApiError` as JSON. Besides these:
 * - `GET /api/datasets/<id>`: the packed `Dataset`.
 * - `GET /api/events`: lines of JSON, each an `AppEvent`, starting with the whole state.
 * - `POST /api/upload?name=<file name>[&batch=<id>]`: the bytes of a dropped file, answered by a
 *   packed `{ path }` to import from. Files of one batch share a folder, as a shapefile's must.
 * - `POST /api/model?layer=<id>&dataset=<id>&action=<text>`: a packed `LayeredModel` to replace that
 *   dataset in the layer, as one step of Undo; answered by the packed id of the new one.
 * - `POST /api/save?path=<path>[&overwrite=1]`: bytes to write to a file, such as a view as PNG.
 */
export interface Calls {
  state: [Empty, AppState];
  catalogue: [Empty, Catalogue];
  /** Without a path, a free name in the projects folder is made from `name`. */
  'project/new': [{ path?: string; name?: string }, AppState];
  'project/open': [{ path: string }, AppState];
  'project/close': [Empty, AppState];
  /** The whole state follows as an event. */
  'project/edit': [Edit, { project?: Pick<ProjectState, 'layers' | 'layouts'> }];
  /** Says what system a layer's coordinates are in. It is undone like an edit. */
  /** With `points`, the layer is an image or a backdrop, and is placed by them. */
  'project/crs': [{ layer: number; crs: Crs; points?: ControlPoint[] }, { notes: string[] }];
  /** Repeats what is out of date, in order. With `run`: that step, and only what it depends on. */
  'project/update': [{ run?: number }, Job];
  /** The layers in which the stations in some rows of a table began. */
  'project/stations': [{ layer: number; rows: number[] }, { sources: number[] }];
  'project/undo': [Empty, AppState];
  'project/redo': [Empty, AppState];
  /** Merges its keys into the stored view. It is not undone, and sends no event. */
  'project/view': [ViewState, Empty];
  'import/preview': [{ path: string; options: ReadOptions }, Preview];
  /** With `replaces`, the file's data go into that imported layer, and the steps below it follow. */
  'import/start': [
    { path: string; options: ReadOptions; name?: string; group?: string; replaces?: number },
    Job,
  ];
  /** The path's extension picks `.json`, or `.sh` for commands. */
  'recipe/save': [{ path: string; overwrite?: boolean }, { notes: string[] }];
  /** Adds a recipe's layers to the open project, or else to a new one. */
  'recipe/run': [{ path: string }, Job];
  /** The path's extension picks the format. */
  export: [
    { dataset: number; path: string; overwrite?: boolean; agreed?: string[]; style?: LayerStyle },
    { notes: string[] },
  ];
  'figure/preview': [NamedLayout, LayoutPreview];
  /** Stores a snapshot for a panel to show. */
  'figure/keep': [{ upload: string }, { snapshot: number }];
  /** The path's extension picks PDF, SVG or PNG. */
  'figure/export': [
    { subject: FigureSubject; path: string; overwrite?: boolean; dpi?: number },
    Job,
  ];
  'tool/suggest': [Omit<RunRequest, 'parameters'>, RunRequest['parameters']];
  /**
   * A request that fails the tool's schema is refused at once, and one that the tool refuses leaves
   * no run. With `replaces`, it is an edit of that run's step. One that is under way gives its job.
   */
  'tool/start': [RunRequest & { replaces?: number }, Job];
  /** Runs without storing anything, for a slider. */
  'tool/preview': [RunRequest, ToolResult];
  /** Makes a new project in the projects folder, opens it, and fills it as a job. */
  'example/start': [{ name: string }, Job];
  'job/cancel': [{ job: number }, Empty];
  /** For the browser host's file picker. Without a path, the working folder. */
  folder: [{ path?: string }, Folder];
}

export type AppEvent = { type: 'state'; state: AppState } | { type: 'job'; job: Job };

export type MenuCommand =
  | 'new'
  | 'open'
  | 'close'
  | 'import'
  | 'export'
  | 'export-view'
  | 'export-figure'
  | 'report'
  | 'save-recipe'
  | 'run-recipe'
  | 'update'
  | 'manual'
  | 'undo'
  | 'redo';

export interface FileDialogOptions {
  title: string;
  defaultName?: string;
  /** Where the dialog starts, if not where its host would. */
  folder?: string;
  filters?: { name: string; extensions: string[] }[];
}

/** What Electron's preload offers as `window.isogal`. The browser host has none. */
export interface DesktopBridge {
  /** Each resolves to no path when the user cancels. */
  chooseFilesToOpen(options: FileDialogOptions & { many?: boolean }): Promise<string[]>;
  chooseFileToSave(options: FileDialogOptions): Promise<string | undefined>;
  pathOfFile(file: File): string;
  onMenu(listener: (command: MenuCommand) => void): void;
}
