import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import { minus, times } from '../../numerics/vectors';
import { type BodyData, radiusOf } from '../bodies/bodies';
import type { DampedJacobian } from '../core/dense-jacobian';
import { type Trial, Damping } from '../core/levenberg-marquardt';
import { huber } from '../core/misfit';
import type { ResidualNorm } from '../core/residual-norm';
import type { WeightedObservations } from '../core/weighting';
import type { Domain } from './domain';
import { BodyField } from './field';
import { OVERLAP, fillRate, reinitialise, smooth } from './front';
import { Motion } from './motion';

export type ShapeData = WeightedObservations & Pick<BodyData, 'component'>;

export interface ShapeOptions {
  /** Of the weighted residual. */
  norm: ResidualNorm;
  /** Takes this many steps instead of using the stopping rule. */
  iterations?: number;
  progress?: (phi: Float64Array, history: number[]) => void;
}

export interface Shape {
  /** The distance in cells from the body's surface, positive inside. */
  phi: Float64Array;
  residual: Float64Array;
  /** The misfit at the start and after each step. */
  history: number[];
  stop: 'insignificant' | 'count' | 'vanished';
}

export const MAX_STEPS = 300;

/** A step aims to move the surface this many cells at most, and never more than `MAX_MOVE`. */
const USUAL_MOVE = 0.8;
const MAX_MOVE = 1.2;

/** φ is reinitialised when the surface has moved this many cells. */
const STALE_MOVE = 0.5;

const DAMPING = { first: 0.3, min: 1e-10, max: 1e4, up: 4, down: 3 };
const MAX_TRIES = 5;

/** The stopping rule looks back at least this many steps, and for a fall in χ² of this much. */
const STOPPING = { steps: 5, gain: 3 };

/** The fall in χ² that pays for one more degree of freedom, by Akaike's criterion. */
const FREEDOM_PRICE = 2;

/** Outliers may raise the mean size of the residual to this many times its median. */
const MAX_MEAN_OVER_MEDIAN = 4;

/** Data are never taken as more exact than this share of their largest value. */
const MIN_NOISE_SHARE = 2e-5;

const HUBER = huber(2);

/** The golden ratio's multiples spread evenly over 0 to 1. */
const GOLDEN = 0.618034;

interface SurfaceStep extends Trial {
  /** In cells, before it was shortened. */
  furthest: number;
  jacobian: DampedJacobian;
}

/** The damping follows the length of the last step. */
function relax({ furthest }: SurfaceStep): number {
  return Math.max(1 / DAMPING.down, Math.min(furthest / USUAL_MOVE, DAMPING.down));
}

/** The moving surface of the body. */
class Front {
  readonly phi: Float64Array;
  /** The most degrees of freedom that a step has had. */
  freedom = 0;
  private band: Int32Array;
  /** 1 in cells where the body presses against its limits, and so cannot grow. */
  private readonly held: Uint8Array;
  private readonly damping = new Damping(DAMPING);
  private travelled = 0;
  private readonly field: BodyField;
  /** Weighted, as the field is. */
  readonly observed: Float64Array;

  constructor(
    { stations, component, values, weights }: ShapeData,
    private readonly norm: ResidualNorm,
    private readonly domain: Domain,
    start: Float64Array,
  ) {
    this.field = new BodyField(domain, stations, component, weights);
    this.observed = times(values, weights);
    this.phi = start.slice();
    this.held = new Uint8Array(start.length);
    this.band = reinitialise(this.phi, domain);
    this.field.keepOnly(this.band);
    this.field.forward(this.phi);
  }

  /** That of a sphere or a circle as large as the body, in cells. */
  radius(): number {
    const { inner, axes } = this.domain;
    const cells = inner.reduce((sum, cell) => sum + Number(this.phi[cell] > 0), 0);
    return radiusOf(cells, axes.length === 2);
  }

  residual(): Float64Array {
    return minus(this.observed, this.field.predicted());
  }

  private renew(): void {
    const { domain, field } = this;
    const old = this.band;
    smooth(this.phi, old, domain);
    this.band = reinitialise(this.phi, domain);
    field.forward(this.phi, old);
    field.forward(this.phi, this.band);
    field.keepOnly(this.band);
    this.travelled = 0;
  }

  private place(from: Float64Array, moves: Float64Array, share: number): void {
    const { room } = this.domain;
    this.band.forEach((cell, k) => {
      const [wanted, limit] = [from[k] + share * moves[k], room[cell] + OVERLAP];
      this.phi[cell] = Math.min(wanted, limit);
      if (share * moves[k] !== 0) this.held[cell] = Number(wanted > limit);
    });
    this.field.forward(this.phi, this.band);
  }

  /** Takes one damped Gauss-Newton step, shortened until it pays, and returns the misfit. */
  advance(count: number): number {
    if (this.travelled > STALE_MOVE) this.renew();
    const { domain, field, norm, phi, band, held } = this;
    const residual = this.residual();
    const before = norm.value(residual);
    const cells = Array.from(band, (cell) => ({
      cell,
      rate: held[cell] ? 0 : domain.contrast[cell] * fillRate(phi[cell]),
    }));
    const motion = new Motion(domain, field, cells, (count * GOLDEN) % 1);
    const from = Float64Array.from(band, (cell) => phi[cell]);
    const step = (damping: number): SurfaceStep | undefined => {
      const jacobian = motion.damped(damping);
      if (!jacobian) return undefined;
      const moves = motion.atCells(norm.step(residual, jacobian));
      const furthest = moves.reduce(
        (most, move, k) => (cells[k].rate ? Math.max(most, Math.abs(move)) : most),
        0,
      );
      this.place(from, moves, Math.min(1, MAX_MOVE / furthest));
      return { misfit: norm.value(this.residual()), furthest, jacobian };
    };
    const taken = this.damping.descend(before, step, { tries: MAX_TRIES, relax });
    if (!taken) {
      this.place(from, from, 0);
      return before;
    }
    this.freedom = Math.max(this.freedom, taken.jacobian.freedom());
    this.travelled += Math.min(taken.furthest, MAX_MOVE);
    return taken.misfit;
  }
}

/** The fall in χ² between two residuals, with Huber's loss so that outliers count little. */
function gainBetween(earlier: Float64Array, later: Float64Array, minNoise: number): number {
  const sizes = later.map(Math.abs);
  const usual = Math.min(
    statisticsOf(sizes).mean,
    MAX_MEAN_OVER_MEDIAN * quantilesOf(sizes, [0.5])[0],
  );
  const noise = Math.max(usual * Math.sqrt(Math.PI / 2), minNoise);
  const loss = (residual: number): number => HUBER.value(residual / noise);
  return later.reduce((sum, each, i) => sum + loss(earlier[i]) - loss(each), 0);
}

/**
 * Minimises a norm of W(d − F(φ)) by moving the surface φ = 0 (Li and Qian 2022, section 3.3).
 * It stops when the steps that could move it by half its radius have gained no more than noise would, and
 * then gives the last model whose gain paid for its detail; later ones grow lumps to fit noise.
 */
export function evolve(
  data: ShapeData,
  domain: Domain,
  start: Float64Array,
  { norm, iterations, progress }: ShapeOptions,
): Shape {
  const front = new Front(data, norm, domain, start);
  const peak = front.observed.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const minNoise = Math.max(data.noise ?? 0, MIN_NOISE_SHARE * peak);
  let best = { phi: front.phi.slice(), residual: front.residual() };
  let chosen = { ...best, freedom: 0 };
  const residuals = [best.residual];
  const history = [norm.value(best.residual)];
  for (;;) {
    progress?.(front.phi, history);
    const [steps, radius] = [history.length - 1, front.radius()];
    if (radius === 0) return { ...best, history, stop: 'vanished' };
    if (steps >= (iterations ?? MAX_STEPS)) return { ...best, history, stop: 'count' };
    const earlier = residuals.at(
      -1 - Math.max(STOPPING.steps, Math.round(radius / 2 / USUAL_MOVE)),
    );
    const settled = earlier && gainBetween(earlier, best.residual, minNoise) < STOPPING.gain;
    if (settled && iterations === undefined) return { ...chosen, history, stop: 'insignificant' };
    const value = front.advance(steps);
    if (value < Math.min(...history)) best = { phi: front.phi.slice(), residual: front.residual() };
    const price = FREEDOM_PRICE * (front.freedom - chosen.freedom);
    if (gainBetween(chosen.residual, best.residual, minNoise) > price) {
      chosen = { ...best, freedom: front.freedom };
    }
    history.push(value);
    residuals.push(best.residual);
  }
}
