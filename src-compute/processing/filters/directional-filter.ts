/** Filters whose gain depends on the direction of a wave, and shifts its phase. They work on a plane. */
import type { Grid } from '../../../src-common/data/grid';
import { cellSize } from '../../../src-common/data/lattice';
import { Fft, wavenumbers } from '../../numerics/fft';
import { orderCount, rowSpectra, rowsFromSpectra } from '../../numerics/row-spectra';
import { checkFilterable, extend } from './extend';
import { padsFor } from './radial-filter';

export type Complex = [real: number, imaginary: number];

/**
 * The gain at angular wavenumbers east and north, which are never both zero. A derivative towards
 * the east is i × east, and one downwards is their modulus.
 */
export type DirectionalResponse = (east: number, north: number) => Complex;

export interface Filtering {
  grid: Grid;
  response: DirectionalResponse;
  /** On the plane through the grid's outline, which has no direction to go by. */
  trendGain: number;
}

/** Blanks stay blank. A geographic grid is taken as a plane, with the cells of its middle latitude. */
export function directionalFilter({ grid, response, trendGain }: Filtering): Float64Array {
  checkFilterable(grid);
  const [[west, east], [south, north]] = [grid.lattice.nx, grid.lattice.ny].map(padsFor);
  const padded = extend(grid, { west, east, south, north });
  const { nx, ny } = padded.lattice;
  const { width, height } = cellSize(grid);
  const [kx, ky, orders] = [wavenumbers(nx, width), wavenumbers(ny, height), orderCount(nx)];
  const [fft, spectrum] = [new Fft(ny), rowSpectra(padded.values, nx)];
  fft.forward(spectrum, orders);
  for (let row = 0, i = 0; row < ny; row++) {
    for (let m = 0; m < orders; m++, i += 2) {
      // The last wave that the cells hold has no direction.
      const unresolved = 2 * m === nx || 2 * row === ny;
      const [re, im] = i === 0 || unresolved ? [0, 0] : response(kx[m], ky[row]);
      const [a, b] = [spectrum[i], spectrum[i + 1]];
      spectrum[i] = a * re - b * im;
      spectrum[i + 1] = a * im + b * re;
    }
  }
  fft.inverse(spectrum, orders);
  const filtered = rowsFromSpectra(spectrum, nx);
  // The padding's rim stands for the field far away, where a local anomaly is zero.
  const far = filtered.subarray(0, nx).reduce((sum, value) => sum + value) / nx;
  return padded.restore(
    filtered.map((value) => value - far),
    trendGain,
  );
}
