import { DEGREE } from '../../../src-common/data/constants';
import type { Lattice } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import { Fft, fastLength } from '../fft';
import { withScratch } from '../simd/arena';
import { grainFor, parallelKernel } from '../simd/kernel';
import type { Coefficients } from './coefficients';
import { type Circles, ringsOf, rowsOf, sumOnRings } from './legendre';

/** Told the share of the work that is done. */
export type Advance = (fraction: number) => void;

/** Rings done together: enough to share each order's setting up, few enough to stay small. */
const BLOCK = 256;

/** Hands each circle's Fourier series to `take`: the factors of cos mλ and sin mλ by turns. */
function eachCircle(
  coefficients: Coefficients,
  circles: Circles,
  take: (circle: number, series: Float64Array) => void,
  advance?: Advance,
): void {
  const all = ringsOf(circles);
  const width = 2 * (coefficients.maxDegree + 1);
  const series = new Float64Array(2 * width * Math.min(BLOCK, all.length));
  for (let done = 0; done < all.length; done += BLOCK) {
    advance?.(done / all.length);
    const rings = all.slice(done, done + BLOCK);
    sumOnRings(coefficients, rings, (order, parts) => {
      for (let i = 0, at = 2 * order; i < parts.length; i += 4, at += 2 * width) {
        series[at] = parts[i] + parts[i + 2];
        series[at + 1] = parts[i + 1] + parts[i + 3];
        series[at + width] = parts[i] - parts[i + 2];
        series[at + width + 1] = parts[i + 1] - parts[i + 3];
      }
    });
    const seriesAt = (i: number): Float64Array => series.subarray(i * width, (i + 1) * width);
    rings.forEach(({ circle, mirror }, i) => {
      take(circle, seriesAt(2 * i));
      if (mirror !== undefined) take(mirror, seriesAt(2 * i + 1));
    });
  }
}

/** Horner's rule in exp(iλ). */
function valueAt(series: Float64Array, longitude: number): number {
  const cos = Math.cos(longitude * DEGREE),
    sin = Math.sin(longitude * DEGREE);
  let real = 0,
    imaginary = 0;
  for (let i = series.length - 2; i >= 0; i -= 2) {
    const turned = real * cos - imaginary * sin + series[i];
    imaginary = real * sin + imaginary * cos - series[i + 1];
    real = turned;
  }
  return real;
}

type RowFiller = (series: Float64Array, row: Float64Array) => void;

const seriesAtLongitudes =
  parallelKernel<
    [series: Float64Array, length: number, cos: Float64Array, sin: Float64Array, out: Float64Array]
  >('seriesAtLongitudes');

/** `valueAt` for each of `count` longitudes. */
function oneByOne(count: number, longitude: (index: number) => number): RowFiller {
  const pairs = Math.ceil(count / 2);
  const angles = new Float64Array(2 * pairs).map((_, i) => longitude(i) * DEGREE);
  const waves = [angles.map(Math.cos), angles.map(Math.sin)];
  return (series, row) =>
    withScratch((scratch) => {
      const [terms, cos, sin, out] = [series, ...waves, 2 * pairs].map((each) => scratch.f64(each));
      const loop = { count: pairs, grain: grainFor(8 * series.length) };
      seriesAtLongitudes(loop, terms, series.length, cos, sin, out);
      row.set(out.subarray(0, count));
    });
}

/** By FFT where the columns divide the circle and that is the less work; else one by one. */
function rowFiller({ nx, x0, dx }: Lattice, maxDegree: number): RowFiller {
  const around = Math.round(360 / dx);
  const closes = around > 0 && Math.abs(around * dx - 360) < 1e-10;
  const work = around * (fastLength(around) === around ? Math.log2(around) : around / 8);
  if (!closes || work > nx * maxDegree) return oneByOne(nx, (i) => x0 + i * dx);
  const [fft, line] = [new Fft(around), new Float64Array(2 * around)];
  const angles = Float64Array.from({ length: maxDegree + 1 }, (_, m) => ((m * x0) % 360) * DEGREE);
  const [cos, sin] = [angles.map(Math.cos), angles.map(Math.sin)];
  return (series, row) => {
    line.fill(0);
    // Orders beyond the columns' reach fold onto those with the same values at the nodes.
    for (let m = 0; m <= maxDegree; m++) {
      line[2 * (m % around)] += series[2 * m] * cos[m] + series[2 * m + 1] * sin[m];
      line[2 * (m % around) + 1] += series[2 * m + 1] * cos[m] - series[2 * m] * sin[m];
    }
    fft.forward(line);
    for (let i = 0; i < nx; i++) row[i] = line[2 * (i % around)];
  };
}

/**
 * The series' values on a geographic lattice of any extent, south row first. By default the rows
 * lie on the unit sphere at the lattice's latitudes; `rows` puts each somewhere else.
 */
export function synthesise(
  coefficients: Coefficients,
  lattice: Lattice,
  rows: Circles = rowsOf(lattice),
  advance?: Advance,
): Float64Array {
  const { nx, ny } = lattice;
  const values = new Float64Array(nx * ny);
  const fill = rowFiller(lattice, coefficients.maxDegree);
  const take = (row: number, series: Float64Array): void =>
    fill(series, values.subarray(row * nx, (row + 1) * nx));
  eachCircle(coefficients, rows, take, advance);
  return values;
}

/** The values at longitudes `x` and geocentric latitudes `y`, degree n times `ratios`ⁿ (R/r). */
export function synthesisePoints(
  coefficients: Coefficients,
  { x, y }: Positions,
  ratios?: Float64Array,
  advance?: Advance,
): Float64Array {
  const values = new Float64Array(x.length);
  const take = (point: number, series: Float64Array): void => {
    values[point] = valueAt(series, x[point]);
  };
  eachCircle(coefficients, { latitudes: y, ratios }, take, advance);
  return values;
}
