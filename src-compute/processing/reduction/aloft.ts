/** Reduction of gravity that lies well above the ground, as from a satellite or a global model. */
import type { Grid } from '../../../src-common/data/grid';
import type { Positions } from '../../../src-common/data/projection';
import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import { cloudOf } from '../gridding/space';
import { CAP_RADIUS } from './bouguer';

/** Above the highest summit, in metres. */
const HIGHEST_LAND = 8900;

/** A summit may stand this many metres above the highest cell of a coarse terrain grid. */
const SUMMIT = 500;

/** Whether no station can stand on the ground. */
export function isAloft(heights: Float64Array, terrain?: Grid): boolean {
  const highest = terrain ? Math.max(statisticsOf(terrain.values).max, 0) + SUMMIT : HIGHEST_LAND;
  return statisticsOf(heights).min > highest;
}

/** From a height H, a disc of radius R lacks H/R of a plate's pull. This keeps that to 2.5%. */
const RADIUS_PER_HEIGHT = 40;

/** Further terrain adds little but the Earth's mean ocean, by curvature: a constant, in metres. */
const MAX_RADIUS = 2_000_000;

/** The standard radius, widened for stations over 4.2 km above the ground. */
export function terrainRadiusFor(heights: Float64Array, ground: Float64Array): number {
  const [clearance] = quantilesOf(
    heights.map((height, i) => height - Math.max(ground[i], 0)),
    [0.5],
  );
  const wanted = Number((RADIUS_PER_HEIGHT * clearance).toPrecision(2)) || 0;
  return Math.min(Math.max(wanted, CAP_RADIUS), MAX_RADIUS);
}

const EDGE_SAMPLES = 400;

/**
 * For each place, the height at which the ground is taken to go on beyond the grid: the mean of
 * the grid's edge, weighted by the inverse cube of the distance, as its pull is.
 */
export function groundBeyond(
  terrain: Grid,
  places: Positions,
  heights: Float64Array,
): Float64Array {
  const { crs, lattice, values } = terrain;
  const { nx, ny, x0, y0, dx, dy } = lattice;
  const step = Math.ceil((2 * (nx + ny)) / EDGE_SAMPLES);
  const cells: number[] = [];
  for (let column = 0; column < nx; column += step) cells.push(column, (ny - 1) * nx + column);
  for (let row = 0; row < ny; row += step) cells.push(row * nx, row * nx + nx - 1);
  const known = cells.filter((cell) => !Number.isNaN(values[cell]));
  const x = Float64Array.from(known, (cell) => x0 + (cell % nx) * dx);
  const y = Float64Array.from(known, (cell) => y0 + Math.floor(cell / nx) * dy);
  const [[ex, ey, ez], [px, py, pz]] = [cloudOf(crs, { x, y }), cloudOf(crs, places, heights)];
  return heights.map((_, i) => {
    let [sum, total] = [0, 0];
    for (let k = 0; k < known.length; k++) {
      const squared = (ex[k] - px[i]) ** 2 + (ey[k] - py[i]) ** 2 + (ez[k] - pz[i]) ** 2;
      const weight = 1 / (squared * Math.sqrt(squared));
      sum += weight * values[known[k]];
      total += weight;
    }
    return sum / total || 0;
  });
}
