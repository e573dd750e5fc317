import { DEGREE } from '../../../src-common/data/constants';

// Longman's constants (1959, J. Geophys. Res. 64), in SI.
const MOON_GM = 6.67e-11 * 7.3537e22;
const SUN_GM = 6.67e-11 * 1.993e30;
const MOON_DISTANCE = 3.84402e8;
const SUN_DISTANCE = 1.495e11;
const MOON_ECCENTRICITY = 0.0549;
/** The Sun's mean motion over the Moon's. */
const MOTION_RATIO = 0.074804;
const MOON_INCLINATION = 5.145 * DEGREE;
const OBLIQUITY = 23.452 * DEGREE;
const EQUATORIAL_RADIUS = 6.37827e6;
const SECOND_ECCENTRICITY_SQUARED = 0.006738;

/** How much the yielding Earth enlarges the tide of a rigid one. */
const GRAVIMETRIC_FACTOR = 1.16;

const DAY = 86_400;
/** Greenwich noon on 31 December 1899, in seconds from 1970. */
const EPOCH = Date.UTC(1899, 11, 31, 12) / 1000;

/** A body's distance, and its direction in the frame of the ecliptic with x to the equinox. */
interface Body {
  distance: number;
  direction: [x: number, y: number, z: number];
}

/** `centuries` are Julian, from the epoch; `sun` is the Sun's mean longitude. */
function moonAt(centuries: number, sun: number): Body {
  const [e, m] = [MOON_ECCENTRICITY, MOTION_RATIO];
  const mean = 4.72000889397 + (8399.70927456 + 3.45575e-5 * centuries) * centuries;
  const perigee = 5.83515162814 + (71.0180412089 - 1.80108e-4 * centuries) * centuries;
  const node = 4.52360161181 + (-33.757146295 + 3.62641e-5 * centuries) * centuries;
  const anomaly = mean - perigee;
  const evection = mean - 2 * sun + perigee;
  const variation = 2 * (mean - sun);
  const fromNode =
    mean -
    node +
    2 * e * Math.sin(anomaly) +
    (5 / 4) * e * e * Math.sin(2 * anomaly) +
    (15 / 4) * m * e * Math.sin(evection) +
    (11 / 8) * m * m * Math.sin(variation);
  const nearer =
    e * Math.cos(anomaly) +
    e * e * Math.cos(2 * anomaly) +
    (15 / 8) * m * e * Math.cos(evection) +
    m * m * Math.cos(variation);
  const [along, across] = [Math.cos(fromNode), Math.sin(fromNode) * Math.cos(MOON_INCLINATION)];
  return {
    distance: MOON_DISTANCE / (1 + nearer / (1 - e * e)),
    direction: [
      along * Math.cos(node) - across * Math.sin(node),
      along * Math.sin(node) + across * Math.cos(node),
      Math.sin(fromNode) * Math.sin(MOON_INCLINATION),
    ],
  };
}

function sunAt(centuries: number, mean: number): Body {
  const e = 0.01675104 - 4.18e-5 * centuries;
  const anomaly = mean - (4.90822941839 + 0.0300052641669 * centuries);
  const longitude = mean + 2 * e * Math.sin(anomaly);
  return {
    distance: SUN_DISTANCE / (1 + (e * Math.cos(anomaly)) / (1 - e * e)),
    direction: [Math.cos(longitude), Math.sin(longitude), 0],
  };
}

/**
 * What to add to a reading, in m/s², to take the solid Earth tide out of it: the upward tidal
 * pull of the Moon and Sun by Longman's formulas, with zenith angles taken from vectors.
 * `time` is in seconds from 1970, UTC; longitude is positive east. Ocean loading is left out.
 */
export function tideCorrection(time: number, longitude: number, latitude: number): number {
  const days = (time - EPOCH) / DAY;
  const centuries = days / 36_525;
  const meanSun = 4.88162798259 + (628.331950894 + 5.236e-6 * centuries) * centuries;
  const sidereal = 2 * Math.PI * (days % 1) + longitude * DEGREE + meanSun;
  const [sin, cos] = [Math.sin(latitude * DEGREE), Math.cos(latitude * DEGREE)];
  const zenith = [
    cos * Math.cos(sidereal),
    cos * Math.sin(sidereal) * Math.cos(OBLIQUITY) + sin * Math.sin(OBLIQUITY),
    sin * Math.cos(OBLIQUITY) - cos * Math.sin(sidereal) * Math.sin(OBLIQUITY),
  ];
  const radius = EQUATORIAL_RADIUS / Math.sqrt(1 + SECOND_ECCENTRICITY_SQUARED * sin * sin);
  const pull = (gm: number, { distance, direction }: Body): number => {
    const c = direction.reduce((sum, part, i) => sum + part * zenith[i], 0);
    const third = 1.5 * (radius / distance) * (5 * c ** 3 - 3 * c);
    return ((gm * radius) / distance ** 3) * (3 * c * c - 1 + third);
  };
  const rigid = pull(MOON_GM, moonAt(centuries, meanSun)) + pull(SUN_GM, sunAt(centuries, meanSun));
  return GRAVIMETRIC_FACTOR * rigid;
}
