import { ownLattice } from '../../../../src-common/data/own-lattice';
import { InputError } from '../../../../src-common/data/errors';
import { counted } from '../../../../src-common/data/format';
import { type Grid, makeGrid } from '../../../../src-common/data/grid';
import { type LaidModel, isWater, layModel } from '../../../../src-common/data/laid-model';
import { type Lattice, cellSize, edgeRegion } from '../../../../src-common/data/lattice';
import { checkLayeredModel, lengthsOutside } from '../../../../src-common/data/layer-checks';
import { type LayeredModel, isGrid, seenPoints } from '../../../../src-common/data/layered-model';
import type { Positions } from '../../../../src-common/data/projection';
import { sampleContinued } from '../../../../src-common/data/spread';
import type { Table } from '../../../../src-common/data/table';
import { type Quantity, formatMeasure } from '../../../../src-common/data/units';
import type { Stations } from '../../../forward/interface/model';
import { dataset } from '../../kit/parameters';
import { modelDataset } from '../../kit/profile';
import type { RunContext } from '../../kit/tool';

export const MODEL_INPUT = dataset({
  label: 'Layered model',
  help: 'Layers from the top down, each with a top and a density: a model.json, or a model in the project.',
  kinds: ['layers'],
});

/** A station this many metres under the ground of its cell is inside the model. */
const BURIED = 50;

/** On rough ground a few stations lie under their cell's mean, but not this share of them. */
const MAX_BURIED = 0.2;

/** Refuses a model that cannot be used, and warns of its lesser faults. */
export function checkModel(model: LayeredModel, context: RunContext): void {
  for (const doubt of checkLayeredModel(model)) context.warn(doubt);
  const [level, ground] = model.layers.map(({ top }) => top.surface);
  if (typeof level !== 'number' || !isGrid(ground) || !ground.values.some((h) => h > level)) return;
  const [sea, land] = model.layers;
  context.note(
    `The top of "${land.name}" crosses the level top of "${sea.name}", and is kept there as land.`,
  );
}

/** Larger cells over the same area, if the lattice has more than `maxCells`. */
export function coarsened(lattice: Lattice, maxCells: number): Lattice {
  const factor = Math.ceil(Math.sqrt((lattice.nx * lattice.ny) / maxCells));
  if (factor <= 1) return lattice;
  const { west, east, south, north } = edgeRegion(lattice);
  const [nx, ny] = [lattice.nx, lattice.ny].map((count) => Math.ceil(count / factor));
  const [dx, dy] = [(east - west) / nx, (north - south) / ny];
  return { nx, ny, x0: west + dx / 2, y0: south + dy / 2, dx, dy };
}

/** The model on its own cells, or on larger ones if they are more than `maxCells`. */
export function layOnOwnCells(
  model: LayeredModel,
  context: RunContext,
  { places, maxCells = Infinity }: { places?: Positions; maxCells?: number } = {},
): LaidModel {
  const own = ownLattice(model, places);
  const laid = layModel(model, coarsened(own, maxCells));
  if (laid.lattice !== own) {
    const size = formatMeasure(cellSize(laid).height, 'length', 3);
    context.warn(
      `The model has ${counted(own.nx * own.ny, 'cell')}, so it is averaged over cells of ${size}.`,
    );
  }
  for (const { name, top } of model.layers) {
    if (top.surface !== undefined) continue;
    const seen = top.known || seenPoints(top).length > 0;
    const start = seen ? 'is drawn through its picks and known areas' : 'is only a guess';
    context[seen ? 'note' : 'warn'](`The top of "${name}" has no surface yet, and ${start}.`);
  }
  return laid;
}

/** Values in a model's cells as a grid, or for a profile as a table by distance. */
export function layerDataset(
  model: LayeredModel,
  lattice: Lattice,
  name: string,
  quantity: Quantity,
  values: Float64Array,
): Grid | Table {
  const frame = { crs: model.crs, lattice, ...(model.profile && { profile: {} }) };
  return modelDataset(frame, name, quantity, values);
}

/** Refuses stations far from the model, and warns of those inside its rock or ice. */
export function checkStations(
  laid: LaidModel,
  { x, y, height }: Stations,
  context: RunContext,
): void {
  const far = x.filter((east, i) => lengthsOutside(laid, east, y[i]) > 1).length;
  if (far > 0 && laid.lattice.nx * laid.lattice.ny > 1) {
    throw new InputError(
      `${far} of the ${x.length} stations lie farther from the model than it is wide; check their coordinates and their system.`,
    );
  }
  const solid = laid.layers.find(
    ({ density }) => density.surface !== 0 && !isWater(density.surface),
  );
  if (!solid) return;
  const ground = makeGrid(laid, solid.name, 'height', solid.top);
  const buried = x.filter(
    (east, i) => height[i] < sampleContinued(ground, east, y[i]) - BURIED,
  ).length;
  if (buried <= MAX_BURIED * x.length) return;
  context.warn(
    `${buried} of the ${x.length} stations lie under the top of "${solid.name}"; check their heights.`,
  );
}
