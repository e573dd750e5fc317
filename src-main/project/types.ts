/** What a project holds, and the changes that can be made to it. Values are SI throughout. */
import type { LayerStyle } from '../../src-common/data/layer-style';
import type { Crs } from '../../src-common/data/crs';
import type { DatasetSummary } from '../../src-common/data/dataset';
import type { LayeredModel } from '../../src-common/data/layered-model';
import type { Layout } from '../../src-common/data/page-layout';
import type { ParameterValue } from '../../src-common/data/parameter';
import type { PolygonModel } from '../../src-common/data/polygons';
import type { ReadOptions } from '../../src-common/data/reading';
import type { Report } from '../../src-common/data/run';
import type { Shape } from '../../src-common/data/overlay';

export type { LayerStyle };

/** Where an imported layer came from, and how it was read. */
export interface Origin {
  /** Absolute, but for a `copyOf`, where only its name counts. A file dropped on a browser has none. */
  path?: string;
  options: ReadOptions;
  /** The file's SHA-256 when it was read. */
  digest?: string;
  /** The same of the files that it refers to, by path. */
  parts?: Record<string, string>;
  /** The file's headings, where `options.columns` goes by their order. */
  header?: string[];
  /** A command wrote the file from this layer, which then held this dataset. */
  copyOf?: Link;
  /** The data were changed by hand, so the file does not give them. */
  edited?: true;
}

/** A layer, and the dataset that it held when it was used. The layer may have been removed. */
export interface Link {
  layer: number;
  dataset: number;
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
  origin?: Origin;
  /** The user chose its name, so results and exports are named after it. */
  renamed?: true;
  group?: string;
  /** The user corrected its coordinate system, which is done again to new data that need it. */
  assigned?: { from: Crs; to: Crs };
  /** Something above it has changed. Derived from the links, and not stored. */
  outOfDate?: true;
}

export interface InputReference {
  dataset: number;
  /** The layer that the input follows. A request may leave it to be found from the dataset. */
  layer?: number;
  /** For a table, the column to use as its main one. */
  column?: string;
}

export interface RunRequest {
  tool: string;
  parameters: Partial<Record<string, ParameterValue>>;
  inputs: Record<string, InputReference>;
  /** The parameters that the user left to the tool. A repeat takes its suggestions for them anew. */
  suggested?: string[];
}

export interface Run extends RunRequest {
  id: number;
  /** The id of the first run of its step. A repeat or an edit of a step is a later run of it. */
  step: number;
  /** `interrupted`: the program ended while it ran. */
  status: 'running' | 'done' | 'failed' | 'cancelled' | 'interrupted';
  error?: string;
  outputs: Record<string, number>;
  /** The layer of each output, which is the same in every run of a step. It may have been removed. */
  layers: Record<string, number>;
  /** The run that holds the step's result, if that is a later one. Derived, and not stored. */
  replacedBy?: number;
  /** The inputs that have changed or are out of date, if any are. Derived, and not stored. */
  outOfDate?: string[];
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
export type PlainPolygons = Omit<PolygonModel, 'kind' | 'name' | 'vertices'> & {
  vertices: number[];
};

/** A shape of an overlay as JSON can carry it. */
export interface PlainShape {
  type: Shape['type'];
  parts: number[][];
}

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
  /** A `group` of null takes them out of theirs. */
  | {
      type: 'change-layers';
      layers: number[];
      change: { visible?: boolean; group?: string | null };
    }
  | { type: 'remove-layers'; layers: number[] }
  | { type: 'move-layer'; layer: number; index: number }
  | { type: 'remove-layer'; layer: number }
  /** Removes a step with its layers and earlier runs, or else one run that holds no layer. */
  | { type: 'remove-run'; run: number }
  /** Switches the stations off or on at their source too. */
  | { type: 'exclude-rows'; layer: number; rows: number[]; excluded: boolean }
  /** Starts an empty model of the profile in a layer. */
  | { type: 'add-polygons'; profile: number }
  /** `action` is what Undo will call it, such as "Move vertex". */
  | { type: 'change-polygons'; layer: number; model: PlainPolygons; action: string }
  /** A layered model in place of `dataset`. JSON cannot carry it, so it comes by `/api/model`. */
  | { type: 'change-model'; layer: number; dataset: number; model: LayeredModel; action: string }
  /** The line of a section, as x, y pairs: an overlay of its own, or in place of that in `layer`. */
  | { type: 'draw-line'; layer?: number; crs: Crs; vertices: number[] }
  | { type: 'add-overlay'; name: string; crs: Crs; shape: PlainShape }
  /** With no `index` the shape is added, and with no `shape` the one at `index` is removed. */
  | { type: 'change-shape'; layer: number; index?: number; shape?: PlainShape };

export interface RecentProject {
  path: string;
  name: string;
  opened: string;
}
