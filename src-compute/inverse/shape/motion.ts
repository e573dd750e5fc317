import { cholesky, dot, solveCholesky } from '../../numerics/dense';
import { addTo, gram } from '../../numerics/vectors';
import type { Domain } from './domain';
import type { BodyField } from './field';
import type { Linearised } from './misfit';

/** Knots are at least this many cells apart, and further if there would be too many. */
const LEAST_SPAN = 3;
const MOST_KNOTS = 200;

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
  private readonly columns: Float64Array[] = [];
  /** From an unknown to its knot's motion. Deep knots move further, to count as much as shallow. */
  private readonly scales: number[];
  private readonly stations: number;
  private readonly normal: Float64Array;

  /** `shift`, from 0 to 1, moves the lattice, so that no place is a knot step after step. */
  constructor(domain: Domain, field: BodyField, band: BandCell[], shift: number) {
    const surface = band.filter(({ rate }) => rate !== 0).length;
    // The surface is two cells thick, and about two layers of knots enclose it.
    const span = Math.max(LEAST_SPAN, (surface / MOST_KNOTS) ** (1 / (domain.axes.length - 1)));
    this.stencils = band.map(({ cell }) => knotsAround(domain, cell, span, shift));
    const predicted = field.predicted();
    this.stations = predicted.length;
    const weights: number[] = [];
    band.forEach(({ cell, rate }, k) => {
      if (rate === 0) return;
      const { values, norm } = field.sensitivity(cell, predicted);
      const stencil = this.stencils[k];
      for (let s = 0; s < stencil.length; s += 2) {
        let knot = this.index.get(stencil[s]);
        if (knot === undefined) {
          this.index.set(stencil[s], (knot = weights.push(0) - 1));
          this.columns.push(new Float64Array(values.length));
        }
        const column = this.columns[knot],
          share = rate * stencil[s + 1];
        for (let i = 0; i < values.length; i++) column[i] += share * values[i];
        weights[knot] += Math.abs(share / domain.contrast[cell]) * norm ** 2;
      }
    });
    this.scales = weights.map((weight) => (weight > 0 ? weight ** -0.5 : 0));
    this.columns.forEach((column, knot) => {
      for (let i = 0; i < column.length; i++) column[i] *= this.scales[knot];
    });
    this.normal = gram(this.columns);
  }

  /** JᵀJ, damped by a share of its trace, as a Cholesky factor; and what was added to it. */
  private damped(damping: number): { factor: Float64Array; added: number } {
    const n = this.columns.length;
    const factor = this.normal.slice();
    const added = damping * this.columns.reduce((sum, _, i) => sum + factor[i * n + i], 0);
    for (let i = 0; i < n; i++) factor[i * n + i] += added;
    cholesky(factor, n);
    return { factor, added };
  }

  /** The degrees of freedom that a step has at this damping: the trace of its influence matrix. */
  freedom(damping: number): number {
    const n = this.columns.length;
    const { factor, added } = this.damped(damping);
    return this.columns.reduce((sum, _, i) => {
      const unit = new Float64Array(n).fill(1, i, i + 1);
      solveCholesky(factor, n, unit);
      return sum + 1 - added * unit[i];
    }, 0);
  }

  linearised(damping: number): Linearised {
    const { columns, stations } = this;
    const n = columns.length;
    const { factor } = this.damped(damping);
    return {
      apply(unknowns) {
        const data = new Float64Array(stations);
        for (let knot = 0; knot < n; knot++) addTo(data, columns[knot], unknowns[knot]);
        return data;
      },
      solve(data) {
        const unknowns = new Float64Array(n);
        for (let knot = 0; knot < n; knot++) unknowns[knot] = dot(columns[knot], data);
        solveCholesky(factor, n, unknowns);
        return unknowns;
      },
    };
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
