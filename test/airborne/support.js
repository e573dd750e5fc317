/** Fields of prisms, by the forward code that the filters share nothing with. */
import { G } from '../../src-common/data/constants';
import { LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { directionCosines } from '../../src-common/data/inducing-field';
import { cellCentres } from '../../src-common/data/lattice';
import { statisticsOf } from '../../src-common/data/statistics';
import { prismField } from '../../src-compute/forward/prism';

export const NT = 1e-9;

export const column = (table, name) => table.columns.find((each) => each.name === name).values;

export const spread = (values) => statisticsOf(values).standardDeviation;

export function correlation(a, b) {
  const [p, q] = [a, b].map(statisticsOf);
  const product = statisticsOf(a.map((value, i) => (value - p.mean) * (b[i] - q.mean))).mean;
  return product / p.standardDeviation / q.standardDeviation;
}

export const gravityOf =
  (prism, component = 'g_z', density = 100) =>
  (easting, northing) =>
    prismField(component, prism, density, { easting, northing, upward: 0 });

/** The total-field anomaly of 1 A/m, by Poisson's relation. Directions are [inclination, declination]. */
export function anomalyOf(prism, field, magnetisation = field) {
  const [f, m] = [field, magnetisation].map(([inclination, declination]) =>
    directionCosines({ inclination, declination }),
  );
  const terms = [0, 1, 2].flatMap((i) =>
    [0, 1, 2].slice(i).map((j) => ({
      weight: i === j ? f[i] * m[i] : f[i] * m[j] + f[j] * m[i],
      at: gravityOf(prism, `g_${'enz'[i]}${'enz'[j]}`, 1e-7 / G),
    })),
  );
  return (x, y) => terms.reduce((sum, { weight, at }) => sum + weight * at(x, y), 0);
}

/** 64 × 56 cells of 100 m about the origin, at sea level. */
export function gridOf(field, quantity = 'magnetic', name = 'Field') {
  const lattice = { nx: 64, ny: 56, x0: -3150, y0: -2750, dx: 100, dy: 100 };
  const { x, y } = cellCentres(lattice);
  const values = x.map((east, i) => field(east, y[i]));
  return { ...makeGrid({ crs: LOCAL, lattice }, name, quantity, values), height: 0 };
}

/** The scatter of a grid's error, as a share of the true field's peak. */
export function relativeError(grid, truth) {
  const { values } = gridOf(truth);
  const { min, max } = statisticsOf(values);
  return spread(grid.values.map((value, i) => value - values[i])) / Math.max(max, -min);
}
