/** Moving a top of a layered model by hand. */
import { DEGREE, METRES_PER_DEGREE } from '../constants';
import { longitudeNear } from '../crs';
import {
  type LaidModel,
  layModel,
  partialOnLattice,
  startsLevel,
  withSurface,
} from '../laid-model';
import { type Frame, cellSize } from '../lattice';
import type { LayeredModel } from '../layered-model';

/** Where a top is taken hold of, in the model's system, and how far around it follows, in metres. */
export interface Grip {
  index: number;
  x: number;
  y: number;
  radius: number;
}

/** Less than this many cells, and a grip between their centres would move none. */
const SMALLEST_RADIUS = 1.5;

export function smallestRadius(frame: Frame): number {
  const { width, height } = cellSize(frame);
  return SMALLEST_RADIUS * Math.max(width, height);
}

/** The share of the move that each cell within the radius takes: a cosine bell. */
function bell({ crs, lattice }: Frame, { x, y }: Grip, radius: number): Map<number, number> {
  const { nx, ny, x0, y0, dx, dy } = lattice;
  const round = crs.kind === 'geographic';
  const metres = round ? METRES_PER_DEGREE : 1;
  const shares = new Map<number, number>();
  for (let row = 0; row < ny; row++) {
    const north = y0 + row * dy - y;
    if (Math.abs(north) * metres >= radius) continue;
    const narrowing = round ? Math.cos((y + north / 2) * DEGREE) : 1;
    for (let column = 0; column < nx; column++) {
      const east = (round ? longitudeNear(x0 + column * dx, x) : x0 + column * dx) - x;
      const off = (metres * Math.hypot(east * narrowing, north)) / radius;
      if (off < 1) shares.set(row * nx + column, Math.cos((off * Math.PI) / 2) ** 2);
    }
  }
  return shares;
}

/**
 * Gives the model for any rise of a top at a grip. The top stops at those above and below it and at
 * its own limits, and stays put where it is known. Ground may rise through a level first top.
 */
export function gripTop(
  model: LayeredModel,
  laid: LaidModel,
  grip: Grip,
): (rise: number) => LaidModel {
  const [{ index }, { layers, lattice }] = [grip, laid];
  const { top } = model.layers[index];
  const [known, ceiling, floor] = [top.known, top.ceiling, top.floor].map((surface) =>
    partialOnLattice(surface, lattice),
  );
  const sea = index === 1 && startsLevel(model) ? Number(model.layers[0].top.surface) : undefined;
  const [above, below] = [sea === undefined && layers[index - 1]?.top, layers[index + 1]?.top];
  const start = layers[index].top;
  const shares = bell(laid, grip, Math.max(grip.radius, smallestRadius(laid)));
  return (rise) => {
    const heights = start.slice();
    for (const [cell, share] of shares) {
      if (!Number.isNaN(known[cell])) continue;
      let height = start[cell] + share * rise;
      if (height > ceiling[cell]) height = Math.max(ceiling[cell], start[cell]);
      if (height < floor[cell]) height = Math.min(floor[cell], start[cell]);
      if (above) height = Math.min(height, above[cell]);
      heights[cell] = below ? Math.max(height, below[cell]) : height;
    }
    const moved = layers.with(index, { ...layers[index], top: heights });
    if (sea !== undefined) moved[0] = { ...moved[0], top: heights.map((at) => Math.max(at, sea)) };
    return { ...laid, layers: moved };
  };
}

/**
 * The model that lays as `moved` does. Another top whose place depended on the one at `index`,
 * having been cut off by it or started from it, gets a surface of its own so as to stay.
 */
export function withMovedTop(model: LayeredModel, moved: LaidModel, index: number): LayeredModel {
  const fix = (before: LayeredModel, i: number): LayeredModel =>
    withSurface(before, i, moved.lattice, moved.layers[i].top);
  const changed = fix(model, index);
  const { layers } = layModel(changed, moved.lattice);
  return [...layers.keys()]
    .filter((i) => layers[i].top.some((height, cell) => height !== moved.layers[i].top[cell]))
    .reduce(fix, changed);
}
