import { decimalYear } from '../../../src-common/data/calendar';
import { DEGREE } from '../../../src-common/data/constants';
import { type EastNorthDown, NANOTESLA } from '../../../src-common/data/inducing-field';
import { meridianPosition } from '../reduction/normal-gravity';
import { IGRF_COEFFICIENTS } from './igrf-coefficients';

/** The years that the model is meant for, and the last to which its trend may be carried on. */
export const IGRF_YEARS = { first: 1900, last: 2030, extrapolated: 2035 };

const REFERENCE_RADIUS = 6_371_200;
const EPOCH_STEP = 5;
const MAX_DEGREE = 13;

const rowOf = (degree: number, order: number): readonly number[] | undefined =>
  IGRF_COEFFICIENTS.find(([n, m]) => n === degree && m === order)?.slice(2);

/** By order, then by degree from that order up, with the factors of the Legendre recurrence. */
const TERMS = Array.from({ length: MAX_DEGREE + 1 }, (_, m) =>
  Array.from({ length: MAX_DEGREE + 1 - m }, (_, above) => {
    const n = m + above;
    const next = Math.sqrt((n + 1) ** 2 - m * m);
    return {
      n,
      g: rowOf(n, m),
      h: m > 0 ? rowOf(n, -m) : undefined,
      raise: (2 * n + 1) / next,
      lower: Math.sqrt(n * n - m * m) / next,
    };
  }),
);

/**
 * The main field in tesla, on the ellipsoid's east, north and down, at a geodetic position, a height
 * above WGS 84 and a time in seconds since 1970. It is minus the gradient of
 * V = a Σ (a/r)ⁿ⁺¹ (g cos mλ + h sin mλ) Pₙᵐ(cos θ), with g and h linear in time between epochs.
 */
export function igrfVector(
  longitude: number,
  latitude: number,
  height: number,
  time: number,
): EastNorthDown {
  const epochs = (decimalYear(time) - IGRF_YEARS.first) / EPOCH_STEP;
  const epoch = Math.min(Math.floor(epochs), (IGRF_YEARS.last - IGRF_YEARS.first) / EPOCH_STEP - 1);
  const atTime = (row?: readonly number[]): number =>
    row ? row[epoch] + (epochs - epoch) * (row[epoch + 1] - row[epoch]) : 0;
  // `axial` is never exactly zero, since cos 90° is not in floating point.
  const { axial, z } = meridianPosition(latitude, height);
  const radius = Math.hypot(axial, z);
  const [sin, cos, ratio] = [axial / radius, z / radius, REFERENCE_RADIUS / radius];
  let [east, north, down] = [0, 0, 0];
  let sectoral = 1;
  for (let m = 0; m <= MAX_DEGREE; m++) {
    if (m > 0) sectoral *= sin * (m === 1 ? 1 : Math.sqrt(1 - 1 / (2 * m)));
    const [cosM, sinM] = [Math.cos(m * longitude * DEGREE), Math.sin(m * longitude * DEGREE)];
    // Pₙᵐ and dPₙᵐ/dθ, at this degree and the one below.
    let [p, slope, pBelow, slopeBelow] = [sectoral, (m * sectoral * cos) / sin, 0, 0];
    let decay = ratio ** (m + 2);
    for (const term of TERMS[m]) {
      const [g, h] = [atTime(term.g), atTime(term.h)];
      east += (decay * m * (g * sinM - h * cosM) * p) / sin;
      north += decay * (g * cosM + h * sinM) * slope;
      down -= decay * (term.n + 1) * (g * cosM + h * sinM) * p;
      const pAbove = term.raise * cos * p - term.lower * pBelow;
      const slopeAbove = term.raise * (cos * slope - sin * p) - term.lower * slopeBelow;
      [pBelow, slopeBelow, p, slope] = [p, slope, pAbove, slopeAbove];
      decay *= ratio;
    }
  }
  const tilt = latitude * DEGREE - Math.atan2(z, axial);
  return [
    east * NANOTESLA,
    (north * Math.cos(tilt) + down * Math.sin(tilt)) * NANOTESLA,
    (down * Math.cos(tilt) - north * Math.sin(tilt)) * NANOTESLA,
  ];
}
