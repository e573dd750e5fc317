/** The sizes of the priors and of the noise, chosen by the marginal likelihood of a sample of the readings. */
import { median } from '../../../src-common/data/statistics';
import { gram } from '../../numerics/vectors';
import { DataCovariance, type VarianceComponent, packSymmetric } from '../core/marginal-likelihood';
import { processCovariance } from './bands';
import { type Nugget, ReadingCovariance } from './covariance';
import { Quadtree, distanceTo, lowest } from './ordering';
import type { LayersPrior } from './prior';
import type { Reading } from './reading';

/**
 * The sample: depths and stations spread over the map for the long waves, the station nearest each
 * depth to tell the fields apart, and clusters for the short waves and the noise.
 */
const SAMPLE = { depths: 220, stations: 300, clusters: 10, inCluster: 25 };

/** The width, in cells, of the window in which a station must have free cells. */
const SURROUNDS = 15;

/** No step changes a variance by more than e to this power. */
const MAX_STEP = 2.5;

/** Scatter beyond stated errors starts at this share of them, and otherwise of the field's own size. */
const SCATTER = { stated: 0.3, unstated: 0.05 };

/** A nugget for each survey, and for each top's picks. */
export function expectNuggets(prior: LayersPrior, readings: Reading[]): Map<string, Nugget> {
  const nuggets = new Map<string, Nugget>();
  for (const set of new Set(readings.map((reading) => reading.set))) {
    const own = readings.filter((reading) => reading.set === set);
    const stated = median(own.map(({ variance }) => variance));
    const size = prior.fieldSize(own[0]);
    const variance = stated ? SCATTER.stated ** 2 * stated : (SCATTER.unstated * size) ** 2;
    nuggets.set(set, { variance, loadings: { [set]: stated ? 1.5 : 2.5 } });
  }
  return nuggets;
}

/** The stations over and around what is sought. Mountains far inside a known area say nothing of its errors. */
function nearFreeCells(stations: Reading[], { plane, fields, tops }: LayersPrior): number[] {
  const around = tops.map(({ field }) =>
    plane.blur(fields[field].loose as Float64Array, SURROUNDS * plane.cell),
  );
  const all = [...stations.keys()];
  const near = all.filter((i) => around.some((share) => plane.sample(share, stations[i]) > 0.02));
  return near.length >= SAMPLE.stations ? near : all;
}

/** Indices into the stations followed by the depths. */
export function chooseSample(stations: Reading[], depths: Reading[], prior: LayersPrior): number[] {
  const readings = [...stations, ...depths];
  const { levels } = new Quadtree(readings, prior.plane.extent);
  const all = [...readings.keys()];
  const [surveyed, sounded] = [nearFreeCells(stations, prior), all.slice(stations.length)];
  // The golden ratio scatters the choice within a level.
  const coarsest = (among: number[], count: number): number[] =>
    lowest(among, count, (i) => levels[i] + ((i * 0.618034) % 1));
  const nearest = (among: number[], to: number, count: number): number[] => {
    const square = { ...readings[to], half: 0 };
    const distance = (i: number): number => distanceTo(square, readings[i]);
    if (count > 1) return lowest(among, count, distance);
    return [among.reduce((best, i) => (distance(i) < distance(best) ? i : best))];
  };
  const spread = coarsest(sounded, SAMPLE.depths);
  const hubs = [coarsest(sounded, SAMPLE.clusters / 2), coarsest(surveyed, SAMPLE.clusters)]
    .flat()
    .slice(0, SAMPLE.clusters);
  return [
    ...new Set([
      ...spread,
      ...coarsest(surveyed, SAMPLE.stations),
      ...spread.flatMap((i) => nearest(surveyed, i, 1)),
      ...hubs.flatMap((i) => nearest(surveyed, i, SAMPLE.inCluster)),
      ...hubs.flatMap((i) => nearest(sounded, i, SAMPLE.inCluster / 2 + 0.5)),
    ]),
  ];
}

/** Some Newton steps up the marginal likelihood of the sample. */
export function learn(
  from: ReadingCovariance,
  sample: Reading[],
  steps: number,
): ReadingCovariance {
  const { prior, nuggets } = from;
  const n = sample.length;
  const pack = (square: Float64Array): Float64Array => {
    const matrix = new Float64Array((n * (n + 1)) / 2);
    for (let i = 0, at = 0; i < n; at += ++i) matrix.set(square.subarray(i * n, i * n + i + 1), at);
    return matrix;
  };
  const components: VarianceComponent[] = [
    { loadings: {}, matrix: pack(gram(sample.map(({ trend }) => Float64Array.from(trend)))) },
    ...prior.processes.flatMap((process) =>
      process.bands.map((band) => ({
        loadings: band.loadings,
        matrix: pack(processCovariance([{ ...process, bands: [band] }], prior.strike, sample)),
      })),
    ),
    ...[...nuggets].map(([set, { variance, loadings }]) => ({
      loadings,
      matrix: packSymmetric(n, (i, j) => (i === j && sample[i].set === set ? variance : 0)),
    })),
  ];
  const values = Float64Array.from(sample, ({ value }) => value);
  const variances = Float64Array.from(sample, ({ variance }) => variance);
  let covariance = new DataCovariance(components, from.hyperparameters, variances);
  for (let step = 0; step < steps; step++) {
    const next = covariance.learn(values, MAX_STEP);
    if (next === covariance) break;
    covariance = next;
  }
  return new ReadingCovariance(prior, nuggets, covariance.hyperparameters);
}
