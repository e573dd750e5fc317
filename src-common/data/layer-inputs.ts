/** The parts of a layered model, from grids and tables as they were read. */
import { type Crs, LOCAL, crsLabel, sameCrs } from './crs';
import type { Coefficient } from './density';
import { InputError } from './errors';
import { type Grid, makeGrid } from './grid';
import { ONE_CELL, isWater, layModel, modelLattice, valueAt } from './laid-model';
import type { Lattice } from './lattice';
import { type LayeredModel, type SeismicPick, type WellTop, isGrid } from './layered-model';
import { type Positions, transformPositions } from './projection';
import { distancesOf, valueAlong } from './section/profile';
import { sampleContinued } from './spread';
import { type NumberColumn, type Table, isNumeric, mainColumn, requirePositions } from './table';
import { type Quantity, findUnit, isLength, quantityLabel } from './units';
import { type Well, listWells, plainDepthRemark, readWells, wellLevels } from './wells';

/** Refuses a grid in another system, for moving it would resample it. */
export function requireSystem(grid: Grid, crs: Crs): void {
  if (sameCrs(grid.crs, crs)) return;
  throw new InputError(
    `The coordinate system of "${grid.name}" is ${crsLabel(grid.crs)}, but the model's is ${crsLabel(crs)}; reproject the grid.`,
  );
}

/** The grid as this quantity, in SI. Any length may be called another, and a plain number anything. */
export function gridAs(grid: Grid, quantity: Quantity): Grid {
  const label = (each: Quantity): string => quantityLabel(each).toLowerCase();
  if (grid.values.every(Number.isNaN))
    throw new InputError(`Every cell of "${grid.name}" is blank.`);
  if (grid.quantity === quantity || (isLength(grid.quantity) && isLength(quantity)))
    return makeGrid(grid, grid.name, quantity, grid.values);
  if (grid.quantity !== 'number')
    throw new InputError(`"${grid.name}" holds ${label(grid.quantity)}, not ${label(quantity)}.`);
  const factor = grid.unit ? findUnit(quantity, grid.unit)?.factor : 1;
  if (!factor)
    throw new InputError(`"${grid.name}" is in ${grid.unit}, not a unit of ${label(quantity)}.`);
  const values = grid.values.map((value) => value * factor);
  return makeGrid(grid, grid.name, quantity, values);
}

/** Heights from a grid of depths or heights. `quantity` says which, where the grid does not. */
export function heightsFrom(grid: Grid, quantity: Quantity = grid.quantity): Grid {
  if (quantity !== 'depth' && quantity !== 'height')
    throw new InputError(`"${grid.name}" does not say whether it holds depths or heights.`);
  const heights = gridAs(grid, 'height');
  if (quantity === 'height') return heights;
  return { ...heights, values: heights.values.map((depth) => 0 - depth) };
}

/** The heights of the base of a model's last layer, from its thickness. */
export function baseFromThickness(
  above: LayeredModel,
  thickness: Coefficient,
  name: string,
): Coefficient {
  const { top, name: upper } = above.layers[above.layers.length - 1];
  if (top.surface === undefined)
    throw new InputError(`A thickness needs a surface to start from, and "${upper}" has none.`);
  const lattice = [thickness, top.surface].find(isGrid)?.lattice;
  if (!lattice) return Number(top.surface) - Number(thickness);
  const heights = layModel(above, lattice).layers[above.layers.length - 1].top;
  const values = isGrid(thickness) ? thickness.values : thickness;
  const base = heights.map((height, cell) => height - Math.max(valueAt(values, cell), 0));
  return makeGrid({ crs: above.crs, lattice }, name, 'height', base);
}

/**
 * The height reached in a two-way time from sea level, through layers with these tops and interval
 * velocities. The first layer's velocity holds between sea level and its top too.
 */
export function heightAtTime(tops: number[], velocities: number[], time: number): number {
  let [height, left] = [0, time / 2];
  for (let layer = 0; ; layer++) {
    const toBase = layer + 1 < tops.length ? (height - tops[layer + 1]) / velocities[layer] : left;
    if (left <= toBase) return height - left * velocities[layer];
    [height, left] = [tops[layer + 1], left - toBase];
  }
}

/** Turns times in seconds into heights under a model's layers, laid on `lattice`. */
export function timeConverter(
  above: LayeredModel,
  lattice: Lattice,
): (x: number, y: number, time: number) => number {
  const velocities = above.layers.map(({ name, velocity }) => {
    if (velocity) return velocity;
    throw new InputError(
      `Times need the interval velocity of each layer above; "${name}" has none.`,
    );
  });
  const laid = layModel(above, lattice);
  const tops = laid.layers.map(({ name, top }) => makeGrid(laid, name, 'height', top));
  return (x, y, time) =>
    Number.isNaN(time)
      ? NaN
      : heightAtTime(
          tops.map((top) => sampleContinued(top, x, y)),
          velocities,
          time,
        );
}

/** The heights of a horizon under a model's layers, from a grid of two-way times of `unit` seconds. */
export function heightsFromTimes(above: LayeredModel, times: Grid, unit: number): Grid {
  const { nx, x0, y0, dx, dy } = times.lattice;
  if (times.values.some((time) => time < 0) && !times.values.some((time) => time > 0))
    throw new InputError(`The times in "${times.name}" are negative; they must be positive down.`);
  const convert = timeConverter(above, times.lattice);
  const heights = times.values.map((time, cell) =>
    convert(x0 + (cell % nx) * dx, y0 + Math.floor(cell / nx) * dy, time * unit),
  );
  return makeGrid(times, times.name, 'height', heights);
}

type Placing = Pick<LayeredModel, 'crs' | 'profile'>;

export const LINE_COLUMN =
  /^(seismic[ _]?)?(line|profile|transect|track)([ _]?(id|name|no|number))?$/i;

/** The name of each row's seismic line, if the table has a column of them. */
export function lineNames(table: Table): (string | undefined)[] {
  const column = table.columns.find(({ name }) => LINE_COLUMN.test(name));
  return Array.from<string | number, string | undefined>(column?.values ?? [], (value) =>
    Number.isNaN(value) ? undefined : String(value).trim() || undefined,
  );
}

/** A profile's rows are its cells if they are evenly spaced and this many; otherwise it gets the most. */
const PROFILE_CELLS = { min: 40, max: 500 };

function distancesIn(table: Table): Float64Array {
  const distances = distancesOf(table);
  if (distances) return distances;
  throw new InputError(`"${table.name}" has no distance column, which a profile needs.`);
}

/** A profile's main column as a grid of one row: straight between its rows, and blank beside a blank. */
export function rowGrid(table: Table): Grid {
  const column = mainColumn(table);
  const distances = distancesIn(table);
  const rows = [...distances.keys()]
    .filter((row) => Number.isFinite(distances[row]))
    .sort((a, b) => distances[a] - distances[b]);
  const along = Float64Array.from(rows, (row) => distances[row]);
  const [x0, length] = [along[0], along[along.length - 1] - along[0]];
  if (!column || !(length > 0))
    throw new InputError(`"${table.name}" needs values at two distances or more.`);
  const given = Float64Array.from(rows, (row) => column.values[row]);
  const step = length / (rows.length - 1);
  const even =
    rows.length >= PROFILE_CELLS.min &&
    rows.length <= PROFILE_CELLS.max &&
    along.every((distance, i) => Math.abs(distance - x0 - i * step) < step / 50);
  const nx = even ? rows.length : PROFILE_CELLS.max;
  const dx = length / (nx - 1);
  const values = even
    ? given
    : new Float64Array(nx).map((_, i) => valueAlong(along, given, x0 + i * dx));
  const frame = { crs: LOCAL, lattice: { nx, ny: 1, x0, y0: 0, dx, dy: dx } };
  return { ...makeGrid(frame, table.name, column.quantity, values), unit: column.unit };
}

/** The rows' places in a model. A table with no system of its own is taken to be in the model's. */
async function placesIn(table: Table, { crs, profile }: Placing): Promise<Positions> {
  if (profile) return { x: distancesIn(table), y: distancesIn(table).map(() => 0) };
  const own = requirePositions(table);
  if (table.crs.kind === 'local' ? crs.kind !== 'geographic' : sameCrs(table.crs, crs)) return own;
  if (table.crs.kind !== 'local' && crs.kind !== 'local')
    return transformPositions(own, table.crs, crs);
  throw new InputError(
    `The coordinate system of "${table.name}" is ${crsLabel(table.crs)}, but the model's is ${crsLabel(crs)}; give the EPSG code of the one in metres.`,
  );
}

/**
 * The points of a table of picks or wells. A plain `depth` is below sea level, and one below the
 * ground is measured from the collar or else from `ground`. What is assumed goes to `notes`.
 */
export async function readTopPoints(
  table: Table,
  model: Placing,
  notes: string[],
  ground?: (x: number, y: number) => number,
): Promise<{ picks: SeismicPick[]; wells: WellTop[] }> {
  const lines = lineNames(table);
  const columns = table.columns.filter(
    (column) => !(isNumeric(column) && LINE_COLUMN.test(column.name)),
  );
  const list = readWells({ ...table, columns });
  const { x, y } = await placesIn(table, model);
  const placed = list.wells.filter(({ row }) => Number.isFinite(x[row] + y[row]));
  const heightOf = (well: Well): number =>
    0 - wellLevels(well, 'sea level', ground?.(x[well.row], y[well.row])).belowSeaLevel;
  const floating = placed.filter((well) => Number.isNaN(heightOf(well)));
  if (floating.length > 0) {
    throw new InputError(
      `The depths of ${listWells(floating)} are below the ground, whose height there is not known; add a column of collar heights.`,
    );
  }
  if (placed.length === 0)
    throw new InputError(`No row of "${table.name}" has a place and a depth.`);
  const unplaced = list.wells.filter((well) => !Number.isFinite(x[well.row] + y[well.row]));
  const remark = plainDepthRemark(list, 'sea level');
  notes.push(...list.notes, ...(remark ? [remark] : []));
  if (unplaced.length > 0) notes.push(`Left out for want of a position: ${listWells(unplaced)}.`);
  const point = (well: Well): SeismicPick => ({
    x: x[well.row],
    y: y[well.row],
    height: heightOf(well),
    ...(well.error && { error: well.error }),
  });
  return {
    picks: placed
      .filter(({ reached }) => reached)
      .map((well) => ({ ...point(well), ...(lines[well.row] && { line: lines[well.row] }) })),
    wells: placed.map((well) => ({ ...point(well), name: well.name, reached: well.reached })),
  };
}

/** The height of the ground or the sea floor, if the model gives it. */
export function groundOf(model: LayeredModel): ((x: number, y: number) => number) | undefined {
  const solid = model.layers.find(({ density }) => !('value' in density && isWater(density.value)));
  const surface = solid?.top.surface;
  if (surface === undefined) return undefined;
  return (x, y) => (isGrid(surface) ? sampleContinued(surface, x, y) : surface);
}

/** Seconds in a unit of two-way time. */
export function timeUnit(unit: string | undefined): number {
  if (/^(s|secs?|seconds?)$/i.test(unit ?? '')) return 1;
  if (/^(ms|msec|milliseconds?)$/i.test(unit ?? '')) return 0.001;
  throw new InputError('Two-way times need their unit, "s" or "ms".');
}

/** The column of that name, or else the one of two-way times. */
export function timeColumn(table: Table, variable?: string): NumberColumn | undefined {
  const numbers = table.columns.filter(isNumeric).filter(({ uncertainty }) => !uncertainty);
  return numbers.find(({ name }) => (variable ? name === variable : /twt|two.?way/i.test(name)));
}

/** Picks from a table of two-way times to a horizon under a model's layers. */
export async function readTimePicks(
  table: Table,
  above: LayeredModel,
  { variable, unit }: { variable?: string; unit?: string },
): Promise<SeismicPick[]> {
  const times = timeColumn(table, variable);
  if (!times)
    throw new InputError(`"${table.name}" has no column of times; name it twt_ms or twt_s.`);
  const seconds = timeUnit(unit ?? times.unit ?? /[^a-z]([a-z]+)\W*$/i.exec(times.name)?.[1]);
  const convert = timeConverter(above, modelLattice(above) ?? ONE_CELL);
  const [{ x, y }, lines] = [await placesIn(table, above), lineNames(table)];
  return Array.from(times.values, (time, row) => ({
    x: x[row],
    y: y[row],
    height: convert(x[row], y[row], time * seconds),
    ...(lines[row] && { line: lines[row] }),
  })).filter((pick) => Number.isFinite(pick.x + pick.y + pick.height));
}
