import { EARTH_RADIUS, DEGREE } from '../../src-common/data/constants';
import { makeGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { positionColumns } from '../../src-common/data/table';

export const LOCAL = { kind: 'local' };
export const GEOGRAPHIC = { kind: 'geographic' };

/** A grid of `field(x, y)` whose cell centres run from west to east and from south to north. */
export function gridOf(crs, [west, east, south, north], step, field, quantity = 'gravity') {
  const [nx, ny] = [east - west, north - south].map((side) => Math.round(side / step) + 1);
  const lattice = { nx, ny, x0: west, y0: south, dx: step, dy: step };
  const { x, y } = cellCentres(lattice);
  return makeGrid(
    { crs, lattice },
    'grid',
    quantity,
    x.map((each, i) => field(each, y[i])),
  );
}

/** A table of rows `[x, y, height]` with `field` at each. */
export function tableOf(crs, rows, field, quantity = 'gravity') {
  const [x, y, heights] = [0, 1, 2].map((k) => Float64Array.from(rows, (row) => row[k] ?? 0));
  const columns = [
    ...positionColumns(crs, { x, y }),
    { name: 'height', quantity: 'height', values: heights },
    { name: 'value', quantity, values: x.map((each, i) => field(each, y[i], heights[i], i)) },
  ];
  return { kind: 'table', name: 'survey', crs, columns, main: 'value' };
}

/** The largest and the RMS error over the known cells, as shares of the truth's peak. */
export function errorOf({ lattice, values }, truth) {
  const { x, y } = cellCentres(lattice);
  let [largest, squares, count, peak] = [0, 0, 0, 0];
  values.forEach((value, i) => {
    if (Number.isNaN(value)) return;
    const exact = truth(x[i], y[i]);
    peak = Math.max(peak, Math.abs(exact));
    largest = Math.max(largest, Math.abs(value - exact));
    squares += (value - exact) ** 2;
    count++;
  });
  return { max: count ? largest / peak : NaN, rms: Math.sqrt(squares / count) / peak };
}

/** The downward attraction of a point mass with G M = 1000, at a height. */
export function planarMass(east, north, depth) {
  return (x, y, height = 0) =>
    (1000 * (depth + height)) / Math.hypot(x - east, y - north, depth + height) ** 3;
}

/** The inward attraction of a point mass with G M = 1e7 inside the sphere. */
export function sphericalMass(longitude, latitude, depth) {
  return (x, y, height = 0) => {
    const [r, s] = [EARTH_RADIUS + height, EARTH_RADIUS - depth];
    const [p, q] = [y * DEGREE, latitude * DEGREE];
    const cosine =
      Math.sin(p) * Math.sin(q) + Math.cos(p) * Math.cos(q) * Math.cos((x - longitude) * DEGREE);
    return (1e7 * (r - s * cosine)) / (r * r + s * s - 2 * r * s * cosine) ** 1.5;
  };
}

export const sumOf =
  (...fields) =>
  (...place) =>
    fields.reduce((sum, field) => sum + field(...place), 0);

export const blanksOf = ({ values }) => Array.from(values, Number.isNaN);

export const column = (table, name) => table.columns.find((each) => each.name === name).values;
