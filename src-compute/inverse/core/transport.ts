import { dot } from '../../numerics/dense';
import { EnvelopeCholesky } from '../../numerics/envelope';
import type { DampedJacobian } from './dense-jacobian';
import type { ResidualNorm } from './residual-norm';
import type { StationLayout } from './station-layout';

/** Over a map each station is tied to this many neighbours: on a lattice, those along its axes. */
const NEIGHBOURS = 4;

/** ADMM steps for a value of the norm, and for a step of the inversion. */
const STEPS = { value: 60, step: 30 };

/** Over-relaxation, which saves ADMM steps. */
const RELAXATION = 1.7;

/** Pairs of neighbours, as places in `order`: the stations sorted along the survey's longer side. */
function linksOf(layout: StationLayout): { order: Int32Array; links: [number, number, number][] } {
  const { x, y } = layout.stations;
  const along = y && layout.high[1] - layout.low[1] === layout.length ? y : x;
  const order = Int32Array.from(x.keys()).sort((a, b) => along[a] - along[b]);
  if (!y) {
    const rest = Array.from(order.subarray(1));
    return { order, links: rest.map((station, i) => [i, i + 1, x[station] - x[order[i]]]) };
  }
  const place = new Int32Array(x.length);
  order.forEach((station, i) => (place[station] = i));
  const links = new Map<number, [number, number, number]>();
  order.forEach((station, i) => {
    const near = layout.tree.nearest([x[station], y[station], 0], NEIGHBOURS + 1);
    near.indices.forEach((other, k) => {
      const [a, b] = [Math.min(i, place[other]), Math.max(i, place[other])];
      if (a < b) links.set(a * x.length + b, [a, b, Math.sqrt(near.squaredDistances[k])]);
    });
  });
  return { order, links: [...links.values()] };
}

/**
 * The Kantorovich-Rubinstein norm of a residual r: the greatest Σ r v over all v with |v| ≤ 1 and
 * slopes between neighbours within ±c, by ADMM (Li and Qian 2022, eq. 15-31). Every station
 * counts alike. Each call goes on from the last, so few steps follow a slowly changing residual.
 */
export class Transport implements ResidualNorm {
  private readonly order: Int32Array;
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  /** The operator A holds v, its differences times this, and v again for `step`. */
  private readonly scale: number;
  /** The paper's w and λ, and the bound on each element of w. */
  private readonly w: Float64Array;
  private readonly lambda: Float64Array;
  private readonly bounds: Float64Array;
  private readonly normal: EnvelopeCholesky;
  /** In the stations' own order. */
  private readonly v: Float64Array;
  private readonly sorted: Float64Array;

  /** `c` is per metre. An infinite one gives the L1 norm (eq. 43). */
  constructor(layout: StationLayout, c: number) {
    const { order, links: all } = linksOf(layout);
    const links = c < Infinity ? all : [];
    const scale = (this.scale = Math.max(1 / (c * layout.spacing), 1));
    this.order = order;
    [this.from, this.to] = [0, 1].map((end) => Int32Array.from(links, (link) => link[end]));
    const slopes = links.map(([, , length]) => scale * c * length);
    this.bounds = Float64Array.from([...order.map(() => 1), ...slopes]);
    [this.w, this.lambda] = [0, 1].map(() => new Float64Array(this.bounds.length));
    [this.v, this.sorted] = [0, 1].map(() => new Float64Array(order.length));
    const entries = Array.from(order, (_, i): [number, number, number] => [i, i, 2]);
    for (const [a, b] of links) {
      entries.push([a, a, scale ** 2], [b, b, scale ** 2], [b, a, -(scale ** 2)]);
    }
    this.normal = new EnvelopeCholesky(order.length, entries);
  }

  value(residual: Float64Array, steps = STEPS.value): number {
    if (this.from.length === 0) {
      return residual.reduce((sum, each) => sum + Math.abs(each), 0) / residual.length;
    }
    const alpha = this.alphaFor(residual);
    for (let step = 0; step < steps; step++) this.iterate(residual, alpha, this.v);
    return dot(residual, this.v) / residual.length;
  }

  /**
   * The dual of this problem is the norm's own with a penalty on |Jᵀv|², so one more block of the
   * same iteration solves it. That block's multiplier is α J a.
   */
  step(residual: Float64Array, jacobian: DampedJacobian): Float64Array {
    const { v } = this;
    const alpha = this.alphaFor(residual);
    const target = v.slice();
    let multiplier: Float64Array = new Float64Array(v.length);
    let unknowns: Float64Array = new Float64Array(0);
    for (let step = 0; step < STEPS.step; step++) {
      this.iterate(residual, alpha, target);
      for (let i = 0; i < v.length; i++) target[i] = v[i] + multiplier[i];
      unknowns = jacobian.solve(target);
      multiplier = jacobian.apply(unknowns);
      for (let i = 0; i < v.length; i++) target[i] -= 2 * multiplier[i];
    }
    return unknowns.map((each) => each / alpha);
  }

  /** The maximiser does not depend on the residual's size, so α takes that out. */
  private alphaFor(residual: Float64Array): number {
    return Math.sqrt((this.scale * residual.length) / (dot(residual, residual) || 1));
  }

  /** Eq. 27. `target` is w − λ of the last block. */
  private iterate(residual: Float64Array, alpha: number, target: Float64Array): void {
    const { order, from, to, scale, w, lambda, sorted } = this;
    const n = order.length;
    for (let i = 0; i < n; i++) {
      sorted[i] = w[i] - lambda[i] + target[order[i]] + alpha * residual[order[i]];
    }
    for (let k = 0; k < from.length; k++) {
      const pull = scale * (w[n + k] - lambda[n + k]);
      sorted[to[k]] += pull;
      sorted[from[k]] -= pull;
    }
    this.normal.solve(sorted);
    for (let i = 0; i < n; i++) this.project(i, (this.v[order[i]] = sorted[i]));
    for (let k = 0; k < from.length; k++) {
      this.project(n + k, scale * (sorted[to[k]] - sorted[from[k]]));
    }
  }

  /** Eq. 29 and the update of λ, for one element of A v. */
  private project(i: number, value: number): void {
    const { w, lambda, bounds } = this;
    const free = w[i] + RELAXATION * (value - w[i]) + lambda[i];
    w[i] = Math.max(-bounds[i], Math.min(free, bounds[i]));
    lambda[i] = free - w[i];
  }
}
