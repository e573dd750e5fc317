import { pickValues } from '../../numerics/vectors';
import { type Observations, type Places, relativeWeights } from './observations';
import { Neighbourhoods } from './outliers';
import { isSharpPeak } from './sharp-peaks';
import { StationLayout, pickStations } from './station-layout';

/** How much each station counts in a fit. */
export interface Weighting {
  /** Their mean square is 1. */
  weights: Float64Array;
  /** The standard deviation of a datum times its weight, if it is known. */
  noise?: number;
  /** The stations that stand far out of line with their neighbours, which have no weight. */
  setAside: number[];
}

export type WeightedObservations = Observations & Omit<Weighting, 'setAside'>;

/** Some of the stations, with all else as it is. */
export function pickObservations<T extends WeightedObservations>(data: T, kept: Int32Array): T {
  const [values, weights, errors] = [data.values, data.weights, data.errors].map(
    (each) => each && pickValues(each, kept),
  );
  return { ...data, stations: pickStations(data.stations, kept), values, weights, errors };
}

/** The stations that stand far off the surface through their neighbours, and on no real peak. */
function findBlunders(stations: Places, values: Float64Array, errors?: Float64Array): number[] {
  const suspects = new Neighbourhoods(stations).outliers(values, errors);
  if (suspects.length === 0) return [];
  const [layout, blunders] = [new StationLayout(stations), [] as number[]];
  for (const { station } of suspects) {
    if (!isSharpPeak(layout, values, station, blunders)) blunders.push(station);
  }
  return blunders;
}

/** Weights from the data's own errors, or else from one `noise` for all, or else alike. */
export function weigh(
  { stations, values, errors }: Omit<Observations, 'component'>,
  { noise, keepOutliers }: { noise?: number; keepOutliers?: boolean },
): Weighting {
  const stated = errors ?? (noise ? values.map(() => noise) : undefined);
  const setAside = keepOutliers ? [] : findBlunders(stations, values, stated);
  if (!errors && setAside.length === 0) return { weights: values.map(() => 1), noise, setAside };
  const deviations = stated?.slice() ?? values.map(() => 1);
  for (const station of setAside) deviations[station] = Infinity;
  const relative = relativeWeights(deviations);
  return { weights: relative.weights, noise: stated && relative.noise, setAside };
}
