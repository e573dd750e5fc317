import { DEGREE } from '../../../src-common/data/constants';
import type { Lattice } from '../../../src-common/data/lattice';
import { Fft } from '../fft';

/**
 * Weights one Fourier order's complex values, row by row and in place, so that their sum with a
 * Legendre function is the integral over latitude with the area's cos φ.
 */
export type LatitudeWeighting = (column: Float64Array, order: number) => void;

/** The Fourier series of |cos φ| as far as samples `step` apart resolve it, in radians. */
function areaSeries(latitude: number, step: number): number {
  const terms = Math.round(Math.PI / step) / 2;
  let series = 1;
  for (let j = 1; j <= terms; j++) {
    series -= ((j === terms ? 1 : 2) * Math.cos(j * (Math.PI - 2 * latitude))) / (4 * j * j - 1);
  }
  return (2 / Math.PI) * series;
}

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 0.01;

/**
 * A meridian and its opposite make a circle on which the field is periodic. Multiplying by the area
 * on twice as many points keeps the product from aliasing, so the integral is exact.
 */
function circleWeighting({ ny, y0, dy }: Lattice): LatitudeWeighting {
  const [count, mirror] = [Math.round(360 / dy), Math.round((180 - 2 * y0) / dy)];
  const step = Math.PI / count;
  const areas = new Float64Array(2 * count).map((_, j) => areaSeries(y0 * DEGREE + j * step, step));
  const [fft, fineFft] = [new Fft(count), new Fft(2 * count)];
  const [circle, fine] = [new Float64Array(2 * count), new Float64Array(4 * count)];
  // The numbers that hold the frequencies from zero up, and those that hold the negative ones.
  const rising = 2 * Math.ceil(count / 2);
  const falling = rising - 2;
  const copySpectrum = (from: Float64Array, to: Float64Array): void => {
    to.fill(0).set(from.subarray(0, rising));
    to.set(from.subarray(from.length - falling), to.length - falling);
  };
  return (column, order) => {
    for (let i = 0; i < 2 * ny; i++) {
      circle[2 * ((mirror - (i >> 1)) % count) + (i & 1)] = order & 1 ? -column[i] : column[i];
    }
    circle.set(column);
    fft.forward(circle);
    copySpectrum(circle, fine);
    fineFft.inverse(fine);
    for (let i = 0; i < fine.length; i++) fine[i] *= areas[i >> 1];
    fineFft.forward(fine);
    copySpectrum(fine, circle);
    fft.inverse(circle);
    column.set(circle.subarray(0, 2 * ny));
  };
}

/** For rows from pole to pole. Exact when they lie on the poles or half a cell off; else close. */
export function latitudeWeighting(lattice: Lattice): LatitudeWeighting {
  const { ny, y0, dy } = lattice;
  const exact = isWhole(360 / dy) && isWhole((180 - 2 * y0) / dy);
  const onCircle = exact ? circleWeighting(lattice) : undefined;
  const weights = new Float64Array(ny).map((_, row) => {
    const latitude = y0 + row * dy;
    const height = dy * DEGREE * Math.min(1, 0.5 + (90 - Math.abs(latitude)) / dy);
    return exact ? height : height * areaSeries(latitude * DEGREE, dy * DEGREE);
  });
  return (column, order) => {
    onCircle?.(column, order);
    for (let i = 0; i < column.length; i++) column[i] *= weights[i >> 1];
  };
}
