import { describe, expect, test } from 'vitest';
import { CosineTransform } from '../../src-compute/numerics/cosine';
import { orderCount, rowSpectra, rowsFromSpectra } from '../../src-compute/numerics/row-spectra';
import { largestDifference } from '../support/arrays';

describe.each([
  [1, 1],
  [2, 5],
  [7, 1],
  [12, 6],
  [15, 11],
  [22, 8],
])('%i × %i values', (nx, ny) => {
  const values = Float64Array.from({ length: nx * ny }, (_, i) => Math.sin(1 + i * i));

  test('have the row spectra of the plain sum, and come back from them', () => {
    const width = 2 * orderCount(nx);
    const plain = Array.from({ length: width * ny }, (_, at) => {
      const [row, order] = [Math.floor(at / width), (at % width) >> 1];
      const wave = at % 2 ? Math.sin : Math.cos;
      const line = values.subarray(row * nx, (row + 1) * nx);
      return line.reduce((sum, value, i) => sum + value * wave((-2 * Math.PI * order * i) / nx), 0);
    });
    const spectra = rowSpectra(values, nx);
    expect(largestDifference(spectra, plain)).toBeLessThan(1e-12);
    // No real row has an imaginary mean, and one that is given must not reach another row.
    spectra[1] = 5;
    expect(largestDifference(rowsFromSpectra(spectra, nx), values)).toBeLessThan(1e-13);
  });

  test('have the cosine terms of the plain sum, and come back from them', () => {
    const mode = (k, i, n) => Math.sqrt((k ? 2 : 1) / n) * Math.cos((Math.PI * k * (i + 0.5)) / n);
    const share = (term, at) =>
      mode(term % nx, at % nx, nx) * mode(Math.floor(term / nx), Math.floor(at / nx), ny);
    const plain = values.map((_, term) =>
      values.reduce((sum, value, at) => sum + value * share(term, at), 0),
    );
    const transform = new CosineTransform(nx, ny);
    expect(largestDifference(transform.forward(values), plain)).toBeLessThan(1e-12);
    expect(largestDifference(transform.inverse(plain), values)).toBeLessThan(1e-12);
  });
});
