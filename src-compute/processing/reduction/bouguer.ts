import { EARTH_RADIUS, G } from '../../../src-common/data/constants';
import { gaussLegendre } from '../../numerics/quadrature';

/** The outer edge of the Hayford-Bowie zones: the standard reach of cap and terrain, in metres. */
export const CAP_RADIUS = 166_735;

/** The integrand changes over the cap's radius, so this many nodes are exact to rounding. */
const CAP_NODES = 4;

/**
 * Downward attraction, in m/s², of an infinite flat plate from sea level to the height `ground`.
 * Below sea level it is negative: that of the missing mass, counted as under the station.
 */
export function bouguerPlate(density: number, ground: number): number {
  return 2 * Math.PI * G * density * ground;
}

/** The same for a spherical cap of `radius` metres along sea level, from `height` on its axis. */
export function bouguerCap(
  density: number,
  ground: number,
  height: number,
  radius: number,
): number {
  const { nodes, weights } = gaussLegendre(CAP_NODES);
  const station = EARTH_RADIUS + height;
  const chordSquared = 4 * Math.sin(radius / EARTH_RADIUS / 2) ** 2;
  let share = 0;
  for (let i = 0; i < CAP_NODES; i++) {
    const shell = EARTH_RADIUS + (ground * (1 + nodes[i])) / 2;
    const toRim = Math.sqrt((shell - station) ** 2 + shell * station * chordSquared);
    const rim = (shell - station + (station * chordSquared) / 2) / toRim;
    share += (weights[i] / 2) * (shell / station) ** 2 * (1 + rim);
  }
  return share * bouguerPlate(density, ground);
}
