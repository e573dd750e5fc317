import {
  type Columns,
  type Fill,
  type StationGroups,
  fillField,
  fillSensitivities,
  massDeficit,
} from '../../forward/basin/columns';
import type { Stations } from '../../forward/interface/model';
import { dot } from '../../numerics/dense';
import type { LinearOperator } from '../../numerics/linear-operator';
import { rowMatrix, timesRows } from '../../numerics/row-matrix';
import { withScratch } from '../../numerics/simd/arena';
import { minus, times } from '../../numerics/vectors';
import type { Simulation } from '../core/simulation';
import type { FlownData } from './flown';
import { cellsAround, fillColumns, onTruePlane } from './geometry';
import { groupMeans } from './groups';
import {
  type BasinModel,
  type FillState,
  SHAPES,
  SHAPE_STEP,
  type Shape,
  trueThickness,
} from './model';
import type { BasinProblem, BasinWell } from './problem';

type Vector = Float64Array;

/** The mass that the fill lacks over its volume. */
export function meanContrast({ thickness, law }: Fill): number {
  const mass = thickness.reduce((sum, each, j) => sum + massDeficit(law, j, each), 0);
  return mass / thickness.reduce((sum, each) => sum + each, 0);
}

export interface Prediction {
  state: FillState;
  /** Of the fill, at every station. */
  field: Vector;
  flown: Vector[];
}

/** The changes of thickness with the unknowns, at one model. */
interface Slopes {
  state: FillState;
  shapeSlopes: Record<Shape, Vector>;
}

export interface BasinJacobian extends LinearOperator, Slopes {
  rows: Vector[];
}

/**
 * The data of a basin, stacked: the fill's gravity averaged over each group of stations, any
 * flown surveys, its thickness at each well, and last the logarithm of its contrast over the user's.
 */
export class BasinSimulation implements Simulation {
  /** How many of the data come from the fill's mass, and where the wells start. */
  readonly massCount: number;
  readonly firstWell: number;
  private readonly columns: Columns;
  /** For each well, the weights of the cells of fill. */
  private readonly wellWeights: Vector[];

  constructor(
    private readonly problem: BasinProblem,
    readonly model: BasinModel,
    readonly stations: Stations,
    readonly groups: StationGroups,
    private readonly flown: FlownData[] = [],
  ) {
    this.columns = fillColumns(problem, model.fill);
    const after = (sets: FlownData[]): number =>
      sets.reduce((count, { values }) => count + values.length, groups.starts.length - 1);
    this.massCount = after(this.flown.filter(({ survey }) => !survey.magnetic));
    this.firstWell = after(this.flown);
    this.wellWeights = problem.wells.map((well) => this.weightsAt(well));
  }

  private weightsAt({ x, y }: BasinWell): Vector {
    const { cells } = this.model.fill;
    const weights = new Float64Array(cells.length);
    for (const [cell, weight] of cellsAround(this.problem.lattice, x, y)) {
      if (cells.includes(cell)) weights[cells.indexOf(cell)] += weight;
    }
    return weights;
  }

  predict(model: Vector): Prediction {
    const state = this.model.state(model);
    return {
      state,
      field: fillField(this.columns, state, onTruePlane(this.problem, this.stations)),
      flown: this.flown.map((data) => data.predict(this.columns, state)),
    };
  }

  /** What the user's contrast is compared with: its own law's mean, or else the contrast itself. */
  private statedFill(thickness: Vector): Fill {
    const { law, contrast } = this.problem;
    const { cells } = this.model.fill;
    return { thickness, law: law ? (j, burial) => law(cells[j], burial) : () => contrast };
  }

  data({ state, field, flown }: Prediction): Vector {
    const thickness = trueThickness(state);
    return Float64Array.from([
      ...groupMeans(this.groups, field),
      ...flown.flatMap((values) => [...values]),
      ...this.wellWeights.map((weights) => dot(weights, thickness)),
      Math.log(meanContrast(state) / meanContrast(this.statedFill(state.thickness))),
    ]);
  }

  forward(model: Vector): Vector {
    return this.data(this.predict(model));
  }

  /** The change of the last datum with each column's thickness. */
  private contrastSlopes(state: FillState): Vector {
    const [own, stated] = [state, this.statedFill(state.thickness)].map(({ law, thickness }) => {
      const mass = thickness.reduce((sum, each, j) => sum + massDeficit(law, j, each), 0);
      return thickness.map((each, j) => law(j, each) / mass);
    });
    return minus(own, stated);
  }

  /** Chains rows for the columns' thickness to rows for the unknowns. It overwrites them. */
  private chain(slopes: Vector[], { state: { byLatent }, shapeSlopes }: Slopes): Vector[] {
    const { unknowns, steps, floor } = this.model;
    const shapes = [
      ...SHAPES.map((name) => shapeSlopes[name]),
      byLatent,
      ...steps.map((step) => times(step, byLatent)),
    ];
    const products = withScratch((scratch) => {
      const matrix = scratch.unsetF64(shapes.length * byLatent.length);
      shapes.forEach((shape, k) => matrix.set(shape, k * byLatent.length));
      return slopes.map((slope) => timesRows(matrix, slope));
    });
    for (const slope of slopes) for (let j = 0; j < slope.length; j++) slope[j] *= byLatent[j];
    return floor.transpose(slopes).map((terms, i) =>
      unknowns.join((name) => {
        if (name === 'floor') return terms;
        if (name === 'steps') return products[i].subarray(SHAPES.length + 1);
        if (name === 'lateral') return 0;
        return products[i][name === 'level' ? SHAPES.length : SHAPES.indexOf(name)];
      }),
    );
  }

  /** The Jacobian's rows for gravity at any stations. In them, the density acts only by the thickness. */
  gravityRows(at: Slopes, stations: Stations, groups: StationGroups): Vector[] {
    const rows: Vector[] = [];
    fillSensitivities(
      this.columns,
      at.state,
      onTruePlane(this.problem, stations),
      groups,
      (batch) => rows.push(...this.chain(batch, at)),
    );
    return rows;
  }

  /** The rows of data that change by these weights with the columns' true thickness. */
  private thicknessRows(slopes: Vector[], at: Slopes): Vector[] {
    const { unknowns, lateral } = this.model;
    const laterals = lateral.transpose(
      slopes.map((weights) => times(weights, trueThickness(at.state))),
    );
    const rows = this.chain(
      slopes.map((weights) => times(weights, at.state.stretch)),
      at,
    );
    rows.forEach((row, i) => unknowns.part(row, 'lateral').set(laterals[i]));
    return rows;
  }

  linearise(model: Vector, prediction = this.predict(model)): BasinJacobian {
    const { state } = prediction;
    const { unknowns } = this.model;
    const at = { state, shapeSlopes: this.model.shapeSlopes(model, state) };
    const gravity = this.gravityRows(at, this.stations, this.groups);
    const rows = [
      ...gravity,
      ...this.flown.flatMap((data) => {
        const slopes = data.slopes(this.columns, state);
        return data.survey.magnetic ? this.thicknessRows(slopes, at) : this.chain(slopes, at);
      }),
      ...this.thicknessRows(this.wellWeights, at),
      ...this.chain([this.contrastSlopes(state)], at),
    ];
    // The density also acts at a fixed thickness: its factor in proportion, and compaction as found here.
    const [before, after] = [
      this.data(prediction),
      this.forward(this.model.nudged(model, 'compaction', SHAPE_STEP)),
    ];
    const entries = new Float64Array(rows.length * model.length);
    rows.forEach((row, i) => {
      unknowns.part(row, 'factor')[0] += i < this.massCount ? before[i] : +(i === rows.length - 1);
      unknowns.part(row, 'compaction')[0] = (after[i] - before[i]) / SHAPE_STEP;
      entries.set(row, i * model.length);
    });
    return { ...at, rows, ...rowMatrix(entries, model.length) };
  }
}
