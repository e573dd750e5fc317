/** What the shell and the views (map, 3D) say to each other. Views hold no application state. */
import type { Crs } from '../../src-common/data/crs';
import type { Dataset } from '../../src-common/data/dataset';
import type { Shape } from '../../src-common/data/overlay';
import type { Layer } from '../../src-main/api/types';

/** A layer with its data. A view redraws what has changed identity, so treat both as immutable. */
export interface ShownLayer {
  layer: Layer;
  dataset: Dataset;
  /** The layered model or the seismic line of which `dataset` is what a map shows. */
  whole?: Dataset;
}

export interface Cursor {
  /** Ready to print, with units: `64.25°W  17.50°S`. */
  position: string;
  /** The value of each layer under the pointer, top first, ready to print with its unit. */
  values: { layer: string; value: string }[];
  /** So that another view can mark the same place. */
  place: { crs: Crs; x: number; y: number };
}

export interface ViewProps {
  /** The visible layers, top first. */
  layers: ShownLayer[];
  /** The id of the layer selected in the tree. */
  selected?: number;
  theme: 'light' | 'dark';
  /** What `onCamera` last gave, as plain JSON. Without it the view fits its data. */
  camera?: unknown;
  onCamera?: (camera: unknown) => void;
  /** The pointer's place in another view. */
  cursor?: Cursor;
  onCursor?: (cursor: Cursor | undefined) => void;
}

/** The user draws a point, a line, an area or a box. `done` gets x, y pairs in `crs`, or nothing on Escape. */
export interface Sketching {
  shape: 'point' | 'path' | 'polygon' | 'region';
  crs: Crs;
  done: (vertices?: number[]) => void;
}

/** The user corrects the overlay in `layer`. `change` gets a shape as it is to be, or nothing to remove it. */
export interface Reshaping {
  shape: 'vertices';
  crs: Crs;
  layer: number;
  change: (index: number, shape?: Shape) => void;
  done: () => void;
}

export interface MapProps extends ViewProps {
  /** Rows of the selected layer's table, highlighted on the map. */
  selectedRows?: readonly number[];
  /** A click on a station, or a box dragged with Shift. No rows clears the selection. */
  onSelectRows?: (layer: number, rows: number[]) => void;
  /** A click anywhere on the map. */
  onPick?: (place: Cursor['place']) => void;
  drawing?: Sketching | Reshaping;
  /** A small map among others: no controls, and it follows `camera` whenever that changes. */
  compact?: boolean;
}

/** What each view offers the shell. */
export interface ViewHandle {
  /** Frames one layer, or all of them. */
  fit(layer?: number): void;
  /** The view as it looks, with legend, labels and scale. */
  toPng(): Promise<Blob>;
}

/** What a view's controller tells its component. */
export interface ViewStatus {
  /** It has not yet drawn all that it was given. Shown as `aria-busy`. */
  busy: boolean;
  notices: string[];
  /** In words, for a screen reader. */
  legends: string[];
  /** The user has folded the legends away. */
  folded?: boolean;
  /** How often the graphics card has dropped all that a view cannot restore. It is then mounted anew. */
  losses?: number;
}
