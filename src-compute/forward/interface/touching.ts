import type { LinearOperator } from '../../numerics/linear-operator';
import { valueAt } from './contrast';
import { type Geometry, type Site, type Sites, siteAt } from './geometry';
import { type InterfaceProblem, cellField, cellSlope } from './operator';
import { type Plan, windowAround } from './plan';

/** Each pair of a station and a cell that touches it. */
export function touchingPairs(
  geometry: Geometry,
  sites: Sites,
  { touching }: Plan,
): Record<'stations' | 'cells', number[]> {
  const { nx } = geometry.lattice;
  const [stations, cells]: number[][] = [[], []];
  for (let station = 0; touching >= 0 && station < sites.u.length; station++) {
    const { west, east, south, north } = windowAround(
      geometry,
      sites.u[station],
      sites.v[station],
      touching,
    );
    for (let row = south; row <= north; row++) {
      for (let column = west; column <= east; column++) {
        stations.push(station);
        cells.push(row * nx + ((column + nx) % nx));
      }
    }
  }
  return { stations, cells };
}

/** The cells that not even the shells can follow (see `Plan`), which are integrated directly. */
export class TouchingCells {
  private readonly problem: InterfaceProblem;
  private readonly plan: Plan;
  private readonly stations: number[];
  private readonly cells: number[];
  /** For each pair, the field with the interface at its anchor above and below; NaN until needed. */
  private readonly anchored: Float64Array;

  constructor(problem: InterfaceProblem, plan: Plan) {
    this.problem = problem;
    this.plan = plan;
    ({ stations: this.stations, cells: this.cells } = touchingPairs(
      problem.geometry,
      problem.sites,
      plan,
    ));
    this.anchored = new Float64Array(2 * this.cells.length).fill(NaN);
  }

  addField(field: Float64Array, depths: Float64Array): void {
    this.stations.forEach((station, pair) => {
      field[station] += this.fieldOf(
        pair,
        siteAt(this.problem.sites, station),
        depths[this.cells[pair]],
      );
    });
  }

  /** The Jacobian of the other cells, with these added. */
  around(others: LinearOperator, depths: Float64Array): LinearOperator {
    const { problem, stations, cells } = this;
    const slopes = cells.map((cell, i) =>
      cellSlope(problem, siteAt(problem.sites, stations[i]), cell, depths[cell]),
    );
    return {
      apply(change) {
        const field = others.apply(change);
        slopes.forEach((slope, i) => (field[stations[i]] += slope * change[cells[i]]));
        return field;
      },
      transpose(field) {
        const out = others.transpose(field);
        slopes.forEach((slope, i) => (out[cells[i]] += slope * field[stations[i]]));
        return out;
      },
    };
  }

  /**
   * A tesseroid that reaches its station is split into hundreds of patches, but that end of it does
   * not move. So it is integrated once, as far as an anchor a cell away, and each use adds the rest.
   */
  private fieldOf(pair: number, at: Site, depth: number): number {
    const { problem, anchored } = this;
    const cell = this.cells[pair];
    const side = Math.sign(depth + at.height);
    const leadsAway = side * (depth - valueAt(problem.reference, cell)) > 0;
    if (problem.geometry.surface === 'plane' || !leadsAway)
      return cellField(problem, at, cell, depth);
    const { top, bottom } = this.plan.basis.range;
    const anchor = Math.min(Math.max(side * problem.geometry.cellHeight - at.height, top), bottom);
    const slot = 2 * pair + (side > 0 ? 1 : 0);
    if (Number.isNaN(anchored[slot])) anchored[slot] = cellField(problem, at, cell, anchor);
    return anchored[slot] + cellField({ ...problem, reference: anchor }, at, cell, depth);
  }
}
