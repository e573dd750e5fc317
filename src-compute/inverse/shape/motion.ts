import { type DampedJacobian, DenseJacobian } from '../core/dense-jacobian';
import type { Domain } from './domain';
import type { BodyField } from './field';

/** Knots are at least this many cells apart, and further if there would be too many. */
const MIN_SPAN = 3;
const MAX_KNOTS = 200;

/** A cell of the narrow band. */
export interface BandCell {
  cell: number;
  /** The change of its density as the surface moves out by one cell. */
  rate: number;
}

/** The knots round a cell, each followed by its weight in multilinear interpolation. */
function knotsAround(
  { axes, strides }: Domain,
  cell: number,
  span: number,
  shift: number,
): number[] {
  const pairs = [0, 1];
  for (let k = 0; k < axes.length; k++) {
    const at = ((Math.floor(cell / strides[k]) % axes[k].length) + 0.5) / span + shift;
    const [before, share] = [Math.floor(at), at % 1];
    for (let i = 0, end = pairs.length; i < end; i += 2) {
      pairs.push(pairs[i] + (before + 1) * strides[k], pairs[i + 1] * share);
      pairs[i] += before * strides[k];
      pairs[i + 1] *= 1 - share;
    }
  }
  return pairs;
}

/**
 * The surface's outward motion, in cells, interpolated from a coarser lattice of knots, and the
 * change of the data that it brings. This keeps a step's equations few, and the motion smooth.
 */
export class Motion {
  private readonly stencils: number[][];
  private readonly index = new Map<number, number>();
  /** From an unknown to its knot's motion. Deep knots move further, to count as much as shallow. */
  private readonly scales: number[];
  readonly jacobian: DenseJacobian;

  /** `shift`, from 0 to 1, moves the lattice, so that no place is a knot step after step. */
  constructor(domain: Domain, field: BodyField, band: BandCell[], shift: number) {
    const surface = band.filter(({ rate }) => rate !== 0).length;
    // The surface is two cells thick, and about two layers of knots enclose it.
    const span = Math.max(MIN_SPAN, (surface / MAX_KNOTS) ** (1 / (domain.axes.length - 1)));
    this.stencils = band.map(({ cell }) => knotsAround(domain, cell, span, shift));
    const predicted = field.predicted();
    const columns: Float64Array[] = [];
    const weights: number[] = [];
    band.forEach(({ cell, rate }, k) => {
      if (rate === 0) return;
      const { values, norm } = field.sensitivity(cell, predicted);
      const stencil = this.stencils[k];
      for (let s = 0; s < stencil.length; s += 2) {
        let knot = this.index.get(stencil[s]);
        if (knot === undefined) {
          this.index.set(stencil[s], (knot = weights.push(0) - 1));
          columns.push(new Float64Array(values.length));
        }
        const column = columns[knot],
          share = rate * stencil[s + 1];
        for (let i = 0; i < values.length; i++) column[i] += share * values[i];
        weights[knot] += Math.abs(share / domain.contrast[cell]) * norm ** 2;
      }
    });
    this.scales = weights.map((weight) => (weight > 0 ? weight ** -0.5 : 0));
    columns.forEach((column, knot) => {
      for (let i = 0; i < column.length; i++) column[i] *= this.scales[knot];
    });
    this.jacobian = new DenseJacobian(columns, predicted.length);
  }

  /** Damped by a share of the trace of JᵀJ. */
  damped(damping: number): DampedJacobian | undefined {
    const trace = this.jacobian.diagonal.reduce((sum, square) => sum + square, 0);
    return this.jacobian.damped(() => damping * trace);
  }

  /** The motion at each cell of the band. */
  atCells(unknowns: Float64Array): Float64Array {
    return Float64Array.from(this.stencils, (stencil) => {
      let [sum, total] = [0, 0];
      for (let s = 0; s < stencil.length; s += 2) {
        const knot = this.index.get(stencil[s]);
        if (knot === undefined) continue;
        sum += stencil[s + 1] * this.scales[knot] * unknowns[knot];
        total += stencil[s + 1];
      }
      return total > 0 ? sum / total : 0;
    });
  }
}
