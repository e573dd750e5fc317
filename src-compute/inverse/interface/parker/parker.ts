import { LOCAL } from '../../../../src-common/data/crs';
import { cellSize } from '../../../../src-common/data/lattice';
import { statisticsOf } from '../../../../src-common/data/statistics';
import { contrastOf } from '../../../forward/interface/contrast';
import { minus, plus } from '../../../numerics/vectors';
import { clip } from '../../core/bounds';
import { MAX_ITERATIONS, plateStep } from '../bott';
import { Modes, contrastsAlong, modeGains } from '../modes';
import { type Inversion, type Solution, evaluate } from '../problem';
import { type Signal, fitSignal } from '../signal';
import { Path, descend } from '../step-control';
import { parkerGravity } from './series';

export interface ParkerSettings {
  /** The wavelength at which the low-pass filter is at half, in metres. */
  cutoff?: number;
  /** Model the field by Parker's series, on a flat Earth with one contrast. */
  classic?: boolean;
  iterations?: number;
  progress?: (history: number[]) => void;
}

/** The filter falls from 1 to 0 between these shares of its wavenumber. */
const TAPER = { from: 0.8, to: 1.2 };

/** Without a set cutoff, the filter opens by this factor whenever a step gains less than `SLOW`. */
const OPENING = 1.12;
const SLOW = 0.05;
const PATIENCE = 8;

/** The iteration diverges if the shallowest relief is continued by over twice what it needs. */
const OVERSHOOT = 1.7;

/** The wavenumber at which the interface's field sinks under the noise. */
function noisyFrom(problem: Inversion, modes: Modes, { variances, noise }: Signal): number {
  const gains = modeGains(problem, modes, problem.guess);
  const clear = modes.wavenumbers.filter((_, i) => gains[i] ** 2 * variances[i] > noise ** 2);
  return Math.max(statisticsOf(clear).max || 0, 2 * modes.lowest);
}

function lowPass({ wavenumbers }: Modes, half: number): Float64Array {
  return wavenumbers.map((k) => {
    const share = (k / half - TAPER.from) / (TAPER.to - TAPER.from);
    return Math.cos((Math.PI / 2) * Math.min(Math.max(share, 0), 1)) ** 2;
  });
}

/**
 * Minimises ‖d − F(m)‖² over relief with no waves shorter than the cut-off, by Oldenburg's (1974)
 * iteration. Taking the higher terms of Parker's series off the continued data is the same as
 * adding the continued residual to the relief, and in that form any operator serves.
 */
function oldenburg(problem: Inversion, modes: Modes, settings: ParkerSettings): Solution {
  const { cutoff, iterations } = settings;
  const signal = fitSignal(problem, modes);
  let half = cutoff ? (2 * Math.PI) / cutoff : noisyFrom(problem, modes, signal);
  const path = new Path(evaluate(problem, clip(problem, problem.start.slice())));
  for (let n = 0; n < (iterations ?? MAX_ITERATIONS) && !problem.halt?.(); n++) {
    const { current } = path;
    if (iterations === undefined) {
      if (current.misfit <= signal.noise) return path.finish('noise');
      if (path.idle >= PATIENCE) return path.retreat();
    }
    const { min, mean } = statisticsOf(
      current.depths.map((depth) => Math.abs(depth + problem.height)),
    );
    const pass = lowPass(modes, half);
    const continuation = modes.wavenumbers.map((k) =>
      k < TAPER.to * half ? Math.min(Math.exp(k * mean), OVERSHOOT * Math.exp(k * min)) : 0,
    );
    const relief = minus(current.depths, problem.reference);
    const wanted = plus(relief, modes.filter(plateStep(problem, current), continuation));
    const next = descend(problem, current, minus(modes.filter(wanted, pass), relief)) ?? current;
    if (!cutoff && next.misfit > (1 - SLOW) * current.misfit) half *= OPENING;
    path.advance(next);
    settings.progress?.(path.history);
  }
  return path.finish('count');
}

/** The problem as the classic method sees it: gridded, flat, and with the mean contrast at the reference. */
function flattened(problem: Inversion, modes: Modes): Inversion {
  const model = {
    contrast: statisticsOf(contrastsAlong(problem, problem.reference)).mean,
    reference: statisticsOf(problem.reference).mean,
    height: problem.height,
  };
  const { width, height } = cellSize(problem.frame);
  const ground = parkerGravity(modes, problem.reference, model);
  const forward = (depths: Float64Array): Float64Array =>
    minus(parkerGravity(modes, depths, model), ground);
  return {
    ...problem,
    frame: { crs: LOCAL, lattice: { ...problem.frame.lattice, dx: width, dy: height } },
    contrast: contrastOf({ type: 'constant', contrast: model.contrast }),
    observed: problem.toCells(problem.observed),
    operator: { ...problem.operator, forward },
    weights: undefined,
    toCells: (values) => values,
  };
}

/** Parker-Oldenburg inversion. The classic form's residual is still that of the true model. */
export function parker(problem: Inversion, settings: ParkerSettings): Solution {
  const modes = new Modes(problem.frame);
  if (!settings.classic) return oldenburg(problem, modes, settings);
  const solution = oldenburg(flattened(problem, modes), modes, settings);
  return { ...solution, ...evaluate(problem, solution.depths) };
}
