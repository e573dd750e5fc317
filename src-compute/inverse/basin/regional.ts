/**
 * All in the Bouguer anomaly that is not the fill: a plane, a term in height for an error in the
 * reduction density, and random fields on a ladder of lengths whose sizes the data choose.
 */
import { G } from '../../../src-common/data/constants';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Stations } from '../../forward/interface/model';
import { addProductTo } from '../../numerics/row-matrix';
import { withScratch } from '../../numerics/simd/arena';
import {
  type Hyperparameters,
  type VarianceComponent,
  componentWeight,
  packSymmetric,
} from '../core/marginal-likelihood';
import { type BasinProblem, type BasinSite, isTied } from './problem';

/** Each field is half as long and half as strong as the one before, until the data say otherwise. */
const RUNGS = 6;

/** The first field, against the survey's size and the fill's anomaly. */
const LONGEST = { length: 0.5, amplitude: 0.1 };

/** e to minus this power counts as nothing. Cutting tails off also keeps slow denormal numbers out. */
const TAIL = 30;

/** The usual error of a reduction density, in kg/m³. */
const REDUCTION_ERROR = 30;

/** The plane may be this many times the data's spread, which leaves it free. */
const FREE = 30;

type Kernel = (a: Stations, i: number, b: Stations, j: number) => number;

interface Term {
  loadings: Record<string, number>;
  kernel: Kernel;
}

/** A field whose covariance is `variance` × exp(−`rate` r²). */
interface Rung extends Term {
  variance: number;
  rate: number;
}

function rungAt(rung: number, size: number, amplitude: number, freedom: number): Rung {
  const rate = 1 / (2 * (LONGEST.length * size * 0.5 ** rung) ** 2);
  const variance = (LONGEST.amplitude * amplitude * 0.5 ** rung) ** 2;
  return {
    rate,
    variance,
    loadings: {
      regionalSize: 1.5 * freedom,
      regionalRoughness: 0.5 * (rung - 1) * freedom,
      [`regional${rung}`]: freedom,
    },
    kernel(a, i, b, j) {
      const exponent = rate * ((a.x[i] - b.x[j]) ** 2 + (a.y[i] - b.y[j]) ** 2);
      return exponent < TAIL ? variance * Math.exp(-exponent) : 0;
    },
  };
}

/**
 * Any anomaly can be a regional field, and only stations on bedrock or wells show that it is not.
 * With fewer of those the field is held to its usual sizes, or it would take the basin for itself.
 */
export function regionalFreedom(problem: BasinProblem): number {
  if (!isTied(problem)) return 0.2;
  return problem.outcrop || problem.lattice.ny === 1 ? 1 : 0.5;
}

export class RegionalField {
  /** The plane and the term in height, which are linear in position and height. */
  private readonly trends: Term[];
  private readonly rungs: Rung[];

  /**
   * `amplitude` is roughly that of the fill's field, and `spread` that of the data. `freedom` scales
   * how far the data may change the sizes.
   */
  constructor(
    readonly places: Stations,
    amplitude: number,
    spread: number,
    freedom: number,
  ) {
    const [x, y, height] = [places.x, places.y, places.height].map(statisticsOf);
    const size = Math.max(x.max - x.min, y.max - y.min);
    const plate = 2 * Math.PI * G * REDUCTION_ERROR;
    const plane: Kernel = (a, i, b, j) =>
      (FREE * spread) ** 2 *
      (1 +
        ((a.x[i] - x.mean) * (b.x[j] - x.mean) + (a.y[i] - y.mean) * (b.y[j] - y.mean)) /
          size ** 2);
    const relief: Kernel = (a, i, b, j) =>
      plate ** 2 * (a.height[i] - height.mean) * (b.height[j] - height.mean);
    this.trends = [
      { loadings: {}, kernel: plane },
      { loadings: { reduction: 1.5 * freedom }, kernel: relief },
    ];
    this.rungs = Array.from({ length: RUNGS }, (_, rung) => rungAt(rung, size, amplitude, freedom));
  }

  /** For `count` data, of which the first are the gravity at the places. */
  components(count: number): VarianceComponent[] {
    const { places } = this;
    return [...this.trends, ...this.rungs].map(({ loadings, kernel }) => ({
      loadings,
      matrix: packSymmetric(count, (i, j) =>
        i < places.x.length ? kernel(places, i, places, j) : 0,
      ),
    }));
  }

  /** The covariance of the field between one point and another. */
  kernel(hyperparameters: Hyperparameters, terms = [...this.trends, ...this.rungs]): Kernel {
    const weights = terms.map(({ loadings }) => componentWeight(loadings, hyperparameters));
    return (a, i, b, j) => {
      let sum = 0;
      for (let k = 0; k < weights.length; k++) sum += weights[k] * terms[k].kernel(a, i, b, j);
      return sum;
    };
  }

  /** The plane and the term in height, given K⁻¹ d, from their values at four points. */
  private trend(
    hyperparameters: Hyperparameters,
    solved: Float64Array,
  ): (x: number, y: number, height: number) => number {
    const [kernel, { places }] = [this.kernel(hyperparameters, this.trends), this];
    const [x, y, height] = [1, 2, 3].map((axis) => Float64Array.of(0, 0, 0, 0).with(axis, 1000));
    const [origin, ...moved] = x.map((_, i) =>
      places.x.reduce((sum, _, j) => sum + solved[j] * kernel({ x, y, height }, i, places, j), 0),
    );
    const [east, north, up] = moved.map((value) => (value - origin) / 1000);
    return (x, y, height) => origin + east * x + north * y + up * height;
  }

  /** The field at some points. Each rung's bell is the fourth power of the one before. */
  at(points: Stations, hyperparameters: Hyperparameters, solved: Float64Array): Float64Array {
    const [trend, { x, y }, [{ rate }]] = [
      this.trend(hyperparameters, solved),
      this.places,
      this.rungs,
    ];
    const weights = Float64Array.from(
      this.rungs,
      (rung) => rung.variance * componentWeight(rung.loadings, hyperparameters),
    );
    const faintest = Math.exp(-TAIL);
    return points.x.map((east, i) => {
      let sum = trend(east, points.y[i], points.height[i]);
      for (let j = 0; j < x.length; j++) {
        let bell = Math.exp(-rate * ((east - x[j]) ** 2 + (points.y[i] - y[j]) ** 2));
        for (let k = 0; k < RUNGS && bell > faintest; k++, bell *= bell, bell *= bell)
          sum += solved[j] * weights[k] * bell;
      }
      return sum;
    });
  }

  /** The same on the ground of a lattice, where each rung is a product of one factor for each axis. */
  onGround(
    { lattice, ground }: BasinSite,
    hyperparameters: Hyperparameters,
    solved: Float64Array,
  ): Float64Array {
    const { nx, ny, x0, y0, dx, dy } = lattice;
    const { x, y } = this.places;
    const trend = this.trend(hyperparameters, solved);
    return withScratch((scratch) => {
      const sum = scratch.f64(
        ground.map((height, cell) =>
          trend(x0 + (cell % nx) * dx, y0 + Math.floor(cell / nx) * dy, height),
        ),
      );
      const [rows, columns] = [scratch.f64(ny * x.length), scratch.f64(x.length * nx)];
      for (const { loadings, variance, rate } of this.rungs) {
        const weight = variance * componentWeight(loadings, hyperparameters);
        const bell = (offset: number): number =>
          rate * offset ** 2 < TAIL ? Math.exp(-rate * offset ** 2) : 0;
        for (let j = 0; j < x.length; j++) {
          for (let row = 0; row < ny; row++)
            rows[row * x.length + j] = weight * solved[j] * bell(y0 + row * dy - y[j]);
          for (let column = 0; column < nx; column++)
            columns[j * nx + column] = bell(x0 + column * dx - x[j]);
        }
        addProductTo(sum, rows, columns, x.length);
      }
      return sum.slice();
    });
  }
}
