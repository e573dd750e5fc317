import { regionOf } from './dataset';
import { InputError } from './errors';
import { modelLattice } from './laid-model';
import type { Lattice } from './lattice';
import { type LayeredModel, seenPoints } from './layered-model';
import type { Positions } from './projection';

/** A model with no grid gets this many cells along its longer side. */
const CELLS_FOR_PICKS = 100;

/** The cells of the model's grids, or else cells over its picks and any other places. */
export function ownLattice(model: LayeredModel, places?: Positions): Lattice {
  const points = model.layers.flatMap(({ top }) => seenPoints(top));
  const [x, y] = (['x', 'y'] as const).map((axis) =>
    Float64Array.from([...points.map((point) => point[axis]), ...(places?.[axis] ?? [])]),
  );
  const [own, region] = [modelLattice(model), regionOf({ x, y }, model.crs)];
  if (own) return own;
  if (!region)
    throw new InputError(`"${model.name}" has no grid or picks, so it has no extent.`, 'model');
  const [width, height] = [region.east - region.west, region.north - region.south];
  const step = Math.max(width, height) / (CELLS_FOR_PICKS - 1) || 1;
  const [nx, ny] = [width, height].map((length) => Math.ceil(length / step - 1e-6) + 1);
  return { nx, ny, x0: region.west, y0: region.south, dx: step, dy: step };
}
