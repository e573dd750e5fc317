import { EARTH_RADIUS } from '../../../src-common/data/constants';
import type { Crs } from '../../../src-common/data/crs';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Cloud } from '../../numerics/box-tree';
import { cholesky, solveCholesky } from '../../numerics/dense';
import type { Points } from './points';
import { cloudOf } from './space';

export interface Stations extends Points {
  /** Metres above sea level. */
  heights: Float64Array;
}

/**
 * Depths of the layers, in depths of the first. Each one's share of the field grows with its depth,
 * as real fields' power does with wavelength. One layer alone sags in the gaps between stations.
 */
const LAYER_DEPTHS = [1, 4, 16];

export interface Layer {
  heights: Float64Array;
  /** The field of a station's source is its strength times this weight over the distance. */
  weights: Float64Array;
  cloud: Cloud;
}

function mirrorLayer(stations: Stations, crs: Crs, depth: number): Layer {
  const lowest = statisticsOf(stations.heights).min;
  const sphere = crs.kind === 'geographic';
  const radius = (EARTH_RADIUS + lowest) * Math.exp(-depth / (2 * EARTH_RADIUS));
  const mirror = sphere ? radius - EARTH_RADIUS : lowest - depth / 2;
  const shrink = stations.heights.map((height) => (sphere ? radius / (EARTH_RADIUS + height) : 1));
  const heights = stations.heights.map((height, i) => mirror - (height - mirror) * shrink[i]);
  const weights = shrink.map((factor) => factor * depth * depth);
  return { heights, weights, cloud: cloudOf(crs, stations, heights) };
}

/**
 * Point sources under each station, at its mirror images in level surfaces below the survey (on the
 * sphere, its Kelvin images). Station i then feels the sources of station j just as j feels those
 * of i, so the equations are symmetric and positive definite whatever the relief.
 */
export class SourceLayers {
  readonly layers: Layer[];
  private readonly stations: Cloud;
  /** The top source's field at the lowest station, for a unit strength. */
  readonly unitField: number;

  /** `depth` is that of the top source under the lowest station, from that station. */
  constructor(stations: Stations, crs: Crs, depth: number) {
    this.layers = LAYER_DEPTHS.map((factor) => mirrorLayer(stations, crs, factor * depth));
    this.stations = cloudOf(crs, stations, stations.heights);
    this.unitField = depth;
  }

  /** The lower triangle of the fields of some stations' sources at those stations. */
  matrixAmong(members: number[]): Float64Array {
    const n = members.length;
    const matrix = new Float64Array(n * n);
    const [px, py, pz] = this.stations;
    for (const { cloud, weights } of this.layers) {
      for (let b = 0; b < n; b++) {
        const j = members[b];
        const x = cloud[0][j],
          y = cloud[1][j],
          z = cloud[2][j];
        for (let a = b; a < n; a++) {
          const i = members[a];
          matrix[a * n + b] +=
            weights[j] / Math.sqrt((px[i] - x) ** 2 + (py[i] - y) ** 2 + (pz[i] - z) ** 2);
        }
      }
    }
    return matrix;
  }

  /** The first column of the inverse of such a matrix, once damped. The matrix is spoilt. */
  firstOfInverse(matrix: Float64Array, damping: number): Float64Array {
    const n = Math.sqrt(matrix.length);
    for (let a = 0; a < n; a++) matrix[a * n + a] += damping * this.unitField;
    if (!cholesky(matrix, n)) throw new RangeError('The source matrix is not positive definite.');
    const column = new Float64Array(n);
    column[0] = 1;
    solveCholesky(matrix, n, column);
    return column;
  }
}
