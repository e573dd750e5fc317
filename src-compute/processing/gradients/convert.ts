/** Gravity and its gradients are all derivatives of one potential, so on a plane each gives the others. */
import { statisticsOf } from '../../../src-common/data/statistics';
import { minus, plus } from '../../numerics/vectors';
import { type DirectionalResponse, directionalFilter } from '../filters/directional-filter';
import { checkFilterable } from '../filters/extend';
import { type Convertible, type Measured, fitDeepSources } from './deep-sources';

/** What makes each from g_z. */
const FROM_GRAVITY: Record<Convertible, DirectionalResponse> = {
  g_z: () => [1, 0],
  g_zz: (e, n) => [Math.hypot(e, n), 0],
  g_ez: (e) => [0, e],
  g_nz: (_, n) => [0, n],
  g_ee: (e, n) => [(-e * e) / Math.hypot(e, n), 0],
  g_nn: (e, n) => [(-n * n) / Math.hypot(e, n), 0],
  g_en: (e, n) => [(-e * n) / Math.hypot(e, n), 0],
  g_uv: (e, n) => [(e * e - n * n) / 2 / Math.hypot(e, n), 0],
};

function power(components: Convertible[], east: number, north: number): number {
  return components.reduce((sum, component) => {
    const [re, im] = FROM_GRAVITY[component](east, north);
    return sum + re * re + im * im;
  }, 0);
}

/** Whether some components together see structure of every strike. Each is blind only at multiples of 45°. */
export function seesAllStrikes(components: Convertible[]): boolean {
  return [power(components, 1, 0), power(components, 0, 1), power(components, 1, 1)].every(Boolean);
}

/** Gravity's level says nothing of its gradients. */
function withoutLevel({ component, grid }: Measured): Measured {
  const level = component === 'g_z' ? statisticsOf(grid.values).mean : 0;
  return { component, grid: { ...grid, values: grid.values.map((value) => value - level) } };
}

/**
 * The component `to` from grids on one lattice. Deep sources take the long waves, and the rest is
 * the field g that minimises Σ |Hᵢ g − dᵢ|² at each wavenumber. Gravity has a mean of zero.
 */
export function convertField(given: Measured[], to: Convertible): Float64Array {
  for (const { grid } of given) checkFilterable(grid);
  const measured = given.map(withoutLevel);
  const components = measured.map(({ component }) => component);
  const deep = fitDeepSources(measured);
  const parts = measured.map(({ component, grid }) => {
    const response: DirectionalResponse = (east, north) => {
      const [a, b] = FROM_GRAVITY[component](east, north);
      const [c, d] = FROM_GRAVITY[to](east, north);
      const total = power(components, east, north);
      return [(a * c + b * d) / total, (a * d - b * c) / total];
    };
    const rest = { ...grid, values: minus(grid.values, deep(component)) };
    return directionalFilter({ grid: rest, response, trendGain: 0 });
  });
  const values = parts.reduce((sum, part) => plus(sum, part), deep(to));
  return withoutLevel({ component: to, grid: { ...given[0].grid, values } }).grid.values;
}
