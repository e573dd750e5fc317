import type { Body } from '../../../src-common/data/polygons';
import type { Place } from '../../../src-common/data/section/outline';
import type { Stations } from '../../../src-common/data/section/profile';

/** Less than this many metres from an edge's line, a station is on it. */
const ON_LINE = 1e-100;

/** Twice the line integral of z dθ (Talwani, Worzel and Landisman, 1959). */
function addEndless(
  from: Place,
  to: Place,
  { distance, height }: Stations,
  sums: Float64Array,
): void {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const [tx, tz] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  for (let i = 0; i < sums.length; i++) {
    const x1 = from[0] - distance[i],
      z1 = from[1] + height[i];
    const x2 = to[0] - distance[i],
      z2 = to[1] + height[i];
    const cross = x1 * z2 - x2 * z1;
    if (Math.abs(cross) < ON_LINE) continue;
    const logs = Math.log((x2 * x2 + z2 * z2) / (x1 * x1 + z1 * z1));
    sums[i] += (cross / length) * (tz * logs - 2 * tx * Math.atan2(cross, x1 * x2 + z1 * z2));
  }
}

/**
 * `weight` times the line integral of asinh(reach / r) dx, which by Green's theorem is the pull of
 * the part of a body from the section out to `reach`. Terms that cancel round an outline are left out.
 */
function addOneSide(
  from: Place,
  to: Place,
  reach: number,
  weight: number,
  { distance, height }: Stations,
  sums: Float64Array,
): void {
  if (reach === 0) return;
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const [tx, tz] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const [y, sign] = [Math.abs(reach), weight * Math.sign(reach)];
  for (let i = 0; i < sums.length; i++) {
    const x1 = from[0] - distance[i],
      z1 = from[1] + height[i];
    const x2 = to[0] - distance[i],
      z2 = to[1] + height[i];
    // The station's offset from the edge's line, and the ends' places along it.
    const h = (x1 * z2 - x2 * z1) / length,
      s1 = x1 * tx + z1 * tz,
      s2 = x2 * tx + z2 * tz;
    const near1 = x1 * x1 + z1 * z1,
      near2 = x2 * x2 + z2 * z2;
    const far1 = Math.sqrt(near1 + y * y),
      far2 = Math.sqrt(near2 + y * y);
    // For negative s, s + R would lose its digits.
    const sum1 = s1 < 0 ? (h * h + y * y) / (far1 - s1) : far1 + s1;
    const sum2 = s2 < 0 ? (h * h + y * y) / (far2 - s2) : far2 + s2;
    let value = tx * y * Math.log(sum2 / sum1);
    if (Math.abs(h) >= ON_LINE) {
      const ratio = (y + far2) / (y + far1);
      const angle = Math.atan2(
        y * h * (s2 * far1 - s1 * far2),
        h * h * far1 * far2 + y * y * s1 * s2,
      );
      value -= h * (0.5 * tz * Math.log((ratio * ratio * near1) / near2) + tx * angle);
    }
    sums[i] += sign * value;
  }
}

/**
 * One edge's share of a body's downward attraction at each station, in metres: times G and the
 * density it is m/s². The shares of an outline of positive `signedArea` add up to the whole, for
 * stations outside, on or inside the body.
 */
export function edgeShare(
  from: Place,
  to: Place,
  strike: Body['strike'],
  stations: Stations,
): Float64Array {
  const sums = new Float64Array(stations.distance.length);
  if (from[0] === to[0] && from[1] === to[1]) return sums;
  if (!strike) addEndless(from, to, stations, sums);
  else if (strike[0] === strike[1]) addOneSide(from, to, strike[0], 2, stations, sums);
  else for (const reach of strike) addOneSide(from, to, reach, 1, stations, sums);
  return sums;
}
