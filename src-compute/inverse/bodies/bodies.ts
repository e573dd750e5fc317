import { pointResponse } from '../../forward/points/point-mass';
import { dot } from '../../numerics/dense';
import { addTo, minus, pickValues, plus, times } from '../../numerics/vectors';
import { DenseJacobian } from '../core/dense-jacobian';
import type { Observations } from '../core/observations';
import { pickStations } from '../core/station-layout';
import { type Centre, type Fit, type SourceProblem, fitAmounts } from './fit';
import { refine } from './refine';
import { type SearchResult, searchSources } from './search';
import type { SearchSpace } from './search-space';
import { FALSE_ALARM_PRICE, significance } from './significance';

export type Regional = 'none' | 'level' | 'plane';

/** `g_modulus` is linear in mass for one body only. */
export interface BodyData extends Observations {
  component: 'g_z' | 'g_modulus';
  /** What each residual is multiplied by. */
  weights: Float64Array;
  /** 1 for bodies denser than their host and -1 for lighter ones. */
  sign: number;
  regional: Regional;
}

export interface BodyOptions {
  strategy: 'fast' | 'exhaustive';
  count?: number;
  maxCount: number;
  /** The standard deviation of the weighted data, if it is known. */
  noise?: number;
  /** How many stations to search on. */
  searched?: number;
  progress?(best: Fit, fraction?: number): void;
}

/** Data are never taken as more exact than this share of their largest value. */
const MIN_NOISE_SHARE = 1e-4;

/** Keeps the regional's equations regular, as a share of their diagonal. */
const RIDGE = 1e-14;

/** A larger survey is searched on this many of its stations; all of them refine the result. */
const MAX_SEARCHED = 4000;

/** The radius of a sphere of this volume, or of a cylinder of this cross-section. */
export function radiusOf(size: number, profile: boolean): number {
  return profile ? Math.sqrt(size / Math.PI) : Math.cbrt((3 * size) / (4 * Math.PI));
}

function regionalTerms({ stations: { x, y }, regional }: BodyData): Float64Array[] {
  const slopes = (y ? [x, y] : [x]).map((axis) => axis.map((at) => at - axis[0]));
  return { none: [], level: [x.map(() => 1)], plane: [x.map(() => 1), ...slopes] }[regional];
}

/** Weights a field in place, and takes out of it the part that a regional could explain. */
function whitening(data: BodyData): (field: Float64Array) => void {
  const { weights } = data;
  const basis: Float64Array[] = [];
  const whiten = (field: Float64Array): void => {
    for (let i = 0; i < field.length; i++) field[i] *= weights[i];
    for (const unit of basis) addTo(field, unit, -dot(field, unit));
  };
  for (const term of regionalTerms(data)) {
    whiten(term);
    const size = Math.sqrt(dot(term, term));
    if (size > 1e-6) basis.push(term.map((value) => value / size));
  }
  return whiten;
}

/** The data misfit of spheres or cylinders. Amounts are the sizes of their masses. */
function bodyProblem(given: BodyData, layout: SearchSpace): SourceProblem {
  const whiten = whitening(given);
  const data = times(given.values, given.sign);
  whiten(data);
  const response = (centre: Centre): Float64Array => {
    const field = pointResponse(given.stations, centre, given.component);
    whiten(field);
    return field;
  };
  return { data, response, reach: layout.reach, confine: layout.confine };
}

/** The field of sources, with the regional that best goes with them. */
export function predictBodies(
  data: BodyData,
  { centres, amounts }: Fit,
): { predicted: Float64Array; regional: Float64Array } {
  const { stations, values, weights, component, sign } = data;
  const [field, regional] = [values.map(() => 0), values.map(() => 0)];
  centres.forEach((centre, i) =>
    addTo(field, pointResponse(stations, centre, component), sign * amounts[i]),
  );
  const terms = regionalTerms(data);
  const jacobian = new DenseJacobian(
    terms.map((term) => times(term, weights)),
    values.length,
  );
  jacobian
    .damped((i) => RIDGE * jacobian.diagonal[i])
    ?.solve(times(minus(values, field), weights))
    .forEach((size, i) => addTo(regional, terms[i], size));
  return { predicted: plus(field, regional), regional };
}

function thinned(data: BodyData, kept: Int32Array): BodyData {
  const { stations, values, weights } = data;
  return {
    ...data,
    stations: pickStations(stations, kept),
    values: pickValues(values, kept),
    weights: pickValues(weights, kept),
  };
}

/**
 * Minimises ‖W(d − regional − Σ mass × response(centre))‖² over spheres under a map, or cylinders
 * under a profile. `misfits` are mean squares.
 */
export function searchBodies(
  data: BodyData,
  layout: SearchSpace,
  options: BodyOptions,
): SearchResult {
  const kept = layout.sample(options.searched ?? MAX_SEARCHED);
  const searched = thinned(data, kept);
  const problem = bodyProblem(searched, layout);
  const peak = Math.max(...problem.data.map(Math.abs));
  const variance = Math.max(options.noise ?? 0, MIN_NOISE_SHARE * peak) ** 2;
  const found = searchSources(problem, {
    ...options,
    candidates: options.strategy === 'fast' ? layout.layers() : layout.lattice(),
    negligible: FALSE_ALARM_PRICE * variance,
    worth: significance(problem.data, searched.stations, variance),
  });
  const misfits = found.misfits.map((misfit) => misfit / kept.length);
  if (kept.length === data.values.length) return { ...found, misfits };
  const whole = bodyProblem(data, layout);
  return { ...found, misfits, fit: refine(whole, fitAmounts(whole, found.fit.centres)) };
}
