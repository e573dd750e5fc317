import { extentOf } from '../../numerics/extent';
import type { LinearOperator } from '../../numerics/linear-operator';
import { times } from '../../numerics/vectors';
import { contrastIn } from './contrast';
import type { DepthRange } from './depth-basis';
import { Moments, Sheets } from './moments';
import type { InterfaceOperator, InterfaceProblem } from './operator';
import type { Response, SetUpProgress } from './response';
import { covers, keepResponse, responseFor } from './response-cache';
import { TouchingCells } from './touching';

export interface FastOptions {
  /** Depths to allow for from the start, beyond those first asked for. */
  expected?: DepthRange;
  /** Room left above and below at each set-up, as a share of the range, for a model that will move. */
  slack?: number;
  /** Depths beyond which no room need be left. */
  limits?: DepthRange;
  progress?: SetUpProgress;
}

interface SetUp {
  response: Response;
  moments: Moments;
  touching: TouchingCells;
}

/**
 * The fast operator. Each column is condensed to a few moments in depth, and a `Response` takes
 * those to the stations. It is set up at first use, and again if the depths leave its range or
 * the cache has let it go.
 */
export class FastOperator implements InterfaceOperator {
  private readonly problem: InterfaceProblem;
  private readonly options: FastOptions;
  private current: SetUp | undefined;

  constructor(problem: InterfaceProblem, options: FastOptions = {}) {
    this.problem = problem;
    this.options = options;
  }

  forward(depths: Float64Array): Float64Array {
    const { problem } = this;
    const { response, moments, touching } = this.preparedFor(depths);
    const field = response.apply((out) => moments.between(out, depths, problem.reference));
    touching.addField(field, depths);
    return field;
  }

  linearise(depths: Float64Array): LinearOperator {
    const at = depths.slice();
    let known = this.jacobianAt(at);
    const current = (): LinearOperator => {
      if (!keepResponse(known.response)) known = this.jacobianAt(at);
      return known;
    };
    return {
      apply: (change) => current().apply(change),
      transpose: (field) => current().transpose(field),
    };
  }

  /** Moving the interface down takes a thin sheet away. */
  private jacobianAt(depths: Float64Array): LinearOperator & { response: Response } {
    const { problem } = this;
    const { response, touching } = this.preparedFor(depths);
    const sheets = new Sheets(response.plan.basis, depths);
    const densities = depths.map((depth, cell) => -contrastIn(problem.contrast, cell, depth));
    const others: LinearOperator = {
      apply: (change) => response.apply((out) => sheets.moments(out, times(densities, change))),
      transpose: (field) =>
        times(
          densities,
          response.transpose(field, (moments) => sheets.transpose(moments)),
        ),
    };
    return { response, ...touching.around(others, depths) };
  }

  private preparedFor(depths: Float64Array): SetUp {
    const { geometry, sites, contrast, reference } = this.problem;
    const model = extentOf(depths);
    const flat = extentOf(typeof reference === 'number' ? [reference] : reference);
    const needed = { top: Math.min(model.min, flat.min), bottom: Math.max(model.max, flat.max) };
    const { current } = this;
    const range = current?.response.plan.basis.range;
    const within = range && covers(range, needed);
    if (current && within && keepResponse(current.response)) return current;
    const wanted = within ? range : this.withRoom(needed, range ?? this.options.expected);
    const response = responseFor(
      geometry,
      sites,
      { needed, wanted },
      this.options.progress ?? (() => undefined),
    );
    const moments = new Moments(response.plan.basis, contrast);
    const touching = new TouchingCells(this.problem, response.plan);
    return (this.current = { response, moments, touching });
  }

  /** The range to set up for. Room above stops at the stations, for passing them costs most. */
  private withRoom(needed: DepthRange, also: DepthRange = needed): DepthRange {
    const { slack = 0, limits = { top: -Infinity, bottom: Infinity } } = this.options;
    const top = Math.min(needed.top, also.top);
    const bottom = Math.max(needed.bottom, also.bottom, top + 1);
    const room = slack * (bottom - top);
    const lowestStation = -extentOf(this.problem.sites.height).min;
    const ceiling = Math.max(limits.top, lowestStation <= top ? lowestStation : -Infinity);
    return {
      top: Math.min(top, Math.max(top - room, ceiling)),
      bottom: Math.max(bottom, Math.min(bottom + room, limits.bottom)),
    };
  }
}
