import { dataColumns, formatRoles } from '../../../src-common/data/column-roles';
import { parseCrs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { flagOf } from '../../../src-common/data/parameter';
import type { ReadOptions, ReadResult } from '../../../src-common/data/reading';
import { ALL_QUANTITIES, parseMeasure } from '../../../src-common/data/units';
import { parseColumnList } from '../../formats';
import type { Flags, ReadKey } from './flags';

const SEPARATORS: Partial<Record<string, string>> = { tab: '\t', '\\t': '\t', space: ' ' };

function oneOf<T extends string>(choices: readonly T[]): (text: string) => T {
  return (text) => {
    const found = choices.find((choice) => choice === text || flagOf(choice) === `--${text}`);
    if (found) return found;
    throw new InputError(`"${text}" is not one of ${choices.map((c) => `"${c}"`).join(', ')}.`);
  };
}

const PARSERS: { [K in ReadKey]: (text: string) => ReadOptions[K] } = {
  columns: parseColumnList,
  variable: String,
  crs: parseCrs,
  unit: String,
  quantity: oneOf(ALL_QUANTITIES),
  as: oneOf(['grid', 'table', 'picture'] as const),
  separator: (text) => SEPARATORS[text] ?? text,
  decimal: oneOf(['.', ','] as const),
  encoding: String,
  dummy: (text) => parseMeasure(text, 'number'),
  sheet: String,
  timeZone: String,
  dateOrder: oneOf(['day-first', 'month-first'] as const),
  meshFile: String,
};

/** A user's error that names the flag of `key`; any other as it is. */
export function blamed(key: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(error.message, key) : error;
}

/** Makes a user's error that `work` throws name the flag of `key`. */
export function blaming<T>(key: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw blamed(key, error);
  }
}

/** The notes on a file, led by its columns' roles unless their names leave no doubt. */
export function readingNotes({ dataset, notes, roles = [] }: ReadResult): string[] {
  const values = dataset.kind === 'table' ? dataColumns(dataset.columns) : [];
  const passedOver = values.some(({ name }) => !roles.some(({ column }) => column === name));
  const renamed = roles.some(
    ({ role, column }) => role !== 'data' && role !== column.toLowerCase(),
  );
  return roles.length && (passedOver || renamed)
    ? [`Took ${formatRoles(roles)}.`, ...notes]
    : notes;
}

/** `keyOf` gives the key of the flag by which an option was typed. */
export function readOptionsOf(flags: Flags, keyOf = (key: string) => key): ReadOptions {
  const stray = [...flags.keys()].find((key) => !Object.hasOwn(PARSERS, key));
  if (stray) throw new InputError(`"${stray}" is not one of ${Object.keys(PARSERS).join(', ')}.`);
  const parse = (key: string, text: string): unknown => PARSERS[key as ReadKey](text);
  return Object.fromEntries(
    [...flags].map(([key, text]) => [key, blaming(keyOf(key), () => parse(key, text))]),
  );
}
