/** Wells, seismic picks and other points at which a buried surface, the target, is known. */
import { InputError } from './errors';
import { type Column, type Table, isNumeric, rowCount } from './table';
import { type DepthDatum, namesWells, parseEnding, parseYesNo } from './well-columns';
import { type DepthColumn, type WellLayout, findWellLayout } from './well-layout';

export type { DepthDatum };

export interface Well {
  /** In the table, which holds the well's position or its distance along a profile. */
  row: number;
  /** From the table, or else `Well 3` for its third row. */
  name: string;
  /** The height of its top above sea level; NaN when the table does not give it. */
  collar: number;
  /** Positive down from `datum`: of the target if it was reached, else of the well's bottom. */
  depth: number;
  /** An elevation is kept as a depth below sea level. */
  datum: DepthDatum;
  /** If not, the target lies somewhere below `depth`. */
  reached: boolean;
  /** The standard deviation of `depth`, when the table gives one above zero. */
  error?: number;
}

export interface WellList {
  /** The rows that have a depth. */
  wells: Well[];
  /** The name of a column of depths in use that does not say what they are measured from. */
  plainDepth?: string;
  /** The name of the column of collar heights. */
  collars?: string;
  /** The name of the column that says which wells reached the target. */
  reachedIn?: string;
  /** What was assumed or left out, as sentences for the user. */
  notes: string[];
}

export interface WellLevels {
  /** Positive down from the collar, or from the ground where there is none. */
  belowGround: number;
  /** Positive down. */
  belowSeaLevel: number;
}

const MOST_NAMES_LISTED = 5;

/** `W1, W2, W3 and 4 more`. */
export function listWells(wells: readonly { name: string }[]): string {
  const names = wells.slice(0, MOST_NAMES_LISTED).map(({ name }) => name);
  const more = wells.length - names.length;
  return names.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function cellText(column: Column, row: number): string {
  if (!isNumeric(column)) return column.values[row].trim();
  return Number.isNaN(column.values[row]) ? '' : String(column.values[row]);
}

/** What the table says outright of whether a well reached the target; undefined for a blank. */
function statedReach({ reach }: WellLayout, row: number, well: string): boolean | undefined {
  const cell = reach ? cellText(reach.column, row) : '';
  if (!reach || cell === '') return undefined;
  const answer = parseYesNo(cell);
  const reached = answer === undefined ? parseEnding(cell) : answer !== reach.inverted;
  if (reached !== undefined) return reached;
  throw new InputError(
    `${well} has "${cell}" under "${reach.column.name}", which does not say whether it reached ` +
      'the target; write yes or no, 1 or 0, or bedrock or fill.',
  );
}

function depthAt(source: DepthColumn | undefined, row: number): number {
  if (!source) return NaN;
  return source.column.quantity === 'height'
    ? 0 - source.column.values[row]
    : source.column.values[row];
}

/** The column that gives a row its depth: the target's own if it was reached, else the bottom's. */
function depthSource(
  { target, minimum, total }: WellLayout,
  row: number,
  stated: boolean | undefined,
): DepthColumn | undefined {
  const order = stated === false ? [minimum, total, target] : [target, minimum, total];
  return order.find((source) => !Number.isNaN(depthAt(source, row)));
}

/**
 * The wells of a table, leaving out rows that are switched off. Throws when the table has no
 * depths, or says something that cannot be understood.
 */
export function readWells(table: Table): WellList {
  const layout = findWellLayout(table);
  const wells: Well[] = [];
  const [depthless, unanswered, byBottom]: { name: string }[][] = [[], [], []];
  let plainDepth: string | undefined;
  for (let row = 0; row < rowCount(table); row++) {
    if (table.excluded?.[row]) continue;
    const name = (layout.names && cellText(layout.names, row)) || `Well ${row + 1}`;
    const stated = statedReach(layout, row, name);
    const source = depthSource(layout, row, stated);
    if (!source) {
      depthless.push({ name });
      continue;
    }
    const atTarget = source === layout.target;
    if (stated === undefined && layout.reach && atTarget) unanswered.push({ name });
    if (stated && !atTarget) byBottom.push({ name });
    if (source.datum === 'unstated') plainDepth ??= source.column.name;
    const error = layout.errors?.values[row] ?? NaN;
    wells.push({
      row,
      name,
      collar: layout.collars?.values[row] ?? NaN,
      depth: depthAt(source, row),
      datum: source.datum,
      reached: stated ?? (atTarget && !layout.reach),
      ...(error > 0 && { error }),
    });
  }
  const remarks: [{ name: string }[], string][] = [
    [depthless, 'Left out for want of a depth'],
    [unanswered, `Blank under "${layout.reach?.column.name}", so taken as lower limits`],
    [byBottom, 'Reached the target at no stated depth, so taken to have stopped on it'],
  ];
  const notes = remarks
    .filter(([named]) => named.length > 0)
    .map(([named, remark]) => `${remark}: ${listWells(named)}.`);
  const columns = {
    plainDepth,
    collars: layout.collars?.name,
    reachedIn: layout.reach?.column.name,
  };
  return { wells, ...columns, notes: [...layout.notes, ...notes] };
}

/** For views, which draw any table: its wells, if its columns are named as theirs are and can be read. */
export function statedWells(table: Table): WellList | undefined {
  try {
    return namesWells(table.columns) ? readWells(table) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * A well's depth from both datums. `plain` is what the caller takes a plain `depth` to be measured
 * from, and `ground` is the height there, which stands in for a missing collar. With neither
 * height, the level that needs one is NaN.
 */
export function wellLevels(well: Well, plain: 'ground' | 'sea level', ground = NaN): WellLevels {
  const top = Number.isNaN(well.collar) ? ground : well.collar;
  const datum = well.datum === 'unstated' ? plain : well.datum;
  return datum === 'ground'
    ? { belowGround: well.depth, belowSeaLevel: well.depth - top }
    : { belowGround: well.depth + top, belowSeaLevel: well.depth };
}

/** What to tell the user of how a plain `depth` is read; undefined when there is nothing to say. */
export function plainDepthRemark(
  { plainDepth, collars }: WellList,
  plain: 'ground' | 'sea level',
): string | undefined {
  if (!plainDepth) return undefined;
  if (plain === 'ground') {
    return `"${plainDepth}" is taken as depth below the ground. If it is below sea level, name the column depth_below_sea_level.`;
  }
  if (!collars) return undefined;
  return `"${plainDepth}" is taken as depth below sea level, though the heights "${collars}" stand beside it. If it is measured from them, name the column depth_below_ground.`;
}

/**
 * For each row, the depth below sea level at which its well reached the target or stopped; NaN for
 * a depth below the ground with no collar. A plain `depth` is below sea level.
 */
export function depthsBelowSeaLevel(table: Table, { wells }: WellList): Float64Array {
  const depths = new Float64Array(rowCount(table)).fill(NaN);
  for (const well of wells) depths[well.row] = wellLevels(well, 'sea level').belowSeaLevel;
  return depths;
}
