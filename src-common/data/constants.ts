/** Newton's constant, m³ kg⁻¹ s⁻² (CODATA 2018). */
export const G = 6.6743e-11;

/** Radius of the sphere on which geographic data are modelled, in metres. */
export const EARTH_RADIUS = 6_371_000;

/** One milligal in m/s². */
export const MGAL = 1e-5;

/** One degree in radians. */
export const DEGREE = Math.PI / 180;

/** Length of one degree of a great circle, in metres. */
export const METRES_PER_DEGREE = EARTH_RADIUS * DEGREE;

/** The WGS 84 ellipsoid; its axis is in metres. */
export const WGS84_SEMI_MAJOR_AXIS = 6_378_137;
export const WGS84_ECCENTRICITY_SQUARED = 0.006_694_379_990_14;
