import { type Command, Option } from 'commander';
import { memberKey, membersOf } from '../../../src-common/data/members';
import { flagOf } from '../../../src-common/data/parameter';

/**
 * What was typed for each flag, by its key. A switch that is on has the empty string, and the
 * values of a flag that takes several are members of its key.
 */
export type Flags = Map<string, string>;

export interface FlagText {
  /** What stands for the value in `--help`. A switch has none. */
  value?: string;
  /** Without it the flag is not listed. */
  help?: string;
  group?: string;
  /** It takes every word up to the next flag. */
  many?: boolean;
}

export function hasFlag(command: Command, key: string): boolean {
  return command.options.some(({ long }) => long === flagOf(key));
}

/** Adds the flag of `key`, and notes in `flags`, under `name`, what is typed for it. */
export function addFlag(
  command: Command,
  flags: Flags,
  key: string,
  { value, help, group, many = false, name = key }: FlagText & { name?: string },
): void {
  const option = new Option(`${flagOf(key)}${value ? ` <${value}>` : ''}`, help).hideHelp(!help);
  // Commander takes any value that ends in dots for several, but `A,B,...` is one.
  option.variadic = many;
  command.addOption(group ? option.helpGroup(group) : option);
  command.on(`option:${option.name()}`, (text?: string) => {
    const count = membersOf(Object.fromEntries(flags), name).length;
    flags.set(option.variadic ? memberKey(name, count) : name, text ?? '');
  });
}

/** A flag that may be given again and again, each time with one value. */
export function repeatable(flags: string, help: string): Option {
  return new Option(flags, help).argParser((text: string, earlier: string[] = []) => [
    ...earlier,
    text,
  ]);
}

const READ_FLAGS = {
  columns: ['LIST', 'name the columns by position, as in latitude,longitude,_,gravity'],
  variable: ['NAME', 'the column, band or variable that holds the data, or its number from 1'],
  sheet: ['NAME', 'the worksheet of a workbook, or its number from 1'],
  crs: ['CRS', 'the coordinate system: geographic, local or a code such as EPSG:32735'],
  unit: ['UNIT', 'the unit of the values, such as km or um/s2'],
  quantity: ['NAME', 'what the values are, such as gravity, depth or height'],
  as: [
    'KIND',
    'read rows that form a lattice as a grid or as a table, or a grey TIFF as a picture',
  ],
  separator: ['TEXT', 'what parts the columns: a character, tab or space'],
  decimal: ['MARK', 'the decimal mark: . or ,'],
  encoding: ['NAME', 'the text encoding, such as windows-1252'],
  dummy: ['NUMBER', 'the number that stands for no value'],
  timeZone: ['ZONE', 'the zone of times that name none, such as UTC+10 or Australia/Sydney'],
  dateOrder: ['ORDER', 'day-first or month-first, for dates such as 03/04/2024'],
  meshFile: ['FILE', 'for a UBC model, its mesh'],
} as const;

export type ReadKey = keyof typeof READ_FLAGS;

/** The flags that say how to read a command's main input, less those whose name is taken. */
export function addReadFlags(command: Command, group = 'Reading the file:'): Flags {
  const flags: Flags = new Map();
  for (const [key, [value, help]] of Object.entries(READ_FLAGS)) {
    if (!hasFlag(command, key)) addFlag(command, flags, key, { value, help, group });
  }
  return flags;
}

/** `--control-columns` has the key `controlColumns`. */
export function joinKeys(first: string, second: string): string {
  return first + second[0].toUpperCase() + second.slice(1);
}

export const INPUT_READ_KEYS: ReadKey[] = [
  'columns',
  'variable',
  'sheet',
  'unit',
  'crs',
  'meshFile',
];
