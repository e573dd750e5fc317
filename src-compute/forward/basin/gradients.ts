/** Weighted sums of the gravity gradients of a basin's fill, such as one component or the total field. */
import { G } from '../../../src-common/data/constants';
import type { Stations } from '../interface/model';
import { type Field, cellKernel } from '../mesh/cell-kernel';
import { overRectangle } from '../prism';
import { type Columns, FACES, type Fill, sliceContrast } from './columns';

type Vector = Float64Array;

const GRADIENTS = ['g_ee', 'g_nn', 'g_zz', 'g_en', 'g_ez', 'g_nz'] as const;

/** Beyond this many of its half sides, a column is an upright line, to 1% of its own field. */
const FAR_HALF_SIDES = 8;

/** The base is moved by this share of the column's width to find the field's slope. */
const NUDGE = 1e-3;

export class FillGradients {
  private readonly corners: ReturnType<typeof cellKernel>['corner'][];
  /** For each field, the weight of each of `GRADIENTS`. */
  private readonly weights: number[][];

  constructor(
    private readonly columns: Columns,
    private readonly stations: Stations,
    fields: Field[],
  ) {
    const kernels = fields.map((field) => cellKernel(field, false));
    this.corners = kernels.map(({ corner }) => corner);
    this.weights = kernels.map(({ terms }) =>
      GRADIENTS.map((each) => terms.find(([component]) => component === each)?.[1] ?? 0),
    );
  }

  /** Each field at every station. A positive contrast is a lack of mass. */
  fields({ thickness, law }: Fill): Vector[] {
    const steps = FACES.map((_, face) =>
      thickness.map((own, j) => {
        const above = face > 0 ? sliceContrast(law, j, own, face - 1) : 0;
        return above - (face < FACES.length - 1 ? sliceContrast(law, j, own, face) : 0);
      }),
    );
    const fields = this.corners.map(() => new Float64Array(this.stations.x.length));
    const sums = new Float64Array(fields.length);
    for (let i = 0; i < this.stations.x.length; i++) {
      sums.fill(0);
      FACES.forEach((share, face) => {
        const step = steps[face];
        for (let j = 0; j < step.length; j++)
          if (step[j] !== 0) this.addFace(sums, i, j, share * thickness[j], step[j]);
      });
      fields.forEach((field, k) => (field[i] = sums[k]));
    }
    return fields;
  }

  /** Adds to a row for each field `weight` times its change, at one station, with each column's thickness. */
  addSlopes(rows: Vector[], { thickness, law }: Fill, station: number, weight: number): void {
    const sums = new Float64Array(rows.length);
    for (let j = 0; j < thickness.length; j++) {
      const nudge = NUDGE * Math.min(this.columns.halfWidth[j], this.columns.halfLength[j]);
      const density = (weight * law(j, thickness[j])) / nudge;
      sums.fill(0);
      this.addFace(sums, station, j, thickness[j] + nudge, density);
      this.addFace(sums, station, j, thickness[j], -density);
      for (let k = 0; k < rows.length; k++) rows[k][j] += sums[k];
    }
  }

  /** The part of a column's fields that a step of `density`, downwards across a level face, makes. */
  private addFace(sums: Vector, i: number, j: number, burial: number, density: number): void {
    const { columns, stations, corners, weights } = this;
    const x = columns.x[j] - stations.x[i];
    const y = columns.y[j] - stations.y[i];
    const z = stations.height[i] - columns.top[j] + burial;
    const a = columns.halfWidth[j];
    const b = columns.halfLength[j];
    const aside = x * x + y * y;
    if (aside < (FAR_HALF_SIDES * Math.max(a, b)) ** 2) {
      for (let k = 0; k < sums.length; k++)
        sums[k] += G * density * overRectangle(corners[k], x - a, x + a, y - b, y + b, -z);
      return;
    }
    // The second derivatives of −ln(r + z), the potential of a line from the face downwards.
    const r = Math.sqrt(aside + z * z);
    const cubed = 1 / (r * r * r);
    const trace = 1 / (r * (r + z));
    const level = ((2 * r + z) * trace * trace) / r;
    const mass = 4 * a * b * G * density;
    for (let k = 0; k < sums.length; k++) {
      const w = weights[k];
      const horizontal =
        (w[0] * x * x + w[1] * y * y + w[3] * x * y) * level - (w[0] + w[1]) * trace;
      sums[k] += mass * (horizontal + (w[2] * z + w[4] * x + w[5] * y) * cubed);
    }
  }
}
