import { seededRandom } from '../../../numerics/random';
import { minus, rms } from '../../../numerics/vectors';
import type { Inversion, Solver } from '../problem';
import { estimateNoise } from '../signal';

export interface Validation {
  /** The RMS residual of each model tried, at the stations fitted and at those withheld. */
  trials: { fitted: number; withheld: number }[];
  /** The residual to fit the data to. */
  target: number;
}

/** One station of each run of this many is withheld. */
const RUN = 8;

/** Predictions within this share of each other are as good, however many stations judge them. */
const AS_GOOD = 0.02;

/** The search ends when the fit has tightened by this factor, or this many models have passed, without this gain. */
const FRUITLESS = { tightening: 0.7, models: 12, gain: 1e-3 };

/** The solver is told of this many times the estimated noise, so that it starts with too loose a fit. */
const LOOSE_START = 3;

/**
 * Finds how closely the data should be fitted. The solver runs without some stations, and each
 * model on its way is judged by how well it predicts them. `solve` must run on past the noise
 * level, until it is halted.
 */
export function crossValidate(problem: Inversion, solve: Solver, seed: number): Validation {
  const { observed, operator } = problem;
  const random = seededRandom(seed);
  const out = new Uint8Array(observed.length);
  for (let first = 0; first < out.length; first += RUN)
    out[first + Math.floor(random.uniform() * Math.min(RUN, out.length - first))] = 1;
  const kept = Int32Array.from(out.keys()).filter((i) => !out[i]);
  const some = (field: Float64Array): Float64Array => field.filter((_, i) => !out[i]);
  const all = (field: Float64Array, blank: number): Float64Array => {
    const spread = new Float64Array(out.length).fill(blank);
    kept.forEach((station, i) => (spread[station] = field[i]));
    return spread;
  };

  const trials: Validation['trials'] = [];
  let [best, idle] = [0, 0];
  solve({
    ...problem,
    observed: some(observed),
    noise: LOOSE_START * estimateNoise(problem),
    toCells: (values) => problem.toCells(all(values, NaN)),
    halt: () =>
      idle++ > FRUITLESS.models ||
      (trials.length > best + 2 &&
        trials[trials.length - 1].fitted < FRUITLESS.tightening * trials[best].fitted),
    operator: {
      forward(depths) {
        const field = operator.forward(depths);
        const residual = minus(observed, field);
        const trial = {
          fitted: rms(some(residual)),
          withheld: rms(residual.filter((_, i) => out[i])),
        };
        if (trial.fitted < (trials.at(-1)?.fitted ?? Infinity)) trials.push(trial);
        if (trial === trials.at(-1) && trial.withheld < trials[best].withheld) {
          if (trial.withheld < (1 - FRUITLESS.gain) * trials[best].withheld) idle = 0;
          best = trials.length - 1;
        }
        return some(field);
      },
      linearise(depths) {
        const jacobian = operator.linearise(depths);
        return {
          apply: (change) => some(jacobian.apply(change)),
          transpose: (field) => jacobian.transpose(all(field, 0)),
        };
      },
    },
  });
  // The loosest fit within one standard error of the best: predicting data rewards rougher relief than is true.
  const margin = Math.max(AS_GOOD, 1 / Math.sqrt(2 * (out.length - kept.length)));
  const chosen =
    trials.find((trial) => trial.withheld <= (1 + margin) * trials[best].withheld) ?? trials[best];
  return { trials, target: chosen.fitted };
}
