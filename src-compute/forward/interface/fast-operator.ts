import type { LinearOperator } from '../../numerics/linear-operator';
import { times } from '../../numerics/vectors';
import { contrastIn } from './contrast';
import { Moments, Sheets } from './moments';
import type { InterfaceOperator, InterfaceProblem } from './operator';
import type { Response } from './response';
import { keepResponse } from './response-cache';
import { type FastOptions, ResponseLease } from './response-lease';
import { TouchingCells } from './touching';

interface SetUp {
  response: Response;
  moments: Moments;
  touching: TouchingCells;
}

/**
 * The fast operator. Each column is condensed to a few moments in depth, and a `Response` takes
 * those to the stations.
 */
export class FastOperator implements InterfaceOperator {
  private readonly problem: InterfaceProblem;
  private readonly lease: ResponseLease;
  private current: SetUp | undefined;

  constructor(problem: InterfaceProblem, options?: FastOptions) {
    this.problem = problem;
    this.lease = new ResponseLease(problem.geometry, problem.sites, options);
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
    const { problem } = this;
    const response = this.lease.covering([depths, problem.reference]);
    if (response === this.current?.response) return this.current;
    const moments = new Moments(response.plan.basis, problem.contrast);
    const touching = new TouchingCells(problem, response.plan);
    return (this.current = { response, moments, touching });
  }
}
