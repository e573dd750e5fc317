/**
 * The downward attraction, in m/s², of a basin's fill: upright columns that hang from the ground,
 * whose contrast changes with burial. A positive contrast is fill lighter than bedrock, and gives
 * a negative field.
 */
import { G } from '../../../src-common/data/constants';
import { type Arena, withScratch } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import type { Stations } from '../interface/model';

type Vector = Float64Array;

const sumColumns =
  parallelKernel<[stations: Vector, table: Vector, pairs: number, curvature: number, out: Vector]>(
    'sumColumns',
  );
const columnRows =
  parallelKernel<
    [
      starts: Int32Array,
      stations: Vector,
      weights: Vector,
      table: Vector,
      pairs: number,
      curvature: number,
      slopes: Vector,
    ]
  >('columnRows');

/** In metres on a plane, with `top` the height of the ground. */
export interface Columns {
  x: Vector;
  y: Vector;
  halfWidth: Vector;
  halfLength: Vector;
  top: Vector;
  /** The inverse of the Earth's radius, by which distant columns drop below the plane; or zero. */
  curvature: number;
}

/** Bedrock less fill, in kg/m³, in a column at a depth below the ground. */
export type BurialLaw = (column: number, burial: number) => number;

export interface Fill {
  thickness: Vector;
  law: BurialLaw;
}

/** Weighted sums of stations: group i is those from `starts[i]` up to `starts[i + 1]`. */
export interface StationGroups {
  starts: Int32Array;
  weights: Vector;
}

/** The faces of a column's uniform slices, as shares of its thickness. */
export const FACES = [0, 0.2, 0.52, 1];

/** Doubles in the kernel's table for one column: its place and size, and four for each face. */
const ENTRIES = 4 + 4 * FACES.length;

/** Rows of sensitivities are made this many values at a time. */
const BATCH_VALUES = 500_000;

/** Simpson's rule. */
export function sliceContrast(
  law: BurialLaw,
  column: number,
  thickness: number,
  slice: number,
): number {
  const top = FACES[slice] * thickness;
  const bottom = FACES[slice + 1] * thickness;
  return (law(column, top) + 4 * law(column, (top + bottom) / 2) + law(column, bottom)) / 6;
}

/** The mass that a column lacks, in kg/m². */
export function massDeficit(law: BurialLaw, column: number, thickness: number): number {
  let mean = 0;
  for (let slice = 0; slice < FACES.length - 1; slice++)
    mean += (FACES[slice + 1] - FACES[slice]) * sliceContrast(law, column, thickness, slice);
  return mean * thickness;
}

/** Two columns are interleaved, one to a lane. An odd one out is paired with a weightless copy. */
function columnTable(columns: Columns, { thickness, law }: Fill, arena: Arena): Vector {
  const { x, y, halfWidth, halfLength, top } = columns;
  const table = arena.f64(ENTRIES * (x.length + (x.length % 2)));
  for (let slot = 0; slot < table.length / ENTRIES; slot++) {
    const j = Math.min(slot, x.length - 1);
    const [first, scale] = [ENTRIES * (slot & ~1) + (slot & 1), slot === j ? -G : 0];
    [x, y, halfWidth, halfLength].forEach((values, k) => (table[first + 2 * k] = values[j]));
    const step = 1e-4 * (thickness[j] + 1);
    let [above, aboveRate] = [0, 0];
    FACES.forEach((share, face) => {
      const last = face === FACES.length - 1;
      const below = last ? 0 : sliceContrast(law, j, thickness[j], face);
      const rate = last ? 0 : (sliceContrast(law, j, thickness[j] + step, face) - below) / step;
      const at = first + 8 + 8 * face;
      table[at] = top[j] - share * thickness[j];
      table[at + 2] = scale * (below - above);
      table[at + 4] = -share;
      table[at + 6] = scale * (rate - aboveRate);
      [above, aboveRate] = [below, rate];
    });
  }
  return table;
}

function stationTable({ x, y, height }: Stations, arena: Arena): Vector {
  const table = arena.f64(3 * x.length);
  x.forEach((east, i) => table.set([east, y[i], height[i]], 3 * i));
  return table;
}

export function fillField(columns: Columns, fill: Fill, stations: Stations): Vector {
  return withScratch((scratch) => {
    const table = columnTable(columns, fill, scratch);
    const out = scratch.f64(stations.x.length);
    const loop = { count: out.length, grain: grainFor(2 * table.length) };
    const pairs = table.length / (2 * ENTRIES);
    sumColumns(loop, stationTable(stations, scratch), table, pairs, columns.curvature, out);
    return out.slice();
  });
}

/**
 * For each group of stations, the change of its field with each column's thickness. `use` gets the
 * rows in order, a batch at a time, and they last only for that call.
 */
export function fillSensitivities(
  columns: Columns,
  fill: Fill,
  stations: Stations,
  groups: StationGroups,
  use: (rows: Vector[]) => void,
): void {
  withScratch((scratch) => {
    const table = columnTable(columns, fill, scratch);
    const [places, weights] = [stationTable(stations, scratch), scratch.f64(groups.weights)];
    const [starts, stride] = [scratch.i32(groups.starts), table.length / ENTRIES];
    const batch = Math.ceil(BATCH_VALUES / stride);
    const slopes = scratch.unsetF64(batch * stride);
    for (let first = 0; first < starts.length - 1; first += batch) {
      const count = Math.min(batch, starts.length - 1 - first);
      slopes.fill(0);
      const loop = { count, grain: grainFor(4 * table.length) };
      columnRows(
        loop,
        starts.subarray(first),
        places,
        weights,
        table,
        stride / 2,
        columns.curvature,
        slopes,
      );
      use(
        Array.from({ length: count }, (_, i) =>
          slopes.subarray(i * stride, i * stride + columns.x.length),
        ),
      );
    }
  });
}
