/** Which of a table's columns say what about its wells. */
import { InputError } from './errors';
import { type Column, type NumberColumn, type Table, isCoordinate, isNumeric } from './table';
import { findUnit, isLength } from './units';
import {
  type DepthDatum,
  type WellRole,
  depthDatum,
  namesTarget,
  parseEnding,
  parseYesNo,
  wellRole,
} from './well-columns';

/** Depths, thicknesses, or heights, which count upwards. */
export interface DepthColumn {
  column: NumberColumn;
  datum: DepthDatum;
}

export interface WellLayout {
  names?: Column;
  collars?: NumberColumn;
  target?: DepthColumn;
  minimum?: DepthColumn;
  total?: DepthColumn;
  /** Where it is `inverted`, yes means that the target was not reached. */
  reach?: { column: Column; inverted: boolean };
  errors?: NumberColumn;
  notes: string[];
}

/** What a run or a map adds to the wells that it was given. */
const RESULT = /^(model|modelled|misfit|withheld|plotted)(_|$)/;

function hasRole(...roles: (WellRole | undefined)[]): (column: Column) => boolean {
  return ({ name }) => roles.includes(wellRole(name));
}

function filledCells(column: Column): string[] {
  return Array.from<string | number, string>(column.values, String).filter(
    (cell) => cell.trim() !== '' && cell !== 'NaN',
  );
}

function holdsYesNo(column: Column): boolean {
  const cells = filledCells(column);
  return cells.length > 0 && cells.every((cell) => parseYesNo(cell) !== undefined);
}

function holdsEndings(column: Column): boolean {
  const endings = isNumeric(column) ? [] : filledCells(column).map(parseEnding);
  return endings.includes(false) && !endings.includes(undefined);
}

function findReach(columns: Column[]): WellLayout['reach'] {
  const direct =
    columns.find(hasRole('reached')) ??
    columns.find((column) => namesTarget(column.name) && holdsYesNo(column));
  if (direct) return { column: direct, inverted: false };
  // "Minimum depth" heads a column of depths, or one that marks which depths are only minima.
  const opposite =
    columns.find(hasRole('stopped')) ?? columns.filter(hasRole('minimum')).find(holdsYesNo);
  if (opposite) return { column: opposite, inverted: true };
  const worded = columns.find(holdsEndings);
  return worded && { column: worded, inverted: false };
}

function depthColumn(column: NumberColumn, otherwise: DepthDatum = 'unstated'): DepthColumn {
  if (column.quantity === 'height') return { column, datum: 'sea level' };
  const datum = column.quantity === 'thickness' ? 'ground' : depthDatum(column);
  return { column, datum: datum === 'unstated' ? otherwise : datum };
}

/** The one among several. The main column settles it, and so does naming the bedrock. */
function onlyOne(table: Table, found: NumberColumn[]): NumberColumn | undefined {
  if (found.length < 2) return found.at(0);
  const named = found.filter(({ name }) => /bed.?rock/i.test(name));
  const chosen =
    found.find(({ name }) => name === table.main) ?? (named.length === 1 ? named[0] : undefined);
  if (chosen) return chosen;
  throw new InputError(
    `"${table.name}" has several depth columns (${found.map(({ name }) => name).join(', ')}); ` +
      'say which one to use (--variable on the command line).',
  );
}

/** The only column that could be the depths, though it does not say so. */
function unnamedDepths(table: Table, numbers: NumberColumn[], notes: string[]): NumberColumn {
  const open = numbers.filter(({ quantity }) => quantity === 'number' || quantity === 'length');
  const heights = numbers.filter(({ quantity }) => quantity === 'height');
  const column = onlyOne(table, open) ?? (heights.length === 1 ? heights[0] : undefined);
  const unit = findUnit('depth', column?.unit ?? 'm');
  if (!column || !unit) {
    throw new InputError(
      `"${table.name}" has no depth column; its columns are ${table.columns.map(({ name }) => name).join(', ')}. ` +
        'Name one depth_below_ground, depth_below_sea_level or bedrock_elevation.',
    );
  }
  if (column.quantity === 'height') {
    notes.push(`"${column.name}" is taken as the elevation of the target, not of the collar.`);
    return column;
  }
  notes.push(`"${column.name}" does not say what it holds; taken as depth in ${unit.symbol}.`);
  return { ...column, values: column.values.map((value) => value * unit.factor) };
}

export function findWellLayout(table: Table): WellLayout {
  const notes: string[] = [];
  const given = table.columns.filter((c) => !isCoordinate(c) && !RESULT.test(c.name));
  const reach = findReach(given);
  const rest = given.filter((column) => column !== reach?.column);
  const numbers = rest.filter(isNumeric).filter((column) => !column.uncertainty);
  const lengths = numbers.filter(({ quantity }) => isLength(quantity));
  const unclaimed = numbers.filter(hasRole(undefined));
  const holding = (quantity: string): NumberColumn[] =>
    unclaimed.filter((column) => column.quantity === quantity);

  const [minimum, total] = [lengths.find(hasRole('minimum')), lengths.find(hasRole('total'))];
  const depths =
    onlyOne(table, holding('depth')) ??
    onlyOne(table, lengths.filter(hasRole('target'))) ??
    onlyOne(table, holding('thickness')) ??
    (minimum || total ? undefined : unnamedDepths(table, unclaimed, notes));
  const target = depths && depthColumn(depths);
  if (total && !target && !reach) {
    notes.push(
      `"${total.name}" is how far the wells were drilled, so each is taken as a lower limit. ` +
        'Add a column reached_bedrock to say which of them reached the target.',
    );
  }
  const texts = rest.filter((column) => !isNumeric(column));
  const unused = reach ? undefined : texts.find(holdsYesNo);
  if (unused) {
    notes.push(
      `"${unused.name}" is not used. If it says which wells reached the target, name it reached.`,
    );
  }
  return {
    names: rest.find(hasRole('name')) ?? texts.find((column) => !holdsYesNo(column)),
    collars: lengths.find(hasRole('collar')) ?? holding('height').find((c) => c !== depths),
    target,
    minimum:
      minimum && depthColumn(minimum, depths?.quantity === 'height' ? undefined : target?.datum),
    total: total && depthColumn(total),
    reach,
    errors: findErrors(rest, depths ?? minimum ?? total),
    notes,
  };
}

function findErrors(columns: Column[], depths: NumberColumn | undefined): NumberColumn | undefined {
  const errors = columns
    .filter(isNumeric)
    .filter(({ uncertainty, name }) => uncertainty && wellRole(name) !== 'collar');
  return (
    errors.find(({ quantity }) => quantity === depths?.quantity) ??
    errors.find(({ quantity }) => ['depth', 'thickness', 'length', 'number'].includes(quantity))
  );
}
