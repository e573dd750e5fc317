/** A basin's observations as one vector, in the order of `BasinSimulation`, and how each counts. */
import { G } from '../../../src-common/data/constants';
import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import type { StationGroups } from '../../forward/basin/columns';
import type { Stations } from '../../forward/interface/model';
import { inverseMillsRatio } from '../../numerics/normal';
import { fitPolynomial } from '../../numerics/polynomial';
import { minus, pickValues, times } from '../../numerics/vectors';
import {
  type DataCovariance,
  type Hyperparameters,
  type VarianceComponent,
  componentWeight,
  packSymmetric,
} from '../core/marginal-likelihood';
import { robustDeviation } from '../core/outliers';
import { FlownData } from './flown';
import { cellsAround } from './geometry';
import { groupMeans, groupStations, weighGroups } from './groups';
import type { BasinProblem } from './problem';
import { RegionalField, regionalFreedom } from './regional';

type Vector = Float64Array;

/** The data's covariance is factorised, so more stations than this are averaged in groups. */
const MAX_GROUPS = 1200;

/** In standard deviations from what the others predict: a station starts to lose weight, and is a blunder. */
export const SUSPECT = 3;
export const BLUNDER = 5;

/** The prior's standard deviation of the logarithm of a noise's variance. */
const NOISE_LOADING = 2;

/** Each datum's value and variance as they count: a blunder's is wide, and a limit is a soft value. */
export interface Weighting {
  targets: Vector;
  variances: Vector;
}

/** Each datum as all the others predict it, and its distance from that in standard deviations. */
export interface Withheld {
  predicted: Vector;
  scores: Vector;
}

/** The values less the plane that fits them best. */
export function lessPlane({ x, y }: Stations, values: Vector): Vector {
  const plane = fitPolynomial({ x, y }, values, 1);
  return values.map((value, i) => value - plane(x[i], y[i]));
}

export class BasinData {
  /** The stations by group, and the index of each among the problem's. */
  readonly stations: Stations;
  readonly order: Int32Array;
  readonly groups: StationGroups;
  readonly groupCount: number;
  /** Roughly the size of the fill's field. */
  readonly amplitude: number;
  /** Taken off the gravity, to keep its size from costing digits. */
  readonly level: number;
  readonly regional: RegionalField;
  readonly flown: FlownData[];
  /** Where each flown survey's values start, and last where the wells do. */
  private readonly starts: number[];
  /** The variance of a station's noise beyond its stated error, before the data scale it. */
  private readonly nugget: number;
  private readonly gravity: { values: Vector; variances: Vector; shares: Vector };
  private readonly fixedComponents: VarianceComponent[];

  constructor(private readonly problem: BasinProblem) {
    const { stations, values, errors } = problem.gravity;
    const { order, starts } = groupStations(stations, MAX_GROUPS);
    const [x, y, height, flat] = [
      stations.x,
      stations.y,
      stations.height,
      lessPlane(stations, values),
    ].map((each) => pickValues(each, order));
    const [low, high] = quantilesOf(flat, [0.1, 0.9]);
    const amplitude = (this.amplitude = Math.max(high - low, 1e-8));
    const stated = errors ? pickValues(errors, order) : values.map(() => 1e-3 * amplitude);
    const groups = (this.groups = weighGroups(starts, stated, flat, BLUNDER));
    const squared = { starts, weights: times(groups.weights, groups.weights) };
    [this.stations, this.order, this.groupCount] = [{ x, y, height }, order, starts.length - 1];
    this.flown = (problem.flown ?? []).map((survey) => new FlownData(problem, survey));
    this.starts = [this.groupCount];
    for (const each of this.flown) this.starts.push(this.firstWell + each.values.length);
    [this.level] = quantilesOf(values, [0.5]);
    this.gravity = {
      values: groupMeans(groups, pickValues(values, order)).map((value) => value - this.level),
      variances: groupMeans(squared, times(stated, stated)),
      shares: groupMeans(
        squared,
        stated.map(() => 1),
      ),
    };
    const centres = {
      x: groupMeans(groups, x),
      y: groupMeans(groups, y),
      height: groupMeans(groups, height),
    };
    this.regional = new RegionalField(
      centres,
      amplitude,
      Math.max(statisticsOf(values).standardDeviation, amplitude),
      regionalFreedom(problem),
    );
    this.nugget = errors
      ? (0.3 * quantilesOf(errors, [0.25])[0]) ** 2 + (0.002 * amplitude) ** 2
      : (0.02 * amplitude) ** 2;
    this.fixedComponents = [
      ...this.regional.components(this.size),
      this.noise('noise', times(this.gravity.shares, this.nugget)),
    ];
  }

  get size(): number {
    return this.firstWell + this.problem.wells.length + 1;
  }

  get firstWell(): number {
    return this.starts[this.starts.length - 1];
  }

  /** The variance of a station's noise beyond its stated error. */
  extraVariance(hyperparameters: Hyperparameters): number {
    return this.nugget * componentWeight({ noise: NOISE_LOADING }, hyperparameters);
  }

  private noise(name: string, variances: Vector): VarianceComponent {
    return {
      loadings: { [name]: NOISE_LOADING },
      matrix: packSymmetric(this.size, (i, j) => (i === j ? (variances[i] ?? 0) : 0)),
    };
  }

  /**
   * All the scatter that the basin's unknowns do not cause. The last is that of flat cells under a
   * station where the floor is shallow and steep. `thickness` is on the whole lattice,
   * and `flown` are the predictions of the flown surveys.
   */
  nuisance(thickness: Vector, flown: Vector[]): VarianceComponent[] {
    const { lattice, contrast } = this.problem;
    const { x, y } = this.regional.places;
    const steps = this.gravity.shares.map((share, i) => {
      const around = [-0.5, 0.5].flatMap((east) =>
        [-0.5, 0.5].flatMap((north) =>
          cellsAround(lattice, x[i] + east * lattice.dx, y[i] + north * lattice.dy),
        ),
      );
      const { min, max } = statisticsOf(around.map(([cell]) => thickness[cell]));
      return (
        share *
        ((0.05 * 2 * Math.PI * G * contrast * (max - min) * lattice.dx) / (lattice.dx + 2 * min)) **
          2
      );
    });
    const aloft = this.flown.flatMap((data, k) =>
      data.nuisance(this.size, this.starts[k], flown[k]),
    );
    return [...this.fixedComponents, ...aloft, this.noise('cells', steps)];
  }

  /** The data with their stated errors. The contrast may be another than the problem's. */
  stated({
    contrast,
    contrastUncertainty,
  }: Pick<BasinProblem, 'contrast' | 'contrastUncertainty'>): Weighting {
    const { wells, law } = this.problem;
    const relative = Math.max(contrastUncertainty / contrast, 1e-3);
    return {
      targets: Float64Array.from([
        ...this.gravity.values,
        ...this.flown.flatMap(({ values }) => [...values]),
        ...wells.map(({ depth }) => depth),
        law ? 0 : Math.log(contrast / this.problem.contrast),
      ]),
      variances: Float64Array.from([
        ...this.gravity.variances,
        ...this.flown.flatMap(({ variances }) => [...variances]),
        ...wells.map(({ error }) => error ** 2),
        relative ** 2,
      ]),
    };
  }

  /**
   * Judges each datum by what the others predict for it. A station far from that loses weight, and
   * a lower limit becomes the normal value that has the same effect (expectation propagation;
   * Minka, 2001). `linear` is the present targets as data of the linearised problem.
   */
  reweigh(
    stated: Weighting,
    present: Weighting,
    covariance: DataCovariance,
    linear: Vector,
  ): Weighting & Withheld {
    const left = covariance.leaveOneOut(linear);
    const predicted = minus(present.targets, left.residuals);
    const spreads = left.variances.map((variance, i) =>
      Math.sqrt(Math.max(variance - present.variances[i], 0) + stated.variances[i]),
    );
    const scores = predicted.map((value, i) => (stated.targets[i] - value) / spreads[i]);
    const [targets, variances] = [stated.targets.slice(), stated.variances.slice()];
    this.starts.forEach((end, survey) => {
      const start = this.starts[survey - 1] ?? 0;
      // Until the priors suit the data, all stations are far out, and none of them is a blunder.
      const usual = Math.max(1, robustDeviation(scores.subarray(start, end)));
      for (let i = start; i < end; i++) {
        scores[i] /= usual;
        variances[i] += spreads[i] ** 2 * Math.max((scores[i] / SUSPECT) ** 4 - 1, 0);
      }
    });
    this.problem.wells.forEach(({ reached }, well) => {
      const i = this.firstWell + well;
      const margin = Math.min(-scores[i], 5);
      if (reached || margin < -30) return;
      const ratio = inverseMillsRatio(margin);
      targets[i] = predicted[i] + spreads[i] / (ratio + margin);
      variances[i] += spreads[i] ** 2 * Math.max(1 / (ratio * (ratio + margin)) - 1, 0);
    });
    return { targets, variances, predicted, scores };
  }
}
