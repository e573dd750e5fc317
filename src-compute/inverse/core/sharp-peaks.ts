import { median } from '../../../src-common/data/statistics';
import { pointResponse } from '../../forward/points/point-mass';
import { dot } from '../../numerics/dense';
import { minus, times } from '../../numerics/vectors';
import { DenseJacobian } from './dense-jacobian';
import type { StationLayout } from './station-layout';

/** So many stations, with the suspect, are looked at. */
const PATCH = { profile: 11, map: 25 };

/** In station spacings: the depths of the point sources that are tried, and their offsets from the suspect. */
const SOURCES = { depths: [0.5, 0.7, 1, 1.4, 2, 2.8], offsets: [-1, -0.5, -0.25, 0, 0.25, 0.5, 1] };

/** The squared residual that a source may leave, beside that left by a blunder, and by both together. */
const MAX_RESIDUAL = { ofBlunder: 0.6, ofBoth: 3 };

/** The least squared residual of `data` after fitting all of `terms` and any one of `shapes`. */
function leastResidual(data: Float64Array, terms: Float64Array[], shapes: Float64Array[]): number {
  // Stations along one road leave some terms undetermined.
  const fit = new DenseJacobian(terms).damped(() => 1e-9);
  const detrend = (field: Float64Array): Float64Array =>
    fit ? minus(field, fit.apply(fit.solve(field))) : field;
  const left = detrend(data);
  const gains = shapes.map(detrend).map((shape) => dot(left, shape) ** 2 / dot(shape, shape));
  return dot(left, left) - Math.max(...gains);
}

/**
 * Whether a station that stands out from its neighbours lies on the peak of a real anomaly. A shallow
 * source bends the field at the stations round it and a blunder does not, so each is fitted to them
 * on top of a quadratic. `blunders` are left out.
 */
export function isSharpPeak(
  layout: StationLayout,
  values: Float64Array,
  station: number,
  blunders: number[],
): boolean {
  const { x, y } = layout.stations;
  const { indices } = layout.tree.nearest(
    [x[station], y?.[station] ?? 0, 0],
    y ? PATCH.map : PATCH.profile,
  );
  const patch = Int32Array.from(indices).filter((other) => !blunders.includes(other));
  const offsets = [x, y].map((axis) =>
    Float64Array.from(patch, (other) => (axis ? axis[other] - axis[station] : 0)),
  );
  const gaps = offsets[0]
    .map((east, k) => Math.hypot(east, offsets[1][k]))
    .filter((gap) => gap > 0);
  const spacing = median(gaps.subarray(0, y ? 4 : 2));
  const [u, v] = offsets.map((axis) => times(axis, 1 / spacing));
  const terms = [u.map(() => 1), u, times(u, u), v, times(u, v), times(v, v)];
  const data = Float64Array.from(patch, (other) => values[other] - values[station]);
  const at = { x: u, y: y && v, height: u.map(() => 0) };
  const sources = SOURCES.offsets
    .flatMap((east) => (y ? SOURCES.offsets.map((north) => [east, north]) : [[east]]))
    .flatMap((place) => SOURCES.depths.map((depth) => pointResponse(at, [...place, -depth])));
  const blunder = Float64Array.from(patch, (other) => Number(other === station));
  const bySource = leastResidual(data, terms, sources);
  return (
    bySource < MAX_RESIDUAL.ofBlunder * leastResidual(data, terms, [blunder]) &&
    bySource < MAX_RESIDUAL.ofBoth * leastResidual(data, [...terms, blunder], sources)
  );
}
