import type { InterfaceOperator } from '../../../forward/interface/operator';
import type { Frame } from '../../../../src-common/data/lattice';
import { rowMatrix } from '../../../numerics/row-matrix';
import { times } from '../../../numerics/vectors';
import { type Kernel, quadrature, weightedSlopes } from './experiment';

/**
 * `quadrature` for depths and data that are symmetric about both middle lines, as every iterate is
 * when a symmetric surface has no noise. A quarter of the nodes then stand for all, and the
 * Jacobian has a sixteenth of the entries.
 */
export function mirroredQuadrature(kernel: Kernel, frame: Frame): InterfaceOperator {
  const { nx, ny } = frame.lattice;
  const lattice = { ...frame.lattice, nx: Math.ceil(nx / 2), ny: Math.ceil(ny / 2) };
  const quarter = { ...frame, lattice };
  const size = lattice.nx * lattice.ny;
  const near = (i: number, n: number): number => Math.min(i, n - 1 - i);
  const twins = Int32Array.from(
    { length: nx * ny },
    (_, node) => near(Math.floor(node / nx), ny) * lattice.nx + near(node % nx, nx),
  );
  const fold = (values: Float64Array): Float64Array => {
    const sums = new Float64Array(size);
    for (let node = 0; node < twins.length; node++) sums[twins[node]] += values[node];
    return sums;
  };
  const unfold = (values: Float64Array): Float64Array => {
    const whole = new Float64Array(twins.length);
    for (let node = 0; node < twins.length; node++) whole[node] = values[twins[node]];
    return whole;
  };
  const shares = fold(new Float64Array(twins.length).fill(1)).map((count) => 1 / count);
  const { forward } = quadrature(kernel, frame, quarter);
  return {
    forward: (depths) => unfold(forward(depths)),
    linearise(depths) {
      const rows = weightedSlopes(kernel, frame, quarter, depths);
      const entries = new Float64Array(size * size);
      for (let i = 0; i < size; i++) {
        const row = rows.subarray(i * twins.length, (i + 1) * twins.length);
        entries.set(times(fold(row), shares), i * size);
      }
      const matrix = rowMatrix(entries, size);
      return {
        apply: (change) => unfold(matrix.apply(fold(change))),
        transpose: (field) => unfold(matrix.transpose(fold(field))),
      };
    },
  };
}
