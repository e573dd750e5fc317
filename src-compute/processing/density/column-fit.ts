import type { Crs } from '../../../src-common/data/crs';
import { type Lattice, detectLattice } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';

/** Samples of a 3D model. A blank value leaves its sample out of the fit. */
export interface Samples extends Positions {
  depth: Float64Array;
  value: Float64Array;
}

/** `surface + gradient × depth` in each column; both are blank in a column without samples. */
export interface ColumnLines {
  lattice: Lattice;
  surface: Float64Array;
  gradient: Float64Array;
  /** Each sample less its line. */
  residual: Float64Array;
}

/** The lattice that the samples' columns stand on, and each sample's cell. */
function columnsOfSamples({ x, y }: Positions, crs: Crs): ReturnType<typeof detectLattice> {
  const places = new Map<string, number>();
  const firsts: number[] = [];
  const placeOf = Int32Array.from(x, (east, i) => {
    const key = `${east} ${y[i]}`;
    if (!places.has(key)) places.set(key, firsts.push(i) - 1);
    return places.get(key) ?? 0;
  });
  const [east, north] = [x, y].map((axis) => Float64Array.from(firsts, (i) => axis[i]));
  const found = detectLattice({ x: east, y: north }, crs);
  return found && { lattice: found.lattice, cells: placeOf.map((place) => found.cells[place]) };
}

/**
 * The least-squares line against depth in each column (Cui and Wang 2023, section 1.1). A column
 * sampled at one depth gets a constant. Undefined when the columns do not stand on a lattice.
 */
export function fitColumns(samples: Samples, crs: Crs): ColumnLines | undefined {
  const found = columnsOfSamples(samples, crs);
  if (!found) return undefined;
  const { lattice, cells } = found;
  const { depth, value } = samples;
  const total = (term: (sample: number, cell: number) => number): Float64Array => {
    const sums = new Float64Array(lattice.nx * lattice.ny);
    cells.forEach((cell, i) => {
      if (!Number.isNaN(value[i] + depth[i])) sums[cell] += term(i, cell);
    });
    return sums;
  };
  const counts = total(() => 1);
  const meanDepth = total((i) => depth[i]).map((sum, cell) => sum / counts[cell]);
  const meanValue = total((i) => value[i]).map((sum, cell) => sum / counts[cell]);
  const spread = total((i, cell) => (depth[i] - meanDepth[cell]) ** 2);
  const gradient = total(
    (i, cell) => (depth[i] - meanDepth[cell]) * (value[i] - meanValue[cell]),
  ).map((sum, cell) => (counts[cell] === 0 ? NaN : spread[cell] > 1e-6 ? sum / spread[cell] : 0));
  const surface = meanValue.map((mean, cell) => mean - gradient[cell] * meanDepth[cell]);
  const residual = value.map((each, i) => each - surface[cells[i]] - gradient[cells[i]] * depth[i]);
  return { lattice, surface, gradient, residual };
}
