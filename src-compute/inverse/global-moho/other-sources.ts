/**
 * GEMMA gives the whole unexplained field to the Moho, so a slab or a plume lifts or lowers it by
 * many kilometres. This leaves to such sources what cannot be an error of the crustal model's Moho.
 */
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { statisticsOf } from '../../../src-common/data/statistics';
import { movingAverage } from '../../numerics/moving-average';
import { minus, times } from '../../numerics/vectors';
import type { SeismicDepth } from './adjustment';
import type { Earth } from './columns';

/** The departures are judged over squares this wide, in metres, which hold about ten independent ones. */
const WINDOW = 1_000_000;

/** Seismic depths show a fault of the model when they miss it by this many of their errors, RMS. */
const SIGNIFICANT = 1.25;

/**
 * A local Wiener filter on a Moho's departure from the crustal model. Of a mean square s², the
 * model's own error explains `uncertainty`², so the Moho keeps the share `uncertainty`² / s².
 */
export function withoutOtherSources(
  earth: Earth,
  moho: Float64Array,
  uncertainty: number,
): Float64Array {
  const frame = { crs: GEOGRAPHIC, lattice: earth.lattice };
  const departure = minus(moho, earth.moho);
  const squares = movingAverage(times(departure, departure), frame, WINDOW);
  return moho.map((depth, cell) =>
    squares[cell] > uncertainty ** 2
      ? earth.moho[cell] + (departure[cell] * uncertainty ** 2) / squares[cell]
      : depth,
  );
}

/** Whether seismic depths miss a Moho by more than their errors, and miss the `corrected` one by less. */
export function seismicPrefers(
  seismic: SeismicDepth[],
  corrected: Float64Array,
  moho: Float64Array,
): boolean {
  const [after, before] = [corrected, moho].map(
    (depths) =>
      statisticsOf(seismic.map((each) => (each.depth - depths[each.cell]) / each.uncertainty)).rms,
  );
  return before > SIGNIFICANT && after < before;
}
