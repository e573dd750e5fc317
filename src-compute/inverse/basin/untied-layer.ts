import { quantilesOf } from '../../../src-common/data/statistics';
import type { BasinSetUp } from './invert';

/** The layer is at least this share of the typical thickness. */
const MIN_LAYER = 0.15;

/**
 * Gravity cannot tell an even layer of fill from the regional field. With no well to bedrock such a
 * layer may lie everywhere, or where there is outcrop, towards the sides where the fill leaves the
 * map. This is its standard deviation in each cell: all the fill there may be that layer.
 */
export function untiedLayer(
  { problem, simulation: { model } }: BasinSetUp,
  thickness: Float64Array,
): Float64Array | undefined {
  const { lattice, outcrop, wells } = problem;
  const { cells, x, y } = model.fill;
  const onEdge = (place: number, count: number): boolean => count > 1 && place % (count - 1) === 0;
  const open = [...cells.keys()].filter(
    (j) =>
      onEdge(cells[j] % lattice.nx, lattice.nx) ||
      onEdge(Math.floor(cells[j] / lattice.nx), lattice.ny),
  );
  if (open.length === 0 || wells.some(({ reached }) => reached)) return undefined;
  const [median] = quantilesOf(outcrop ? open.map((j) => thickness[j]) : thickness, [0.5]);
  const size = Math.max(MIN_LAYER * model.typical, median / 2);
  return thickness.map((_, j) => {
    const toOutcrop = Math.min(model.margins.onlap[j], model.margins.faulted[j]);
    if (toOutcrop === Infinity) return size;
    const toEdge = Math.sqrt(
      open.reduce((least, k) => Math.min(least, (x[k] - x[j]) ** 2 + (y[k] - y[j]) ** 2), Infinity),
    );
    return size * Math.min((2 * toOutcrop) / (toOutcrop + toEdge), 1);
  });
}
