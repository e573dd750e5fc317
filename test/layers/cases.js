import { MGAL } from '../../src-common/data/constants';
import { cellCentres } from '../../src-common/data/lattice';
import { statisticsOf } from '../../src-common/data/statistics';
import { LayersOperator } from '../../src-compute/forward/layers/operator';
import { seededRandom } from '../../src-compute/numerics/random';
import { minus } from '../../src-compute/numerics/vectors';
import { largestSize } from '../support/arrays';
import { directLayers } from './direct';

/** A coast, with land in the west, whose Moho and densities differ from one edge to the other. */
export function margin(frame, land = 700) {
  const { nx, ny } = frame.lattice;
  const over = (value) =>
    Float64Array.from({ length: nx * ny }, (_, i) => value((i % nx) / nx, Math.floor(i / nx) / ny));
  const ground = over((u, v) => land - 4000 * u + 200 * Math.sin(7 * v));
  const fill = over((u, v) => Math.max(0, 5000 * Math.sin(3.4 * u - 0.4) + 900 * Math.cos(5 * v)));
  const layers = [
    { top: ground.map((height) => Math.max(height, 0)), density: { surface: 1030 } },
    { top: ground, density: { surface: 2100, compaction: { deep: 2650, scale: 2500 } } },
    { top: minus(ground, fill), density: { surface: over((u, v) => 2750 + 150 * u - 40 * v) } },
    { top: over((u, v) => -34e3 + 19e3 * u + 2e3 * Math.sin(4 * v)), density: { surface: 3300 } },
  ];
  return { ...frame, layers };
}

export function nodes({ lattice }, height) {
  const { x, y } = cellCentres(lattice);
  return { x, y, height: x.map(() => height) };
}

/** Scattered stations, `above` the ground of their cell. */
export function scattered({ lattice: { nx, ny, x0, y0, dx, dy }, layers }, count, above = 0) {
  const random = seededRandom(3);
  const [u, v] = [nx, ny].map((n) => new Float64Array(count).map(() => random.uniform() * (n - 1)));
  const height = u.map((at, i) => layers[0].top[Math.round(v[i]) * nx + Math.round(at)] + above);
  return { x: u.map((at) => x0 + at * dx), y: v.map((at) => y0 + at * dy), height };
}

const every = (step, arrays) =>
  Object.fromEntries(
    Object.entries(arrays).map(([k, a]) => [k, a.filter((_, i) => i % step === 0)]),
  );

/** The largest error in mGal at some of the stations, about the level. */
export function errorOf(model, stations, step, options) {
  const { fast } = every(step, { fast: new LayersOperator(model, stations).forward(model.layers) });
  const direct = directLayers(model, every(step, stations), { floor: -40e3, ...options });
  const errors = minus(fast, direct);
  const { mean } = statisticsOf(errors);
  return largestSize(errors.map((error) => error - mean)) / MGAL;
}
