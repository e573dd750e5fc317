/** Map metres are not ground metres: at 60° N, Web Mercator draws each metre two long. */
import { DEGREE, WGS84_ECCENTRICITY_SQUARED, WGS84_SEMI_MAJOR_AXIS } from './constants';
import { type Crs, GEOGRAPHIC, type Stretch, longitudeNear } from './crs';
import type { Dataset } from './dataset';
import { mapCoefficients } from './density';
import { moveAffine } from './georeference';
import { type Frame, type Region, middleAndCorners } from './lattice';
import { moveModel } from './layered-model';
import { moveOverlay, moveTable } from './move';
import { type Transform, transformBetween } from './projection';

/** The share by which lengths may be wrong before they are corrected, or warned of. */
export const MAX_LENGTH_ERROR = 0.01;

/** The step, in map metres, over which lengths are compared. */
const STEP = 10;

type Vector = [east: number, north: number];

/** What a metre along the map's x, and one along its y, are on the ground. */
function groundSteps(toDegrees: Transform, x: number, y: number): Vector[] {
  const [longitude, latitude] = toDegrees(x, y);
  const w = 1 - WGS84_ECCENTRICITY_SQUARED * Math.sin(latitude * DEGREE) ** 2;
  const primeVertical = WGS84_SEMI_MAJOR_AXIS / Math.sqrt(w);
  const meridional = (primeVertical * (1 - WGS84_ECCENTRICITY_SQUARED)) / w;
  return [toDegrees(x + STEP, y), toDegrees(x, y + STEP)].map(([lon, lat]) => {
    // These are exact through a pole too, where a step turns the longitude by any angle.
    const [from, to] = [latitude * DEGREE, lat * DEGREE];
    const turn = longitudeNear(lon - longitude, 0) * DEGREE;
    const east = Math.cos(to) * Math.sin(turn);
    const north = Math.sin(to - from) + 2 * Math.sin(from) * Math.cos(to) * Math.sin(turn / 2) ** 2;
    return [(east * primeVertical) / STEP, (north * meridional) / STEP];
  });
}

/** The greatest share by which a length in any direction is wrong: from the singular values. */
function worstError([[a, c], [b, d]]: Vector[]): number {
  const [sum, difference] = [Math.hypot(a + d, c - b) / 2, Math.hypot(a - d, c + b) / 2];
  return Math.max(Math.abs(sum + difference - 1), Math.abs(Math.abs(sum - difference) - 1));
}

export interface Distortion {
  /** Ground metres in a map metre along x and along y, at the region's middle. */
  stretch: Stretch;
  /** The greatest share by which a length on the map is wrong, over the region. */
  error: number;
  /** The same once the map is stretched to be true at the middle. */
  residual: number;
}

/** Of a projected system over a region; undefined where the system does not reach. */
export async function distortionOver(crs: Crs, region: Region): Promise<Distortion | undefined> {
  // On the system's own datum, since a shift jumps at the edge of its area.
  const toDegrees = await transformBetween(crs, GEOGRAPHIC, { shift: false }).catch(
    () => undefined,
  );
  if (!toDegrees) return undefined;
  const steps = middleAndCorners(region).map((place) => groundSteps(toDegrees, ...place));
  const [sx, sy] = steps[0].map((step) => Math.hypot(...step));
  if (!(sx * sy > 0)) return undefined;
  const reached = steps.filter((pair) => Number.isFinite(worstError(pair)));
  const stretched = reached.map((pair) =>
    pair.map(([east, north], i): Vector => (i ? [east / sy, north / sy] : [east / sx, north / sx])),
  );
  return {
    stretch: [sx, sy],
    error: Math.max(...reached.map(worstError)),
    residual: Math.max(...stretched.map(worstError)),
  };
}

/**
 * The dataset after `change` gives each of its systems another and the move to it, which treats x
 * and y apart. What has no map position, such as a model under a profile, is left as it is.
 */
export function restretch(
  dataset: Dataset,
  change: (crs: Crs) => { crs: Crs; move: Transform } | undefined,
): Dataset {
  const onFrame = <T extends Frame>(frame: T): T => {
    const to = change(frame.crs);
    if (!to) return frame;
    const [x0, y0] = to.move(frame.lattice.x0, frame.lattice.y0);
    const [dx, dy] = to.move(frame.lattice.dx, frame.lattice.dy);
    return { ...frame, crs: to.crs, lattice: { ...frame.lattice, x0, y0, dx, dy } };
  };
  if ('lattice' in dataset) return onFrame(dataset);
  if (dataset.kind === 'density') {
    const law = mapCoefficients(dataset.law, (each) =>
      typeof each === 'number' ? each : onFrame(each),
    );
    return { ...dataset, law };
  }
  const to = 'crs' in dataset ? change(dataset.crs) : undefined;
  if (!to) return dataset;
  const { crs, move } = to;
  if (dataset.kind === 'table') return { ...moveTable(dataset, move), crs };
  if (dataset.kind === 'layers') return moveModel(dataset, crs, onFrame, move);
  if (dataset.kind === 'overlay') return { ...moveOverlay(dataset, move), crs };
  if (dataset.kind === 'seismic') {
    const [x, y] = [dataset.x.map((at) => move(at, 0)[0]), dataset.y.map((at) => move(0, at)[1])];
    return { ...dataset, crs, x, y };
  }
  if (dataset.kind === 'backdrop') {
    const points = dataset.points?.map((point) => {
      const [x, y] = move(point.x, point.y);
      return { ...point, x, y };
    });
    return { ...dataset, crs, toMap: moveAffine(dataset.toMap, move), points };
  }
  if (dataset.kind !== 'mesh') return dataset;
  if (!dataset.y) return { ...dataset, crs };
  const [x, y] = [
    dataset.x.map((edge) => move(edge, 0)[0]),
    dataset.y.map((edge) => move(0, edge)[1]),
  ];
  return { ...dataset, crs, x, y };
}

/** Degrees from true north, eastwards, to the map's y axis at a point of a projected system. */
export async function gridConvergence(crs: Crs, x: number, y: number): Promise<number> {
  const toDegrees = await transformBetween(crs, GEOGRAPHIC, { shift: false });
  const [, [east, north]] = groundSteps(toDegrees, x, y);
  return Math.atan2(east, north) / DEGREE;
}
