/**
 * Minimises ‖W(d − F(m) − r)‖² + ‖Wₚ(p − S m)‖² + (m − m₀)ᵀC⁻¹(m − m₀) + rᵀCᵣ⁻¹r over the free tops
 * and densities m and the regional fields r, within the limits, by Gauss-Newton steps in the space
 * of the data. p are picks, wells and known areas. The priors C maximise the marginal likelihood.
 * The Jacobian is that of a smoothed model; see `smoothLayers`.
 */
import type { LaidLayer } from '../../../src-common/data/laid-model';
import { statisticsOf } from '../../../src-common/data/statistics';
import { minus, plus, rms } from '../../numerics/vectors';
import { ReadingCovariance } from './covariance';
import { type Pick, readPicks, readRims } from './evidence';
import { chooseSample, expectNuggets, learn } from './learn';
import { Limits } from './limits';
import { LinearisedSurvey } from './linearised';
import { reweighPicks } from './outliers';
import { LayersPrior } from './prior';
import type { LayersProblem } from './problem';
import type { Reading } from './reading';
import { layersWith, smoothLayers } from './state';
import { DataSystem } from './system';

/** Newton steps on the priors before each of the first Gauss-Newton steps. */
const LEARNING = [4, 3, 1];
const MAX_STEPS = 12;

/** The tops have settled when a step moves each by this share of its prior's size, in RMS. */
const SETTLED = 0.04;

/** The first steps only find a model to linearise about. */
const ROUGH = { tolerance: 1, maxIterations: 12 };
const FINE = { tolerance: 0.25, maxIterations: 150 };

export interface LayersFit {
  problem: LayersProblem;
  covariance: ReadingCovariance;
  layers: LaidLayer[];
  /** Each field less its mean, before the limits cut it. */
  departures: Float64Array[];
  /** For each survey: the model's own field, and the regional field with the level. */
  predicted: Float64Array[];
  regional: Float64Array[];
  /** The last step's linear problem, and its K⁻¹ d. */
  surveys: LinearisedSurvey[];
  picks: Pick[];
  /** Known areas and active limits. */
  held: Reading[];
  multipliers: Float64Array;
  outliers: Pick[];
  steps: number;
  settled: boolean;
}

/** The readings of a fit's last step, in the order of its multipliers. */
export function fitReadings({ surveys, picks, held }: LayersFit): Reading[] {
  const stations = surveys.flatMap(({ readings }) => readings);
  return [...stations, ...picks.map(({ reading }) => reading), ...held];
}

/** The largest RMS move of a free top, as a share of its prior's size. */
function largestMove({ tops, fields }: LayersPrior, from: LaidLayer[], to: LaidLayer[]): number {
  const moves = tops.map(({ layer, field }) => {
    const steps = minus(to[layer].top, from[layer].top);
    return rms(steps.filter((_, cell) => from[layer].free?.[cell])) / fields[field].size;
  });
  return Math.max(0, ...moves);
}

export function invertLayers(problem: LayersProblem, progress?: (step: number) => void): LayersFit {
  const forward = (at: LaidLayer[]): Float64Array[] =>
    problem.surveys.map(({ simulation }) => simulation.forward(at));
  let layers = problem.start.layers;
  let predicted = forward(layers);
  const prior = new LayersPrior(problem, predicted);
  const { plane, fields, blocks } = prior;
  const levels = problem.surveys.map(
    ({ values }, k) => statisticsOf(minus(values, predicted[k])).mean,
  );
  const [picks, rims] = [readPicks(problem, prior), readRims(problem, prior)];
  const picked = picks.map(({ reading }) => reading);
  const limits = new Limits(problem, prior);

  let departures: Float64Array[] = fields.map(() => new Float64Array(plane.cellCount));
  let multipliers: Float64Array = new Float64Array(0);
  let covariance: ReadingCovariance | undefined;
  let sample: number[] | undefined;
  let [share, lastMove, lastOutliers] = [1, Infinity, 0];
  for (let step = 1; ; step++) {
    progress?.(step);
    const smooth = smoothLayers(problem, prior, layers);
    const reached = blocks.map(({ of, layer }, f) =>
      of === 'top' ? minus(layers[layer].top, fields[f].mean) : departures[f],
    );
    const surveys = problem.surveys.map((survey, k) => {
      const left = survey.values.map((value, i) => value - predicted[k][i] - levels[k]);
      return new LinearisedSurvey(prior, k, survey, smooth, { reached, left });
    });
    const stations = surveys.flatMap(({ readings }) => readings);
    const lasting = [...stations, ...picked, ...rims];
    covariance ??= new ReadingCovariance(prior, expectNuggets(prior, [...stations, ...picked]), {});
    const learning = step <= LEARNING.length;
    if (learning) {
      sample ??= chooseSample(stations, [...picked, ...rims], prior);
      covariance = learn(
        covariance,
        sample.map((i) => lasting[i]),
        LEARNING[step - 1],
      );
    }

    const held = [...rims, ...limits.active];
    const system = new DataSystem(covariance, surveys, [...picked, ...held]);
    const start = new Float64Array(system.readings.length);
    start.set(multipliers.subarray(0, lasting.length));
    start.set(limits.pulls, lasting.length);
    const next = system.solve(step < LEARNING.length ? ROUGH : FINE, start);
    multipliers = next.multipliers;
    departures = departures.map((from, f) => plus(from, minus(next.departures[f], from), share));
    const moved = layersWith(problem, prior, departures);
    const move = largestMove(prior, layers, moved) / share;
    layers = moved;
    predicted = forward(layers);

    const precisions = system.inverse.diagonal().subarray(stations.length);
    const outliers = reweighPicks(picks, multipliers.subarray(stations.length), precisions);
    const settled = step >= LEARNING.length && move < SETTLED;
    if ((settled && outliers.length <= lastOutliers) || step === MAX_STEPS) {
      const regional = surveys.map((survey, k) =>
        survey.regional(departures, layers).map((each) => each + levels[k]),
      );
      const linear = { covariance, surveys, picks, held, multipliers };
      return {
        problem,
        ...linear,
        layers,
        departures,
        predicted,
        regional,
        outliers,
        steps: step,
        settled,
      };
    }
    limits.update(departures, multipliers.subarray(lasting.length), learning);
    // Steps that do not shrink are swinging to and fro.
    if (!learning && !settled && move > lastMove) share /= 2;
    [lastMove, lastOutliers] = [move, outliers.length];
  }
}
