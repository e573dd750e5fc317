import type { ColumnRole } from './column-roles';
import type { Crs } from './crs';
import type { Dataset, DatasetSummary } from './dataset';
import type { Stage } from './stage';
import type { Quantity } from './units';

/** Ways of packing degrees, minutes and seconds into one number. They stand in place of a unit. */
export const PACKED_ANGLES = ['DD.MMSS', 'DD.MMMM', 'DDMMSS', 'DDMM.MM'];

/** What a column of a file is. */
export interface ColumnMeaning {
  name: string;
  quantity: Quantity | 'text' | 'skip';
  /** The symbol of the unit that the file's numbers are in. */
  unit?: string;
  uncertainty?: boolean;
  /** What a height or a depth is measured from, when that is not sea level. */
  reference?: 'ellipsoid' | 'ground';
  stage?: Stage;
}

/** What the user says of a file. Whatever is left out is taken from the file. */
export interface ReadOptions {
  /** By position; columns beyond the list are left out. */
  columns?: ColumnMeaning[];
  crs?: Crs;
  /**
   * For rows that form a lattice, which by default are a grid if they hold just one value each;
   * and for a TIFF, which by default is a picture if it is in colour.
   */
  as?: 'grid' | 'table' | 'picture';
  /** The column, band or variable that holds the data, by name or by number from 1. */
  variable?: string;
  /** What a grid's values are, and their unit, whatever the file says. */
  quantity?: Quantity;
  unit?: string;
  /** What the tool that asked for the file expects. It only settles what the file leaves open. */
  expect?: Quantity;
  separator?: string;
  decimal?: '.' | ',';
  encoding?: string;
  /** A number that stands for "no value". */
  dummy?: number;
  /** A workbook's worksheet, by name or by number from 1. */
  sheet?: string;
  /** Of times that name none: `UTC+10`, `Australia/Sydney`. */
  timeZone?: string;
  dateOrder?: 'day-first' | 'month-first';
  /** The file is for a project, so a model of several parts is read whole and not as its usual part. */
  whole?: boolean;
  /** The path of the mesh that a UBC model belongs to. */
  meshFile?: string;
}

export interface ReadResult {
  dataset: Dataset;
  /** The format's name, for people. */
  format: string;
  /** What was assumed or left out, as full sentences: units, rows, the coordinate system. */
  notes: string[];
  /** For a file of rows: the column that was taken for each role. */
  roles?: ColumnRole[];
  /** The table's main column is the one that `variable` named. */
  named?: boolean;
  /** The paths of the other files that it refers to, and that were read with it. */
  files?: string[];
}

/** What the user is shown before importing. Only an unreadable file has no preview. */
export interface Preview {
  format: string;
  /** For a file of rows: the first few as written, and what each column is taken for. */
  table?: { header: string[]; rows: string[][]; columns: ColumnMeaning[]; lattice: boolean };
  /** A workbook's worksheets that hold data, and the one that is read. */
  sheets?: string[];
  sheet?: string;
  /** The columns, bands or variables that could be the data, and the one that is. */
  variables: string[];
  variable?: string;
  /** For a model that needs a mesh: the paths of those beside it that fit. */
  meshFiles?: string[];
  /** What importing with these options gives; absent while there is a `question`. */
  summary?: DatasetSummary;
  roles?: ColumnRole[];
  /** What the user must settle first. */
  question?: string;
  notes: string[];
}

export interface ExportFormat {
  name: string;
  /** Without the first dot, as `tif` or `rgb.tif`; the first is the usual one. */
  extensions: string[];
  kinds: Dataset['kind'][];
}
