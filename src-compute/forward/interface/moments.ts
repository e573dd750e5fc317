import { gaussLegendre } from '../../numerics/quadrature';
import { type Arena, withScratch } from '../../numerics/simd/arena';
import { grainFor, parallelKernel, serialKernel } from '../../numerics/simd/kernel';
import type { Loop } from '../../numerics/simd/pool';
import type { Contrast, PerCell } from './contrast';
import type { DepthBasis } from './depth-basis';

/** Knots across the basis. Cubics between them follow the integrals to better than 1e-8. */
const KNOTS = 1024;
const RULE = gaussLegendre(3);

/** A knot's points: those of the rule that leads up to it, and its own. */
const POINTS = RULE.nodes.length + 1;

const tabulateMoments =
  serialKernel<
    [
      from: number,
      to: number,
      positions: Float64Array,
      weights: Float64Array,
      points: number,
      count: number,
      table: Float64Array,
    ]
  >('tabulateMoments');

const columnMoments =
  parallelKernel<
    [
      moments: Float64Array,
      count: number,
      tops: Float64Array,
      bottoms: Float64Array,
      bottomStep: number,
      weights: Float64Array,
      weightStep: number,
      knots: Float64Array,
      knotCount: number,
      table: Float64Array,
      first: boolean,
    ]
  >('columnMoments');

type SheetArguments = [
  moments: Float64Array,
  count: number,
  positions: Float64Array,
  densities: Float64Array,
];
const sheetMoments = parallelKernel<SheetArguments>('sheetMoments');
const sheetDensities = parallelKernel<SheetArguments>('sheetDensities');

function overCells(count: number, basis: DepthBasis): Loop {
  return { count, grain: grainFor(10 * basis.count), workspace: 16 * basis.count };
}

function stepped(scratch: Arena, values: PerCell): [values: Float64Array, step: number] {
  return typeof values === 'number' ? [scratch.f64([values]), 0] : [scratch.f64(values), 1];
}

/** Ascending depths that are evenly spaced in the basis, and the kinks among them. */
function placeKnots(basis: DepthBasis, kinks: readonly number[]): Float64Array {
  const { top, bottom } = basis.range;
  const knots = new Float64Array(KNOTS + 1 + kinks.length);
  for (let i = 1; i < KNOTS; i++) knots[i] = basis.depthAt((2 * i) / KNOTS - 1);
  knots[0] = top;
  knots.set([bottom, ...kinks], KNOTS);
  return knots
    .sort()
    .filter((depth, i) => depth >= top && depth <= bottom && depth !== knots[i - 1]);
}

/**
 * Condenses columns onto the shells of a basis: a column's k-th moment is the integral of its
 * contrast times the k-th polynomial. The integrals of each curve of the law are tabulated once,
 * so that every law costs the same.
 */
export class Moments {
  private readonly basis: DepthBasis;
  private readonly knots: Float64Array;
  /** A table has, at each knot, each polynomial's integral from the bottom and then their slopes. */
  private readonly terms: { table: Float64Array; weight: PerCell }[];

  constructor(basis: DepthBasis, contrast: Contrast) {
    this.basis = basis;
    this.knots = placeKnots(basis, contrast.kinks);
    this.terms = contrast.terms.map(({ curve, weight }) => ({
      table: withScratch((scratch) => this.tabulate(scratch, curve)),
      weight,
    }));
  }

  /** Writes, or adds, each cell's moments to an arena's array, for the mass from `top` down to `bottom`. */
  between(out: Float64Array, top: Float64Array, bottom: PerCell, { add = false } = {}): void {
    const { basis } = this;
    withScratch((scratch) => {
      const [tops, knots] = [scratch.f64(top), scratch.f64(this.knots)];
      const bottoms = stepped(scratch, bottom);
      this.terms.forEach(({ table, weight }, term) =>
        columnMoments(
          overCells(top.length, basis),
          out,
          basis.count,
          tops,
          ...bottoms,
          ...stepped(scratch, weight),
          knots,
          knots.length,
          scratch.f64(table),
          term === 0 && !add,
        ),
      );
    });
  }

  /** It sums upwards: from the top, a curve that decays would be lost in the rounding of the sum. */
  private tabulate(scratch: Arena, curve: (depth: number) => number): Float64Array {
    const { basis } = this;
    const knots = this.knots.toReversed();
    const [points, weights] = [0, 1].map(() => scratch.unsetF64(POINTS * knots.length));
    for (let knot = 0, at = 0; knot < knots.length; knot++) {
      const half = knot ? (knots[knot] - knots[knot - 1]) / 2 : 0;
      for (let i = 0; i < POINTS - 1; i++, at++) {
        points[at] = knots[knot] + half * (RULE.nodes[i] - 1);
        weights[at] = curve(points[at]) * half * RULE.weights[i];
      }
      points[at] = knots[knot];
      weights[at++] = curve(knots[knot]);
    }
    basis.toPositions(points);
    const table = scratch.unsetF64(2 * knots.length * basis.count);
    tabulateMoments(0, knots.length, points, weights, POINTS, basis.count, table);
    const [row, downwards] = [2 * basis.count, new Float64Array(table.length)];
    for (let at = 0; at < table.length; at += row)
      downwards.set(table.subarray(at, at + row), table.length - row - at);
    return downwards;
  }
}

/** A thin sheet in each cell, at a depth of its own. Moments are in arrays of an arena. */
export class Sheets {
  private readonly basis: DepthBasis;
  private readonly positions: Float64Array;

  constructor(basis: DepthBasis, depths: Float64Array) {
    this.basis = basis;
    this.positions = withScratch((scratch) => {
      const positions = scratch.f64(depths);
      basis.toPositions(positions);
      return positions.slice();
    });
  }

  /** Writes their moments for these surface densities. */
  moments(out: Float64Array, densities: Float64Array): void {
    withScratch((scratch) => this.run(sheetMoments, scratch, out, scratch.f64(densities)));
  }

  transpose(moments: Float64Array): Float64Array {
    return withScratch((scratch) => {
      const densities = scratch.unsetF64(this.positions.length);
      this.run(sheetDensities, scratch, moments, densities);
      return densities.slice();
    });
  }

  private run(
    kernel: typeof sheetMoments,
    scratch: Arena,
    moments: Float64Array,
    densities: Float64Array,
  ): void {
    const { basis, positions } = this;
    kernel(
      overCells(positions.length, basis),
      moments,
      basis.count,
      scratch.f64(positions),
      densities,
    );
  }
}
