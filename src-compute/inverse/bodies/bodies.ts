import type { MeshStations } from '../../forward/mesh/kernel';
import { G } from '../../../src-common/data/constants';
import { dot } from '../../numerics/dense';
import { addTo, pickValues } from '../../numerics/vectors';
import { type Centre, type Fit, type SourceProblem, fitAmounts } from './fit';
import { type Layout, pickStations } from './layout';
import { refine } from './refine';
import { type SearchResult, searchSources } from './search';
import { CAUTION, significance } from './significance';

export type Regional = 'none' | 'level' | 'plane';

export interface BodyData {
  stations: MeshStations;
  /** In m/s². */
  gravity: Float64Array;
  /** What each residual is multiplied by; 1 by default. */
  weights?: Float64Array;
  /** 1 for bodies denser than their host and -1 for lighter ones. */
  sign: number;
  regional: Regional;
  /** The data are the size of the whole attraction, which is linear in mass for one body only. */
  modulus?: boolean;
}

export interface BodyOptions {
  strategy: 'fast' | 'exhaustive';
  count?: number;
  most: number;
  /** The standard deviation of the weighted data, if it is known. */
  noise?: number;
  /** How many stations to search on. */
  searched?: number;
  progress?(best: Fit, fraction?: number): void;
}

/** Data are never taken as more exact than this share of their largest value. */
const FINEST = 1e-4;

/** A larger survey is searched on this many of its stations; all of them refine the result. */
const MOST_SEARCHED = 4000;

/**
 * The downward attraction, or its modulus, of 1 kg at [easting, northing, height]; under a
 * profile, that of 1 kg/m at [distance, height].
 */
export function pointResponse(at: MeshStations, centre: Centre, modulus = false): Float64Array {
  const { x, y, height } = at;
  const out = new Float64Array(x.length);
  const [east, north, up] = [centre[0], centre[1], centre[centre.length - 1]];
  for (let i = 0; i < out.length; i++) {
    const dx = x[i] - east,
      dy = y ? y[i] - north : 0,
      dz = height[i] - up;
    const square = dx * dx + dy * dy + dz * dz || Infinity;
    const lever = modulus ? Math.sqrt(dx * dx + dy * dy + dz * dz) : dz;
    out[i] = y ? (G * lever) / (square * Math.sqrt(square)) : (2 * G * lever) / square;
  }
  return out;
}

/** The radius of a sphere of this volume, or of a cylinder of this cross-section. */
export function radiusOf(size: number, profile: boolean): number {
  return profile ? Math.sqrt(size / Math.PI) : Math.cbrt((3 * size) / (4 * Math.PI));
}

/** Weights a field in place, and takes out of it the part that a regional could explain. */
function whitening({ stations, weights, regional }: BodyData): (field: Float64Array) => void {
  const { x, y } = stations;
  const slopes = (y ? [x, y] : [x]).map((axis) => axis.map((at) => at - axis[0]));
  const terms = { none: [], level: [x.map(() => 1)], plane: [x.map(() => 1), ...slopes] }[regional];
  const basis: Float64Array[] = [];
  const whiten = (field: Float64Array): void => {
    if (weights) for (let i = 0; i < field.length; i++) field[i] *= weights[i];
    for (const unit of basis) addTo(field, unit, -dot(field, unit));
  };
  for (const term of terms) {
    whiten(term);
    const size = Math.sqrt(dot(term, term));
    if (size > 1e-6) basis.push(term.map((value) => value / size));
  }
  return whiten;
}

/** The data misfit of spheres or cylinders. Amounts are the sizes of their masses. */
function bodyProblem(given: BodyData, layout: Layout): SourceProblem {
  const whiten = whitening(given);
  const data = given.gravity.map((value) => (given.modulus ? value : given.sign * value));
  whiten(data);
  const response = (centre: Centre): Float64Array => {
    const field = pointResponse(given.stations, centre, given.modulus);
    whiten(field);
    return field;
  };
  return { data, response, reach: layout.reach, confine: layout.confine };
}

function thinned(data: BodyData, kept: Int32Array): BodyData {
  const { stations, gravity, weights } = data;
  return {
    ...data,
    stations: pickStations(stations, kept),
    gravity: pickValues(gravity, kept),
    weights: weights && pickValues(weights, kept),
  };
}

/** Finds spheres under a map or cylinders under a profile. `misfits` are mean squares. */
export function searchBodies(data: BodyData, layout: Layout, options: BodyOptions): SearchResult {
  const kept = layout.sample(options.searched ?? MOST_SEARCHED);
  const searched = thinned(data, kept);
  const problem = bodyProblem(searched, layout);
  const peak = Math.max(...problem.data.map(Math.abs));
  const variance = Math.max(options.noise ?? 0, FINEST * peak) ** 2;
  const found = searchSources(problem, {
    ...options,
    candidates: options.strategy === 'fast' ? layout.layers() : layout.lattice(),
    negligible: CAUTION * variance,
    worth: significance(problem.data, searched.stations, variance),
  });
  const misfits = found.misfits.map((misfit) => misfit / kept.length);
  if (kept.length === data.gravity.length) return { ...found, misfits };
  const whole = bodyProblem(data, layout);
  return { ...found, misfits, fit: refine(whole, fitAmounts(whole, found.fit.centres)) };
}
