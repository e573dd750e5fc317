import { GEOGRAPHIC, unwrapLongitudes } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Lattice } from '../../../src-common/data/lattice';
import type { Overlay } from '../../../src-common/data/overlay';
import { statisticsOf } from '../../../src-common/data/statistics';
import { eachCovered } from '../areas/coverage';
import { type Outline, outlinesIn } from '../areas/outlines';
import { rowAreas } from '../areas/tally';

/** A geographic lattice over a basin, and how many square metres of each cell lie inside it. */
export interface Basin {
  lattice: Lattice;
  areas: Float64Array;
}

/** Along each side. A field from GRACE is smooth over cells far larger than these. */
const CELLS = 120;

function latticeOver(outlines: Outline[]): Lattice {
  const [longitudes, latitudes] = [0, 1].map((axis) =>
    outlines.flatMap(({ rings }) => [...rings[0].filter((_, i) => i % 2 === axis)]),
  );
  const [x, y] = [unwrapLongitudes(Float64Array.from(longitudes)), latitudes].map(statisticsOf);
  const isWide = ({ rings }: Outline): boolean =>
    rings[0].some((at, i) => i % 2 === 0 && Math.abs(at - rings[0][0]) > 180);
  const around = x.max - x.min > 180 || outlines.some(isWide);
  const [dx, dy] = [(around ? 360 : x.max - x.min) / CELLS, (y.max - y.min) / CELLS];
  return { nx: CELLS, ny: CELLS, x0: x.min + dx / 2, y0: y.min + dy / 2, dx, dy };
}

/** All the overlay's areas together, less their holes. */
export async function basinOf(overlay: Overlay): Promise<Basin> {
  const outlines = await outlinesIn(GEOGRAPHIC, overlay, 'basin');
  const frame = { crs: GEOGRAPHIC, lattice: latticeOver(outlines) };
  const { dx, dy } = frame.lattice;
  const shares = new Float64Array(CELLS * CELLS);
  for (const outline of dx * dy > 0 ? outlines : [])
    eachCovered(frame, outline, (cell, share) => (shares[cell] += share));
  const whole = rowAreas(frame);
  const areas = shares.map((share, cell) => Math.min(share, 1) * whole[Math.floor(cell / CELLS)]);
  if (areas.some((area) => area > 0)) return { lattice: frame.lattice, areas };
  throw new InputError(`"${overlay.name}" encloses no area; give a closed outline.`, 'basin');
}
