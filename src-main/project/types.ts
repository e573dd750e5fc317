/** What a project holds, and the changes that can be made to it. Values are SI throughout. */
import type { LayerStyle } from '../../src-common/data/layer-style';
import type { Crs } from '../../src-common/data/crs';
import type { DatasetSummary } from '../../src-common/data/dataset';
import type { Layout } from '../../src-common/data/page-layout';
import type { ParameterValue } from '../../src-common/data/parameter';
import type { PolygonModel } from '../../src-common/data/polygons';
import type { Report } from '../../src-common/data/run';
import type { Shape } from '../../src-common/data/overlay';

export type { LayerStyle };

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
  | { type: 'draw-line'; layer?: number; crs: Crs; vertices: number[] }
  | { type: 'add-overlay'; name: string; crs: Crs; shape: PlainShape }
  /** With no `index` the shape is added, and with no `shape` the one at `index` is removed. */
  | { type: 'change-shape'; layer: number; index?: number; shape?: PlainShape };

export interface RecentProject {
  path: string;
  name: string;
  opened: string;
}
