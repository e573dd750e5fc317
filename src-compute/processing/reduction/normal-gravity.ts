import { DEGREE } from '../../../src-common/data/constants';

// The defining constants of WGS84. GM includes the atmosphere.
const SEMIMAJOR = 6_378_137;
const FLATTENING = 1 / 298.257223563;
const GM = 3.986004418e14;
export const SPIN = 7.292115e-5;

const SEMIMINOR = SEMIMAJOR * (1 - FLATTENING);
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);
/** From the centre to a focus. */
const FOCUS = SEMIMAJOR * Math.sqrt(ECCENTRICITY_SQUARED);

/** The Legendre function of the second kind by which the flattening's field decays with `u`. */
function decay(u: number): number {
  return ((1 + 3 * (u / FOCUS) ** 2) * Math.atan(FOCUS / u) - (3 * u) / FOCUS) / 2;
}

/** Metres from the Earth's axis and from the equator's plane, for a geodetic latitude and height. */
export function meridianPosition(latitude: number, height: number): { axial: number; z: number } {
  const [sin, cos] = [Math.sin(latitude * DEGREE), Math.cos(latitude * DEGREE)];
  const primeVertical = SEMIMAJOR / Math.sqrt(1 - ECCENTRICITY_SQUARED * sin * sin);
  const axial = (primeVertical + height) * cos;
  return { axial, z: (primeVertical * (1 - ECCENTRICITY_SQUARED) + height) * sin };
}

/** The ellipsoid's fully normalised zonal coefficient of even degree, for a model's GM and radius. */
export function normalZonal(degree: number, model: { gm: number; radius: number }): number {
  const k = degree / 2;
  const spinShare = (2 * SPIN ** 2 * SEMIMAJOR ** 2 * FOCUS) / (15 * GM * decay(SEMIMINOR));
  const shape = (3 * (1 - k) + 5 * k * (1 - spinShare)) / ((degree + 1) * (degree + 3));
  return (
    ((GM / model.gm) * (-((FOCUS / model.radius) ** 2)) ** k * shape) / Math.sqrt(2 * degree + 1)
  );
}

/**
 * The size of the WGS84 ellipsoid's gravity, in m/s², at a geodetic latitude (degrees) and a
 * height above the ellipsoid. It is the closed form in ellipsoidal coordinates (u, β), so it
 * needs no free-air series. Below the ellipsoid it is the outer field continued downward.
 */
export function normalGravity(latitude: number, height: number): number {
  const { axial, z } = meridianPosition(latitude, height);
  const excess = axial * axial + z * z - FOCUS * FOCUS;
  const u = Math.sqrt((excess + Math.hypot(excess, 2 * FOCUS * z)) / 2);
  const major = Math.hypot(u, FOCUS);
  const [sinBeta, cosBeta] = [z / u, axial / major];
  const slope = 3 * (major / FOCUS) ** 2 * (1 - (u / FOCUS) * Math.atan(FOCUS / u)) - 1;
  const bulge = (SPIN * SEMIMAJOR) ** 2 / decay(SEMIMINOR);
  const inward =
    (GM + bulge * FOCUS * slope * (sinBeta ** 2 / 2 - 1 / 6)) / major ** 2 -
    SPIN ** 2 * u * cosBeta ** 2;
  const poleward = ((bulge * decay(u)) / major - SPIN ** 2 * major) * sinBeta * cosBeta;
  return (Math.hypot(inward, poleward) * major) / Math.hypot(u, FOCUS * sinBeta);
}

/** Metres in one degree of geodetic latitude. */
export function meridianDegree(latitude: number): number {
  const squeeze = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude * DEGREE) ** 2;
  return (DEGREE * SEMIMAJOR * (1 - ECCENTRICITY_SQUARED)) / squeeze ** 1.5;
}
