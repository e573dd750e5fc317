/** A crustal model on the cells of the inversion. */
import { DEGREE } from '../../../src-common/data/constants';
import { longitudeNear } from '../../../src-common/data/crs';
import { CRUST, ICE, MANTLE, densityColumn, topColumn } from '../../../src-common/data/crust';
import { InputError } from '../../../src-common/data/errors';
import type { Lattice } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, requirePositions } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { areaShares, globalLattice } from '../../forward/global/cells';
import { topDepths } from '../../forward/layers/operator';
import { crustRows } from '../../processing/layers/crust';
import type { SeismicDepth } from './adjustment';
import type { Earth } from './columns';

/** A crustal model's errors are taken to be shared over this part of the sphere: 5° × 5°. */
const CORRELATED_SHARE = (5 * DEGREE) ** 2 / (4 * Math.PI);

export function cellAt({ nx, ny, dx }: Lattice, longitude: number, latitude: number): number {
  const row = Math.min(ny - 1, Math.floor((latitude + 90) / dx));
  return row * nx + (Math.floor((longitudeNear(longitude, 0) + 180) / dx) % nx);
}

/** Averages a table of CRUST1.0's layers in each cell, by area, keeping the mass of each layer. */
export function earthOf(
  table: Table,
  rows: number,
  mantle: { gradient: number; base: number },
): Earth {
  const lattice = globalLattice(rows);
  const { x, y } = requirePositions(table);
  const onGlobe = table.crs.kind === 'geographic';
  const cells = x.map((longitude, i) => (onGlobe ? cellAt(lattice, longitude, y[i]) : NaN));
  const cosines = y.map((latitude) => Math.cos(latitude * DEGREE));
  const mean = (
    values: Float64Array,
    weightOf: (row: number) => number = () => 1,
  ): Float64Array => {
    const [sums, weights] = [0, 0].map(() => new Float64Array(2 * rows * rows));
    cells.forEach((cell, row) => {
      const weight = cosines[row] * weightOf(row);
      if (Number.isNaN(cell + values[row]) || !(weight > 0)) return;
      sums[cell] += weight * values[row];
      weights[cell] += weight;
    });
    return sums.map((sum, cell) => sum / weights[cell]);
  };
  const complete = (values: Float64Array, name: string): Float64Array => {
    if (!values.includes(NaN)) return values;
    throw new InputError(
      `"${table.name}" leaves cells of ${formatMeasure(lattice.dx, 'angle')} without ${name}; it must cover the whole Earth, with cells no larger than that.`,
      'crust1',
    );
  };
  const given = crustRows(table);
  const depths = given.map(topDepths);
  const tops = depths.map((values, layer) => complete(mean(values), topColumn(layer)));
  for (let layer = 1; layer < MANTLE; layer++) {
    if (tops[layer].every((depth, cell) => depth >= tops[layer - 1][cell])) continue;
    throw new InputError(
      `In "${table.name}" ${topColumn(layer)} rises above ${topColumn(layer - 1)}; both must be heights, positive up.`,
      'crust1',
    );
  }
  const densityOf = (layer: number): Float64Array => {
    const [name, top, bottom] = [densityColumn(layer), depths[layer], depths.at(layer + 1)];
    // A metre more gives a layer of no thickness its density too.
    const weightOf = (row: number): number =>
      (bottom ? Math.max(bottom[row] - top[row], 0) : 0) + 1;
    const values = mean(given[layer].density.surface, weightOf);
    return complete(
      values.map((value, cell) =>
        layer < CRUST && tops[layer][cell] === tops[layer + 1][cell] ? 0 : value,
      ),
      name,
    );
  };
  const layers = tops.map((top, layer) => ({ top, density: densityOf(layer) }));
  const [moho, below] = [tops[MANTLE], layers[MANTLE].density];
  const deepest = statisticsOf(moho).max;
  if (deepest >= mantle.base) {
    throw new InputError(
      `The base of the mantle must lie below the deepest Moho of "${table.name}", ${formatMeasure(deepest, 'depth')}.`,
      'mantleBase',
    );
  }
  return {
    lattice,
    cover: layers.slice(0, CRUST).map((layer, i) => ({ ...layer, bottom: tops[i + 1] })),
    surface: tops[ICE],
    crust: layers.slice(CRUST, MANTLE),
    moho,
    mantle: { ...mantle, density: below.map((value, i) => value - mantle.gradient * moho[i]) },
  };
}

/** The crustal model's own Moho, where the user has no seismic depths. */
export function modelDepths({ lattice, moho }: Earth, uncertainty: number): SeismicDepth[] {
  return Array.from(areaShares(lattice), (area, cell) => ({
    cell,
    depth: moho[cell],
    uncertainty,
    share: Math.min(1, area / CORRELATED_SHARE),
  }));
}
