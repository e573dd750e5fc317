import type { Stations } from '../../../forward/interface/model';
import type { Crs } from '../../../../src-common/data/crs';
import { InputError } from '../../../../src-common/data/errors';
import { type Grid, makeGrid } from '../../../../src-common/data/grid';
import { type Frame, cellCentres } from '../../../../src-common/data/lattice';
import { type Positions, transformPositions } from '../../../../src-common/data/projection';
import {
  type Column,
  type Table,
  heightColumn,
  positionColumns,
  positionsOf,
  requirePositions,
} from '../../../../src-common/data/table';
import { type Quantity, formatMeasure } from '../../../../src-common/data/units';
import { pickValues } from '../../../numerics/vectors';
import type { RunContext } from '../../kit/tool';
import { requireDistances } from './profile';

/** Stations of a grid or a table, and the way back to a dataset of the same shape. */
export interface StationSet {
  /** Those that have a position, a height and, if asked for, a value. */
  stations: Stations;
  /** Each one's cell or row in the dataset. */
  indices: Int32Array;
  /** A dataset like the source, holding these values at the stations and blanks elsewhere. */
  dataset(name: string, quantity: Quantity, values: Float64Array): Grid | Table;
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
  { crs, profile }: { crs: Crs; profile?: boolean },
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

/**
 * The stations of a dataset in the coordinates `crs`. `height` replaces their own heights. With
 * `values`, one for each cell or row, those that are blank are left out.
 */
export async function stationsOf(
  source: Grid | Table,
  options: { crs: Crs; profile?: boolean; height?: number; values?: Float64Array },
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

/** A frame's own nodes as a source of stations. */
export function nodesOf(frame: Frame, height: number): Grid {
  return { ...makeGrid(frame, 'Nodes', 'number', new Float64Array(0)), height };
}
