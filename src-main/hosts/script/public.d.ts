/**
 * Isogal from a script; docs/scripting.md is its manual. Numbers are SI (gravity in m/s²), angles
 * are degrees, and a blank is NaN.
 */

export type Crs =
  { kind: 'geographic'; code?: number } | { kind: 'local' } | { kind: 'epsg'; code: number };

export interface Grid {
  kind: 'grid';
  name: string;
  crs: Crs;
  /** `x0`, `y0` is the centre of the south-west cell. */
  lattice: { nx: number; ny: number; x0: number; y0: number; dx: number; dy: number };
  quantity: string;
  /** From west to east, the south row first. */
  values: Float64Array;
  /** Of observation. */
  height?: number;
}

export interface Column {
  name: string;
  quantity: string;
  /** Strings for the quantity `text`. */
  values: Float64Array | string[];
  /** It holds standard deviations. */
  uncertainty?: boolean;
}

export interface Table {
  kind: 'table';
  name: string;
  crs: Crs;
  columns: Column[];
  /** The name of the column that tools take as the data. */
  main?: string;
}

/** Its further keys are as docs/project-file.md gives them. */
export interface OtherDataset {
  kind:
    | 'density'
    | 'overlay'
    | 'mesh'
    | 'polygons'
    | 'harmonics'
    | 'series'
    | 'picture'
    | 'backdrop'
    | 'layers'
    | 'seismic';
  name: string;
}

/** Plain data, which no function here changes. */
export type Dataset = Grid | Table | OtherDataset;

/** The reading flags of the command line, in camel case and with the same values. */
export interface ReadOptions {
  columns?: string;
  variable?: string | number;
  sheet?: string | number;
  crs?: string;
  unit?: string;
  quantity?: string;
  as?: 'grid' | 'table' | 'picture';
  separator?: string;
  decimal?: '.' | ',';
  encoding?: string;
  dummy?: number;
  timeZone?: string;
  dateOrder?: 'day-first' | 'month-first';
  meshFile?: string;
  /** Told each thing that was assumed about the file. */
  onNote?: (note: string) => void;
}

/** For an input, a dataset or a file's path. For a setting, SI or text as for its flag: `'35km'`. */
export type Value = Dataset | string | (Dataset | string)[] | number | number[] | boolean;

export interface Progress {
  /** From 0 to 1, where it can be told. */
  fraction?: number;
  message: string;
}

export interface RunOptions {
  onProgress?: (progress: Progress) => void;
  /** Aborting stops the work at once, and rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface Result {
  /** By the keys of the tool's outputs. The first is the main result. */
  outputs: Record<string, Dataset>;
  figures: Record<string, number | string>;
  /** Inversions alone have one. */
  verdict?: 'good' | 'doubtful' | 'poor';
  /** What may make the result wrong, the verdict's reasons among it. */
  warnings: string[];
  /** What was assumed or chosen. */
  notes: string[];
}

export interface ToolParameter {
  key: string;
  label: string;
  help: string;
  /** `dataset` for an input. */
  type: string;
  required: boolean;
  default?: unknown;
  /** What a number measures. */
  quantity?: string;
  /** The values of a choice. */
  options?: string[];
}

export interface Tool {
  name: string;
  title: string;
  summary: string;
  parameters: ToolParameter[];
  outputs: { key: string; label: string }[];
}

/** Reads a file of any known format, told by its content. */
export function read(path: string, options?: ReadOptions): Promise<Dataset>;

/** Writes the format that the extension names, and says what that could not hold. */
export function write(dataset: Dataset, path: string): Promise<{ notes: string[] }>;

/** Runs a tool in a process of its own. `parameters` are its flags in camel case. */
export function run(
  tool: string,
  parameters?: Record<string, Value | undefined>,
  options?: RunOptions,
): Promise<Result>;

export const tools: readonly Tool[];
