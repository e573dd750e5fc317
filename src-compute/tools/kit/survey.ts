import { type Component, componentQuantity } from '../../../src-common/data/component';
import type { Crs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { type Frame, cellCentres } from '../../../src-common/data/lattice';
import { type Positions, transformPositions } from '../../../src-common/data/projection';
import { stationColumn } from '../../../src-common/data/stations';
import {
  type Column,
  type Table,
  heightColumn,
  isNumeric,
  positionColumns,
  positionsOf,
  requireColumn,
  requirePositions,
  rowNumber,
  uncertaintyOf,
} from '../../../src-common/data/table';
import { type Quantity, formatMeasure, formatNumber } from '../../../src-common/data/units';
import type { Stations } from '../../forward/interface/model';
import { type Observations, usableErrors } from '../../inverse/core/observations';
import { pickValues } from '../../numerics/vectors';
import { requireDistances } from './profile';
import type { RunContext } from './tool';

/** Stations of a grid or a table, and the way back to a dataset of the same shape. */
export interface StationSet {
  /** Those that have a position, a height and, if asked for, a value. */
  stations: Stations;
  /** Each one's cell or row in the dataset. */
  indices: Int32Array;
  /** A dataset like the source, holding these values at the stations and blanks elsewhere. */
  dataset(name: string, quantity: Quantity, values: Float64Array): Grid | Table;
}

/** The coordinates that stations are wanted in, and a height that replaces their own. */
interface Placing {
  crs: Crs;
  profile?: boolean;
  height?: number;
}

function heightsOf(
  source: Grid | Table,
  size: number,
  given: number | undefined,
  context: RunContext,
): Float64Array {
  const own = source.kind === 'grid' ? source.height : heightColumn(source)?.values;
  const heights = typeof own === 'object' ? own : new Float64Array(size).fill(own ?? 0);
  if (given === undefined) {
    if (own === undefined)
      context.note(`"${source.name}" gives no station heights; sea level is used.`);
    return heights;
  }
  if (own !== undefined && heights.some((height) => height !== given)) {
    context.note(
      `The heights in "${source.name}" are replaced by ${formatMeasure(given, 'height')}.`,
    );
  }
  return heights.map(() => given);
}

/** Where a dataset's rows or cells are, and the columns that say so. Along a profile, x is distance. */
async function placesOf(
  source: Grid | Table,
  { crs, profile }: Placing,
): Promise<Positions & { columns: Column[] }> {
  if (!profile) {
    const own = source.kind === 'grid' ? cellCentres(source.lattice) : requirePositions(source);
    return {
      ...(await transformPositions(own, source.crs, crs)),
      columns: positionColumns(source.crs, own),
    };
  }
  if (source.kind === 'grid')
    throw new InputError(
      `"${source.name}" is a grid; a profile's stations are a table with a distance column.`,
    );
  const [x, own] = [requireDistances(source), positionsOf(source)];
  const distance: Column = { name: 'distance', quantity: 'distance', values: x };
  return {
    x,
    y: x.map(() => 0),
    columns: [distance, ...(own ? positionColumns(source.crs, own) : [])],
  };
}

/** The stations of a dataset. With `values`, one for each cell or row, blanks are left out. */
export async function stationsOf(
  source: Grid | Table,
  options: Placing & { values?: Float64Array },
  context: RunContext,
): Promise<StationSet> {
  const { x, y, columns: coordinates } = await placesOf(source, options);
  const heights = heightsOf(source, x.length, options.height, context);
  const wanted = new Int32Array(x.length)
    .map((_, i) => i)
    .filter((i) => !Number.isNaN(options.values?.[i] ?? 0));
  const indices = wanted.filter((i) => Number.isFinite(x[i] + y[i] + heights[i]));
  if (indices.length === 0) throw new InputError(`"${source.name}" has no usable stations.`);
  if (indices.length < wanted.length) {
    const lost = wanted.length - indices.length;
    context.warn(
      `${lost} stations of "${source.name}" have no position or height and were left out.`,
    );
  }
  const pick = (all: Float64Array): Float64Array => pickValues(all, indices);
  return {
    stations: { x: pick(x), y: pick(y), height: pick(heights) },
    indices,
    dataset(name, quantity, values) {
      const all = new Float64Array(x.length).fill(NaN);
      indices.forEach((index, i) => (all[index] = values[i]));
      if (source.kind === 'grid')
        return { ...makeGrid(source, name, quantity, all), height: heights[0] };
      const columns: Column[] = [
        ...coordinates,
        { name: 'height', quantity: 'height', values: heights },
        ...source.columns.filter((column) => column.quantity === 'text'),
        { name: quantity, quantity, values: all },
      ];
      return { kind: 'table', name, crs: source.crs, columns, main: quantity };
    },
  };
}

/** A dataset's usable values as observations, and the way back to a dataset of the same shape. */
export interface Survey extends StationSet, Observations<Stations> {
  /** A station as the user knows it. */
  label(station: number): string;
}

export interface SurveyOptions extends Placing {
  component: Component;
  /** Of the column to read, if it is not the component's own. */
  quantity?: Quantity;
  /** One standard deviation for all, in place of the table's own. */
  noise?: number;
}

/** The standard deviations of some rows of a table, if it states any. */
export function statedErrors(
  source: Grid | Table,
  rows: Int32Array,
  { component, quantity = componentQuantity(component), noise }: Omit<SurveyOptions, keyof Placing>,
  context: RunContext,
): Float64Array | undefined {
  const column = source.kind === 'table' ? uncertaintyOf(source, quantity) : undefined;
  if (!column) return undefined;
  if (noise !== undefined) {
    context.note(`The noise that was given replaces the errors in "${column.name}".`);
    return undefined;
  }
  const stated = pickValues(column.values, rows);
  const errors = usableErrors(stated);
  const lacking = stated.filter((error) => !(error > 0)).length;
  if (errors) context.note(`Each station is weighted by its error in "${column.name}".`);
  if (lacking) {
    const fate = errors ? 'they are given the median of the others' : 'it is not used';
    context.note(`"${column.name}" is blank, zero or negative at ${lacking} stations, so ${fate}.`);
  }
  return errors;
}

/** A row or a cell by its name or number and its place: `B12 (21000, 9000)`. */
export function labelRow(source: Grid | Table, row: number): string {
  const at = (...place: number[]): string => `(${place.map((v) => formatNumber(v, 7)).join(', ')})`;
  if (source.kind === 'grid') {
    const { nx, x0, y0, dx, dy } = source.lattice;
    return `the node at ${at(x0 + (row % nx) * dx, y0 + Math.floor(row / nx) * dy)}`;
  }
  const texts = source.columns.filter((column) => !isNumeric(column));
  const name = (stationColumn({ ...source, columns: texts }) ?? texts.at(0))?.values[row];
  const own = positionsOf(source);
  const place = own ? at(own.x[row], own.y[row]) : at(requireDistances(source)[row]);
  return `${name || `row ${rowNumber(source, row)}`} ${place}`;
}

/** The observations in a grid or a table. Its `errors` are undefined when one `noise` is given. */
export async function readSurvey(
  source: Grid | Table,
  options: SurveyOptions,
  context: RunContext,
): Promise<Survey> {
  const { component, quantity = componentQuantity(component) } = options;
  const { values } = source.kind === 'grid' ? source : requireColumn(source, quantity);
  const set = await stationsOf(source, { ...options, values }, context);
  return {
    ...set,
    component,
    values: pickValues(values, set.indices),
    errors: statedErrors(source, set.indices, options, context),
    label: (station) => labelRow(source, set.indices[station]),
  };
}

/** A frame's own nodes as a source of stations. */
export function nodesOf(frame: Frame, height: number): Grid {
  return { ...makeGrid(frame, 'Nodes', 'number', new Float64Array(0)), height };
}
