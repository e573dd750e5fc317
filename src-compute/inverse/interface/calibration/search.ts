import { G } from '../../../../src-common/data/constants';
import { statisticsOf } from '../../../../src-common/data/statistics';
import { lagrangeWeights } from '../../../numerics/chebyshev';
import { addTo, rms } from '../../../numerics/vectors';
import {
  type ControlPoint,
  controlMisfits,
  misfitsAt,
  reachedPoints,
  samplingAt,
} from '../control';
import { contrastsAlong } from '../modes';
import type { Inversion, Solver } from '../problem';
import { type Variation, varied } from '../variation';
import type { Validation } from './cross-validation';

/** The weighted RMS misfit at control points: `misfits[row * shifts.length + column]`, a row for each scale. */
export interface MisfitSurface {
  shifts: number[];
  scales: number[];
  misfits: number[];
  best: Variation;
  /** The least misfit lies on the border of all that was searched, and not at the least depth. */
  cornered: boolean;
}

export interface Found extends MisfitSurface {
  /** How closely to fit the data, from the node nearest the best. */
  validation: Validation;
}

export interface Trials {
  solve: Solver;
  validate(problem: Inversion): Validation;
}

/** Inversions are run at contrasts this factor apart, up to `FARTHEST` of them from the first. */
const SCALE_STEP = 1.4;
const FARTHEST = 3;

/** Points along each side of the surface. */
const SIDE = 61;

const MAX_MOVES = 8;

function evenly(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => from + ((to - from) * i) / Math.max(count - 1, 1));
}

function weightsAt(nodes: number[], at: number): Float64Array {
  const weights = new Float64Array(nodes.length);
  lagrangeWeights(weights, Float64Array.from(nodes), at);
  return weights;
}

/**
 * Finds the reference depth and contrast that best meet control points. Inversions are run on a
 * lattice of the two, which depends on the gravity alone, so every subset of the points shares them.
 * Between them a depth is nearly linear in the reference and in one over the contrast.
 */
export class Search {
  private readonly problem: Inversion;
  private readonly trials: Trials;
  private readonly validations = new Map<string, Validation>();
  private readonly models = new Map<string, Float64Array>();
  /** Between references on the lattice, in metres; 0 when the reference is fixed. */
  private readonly step: number;

  constructor(problem: Inversion, trials: Trials, fixedReference: boolean) {
    this.problem = problem;
    this.trials = trials;
    const plate = 2 * Math.PI * G * rms(contrastsAlong(problem, problem.reference));
    this.step = fixedReference ? 0 : statisticsOf(problem.observed).standardDeviation / plate;
  }

  /** Moves over the lattice until the least misfit lies within the nodes around it. */
  fit(points: ControlPoint[]): Found {
    const { problem, step } = this;
    const room = statisticsOf(
      problem.reference.map((depth, cell) => problem.lower[cell] - depth),
    ).max;
    const lowest = step ? Math.ceil(room / step - 1e-9) + 1 : 0;
    const offset = statisticsOf(
      misfitsAt(problem.frame, reachedPoints(points), problem.guess),
    ).mean;
    let [column, row] = [step ? Math.max(Math.round(offset / step), lowest) : 0, 0];
    const noise = this.validation(column, row).target;
    const seen = new Set<string>();
    for (;;) {
      seen.add([column, row].join());
      const { surface, across, up } = this.around(column, row, points, noise);
      column = Math.max(column + across, lowest);
      row = Math.min(Math.max(row + up, -FARTHEST), FARTHEST);
      if (!seen.has([column, row].join()) && seen.size < MAX_MOVES) continue;
      const { shift, scale } = surface.best;
      const validation = this.validation(
        step && Math.round(shift / step),
        Math.round(Math.log(scale) / Math.log(SCALE_STEP)),
      );
      return {
        ...surface,
        validation,
        cornered: up !== 0 || across > 0 || (across < 0 && column > lowest),
      };
    }
  }

  private node(column: number, row: number): Inversion {
    return varied(this.problem, { shift: column * this.step, scale: SCALE_STEP ** row, level: 0 });
  }

  private validation(column: number, row: number): Validation {
    const key = [column, row].join();
    const validation = this.validations.get(key) ?? this.trials.validate(this.node(column, row));
    this.validations.set(key, validation);
    return validation;
  }

  private model(column: number, row: number, noise: number): Float64Array {
    const key = [column, row, noise].join();
    const depths =
      this.models.get(key) ?? this.trials.solve({ ...this.node(column, row), noise }).depths;
    this.models.set(key, depths);
    return depths;
  }

  /** The surface between a node's neighbours, and the side, if any, on which its least value lies. */
  private around(
    column: number,
    row: number,
    points: ControlPoint[],
    noise: number,
  ): { surface: Omit<MisfitSurface, 'cornered'>; across: number; up: number } {
    const { step } = this;
    const sampling = samplingAt(this.problem.frame, points);
    const columns = step ? [column - 1, column, column + 1] : [0];
    const rows = [row - 1, row, row + 1];
    const nodes = rows.map((j) => columns.map((i) => sampling.apply(this.model(i, j, noise))));
    const shifts = evenly((column - 1) * step, (column + 1) * step, step ? SIDE : 1);
    const scales = evenly(SCALE_STEP ** (row - 1), SCALE_STEP ** (row + 1), SIDE);
    const total = points.reduce((sum, point) => sum + point.uncertainty ** -2, 0);
    const misfits = scales.flatMap((scale) => {
      const down = weightsAt(
        rows.map((j) => SCALE_STEP ** -j),
        1 / scale,
      );
      return shifts.map((shift) => {
        const along = weightsAt(
          columns.map((i) => i * step),
          shift,
        );
        const modelled = new Float64Array(points.length);
        nodes.forEach((line, j) =>
          line.forEach((node, i) => addTo(modelled, node, down[j] * along[i])),
        );
        const misfit = controlMisfits(points, modelled);
        return Math.sqrt(
          points.reduce((sum, point, i) => sum + (misfit[i] / point.uncertainty) ** 2, 0) / total,
        );
      });
    });
    const least = misfits.indexOf(Math.min(...misfits));
    const [i, j] = [least % shifts.length, Math.floor(least / shifts.length)];
    const side = (at: number, count: number): number => +(at === count - 1) - +(at === 0);
    return {
      surface: { shifts, scales, misfits, best: { shift: shifts[i], scale: scales[j], level: 0 } },
      across: side(i, shifts.length),
      up: side(j, scales.length),
    };
  }
}
