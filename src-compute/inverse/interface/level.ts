import { statisticsOf } from '../../../src-common/data/statistics';
import type { Inversion, Solution } from './problem';

/** The level is adjusted until the control points' mean misfit is this share of their depth. */
const LEVELLED = 1e-3;
const MAX_LEVELLINGS = 6;

export interface LevelledFit {
  problem: Inversion;
  solution: Solution;
  /** What was taken off the anomaly, in m/s². */
  level: number;
}

/** Moves the level by the secant rule until the interface passes through known depths on average. `plate` is the field of a metre's rise. */
export function fitLevel(
  first: LevelledFit,
  fitAt: (level: number) => LevelledFit,
  misfitOf: (fit: LevelledFit) => number,
  plate: number,
): LevelledFit {
  const tolerance = LEVELLED * statisticsOf(first.solution.depths).rms;
  let [fit, misfit, slope] = [first, misfitOf(first), plate];
  for (let turn = 0; turn < MAX_LEVELLINGS && Math.abs(misfit) > tolerance; turn++) {
    const next = fitAt(fit.level + slope * misfit);
    const left = misfitOf(next);
    if (Math.abs(left) >= Math.abs(misfit)) {
      slope /= 2;
      continue;
    }
    slope *= Math.min(misfit / (misfit - left), 3);
    [fit, misfit] = [next, left];
  }
  return fit;
}
