import { G } from '../../../../src-common/data/constants';
import { extentOf } from '../../../numerics/extent';
import { withScratch } from '../../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../../numerics/simd/kernel';
import type { Modes } from '../modes';

const MOST_TERMS = 40;
const NEGLIGIBLE = 1e-6;

export interface FlatModel {
  contrast: number;
  reference: number;
  /** Of the stations. */
  height: number;
}

const parkerPower =
  parallelKernel<
    [nx: number, depths: Float64Array, middle: number, unit: number, n: number, out: Float64Array]
  >('parkerPower');

const parkerTerm =
  parallelKernel<
    [
      nx: number,
      across: number,
      up: number,
      gap: number,
      unit: number,
      n: number,
      modes: Float64Array,
      factors: Float64Array,
      sum: Float64Array,
      squares: Float64Array,
    ]
  >('parkerTerm');

/** `squares` are those of the latest term and of the sum, row by row. */
function isNegligible(squares: Float64Array): boolean {
  const totals = [0, 0];
  squares.forEach((value, i) => (totals[i % 2] += value));
  return totals[0] <= NEGLIGIBLE ** 2 * totals[1];
}

/**
 * Parker's (1973) series for the gravity of an interface at its own nodes, on a flat Earth and with
 * one contrast. It is taken about the middle of the relief, where it converges fastest.
 */
export function parkerGravity(modes: Modes, depths: Float64Array, model: FlatModel): Float64Array {
  const { min, max } = extentOf(depths);
  const middle = (min + max) / 2;
  const unit = (max - min) / 2 || 1;
  const [size, gap] = [depths.length, Math.abs(middle + model.height)];
  const { nx, ny, across, up } = modes.layout;
  const rows = { count: ny, grain: grainFor(10 * nx) };
  return withScratch((scratch) => {
    const [relief, sum, squares] = [scratch.f64(depths), scratch.f64(size), scratch.f64(2 * ny)];
    const [term, factors] = [scratch.unsetF64(size), scratch.unsetF64(size)];
    for (let n = 1; n <= MOST_TERMS; n++) {
      parkerPower(rows, nx, relief, middle, unit, n, term);
      modes.inPlace(term, false);
      parkerTerm(rows, nx, across, up, gap, unit, n, term, factors, sum, squares);
      if (n > 2 && isNegligible(squares)) break;
    }
    modes.inPlace(sum, true);
    const plate = 2 * Math.PI * G * model.contrast;
    for (let i = 0; i < size; i++) sum[i] = plate * (sum[i] + model.reference - middle);
    return sum.slice();
  });
}
