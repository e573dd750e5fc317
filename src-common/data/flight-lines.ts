/** The lines and ties of an airborne, marine or walked survey, found from a table's own columns. */
import { DEGREE, EARTH_RADIUS } from './constants';
import { counted } from './format';
import type { Positions } from './projection';
import { median } from './statistics';
import { type Column, type Table, positionsOf, rowCount } from './table';

export interface FlightLine {
  name: string;
  /** It was flown across the others, to level them. */
  tie: boolean;
  /** The table's rows that have a position, in order along the line. */
  rows: Int32Array;
  /** Metres along the track from its first row. */
  distances: Float64Array;
  /** Degrees east of north, from 0 to 180. */
  bearing: number;
}

export interface LineSurvey {
  lines: FlightLine[];
  /** Every row's place on a plane, in metres. */
  plane: Positions;
  /** That of most lines. */
  bearing: number;
}

const LINE_NAME =
  /^((flight|flt|survey)?[ _-]?line|ln|track|traverse|linha|linea|ligne)[ _-]?(no\.?|nr|num|number|id|name)?$/i;
const TYPE_NAME = /^(line[ _-]?)?type$/i;
const TIE_LABEL = /^(tie|control|tl?)(?![a-z])/i;

/** A line within this many degrees of the usual bearing runs with the others. */
const PARALLEL = 30;

/** A track this many times as long as its extent is rows out of order. */
const SHUFFLED = 3;

/** A step this many times the line's usual one is a gap in the record. */
const GAP_STEPS = 10;

export function lineColumn<C extends Pick<Column, 'name'>>(columns: C[]): C | undefined {
  return columns.find(({ name }) => LINE_NAME.test(name));
}

/** Degrees go onto a stereographic plane about a reading in the middle, so poles and 180° are no trouble. */
function onPlane({ x, y }: Positions): Positions {
  const middle = median(y);
  const off = (i: number): number => Math.abs(y[i] - middle + 0 * x[i]);
  const centre = y.reduce((best, _, i) => (off(i) < off(best) || !(off(best) >= 0) ? i : best), 0);
  const [sin0, cos0] = [Math.sin(y[centre] * DEGREE), Math.cos(y[centre] * DEGREE)];
  const plane = { x: x.slice(), y: y.slice() };
  x.forEach((longitude, i) => {
    const turn = (longitude - x[centre]) * DEGREE;
    const [sin, cos] = [Math.sin(y[i] * DEGREE), Math.cos(y[i] * DEGREE)];
    const scale = (2 * EARTH_RADIUS) / (1 + sin0 * sin + cos0 * cos * Math.cos(turn));
    plane.x[i] = scale * cos * Math.sin(turn);
    plane.y[i] = scale * (cos0 * sin - sin0 * cos * Math.cos(turn));
  });
  return plane;
}

/** The direction in which some rows spread most. */
function bearingOf(rows: number[], { x, y }: Positions): number {
  const [x0, y0] = [x, y].map((axis) => rows.reduce((sum, r) => sum + axis[r], 0) / rows.length);
  let [cross, excess] = [0, 0];
  for (const row of rows) {
    cross += 2 * (x[row] - x0) * (y[row] - y0);
    excess += (y[row] - y0) ** 2 - (x[row] - x0) ** 2;
  }
  return (Math.atan2(cross, excess) / 2 / DEGREE + 180) % 180;
}

function traceLine(name: string, tie: boolean, rows: number[], plane: Positions): FlightLine {
  const { x, y } = plane;
  const bearing = bearingOf(rows, plane);
  const [sin, cos] = [Math.sin(bearing * DEGREE), Math.cos(bearing * DEGREE)];
  const along = (row: number): number => x[row] * sin + y[row] * cos;
  const track = (order: number[]): Float64Array => {
    let total = 0;
    return Float64Array.from(order, (row, i) =>
      i ? (total += Math.hypot(x[row] - x[order[i - 1]], y[row] - y[order[i - 1]])) : 0,
    );
  };
  const sorted = rows.toSorted((a, b) => along(a) - along(b));
  const last = rows.length - 1;
  const extent = along(sorted[last]) - along(sorted[0]);
  const order = track(rows)[last] > SHUFFLED * extent ? sorted : rows;
  return { name, tie, rows: Int32Array.from(order), distances: track(order), bearing };
}

export function lineLength({ distances }: FlightLine): number {
  return distances[distances.length - 1];
}

/** The longest step between readings across which a line may be interpolated. */
export function longestStep({ distances }: FlightLine): number {
  const steps = distances.subarray(1).map((distance, i) => distance - distances[i]);
  return GAP_STEPS * median(steps.filter((step) => step > 0));
}

/** Degrees by which one bearing is turned from another, from -90 to 90. */
const turnFrom = (bearing: number, from: number): number => ((bearing - from + 270) % 180) - 90;

export const runsAlong = (line: FlightLine, bearing: number): boolean =>
  Math.abs(turnFrom(line.bearing, bearing)) < PARALLEL;

/** The bearing along which the greatest length was flown. */
function usualBearing(lines: FlightLine[]): number {
  const total = (some: FlightLine[]): number => some.reduce((sum, l) => sum + lineLength(l), 0);
  const [{ bearing, near }] = Array.from({ length: 18 }, (_, i) => ({
    bearing: 10 * i,
    near: lines.filter((line) => runsAlong(line, 10 * i)),
  })).sort((a, b) => total(b.near) - total(a.near));
  return (bearing + (median(near.map((l) => turnFrom(l.bearing, bearing))) || 0) + 180) % 180;
}

/**
 * Undefined without positions and a column of line numbers. Ties are those that a type column or
 * their own names call so (`TIE`, `T9010`), or, if none is, those that cross the usual bearing.
 */
export function findLines(table: Table): LineSurvey | undefined {
  const [positions, numbers] = [positionsOf(table), lineColumn(table.columns)];
  if (!positions || !numbers) return undefined;
  const plane = table.crs.kind === 'geographic' ? onPlane(positions) : positions;
  const types = table.columns.find(({ name }) => TYPE_NAME.test(name))?.values;
  const groups = new Map<string, number[]>();
  plane.x.forEach((x, row) => {
    const number = String(numbers.values[row]);
    if (Number.isNaN(x + plane.y[row]) || number === '' || number === 'NaN') return;
    const marked = TIE_LABEL.test(String(types?.[row])) && !TIE_LABEL.test(number);
    const name = marked ? `Tie ${number}` : number;
    const rows = groups.get(name);
    if (rows) rows.push(row);
    else groups.set(name, [row]);
  });
  const traced = [...groups].map(([name, rows]) =>
    traceLine(name, TIE_LABEL.test(name), rows, plane),
  );
  if (traced.length === 0) return undefined;
  const unmarked = traced.filter(({ tie }) => !tie);
  const labelled = unmarked.length > 0 && unmarked.length < traced.length;
  const bearing = usualBearing(labelled ? unmarked : traced);
  const crosses = (line: FlightLine): boolean => lineLength(line) > 0 && !runsAlong(line, bearing);
  const lines = labelled ? traced : traced.map((line) => ({ ...line, tie: crosses(line) }));
  return { lines, plane, bearing };
}

/** Fewer rows to a line than this are stations that happen to be numbered by line. */
const ROWS_PER_LINE = 20;

/** The lines of a table that was recorded along several, on the move. */
export function denseLines(table: Table): LineSurvey | undefined {
  const survey = findLines(table);
  const count = survey?.lines.length ?? 0;
  return count > 1 && rowCount(table) >= ROWS_PER_LINE * count ? survey : undefined;
}

/** `301 lines and 13 ties`. */
export function countLines({ lines }: LineSurvey): string {
  const ties = lines.filter(({ tie }) => tie).length;
  return `${counted(lines.length - ties, 'line')} and ${counted(ties, 'tie')}`;
}
