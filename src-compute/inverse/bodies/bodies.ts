import { pointResponse } from '../../forward/points/point-mass';
import { dot } from '../../numerics/dense';
import { addTo, minus, plus, times } from '../../numerics/vectors';
import { DenseJacobian } from '../core/dense-jacobian';
import { type WeightedObservations, pickObservations } from '../core/weighting';
import { type Fit, fitAmounts } from './fit';
import { refine } from './refine';
import { type SearchResult, searchSources } from './search';
import type { SearchSpace } from './search-space';
import { FALSE_ALARM_PRICE, significance } from './significance';
import { type Centre, type SourceMisfit, PointSources, modelOf } from './sources';

export type Regional = 'none' | 'level' | 'plane';

/** `g_modulus` is linear in mass for one body only. */
export interface BodyData extends WeightedObservations {
  component: 'g_z' | 'g_modulus';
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

/** Spheres or cylinders, whose amounts are the sizes of their masses. `whiten` acts on each response. */
function bodySources(
  { stations, component }: BodyData,
  layout: SearchSpace,
  whiten?: (field: Float64Array) => void,
): PointSources {
  const response = (centre: Centre): Float64Array => {
    const field = pointResponse(stations, centre, component);
    whiten?.(field);
    return field;
  };
  return new PointSources(response, layout, { data: stations.x.length, axes: stations.y ? 3 : 2 });
}

function bodyMisfit(data: BodyData, layout: SearchSpace): SourceMisfit {
  const [whiten, values] = [whitening(data), times(data.values, data.sign)];
  whiten(values);
  return { values, simulation: bodySources(data, layout, whiten) };
}

/** The field of sources, with the regional that best goes with them. */
export function predictBodies(
  data: BodyData,
  layout: SearchSpace,
  fit: Fit,
): { predicted: Float64Array; regional: Float64Array } {
  const { values, weights, sign } = data;
  const field = times(bodySources(data, layout).forward(modelOf(fit)), sign);
  const regional = values.map(() => 0);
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
  const searched = pickObservations(data, kept);
  const objective = bodyMisfit(searched, layout);
  const peak = Math.max(...objective.values.map(Math.abs));
  const variance = Math.max(options.noise ?? 0, MIN_NOISE_SHARE * peak) ** 2;
  const found = searchSources(objective, {
    ...options,
    candidates: options.strategy === 'fast' ? layout.layers() : layout.lattice(),
    negligible: FALSE_ALARM_PRICE * variance,
    worth: significance(objective.values, searched.stations, variance),
  });
  const misfits = found.misfits.map((misfit) => misfit / kept.length);
  if (kept.length === data.values.length) return { ...found, misfits };
  const whole = bodyMisfit(data, layout);
  return { ...found, misfits, fit: refine(whole, fitAmounts(whole, found.fit.centres)) };
}
