import { EARTH_RADIUS, METRES_PER_DEGREE } from '../../../src-common/data/constants';
import type { Crs } from '../../../src-common/data/crs';
import type { Positions } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';
import { ClusterTree } from '../../forward/points/cluster-tree';
import { potentialSum } from '../../forward/points/potential-sum';
import { BoxTree } from '../../numerics/box-tree';
import { conjugateResiduals } from '../../numerics/conjugate-residuals';
import { dot } from '../../numerics/dense';
import { seededRandom } from '../../numerics/random';
import { plus } from '../../numerics/vectors';
import { SourceLayers, type Stations } from './source-layers';
import { cloudOf, placeOf } from './space';

export interface SourceSettings {
  /** Of the top source under the lowest station, in metres from that station. */
  depth: number;
  /** The variance of the noise over that of the top layer's field. */
  damping: number;
}

export interface SourceModel extends SourceSettings {
  converged: boolean;
  /** The field at places above the sources. Longitudes must be written as the stations' were. */
  predict(places: Positions, heights: Float64Array): Float64Array;
}

export interface SourceOptions extends Partial<SourceSettings> {
  /** The usual distance between stations, in metres, which sets the depths that are tried. */
  separation: number;
  progress?: (fraction: number) => void;
}

/** Stations from which each one is predicted, in cross-validation and in the preconditioner. */
const NEIGHBOURS = 30;

const VALIDATED = 400;
const TRIAL_DEPTHS = [0.7, 1.4, 2.8, 5];
const TRIAL_DAMPINGS = [1, 0.1, 0.01, 1e-3, 1e-4];

/** Deeper sources or less damping amplify noise, so they must cut the error to this share. */
const CLEAR_GAIN = 0.98;

/** The equations are solved to this share of the data's spread. */
const TOLERANCE = 5e-4;
const MAX_ITERATIONS = 40;

function shuffled({ x, y, heights, values }: Stations): Stations {
  const random = seededRandom(1);
  const order = new Int32Array(x.length);
  for (let i = 0; i < order.length; i++) {
    const j = Math.floor(random.uniform() * (i + 1));
    order[i] = order[j];
    order[j] = i;
  }
  const take = (field: Float64Array): Float64Array => field.map((_, i) => field[order[i]]);
  return { x: take(x), y: take(y), heights: take(heights), values: take(values) };
}

/** A station, then its nearest neighbours among those whose index is below `before`. */
function groupOf(tree: BoxTree, station: number, before: number): number[] {
  const place = tree.cloud.map((axis) => axis[station]);
  const { indices } = tree.nearest(place, NEIGHBOURS, before);
  return [station, ...indices.filter((other) => other !== station)];
}

/** The settings, among those left open, that best predict stations from their neighbours. */
function crossValidate(
  stations: Stations,
  crs: Crs,
  tree: BoxTree,
  given: SourceOptions,
): SourceSettings {
  const { values } = stations;
  const groups = Array.from({ length: Math.min(VALIDATED, values.length) }, (_, i) =>
    groupOf(tree, i, Infinity),
  );
  let best = { depth: given.separation, damping: TRIAL_DAMPINGS[0], miss: Infinity };
  for (const depth of given.depth ? [given.depth] : TRIAL_DEPTHS.map((d) => d * given.separation)) {
    const model = new SourceLayers(stations, crs, depth);
    const matrices = groups.map((group) => model.matrixAmong(group));
    for (const damping of given.damping ? [given.damping] : TRIAL_DAMPINGS) {
      let miss = 0;
      for (const [k, group] of groups.entries()) {
        const column = model.firstOfInverse(matrices[k].slice(), damping);
        // Distant stations set the local level in the full solution; here the neighbours' mean does.
        const near = Float64Array.from(group, (member) => values[member]);
        const level = group.length > 1 ? statisticsOf(near.subarray(1)).mean : 0;
        miss += Math.abs(
          dot(
            column,
            near.map((value) => value - level),
          ) / column[0],
        );
      }
      if (miss < CLEAR_GAIN * best.miss) best = { depth, damping, miss };
    }
  }
  return { depth: best.depth, damping: best.damping };
}

/**
 * A sparse approximation of the inverse matrix (Vecchia's): each station, in random order, is
 * taken to depend only on its nearest predecessors.
 */
function sparseInverse(
  model: SourceLayers,
  tree: BoxTree,
  damping: number,
): (r: Float64Array, z: Float64Array) => void {
  const [count, width] = [tree.order.length, NEIGHBOURS + 1];
  const [members, factors] = [new Int32Array(count * width), new Float64Array(count * width)];
  for (const station of tree.order) {
    const group = groupOf(tree, station, station);
    const column = model.firstOfInverse(model.matrixAmong(group), damping);
    members.set(group, station * width);
    for (let k = 0; k < group.length; k++)
      factors[station * width + k] = column[k] / Math.sqrt(column[0]);
  }
  return (r, z) => {
    z.fill(0);
    for (let start = 0; start < members.length; start += width) {
      let sum = 0;
      for (let k = start; k < start + width; k++) sum += factors[k] * r[members[k]];
      for (let k = start; k < start + width; k++) z[members[k]] += factors[k] * sum;
    }
  };
}

function clustersOf(
  crs: Crs,
  { x, y }: Positions,
  heights: Float64Array,
  order: number,
): ClusterTree {
  const scale = crs.kind === 'geographic' ? METRES_PER_DEGREE : 1;
  return new ClusterTree(
    [x.map((v) => v * scale), y.map((v) => v * scale), heights],
    (u, v, height) => placeOf(crs, u / scale, v / scale, height),
    order,
  );
}

/** The layers' field at some places, for given strengths, by a tree sum of a given order. */
function fieldOf(
  model: SourceLayers,
  stations: Stations,
  crs: Crs,
  order: number,
): (places: Positions, heights: Float64Array) => (strengths: Float64Array) => Float64Array {
  const sources = model.layers.map(({ heights }) => clustersOf(crs, stations, heights, order));
  return (places, heights) => {
    const sum = potentialSum(clustersOf(crs, places, heights, order), sources);
    return (strengths) =>
      sum(model.layers.map(({ weights }) => weights.map((weight, j) => weight * strengths[j])));
  };
}

/**
 * Fits point sources to the stations' values less their mean, with no stations × sources matrix.
 * On the sphere it is gravity times the radius that obeys Laplace's equation, and is fitted.
 */
export function fitSources(given: Stations, crs: Crs, options: SourceOptions): SourceModel {
  const stations = shuffled(given);
  const tree = new BoxTree(cloudOf(crs, stations));
  const { depth, damping } = crossValidate(stations, crs, tree, options);
  const model = new SourceLayers(stations, crs, depth);
  const lift = (height: number): number =>
    crs.kind === 'geographic' ? 1 + height / EARTH_RADIUS : 1;
  const { mean } = statisticsOf(stations.values);
  const data = stations.values.map((value, i) => (value - mean) * lift(stations.heights[i]));
  const approximate = sparseInverse(model, tree, damping);
  // The tree sum's error must stay below the damping.
  const fieldAt = fieldOf(
    model,
    stations,
    crs,
    Math.max(6, Math.round(4.2 - 1.25 * Math.log10(damping))),
  );
  const atStations = fieldAt(stations, stations.heights);
  const { x: strengths, converged } = conjugateResiduals(
    {
      apply: (z) => plus(atStations(z), z, damping * model.unitField),
      precondition(residual) {
        const z = new Float64Array(residual.length);
        approximate(residual, z);
        return z;
      },
      tolerance: TOLERANCE,
      maxIterations: MAX_ITERATIONS,
      progress: (left) =>
        options.progress?.(Math.min(1, Math.max(0, Math.log(left) / Math.log(TOLERANCE)))),
    },
    data,
  );
  const predict = (places: Positions, heights: Float64Array): Float64Array =>
    fieldAt(places, heights)(strengths).map((sum, i) => mean + sum / lift(heights[i]));
  return { depth, damping, converged, predict };
}
