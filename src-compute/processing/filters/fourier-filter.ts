import { statisticsOf } from '../../../src-common/data/statistics';
import { chebyshevNodes, lagrangeWeights } from '../../numerics/chebyshev';
import { Fft, wavenumbers } from '../../numerics/fft';
import { orderCount, rowSpectra, rowsFromSpectra } from '../../numerics/row-spectra';

/** The gain at an angular wavenumber, in radians a metre. */
export type Response = (wavenumber: number) => number;

/** Cell widths at which to filter, for each factor of e between the widest and narrowest row. */
const WIDTHS_PER_E = 12;
const MAX_WIDTHS = 24;

/** Cell widths at Chebyshev points of their logarithm, each with its share in every row. */
function widthBands(widths: Float64Array): { width: number; shares: Float64Array }[] {
  const logs = widths.map(Math.log);
  const { min, max } = statisticsOf(logs);
  const count = Math.min(MAX_WIDTHS, 2 + Math.round(WIDTHS_PER_E * (max - min)));
  const nodes = chebyshevNodes(count).map((node) => (min + max + (max - min) * node) / 2);
  const bands = Array.from(nodes, (node) => ({ width: Math.exp(node), shares: logs.slice() }));
  const weights = new Float64Array(count);
  logs.forEach((log, row) => {
    lagrangeWeights(weights, nodes, log);
    bands.forEach(({ shares }, k) => (shares[row] = weights[k]));
  });
  return bands;
}

/** Gains for the transform's `ny` rows of `orderCount(nx)` terms. */
function gainTable(kx: Float64Array, ky: Float64Array, response: Response): Float64Array {
  const [orders, ny] = [orderCount(kx.length), ky.length];
  const gains = new Float64Array(orders * ny);
  for (let row = 0; 2 * row <= ny; row++) {
    for (let m = 0; m < orders; m++) {
      gains[row * orders + m] = response(Math.sqrt(kx[m] * kx[m] + ky[row] * ky[row]));
    }
    if (row) gains.copyWithin((ny - row) * orders, row * orders, (row + 1) * orders);
  }
  return gains;
}

/** Adds `from` to `to`, with one factor for each of as many equal runs. */
function addScaled(to: Float64Array, from: Float64Array, factors: Float64Array): Float64Array {
  const run = to.length / factors.length;
  for (let k = 0, i = 0; k < factors.length; k++) {
    for (const end = i + run; i < end; i++) to[i] += factors[k] * from[i];
  }
  return to;
}

/**
 * Filters periodic values whose cells are `height` metres high and, row by row, `widths` wide.
 *
 * On a sphere, two cells are as far apart as on a plane whose cells have the width midway between
 * them. So the result is the mean of two filters: one with the width where each value is written,
 * and one with the width where it is read. Both act on the values times the root of the cell area.
 * What is left wrong is of the order of the square of the filter's reach over the Earth's radius.
 */
export function fourierFilter(
  values: Float64Array,
  widths: Float64Array,
  height: number,
  response: Response,
): Float64Array {
  const ny = widths.length;
  const nx = values.length / ny;
  const [fft, orders, ky] = [new Fft(ny), orderCount(nx), wavenumbers(ny, height)];
  const gainsAt = (width: number): Float64Array => gainTable(wavenumbers(nx, width), ky, response);
  const rows = rowSpectra(values, nx);
  const zeros = (): Float64Array => new Float64Array(rows.length);
  const forward = (data: Float64Array): Float64Array => (fft.forward(data, orders), data);
  const inverse = (data: Float64Array): Float64Array => (fft.inverse(data, orders), data);
  if (widths.every((width) => Math.abs(width / widths[0] - 1) < 1e-6)) {
    return rowsFromSpectra(inverse(addScaled(zeros(), forward(rows), gainsAt(widths[0]))), nx);
  }
  const roots = widths.map(Math.sqrt);
  const whole = forward(addScaled(zeros(), rows, roots));
  const [asWritten, asRead, work] = [zeros(), zeros(), zeros()];
  for (const { width, shares } of widthBands(widths)) {
    const gains = gainsAt(width);
    const leaving = shares.map((share, row) => share / (2 * roots[row]));
    const entering = shares.map((share, row) => share * roots[row]);
    addScaled(asWritten, inverse(addScaled(work.fill(0), whole, gains)), leaving);
    addScaled(asRead, forward(addScaled(work.fill(0), rows, entering)), gains);
  }
  const halves = roots.map((root) => 1 / (2 * root));
  return rowsFromSpectra(addScaled(asWritten, inverse(asRead), halves), nx);
}
