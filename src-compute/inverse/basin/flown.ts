/** Surveys beside a basin's gravity: gradients of the fill, and the anomaly of a magnetic basement. */
import { cellCentres } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Columns, Fill, StationGroups } from '../../forward/basin/columns';
import { FillGradients } from '../../forward/basin/gradients';
import type { Stations } from '../../forward/interface/model';
import { joined, minus, pickValues, plus } from '../../numerics/vectors';
import { type VarianceComponent, packSymmetric } from '../core/marginal-likelihood';
import { fillColumns, onTruePlane } from './geometry';
import { groupMeans, groupStations } from './groups';
import { type FillState, trueThickness } from './model';
import type { BasinSite, FlownSurvey } from './problem';

type Vector = Float64Array;

/** The data's covariance is factorised, so a survey counts as at most this many values. */
const MAX_VALUES = 900;

/** Each is the mean of at most this many neighbouring readings. */
const READINGS = 2;

/** Rocks other than the fill are expected to make this share of a channel's deviation, at each scale. */
const OTHER_ROCKS = 0.1;

/** Those scales, as shares of the survey's length. Zero is noise. */
const SCALES = [0, 1 / 40, 1 / 12, 1 / 3];

/** The prior's standard deviation of the logarithm of each of their variances. */
const LOADING = 3;

/** The standard deviation of the susceptibility, as a share of it. */
const SUSCEPTIBILITY_DOUBT = 0.2;

/** A few readings from each neighbourhood, spread through it. */
function thinned(stations: Stations, limit: number): { picks: Int32Array; groups: StationGroups } {
  const { order, starts: all } = groupStations(stations, limit);
  const [picks, weights, starts]: number[][] = [[], [], [0]];
  all.subarray(1).forEach((end, group) => {
    const size = end - all[group];
    const count = Math.min(size, READINGS);
    for (let k = 0; k < count; k++) {
      picks.push(order[all[group] + Math.floor(((k + 0.5) * size) / count)]);
      weights.push(1 / count);
    }
    starts.push(picks.length);
  });
  const groups = { starts: Int32Array.from(starts), weights: Float64Array.from(weights) };
  return { picks: Int32Array.from(picks), groups };
}

/** One survey's values, channel after channel, and what the basin gives for them. */
export class FlownData {
  readonly values: Vector;
  readonly variances: Vector;
  /** How many values each channel has. */
  readonly places: number;
  private readonly groups: StationGroups;
  private readonly stations: Stations;
  /** The anomaly of a magnetic basement with no fill on it. Gradients are corrected for the terrain. */
  private readonly terrain: Vector;

  constructor(
    site: BasinSite,
    readonly survey: FlownSurvey,
  ) {
    const { channels } = survey;
    const { picks, groups } = thinned(survey.stations, Math.floor(MAX_VALUES / channels.length));
    const [x, y, height] = (['x', 'y', 'height'] as const).map((axis) =>
      pickValues(survey.stations[axis], picks),
    );
    this.stations = onTruePlane(site, { x, y, height });
    this.groups = groups;
    this.places = groups.starts.length - 1;
    this.values = this.means(channels.map(({ values }) => pickValues(values, picks)));
    this.variances = this.means(
      channels.map(({ errors, values }) => {
        const floor = 1e-3 * statisticsOf(values).standardDeviation;
        return groups.weights.map(
          (weight, i) => weight * Math.max(errors?.[picks[i]] ?? 0, floor) ** 2,
        );
      }),
    );
    this.terrain = new Float64Array(this.values.length);
    if (!survey.magnetic) return;
    const { ground, lattice } = site;
    const all = fillColumns(site, {
      cells: Int32Array.from(ground.keys()),
      ...cellCentres(lattice),
    });
    const { min } = statisticsOf(ground);
    const relief = { thickness: ground.map((top) => top - min), law: () => -1 };
    this.terrain = this.means(this.over(all).fields(relief));
  }

  private over(columns: Columns): FillGradients {
    return new FillGradients(
      columns,
      this.stations,
      this.survey.channels.map(({ field }) => field),
    );
  }

  private means(channels: Vector[]): Vector {
    return joined(channels.map((values) => groupMeans(this.groups, values)));
  }

  /** The fill lacks mass by its law, but all of the basement's magnetisation, through its true thickness. */
  private seen(state: FillState): Fill {
    return this.survey.magnetic ? { thickness: trueThickness(state), law: () => 1 } : state;
  }

  predict(columns: Columns, state: FillState): Vector {
    return plus(this.means(this.over(columns).fields(this.seen(state))), this.terrain);
  }

  /** For each value, its change with the thickness that it feels of each column. */
  slopes(columns: Columns, state: FillState): Vector[] {
    const [gradients, fill] = [this.over(columns), this.seen(state)];
    const { starts, weights } = this.groups;
    const byGroup = Array.from(starts.subarray(1), (end, group) => {
      const rows = this.survey.channels.map(() => new Float64Array(fill.thickness.length));
      for (let i = starts[group]; i < end; i++) gradients.addSlopes(rows, fill, i, weights[i]);
      return rows;
    });
    return this.survey.channels.flatMap((_, channel) => byGroup.map((rows) => rows[channel]));
  }

  /** Values less the mean of their channel, whose level is unknown. */
  levelled(values: Vector): Vector {
    const means = this.survey.channels.map(
      (_, channel) =>
        statisticsOf(values.subarray(channel * this.places, (channel + 1) * this.places)).mean,
    );
    return values.map((value, i) => value - means[Math.floor(i / this.places)]);
  }

  /**
   * The scatter that the fill does not cause, in data of `size` values among which these start at
   * `first`: each channel's level, noise, other rocks, and an error of the susceptibility.
   */
  nuisance(size: number, first: number, predicted: Vector): VarianceComponent[] {
    const { places, values, survey } = this;
    const [x, y] = [this.stations.x, this.stations.y].map((axis) => groupMeans(this.groups, axis));
    const length = Math.max(...[x, y].map(statisticsOf).map(({ min, max }) => max - min));
    const { rms } = statisticsOf(this.levelled(values));
    const within = (entry: (i: number, j: number) => number): Vector =>
      packSymmetric(size, (i, j) =>
        j >= first && i < first + values.length ? entry(i - first, j - first) : 0,
      );
    const alike = (i: number, j: number): number =>
      Number(Math.floor(i / places) === Math.floor(j / places));
    const level = (10 * statisticsOf(minus(values, predicted)).rms) ** 2;
    const doubt = survey.magnetic ? SUSCEPTIBILITY_DOUBT ** 2 : 0;
    return [
      {
        loadings: {},
        matrix: within((i, j) => level * alike(i, j) + doubt * predicted[i] * predicted[j]),
      },
      ...SCALES.map((scale, k) => ({
        loadings: { [`${survey.magnetic ? 'magnetic' : 'gradient'}${k}`]: LOADING },
        matrix: within((i, j) => {
          const apart = Math.hypot(x[i % places] - x[j % places], y[i % places] - y[j % places]);
          const shared = i === j ? 1 : scale && Math.exp(-((apart / (scale * length)) ** 2) / 2);
          return alike(i, j) * shared * (OTHER_ROCKS * rms) ** 2;
        }),
      })),
    ];
  }
}
