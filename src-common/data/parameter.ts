import { type Crs, crsLabel, parseCrs } from './crs';
import type { DatasetKind } from './dataset';
import { InputError } from './errors';
import type { LayerStyle } from './layer-style';
import type { Region } from './lattice';
import type { Figure } from './shape-editing';
import type { Stage } from './stage';
import { type Quantity, findUnit, formatMeasure, parseMeasure, splitMeasure } from './units';

/** A cell size. Metres are converted for geographic data, never read as degrees. */
export interface Spacing {
  value: number;
  unit: 'm' | 'deg';
}

/** What a parameter is, as far as a form or a flag needs to know. Limits and values are SI. */
export type ParameterType =
  | {
      type: 'dataset';
      /** A table that forms a lattice passes for a grid, and a grid for a table. */
      kinds: DatasetKind[];
      /** What the data must be, or one of several; data of unstated meaning become the first. */
      quantities?: Quantity[];
      /** The stages of gravity that suit it. Another draws a warning, or is refused. */
      stages?: Stage[];
      refusesOtherStages?: boolean;
      /** The tool reads every column of its quantity, so a table needs no main one. */
      severalColumns?: boolean;
      /** It is optional only because another may replace it, so a form offers it the selected layer. */
      usual?: boolean;
      /** It takes several datasets, held under keys such as `months.0`; see `members.ts`. */
      many?: boolean;
      /** Harmonics should cover a span of time, so a form does not propose a static model. */
      dated?: boolean;
      /** Harmonics may describe any quantity on a sphere, and need not be a potential. */
      surfaces?: boolean;
      /** For an overlay: what its field in a form offers to draw. */
      drawn?: Figure[];
    }
  | {
      type: 'number';
      quantity: Quantity;
      /** The unit a form starts with, when not the quantity's standard one. */
      unit?: string;
      min?: number;
      max?: number;
      /** Zero and below are refused. */
      positive?: boolean;
      integer?: boolean;
      /** After a run, a slider for it runs the tool again as it moves. */
      live?: boolean;
    }
  | { type: 'numbers'; quantity: Quantity; unit?: string }
  /** `numbers`: on the command line, a list in place of an option means that `option`, and is the value of `key`. */
  | {
      type: 'choice';
      options: { value: string; label: string }[];
      numbers?: { option: string; key: string };
      /** The options that a form lists apart, under the others. */
      specialist?: string[];
    }
  /** `noSliders`: while it is on, a run is too slow for them, or chooses those values itself. */
  | { type: 'flag'; noSliders?: boolean }
  | { type: 'text' }
  | { type: 'spacing'; /** A form starts in degrees. */ degrees?: boolean }
  | { type: 'crs' }
  /** In the coordinates of the tool's main input, as is `path`. */
  | { type: 'region' }
  /** Vertices as x, y, x, y, …; the window lets the user draw it on the map. */
  | { type: 'path' };

export type ParameterValue = number | string | boolean | number[] | Spacing | Crs | Region;

/** A numbered stage of a guided form. */
interface Step {
  title: string;
  /** A line on what to do there. */
  guidance: string;
  /** For a step that a choice opens: starting values of other parameters, by the option chosen. */
  suggestions?: Record<string, Record<string, ParameterValue>>;
}

export interface ParameterText {
  label: string;
  /** One or two sentences. For an optional parameter, they say what leaving it out does. */
  help: string;
  /** What an empty field shows, where "automatic" would say too little or mislead. */
  unset?: string;
  /** Folded away in the form. */
  advanced?: boolean;
  /** Applies only while each named choice has one of these values. */
  when?: Record<string, string[]>;
  /** Opens a step, which holds the parameters up to the next. */
  step?: Step;
}

export type ParameterDescription = ParameterText &
  ParameterType & {
    /** Camel case; its flag is the same in kebab case. */
    key: string;
    required: boolean;
    default?: ParameterValue;
  };

export interface OutputDescription {
  /** `observed`, `predicted` and `residual` are shown side by side after a run. */
  key: string;
  label: string;
  /**
   * Its layer's name in the window, where `label` says too little: the first of these whose every
   * `{parameter}` has a value. A table, given or made, stands for its column.
   */
  shortNames?: string[];
  /** It is the standard deviation of the output with this key. */
  uncertaintyOf?: string;
  /** Values scatter about zero, so the colour scale should diverge from it. */
  diverging?: boolean;
  /** A short table whose rows `--json` also lists, at its top level under this key. */
  listed?: boolean;
  /** The main grid with its terms, which `--out` writes in its place to a format for tables. */
  tabulatesMain?: boolean;
  /** Its rows are not an input's, even where they lie at the same places, so stations begin in it. */
  newStations?: boolean;
  /** How its layer is drawn at first, where the quantity's usual look does not suit. */
  style?: LayerStyle;
  /** Its layer is visible from the start, as the main output's is. */
  shown?: boolean;
  /** For the main output: the other grids and tables are hidden when it arrives. */
  alone?: boolean;
}

/** The question that each group of tools answers, in the order of the work. */
export const TOOL_GROUPS = {
  reduce: 'What anomaly do my readings give?',
  tables: 'How do I select from a table, or compute a column?',
  airborne: 'How do I process magnetic or airborne data?',
  grid: 'How do I make or edit a grid?',
  separate: 'Which part of the field is my target?',
  depth: 'How deep is the basement or Moho?',
  layers: 'How do I model several layers at once?',
  bodies: 'Where is the body, and how big?',
  forward: 'Does my model fit the data?',
  change: 'What changed between two surveys?',
  global: 'What do satellite models show?',
  /** The window folds these away, under the others. */
  specialist: 'Which specialist methods are there?',
};

export interface ToolDescription {
  /** Its command. */
  name: string;
  title: string;
  summary: string;
  group: keyof typeof TOOL_GROUPS;
  /** What users may search for that the title and summary lack, parted by commas. */
  keywords: string;
  /** Its page under `docs/`, without the extension. */
  manual: string;
  /** The first dataset among them is the main input. */
  parameters: ParameterDescription[];
  outputs: OutputDescription[];
}

/** Whether a parameter has any effect, given the values of the choices that it depends on. */
export function applies({ when = {} }: ParameterText, valueOf: (key: string) => unknown): boolean {
  return Object.entries(when).every(([key, values]) => values.includes(String(valueOf(key))));
}

export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function parseSpacing(text: string): Spacing {
  const parts = splitMeasure(text);
  const angular = parts?.suffix === 'd' || findUnit('angle', parts?.suffix ?? '')?.factor === 1;
  if (parts && angular) return { value: parts.value, unit: 'deg' };
  if (parts?.suffix === 'arcmin') return { value: parts.value / 60, unit: 'deg' };
  return { value: parseMeasure(text, 'length'), unit: 'm' };
}

function parseCoordinates(text: string): number[] {
  return text
    .trim()
    .split(/[\s,;/]+/)
    .map((part) => parseMeasure(part, 'length'));
}

function parseRegion(text: string): Region {
  const numbers = parseCoordinates(text);
  if (numbers.length !== 4) throw new InputError(`"${text}" is not west/east/south/north.`);
  const [west, east, south, north] = numbers;
  return { west, east, south, north };
}

/** Reads a value as it is typed. A bare number is in `unit`, or else the standard unit. */
export function parseParameter(
  parameter: Exclude<ParameterType, { type: 'dataset' | 'flag' }>,
  text: string,
  unit?: string,
): ParameterValue {
  switch (parameter.type) {
    case 'number':
    case 'numbers': {
      const bare = unit === undefined ? undefined : findUnit(parameter.quantity, unit);
      const parse = (part: string): number => parseMeasure(part, parameter.quantity, bare);
      return parameter.type === 'number' ? parse(text) : text.split(/[,;]/).map(parse);
    }
    case 'spacing':
      return parseSpacing(text);
    case 'crs':
      return parseCrs(text);
    case 'region':
      return parseRegion(text);
    case 'path':
      return parseCoordinates(text);
    case 'choice':
    case 'text':
      return text;
  }
}

/** A value for reading, in a run's record or in `--help`. */
export function formatParameter(parameter: ParameterType, value: ParameterValue): string {
  const quantity = 'quantity' in parameter ? parameter.quantity : 'number';
  if (typeof value === 'number') return formatMeasure(value, quantity, 8);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.map((each) => formatMeasure(each, quantity, 8)).join(', ');
  if ('kind' in value) return crsLabel(value);
  if ('unit' in value)
    return formatMeasure(value.value, value.unit === 'm' ? 'length' : 'angle', 8);
  return [value.west, value.east, value.south, value.north].join('/');
}
