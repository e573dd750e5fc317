/** What the window and the backend say to each other. Values are SI throughout. */
import type { Crs } from '../../src-common/data/crs';
import type { DatasetSummary } from '../../src-common/data/dataset';
import type { Region } from '../../src-common/data/lattice';
import type { Layout, MapPart, ProjectionName } from '../../src-common/graphics/layout';
import type { ParameterValue, ToolDescription } from '../../src-common/data/parameter';
import type { PolygonModel } from '../../src-common/data/polygons';
import type { ExportFormat, Preview, ReadOptions } from '../../src-common/graphics/reading';
import type { Progress, Report, ToolResult } from '../../src-common/data/run';
import type { PageSize } from '../../src-common/graphics/snapshot';

export interface LayerStyle {
  /** The colour scale's name; by default one that suits the quantity. */
  palette?: string;
  reversed?: boolean;
  /** The ends of the colour scale; by default from the data. */
  range?: [min: number, max: number];
  /** Centre the default range on zero, under a diverging scale. */
  diverging?: boolean;
  hillShade?: boolean;
  contours?: boolean;
  contourInterval?: number;
  /** For a table, the column that colours its stations. */
  column?: string;
  /** Diameter of a station, in pixels. */
  pointSize?: number;
  /** For an overlay, its CSS colour. */
  colour?: string;
  /** For a series of grids, which of them is shown. */
  step?: number;
  /** For a mesh: how it is drawn in 3D, and the values that count as the body. */
  volume?: 'cells' | 'isosurface' | 'slices';
  threshold?: [min: number, max: number];
  /** For a mesh: where it is cut. The map shows the slice at height `z`. */
  slices?: { x?: number; y?: number; z?: number };
  /** For a polygon model, the layer that holds its observed profile. */
  profile?: number;
  /** For an image behind a section, where its edges lie. */
  extent?: { from: number; to: number; top: number; bottom: number };
  /** For a table of depths along a profile; by default its rows decide. */
  depthsAs?: 'horizon' | 'wells';
}

/** A dataset as the user sees it. Editing the data points the layer at a new dataset. */
export interface Layer {
  id: number;
  dataset: number;
  name: string;
  visible: boolean;
  opacity: number;
  style: LayerStyle;
  /** The run that made it, and which of that run's outputs it is. */
  source?: { run: number; output: string };
}

export interface InputReference {
  dataset: number;
  /** For a table, the column to use as its main one. */
  column?: string;
}

export interface RunRequest {
  tool: string;
  parameters: Partial<Record<string, ParameterValue>>;
  inputs: Record<string, InputReference>;
}

export interface Run extends RunRequest {
  id: number;
  /** `interrupted`: the program ended while it ran. */
  status: 'running' | 'done' | 'failed' | 'cancelled' | 'interrupted';
  error?: string;
  outputs: Record<string, number>;
  report?: Report;
  /** ISO 8601. */
  started: string;
  seconds?: number;
  version: string;
}

export interface StoredLayout {
  id: number;
  name: string;
  /** It may name layers and runs that have since been removed. */
  layout: Layout;
}

/** Whatever the window wants to find again: the open view, cameras, the selection. Plain JSON. */
export type ViewState = Record<string, unknown>;

export interface ProjectState {
  /** Differs for each opening, so that the window knows when to drop the data it holds. */
  opening: string;
  path: string;
  name: string;
  /** Top of the drawing order first. */
  layers: Layer[];
  /** Every dataset that a layer or a run refers to, by id. */
  datasets: Record<number, DatasetSummary>;
  /** Oldest first. */
  runs: Run[];
  /** Oldest first. */
  layouts: StoredLayout[];
  view: ViewState;
  /** What Undo and Redo would do, such as "Remove Moho". */
  undo?: string;
  redo?: string;
}

/** A polygon model as JSON can carry it. */
export type PlainPolygons = Pick<PolygonModel, 'bodies' | 'free' | 'level'> & {
  vertices: number[];
};

export type LayoutEdit =
  /** A name that is taken gets a number. */
  | { type: 'add-layout'; name: string; layout: Layout }
  /** `action` is what Undo will call it, such as "Move panel". */
  | { type: 'change-layout'; id: number; layout: Layout; action: string }
  | { type: 'rename-layout'; id: number; name: string }
  | { type: 'duplicate-layout'; id: number }
  | { type: 'remove-layout'; id: number };

/** A change that the user makes and can undo. */
export type Edit =
  | LayoutEdit
  /** `style`, when given, replaces the whole style. */
  | {
      type: 'change-layer';
      layer: number;
      change: Partial<Pick<Layer, 'name' | 'visible' | 'opacity' | 'style'>>;
    }
  | { type: 'move-layer'; layer: number; index: number }
  | { type: 'remove-layer'; layer: number }
  /** Removes the run with its layers. */
  | { type: 'remove-run'; run: number }
  | { type: 'exclude-rows'; layer: number; rows: number[]; excluded: boolean }
  /** Starts an empty model of the profile in a layer. */
  | { type: 'add-polygons'; profile: number }
  /** `action` is what Undo will call it, such as "Move vertex". */
  | { type: 'change-polygons'; layer: number; model: PlainPolygons; action: string }
  /** The line of a section, as x, y pairs: an overlay of its own, or in place of that in `layer`. */
  | { type: 'draw-line'; layer?: number; crs: Crs; vertices: number[] };

export interface Job {
  id: number;
  title: string;
  status: 'waiting' | 'running' | 'done' | 'failed' | 'cancelled';
  progress?: Progress;
  error?: ApiError;
  /** The stored run, once a tool has started; for an example, its last run. */
  run?: number;
  /** When done, the layers it added, the main one first. */
  layers?: number[];
  /** The file that an export writes. */
  file?: string;
  /** When an import or an export is done, what was assumed or left out. */
  notes?: string[];
}

export interface AppState {
  host: 'electron' | 'browser';
  version: string;
  project?: ProjectState;
  recent: { path: string; name: string; opened: string }[];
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

/** The body of every response that is not a success. */
export interface ApiError {
  message: string;
  /** The key of the tool parameter at fault. */
  parameter?: string;
  /** The file to be written exists; ask, then repeat with `overwrite`. */
  exists?: boolean;
}

/** In millimetres from the top left corner of the page. */
export type PageBox = PageSize & { x: number; y: number };

/** What was chosen for a map where its settings left it open. */
export interface DrawnMap {
  scale: number;
  projection: ProjectionName;
  proposed: ProjectionName;
  description: string;
  region: Region;
  /** What `region` is measured in. */
  crs: Crs;
  parts: Record<MapPart, boolean>;
}

export interface LayoutPreview {
  /** The page that an export would draw. Show it as an image, never as markup. */
  svg: string;
  page: PageBox;
  orientation: NonNullable<Layout['orientation']>;
  /** What the panels' frames are shares of. */
  area: PageBox;
  panels: { box: PageBox; map?: DrawnMap }[];
  warnings: string[];
}

/** An `upload` is the path that `/api/upload` gave for a packed `Snapshot`. */
export type FigureSubject =
  | { type: 'layout'; layout: Layout }
  | { type: 'snapshot'; upload: string; size: PageSize }
  | { type: 'report'; run: number };

type Empty = Record<string, never>;

/**
 * Each call is `POST /api/<name>` with a JSON body, answered in the form of `pack`
 * (model/packing), or by an `ApiError` as JSON. Besides these:
 * - `GET /api/datasets/<id>`: the packed `Dataset`.
 * - `GET /api/events`: lines of JSON, each an `AppEvent`, starting with the whole state.
 * - `POST /api/upload?name=<file name>[&batch=<id>]`: the bytes of a dropped file, answered by a
 *   packed `{ path }` to import from. Files of one batch share a folder, as a shapefile's must.
 * - `POST /api/save?path=<path>[&overwrite=1]`: bytes to write to a file, such as a view as PNG.
 */
export interface Calls {
  state: [Empty, AppState];
  catalogue: [Empty, Catalogue];
  /** Without a path, a free name in the projects folder is made from `name`. */
  'project/new': [{ path?: string; name?: string }, AppState];
  'project/open': [{ path: string }, AppState];
  'project/close': [Empty, AppState];
  'project/edit': [Edit, AppState];
  'project/undo': [Empty, AppState];
  'project/redo': [Empty, AppState];
  /** Merges its keys into the stored view. It is not undone, and sends no event. */
  'project/view': [ViewState, Empty];
  'import/preview': [{ path: string; options: ReadOptions }, Preview];
  'import/start': [{ path: string; options: ReadOptions; name?: string }, Job];
  /** The path's extension picks the format. */
  export: [
    { dataset: number; path: string; overwrite?: boolean; style?: LayerStyle },
    { notes: string[] },
  ];
  'figure/preview': [{ layout: Layout }, LayoutPreview];
  /** Stores a snapshot for a panel to show. */
  'figure/keep': [{ upload: string }, { snapshot: number }];
  /** The path's extension picks PDF, SVG or PNG. */
  'figure/export': [
    { subject: FigureSubject; path: string; overwrite?: boolean; dpi?: number },
    Job,
  ];
  'tool/suggest': [Omit<RunRequest, 'parameters'>, RunRequest['parameters']];
  /** A request that fails the tool's schema is refused at once, and leaves no job or run. */
  'tool/start': [RunRequest, Job];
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
  | 'manual'
  | 'undo'
  | 'redo';

export interface FileDialogOptions {
  title: string;
  defaultName?: string;
  filters?: { name: string; extensions: string[] }[];
}

/** What Electron's preload offers as `window.isogal`. The browser host has none. */
export interface DesktopBridge {
  /** Each resolves to undefined when the user cancels. */
  chooseFileToOpen(options: FileDialogOptions): Promise<string | undefined>;
  chooseFileToSave(options: FileDialogOptions): Promise<string | undefined>;
  pathOfFile(file: File): string;
  onMenu(listener: (command: MenuCommand) => void): void;
}
