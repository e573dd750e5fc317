import type { MeshGeometry } from '../../forward/mesh/kernel';
import { addTo, minus, norm } from '../../numerics/vectors';
import { type BoundedFit, type BoundedRequest, boundedFit } from '../core/active-set';
import { type Step, ruledStep } from '../core/data-space';
import { type LinearFit, diagonal, evaluateFit, inDataSpace, whitened } from '../core/linear-fit';
import { type Rule, squaredMisfit } from '../core/weight-rules';
import { blurred } from './blur';
import type { MeshObjective } from './objective';
import {
  type MeshSolution,
  type SolverSettings,
  fitsNoise,
  supportOf,
  supportVariance,
} from './solution';

/**
 * In a cohesive model a cell's support is its size and its neighbours', to a power between the 1 of an L1 norm and the
 * 2 of minimum support, so that a body holds together and can still change its outline. Both were
 * chosen on the generated surveys of test/slow/ore-bodies.test.js.
 */
const NEIGHBOURS = { sideways: 0.2, upwards: 0.1 };
const SUPPORT_POWER = 1.5;

/** A true model leaves the whole noise, and a fitted one a little less. */
const AIM = 0.99;

/** A contrast under this share of the greatest counts as none: the root of ε in eq. 11. */
const SUPPORT_EPSILON = 0.01;

/** The model has settled when it changes by less than this share of its norm. */
const SETTLED_CHANGE = 0.05;

/** While the weights still change the fit need only be near its target. */
const ON_THE_WAY = { tolerance: 0.2, maxSteps: 6 };
const FIRST = { ...ON_THE_WAY, maxSteps: 40 };
const LAST = { tolerance: 0.02, maxSteps: 30 };

/** Where the bounds forbid the target, this much above the least misfit leaves room to be compact. */
const TARGET_ROOM = 1.1;

/**
 * Where they only just allow it, reweighting loses the fit and cannot win it back. A misfit that is
 * off target and then rises beyond this multiple of it shows that, and the target is raised as much.
 */
const LOST_FIT = 2;

/** One property's model, as it is reweighted. */
class Reweighting {
  fit: BoundedFit;
  settled = false;
  private readonly ruled: Step[] = [];
  /** The misfit that the rule asks for, and the one that is aimed at. */
  private readonly asked: number = 1;
  private target: number;
  private variance: Float64Array;
  /** The last fit that was on target. */
  private fitting: BoundedFit;

  constructor(
    private readonly objective: MeshObjective,
    rule: Rule,
  ) {
    const { misfit, prior } = objective;
    if (rule !== 'discrepancy') {
      const product = inDataSpace(whitened(misfit, prior.mean), diagonal(prior.variance));
      const step = ruledStep(product, evaluateFit(misfit, prior.mean).residual, rule);
      this.ruled.push(step);
      this.asked = Math.sqrt(squaredMisfit(step.spectrum, step.damping) / step.spectrum.count);
    }
    [this.target, this.variance] = [AIM * this.asked, prior.variance];
    this.fitting = this.fit = this.solve(FIRST);
    if (this.fit.misfit > this.asked * (1 + FIRST.tolerance))
      this.target = TARGET_ROOM * this.fit.misfit;
  }

  support(): Float64Array {
    return supportOf(this.objective, this.fit.model);
  }

  reweight(support: Float64Array): void {
    const { objective, fit, target } = this;
    this.variance = supportVariance(objective, support, SUPPORT_EPSILON);
    const next = this.solve({ ...ON_THE_WAY, guess: fit });
    const onTarget = target * (1 + ON_THE_WAY.tolerance);
    if (next.misfit <= onTarget) this.fitting = next;
    const lost = fit.misfit > onTarget && next.misfit > Math.max(fit.misfit, LOST_FIT * target);
    const size = (from: Float64Array): number =>
      norm(objective.unknowns.part(minus(fit.model, from), 'cells'));
    this.settled = !lost && size(next.model) <= SETTLED_CHANGE * size(objective.prior.mean);
    if (lost) this.target *= LOST_FIT;
    this.fit = lost ? this.fitting : next;
  }

  /** Closes in on the target with the last weights. */
  finish(): void {
    if (this.fit.misfit <= this.target * (1 + LAST.tolerance)) return;
    const closer = this.solve({ ...LAST, guess: this.fit });
    if (closer.misfit < this.fit.misfit) this.fit = closer;
  }

  solution(iterations: number): MeshSolution {
    const fitted = fitsNoise(this.objective, this.fit.misfit / Math.max(this.asked, 1));
    const stop = fitted ? 'converged' : 'stalled';
    return { ...this.fit, iterations, stop: this.settled ? stop : 'count', steps: this.ruled };
  }

  private solve(request: Omit<BoundedRequest, 'target'>): BoundedFit {
    const {
      objective: { misfit, prior, unknowns },
      variance,
      target,
    } = this;
    return boundedFit(
      { misfit, prior: { ...prior, variance }, bounds: unknowns },
      { ...request, target },
    );
  }
}

function sharedSupport(
  [squares, ...others]: Float64Array[],
  geometry: MeshGeometry,
  cohesive: boolean,
): Float64Array {
  for (const other of others) addTo(squares, other);
  if (!cohesive) return squares;
  return blurred(squares.map(Math.sqrt), geometry, NEIGHBOURS).map(
    (size) => size && size ** SUPPORT_POWER,
  );
}

/**
 * Minimises Σₚ ‖dₚ − Aₚ mₚ‖² + αₚ² Σ w mₚ² / (s + ε²) within the bounds, for depth weights w and the
 * support s that all the properties p give a cell, each as a share of its greatest. That is a model
 * of few cells, by reweighted least squares (Gebre and Lewi 2022). Several properties
 * pay once for a cell that they share, and need not keep any ratio.
 * Gebre and Lewi set the damping by trial and error and weigh the data by eq. 12; here the data
 * are weighed by their errors, and every step is damped to the misfit that `rule` asks of the
 * first, unfocused one.
 */
export function compact(
  objectives: MeshObjective[],
  geometry: MeshGeometry,
  settings: Omit<SolverSettings, 'watch'> & { cohesive: boolean; watch(fits: LinearFit[]): void },
): MeshSolution[] {
  const runs = objectives.map((objective) => new Reweighting(objective, settings.rule));
  settings.watch(runs.map(({ fit }) => fit));
  for (let iterations = 2; ; iterations++) {
    const support = sharedSupport(
      runs.map((run) => run.support()),
      geometry,
      settings.cohesive,
    );
    for (const run of runs) run.reweight(support);
    const last = runs.every(({ settled }) => settled) || iterations >= settings.maxIterations;
    if (last) for (const run of runs) run.finish();
    settings.watch(runs.map(({ fit }) => fit));
    if (last) return runs.map((run) => run.solution(iterations));
  }
}
