import { DEGREE, G } from '../../../src-common/data/constants';
import { type Frame, type Lattice, edgeRegion } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { contrastIn } from '../../forward/interface/contrast';
import { Anderson } from '../../numerics/anderson';
import { minus, plus } from '../../numerics/vectors';
import { clip } from '../core/bounds';
import { type Inversion, type Iterate, type Solution, type Stop, evaluate } from './problem';
import { movingAverage } from '../../numerics/moving-average';

export interface BottSettings {
  /** The width of the moving average applied after each step, in metres; 0 for none. */
  smoothing: number;
  /** Take this many steps instead of stopping by rule. */
  iterations?: number;
  /** Called with the misfits so far. */
  progress?: (history: number[]) => void;
}

export const MAX_ITERATIONS = 100;

/**
 * Without a noise level, the run stops at the corner of the curve of misfit against roughness:
 * when a step takes less than `SLOW_GAIN` off the misfit, and its relative gain in fit is under
 * `CORNER` times its relative cost in roughness.
 */
const SLOW_GAIN = 1 / 3;
const CORNER = 3;

/** A step that gains this many times what it costs is fitting signal, so it is safe to speed up. */
const CLEAN_RATIO = 8;

/** A step that takes less than this share off the misfit has stalled. */
const STALL = 0.005;

/** A misfit this small a share of the first is as good as none. */
const CONVERGED = 1e-4;

/** A contrast that fades with depth counts as at least this share of its starting value. */
const MIN_CONTRAST_SHARE = 0.1;

/** The RMS of the second differences, away from the edges. */
function measureRoughness(depths: Float64Array, { nx, ny }: Lattice): number {
  let sum = 0;
  for (let i = 1; ny === 1 && i < nx - 1; i++)
    sum += (2 * depths[i] - depths[i - 1] - depths[i + 1]) ** 2;
  for (let row = 1; row < ny - 1; row++) {
    for (let i = row * nx + 1; i < (row + 1) * nx - 1; i++) {
      sum += (4 * depths[i] - depths[i - 1] - depths[i + 1] - depths[i - nx] - depths[i + nx]) ** 2;
    }
  }
  return Math.sqrt(sum / depths.length);
}

/** A layer over a share A of the sphere attracts 1 + √A times as strongly as a flat plate. */
function curvatureGain({ crs, lattice }: Frame): number {
  if (crs.kind !== 'geographic') return 1;
  const { west, east, south, north } = edgeRegion(lattice);
  const band = (Math.sin(north * DEGREE) - Math.sin(south * DEGREE)) / 2;
  return 1 + Math.sqrt(band * Math.min((east - west) / 360, 1));
}

/** Eq. 9 of Cui and Wang (2023): each cell moves by the plate that would give its residual. */
export function plateStep(problem: Inversion, { depths, predicted }: Iterate): Float64Array {
  const { contrast, observed, start } = problem;
  const residual = problem.toCells(minus(observed, predicted));
  // The mean would overshoot on the sphere, and over the whole globe never settle.
  const excess = statisticsOf(residual).mean * (1 - 1 / curvatureGain(problem.frame));
  return residual.map((value, cell) => {
    const faintest = MIN_CONTRAST_SHARE * contrastIn(contrast, cell, start[cell]);
    const here = contrastIn(contrast, cell, depths[cell]);
    const density = faintest && here / faintest < 1 ? faintest : here;
    return density === 0 ? 0 : -(value - excess) / (2 * Math.PI * G * density);
  });
}

/**
 * Minimises ‖d − F(m)‖² by Bott's iteration, and is regularised by stopping early. A step that makes
 * the fit worse is shortened; if that fails, the run ends.
 */
export function bott(problem: Inversion, settings: BottSettings): Solution {
  const { frame, noise } = problem;
  const { smoothing, iterations } = settings;
  const anderson = new Anderson();
  let current = evaluate(problem, clip(problem, problem.start.slice()));
  let roughness = 0;
  let hurry = false;
  const history = [current.misfit];

  const advance = (): Iterate | undefined => {
    const step = plateStep(problem, current);
    const moved = (length: number): Float64Array => {
      const depths = plus(current.depths, step, length);
      return clip(problem, smoothing > 0 ? movingAverage(depths, frame, smoothing) : depths);
    };
    const plain = moved(1);
    anderson.remember(current.depths, plain);
    const mixed = hurry ? anderson.extrapolate() : undefined;
    const trials = [
      () => mixed && clip(problem, mixed),
      () => plain,
      () => moved(0.5),
      () => moved(0.2),
    ];
    for (const trial of trials) {
      const depths = trial();
      const next = depths && evaluate(problem, depths);
      if (next && next.misfit < current.misfit) return next;
      if (next) anderson.forget();
    }
    return undefined;
  };

  const finish = (stop: Stop): Solution => ({ ...current, history, stop });
  const byRule = iterations === undefined;
  while (history.length <= (iterations ?? MAX_ITERATIONS) && !problem.halt?.()) {
    if (byRule && noise !== undefined && current.misfit <= noise) return finish('noise');
    const next = advance();
    if (!next) return finish(current.misfit <= CONVERGED * history[0] ? 'converged' : 'stalled');
    const nextRoughness = measureRoughness(next.depths, frame.lattice);
    const drop = 1 - next.misfit / current.misfit;
    const gain = Math.log(current.misfit / next.misfit);
    const cost = roughness > 0 ? Math.log(nextRoughness / roughness) : Infinity;
    [current, roughness] = [next, nextRoughness];
    history.push(current.misfit);
    settings.progress?.(history);
    hurry =
      gain > CLEAN_RATIO * cost ||
      (noise !== undefined && drop < SLOW_GAIN && current.misfit > 2 * noise);
    if (!byRule || (noise !== undefined && current.misfit <= noise)) continue;
    if (noise === undefined && current.misfit <= CONVERGED * history[0]) return finish('converged');
    if (noise === undefined && history.length > 2 && drop < SLOW_GAIN && gain < CORNER * cost)
      return finish('corner');
    if (drop < STALL) return finish('stalled');
  }
  return finish('count');
}
