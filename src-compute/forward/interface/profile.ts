import { G } from '../../../src-common/data/constants';
import { InputError } from '../../../src-common/data/errors';
import type { LinearOperator } from '../../numerics/linear-operator';
import { rowMatrix } from '../../numerics/row-matrix';
import type { LinearComponent } from '../derivative';
import { type Contrast, contrastIn, contrastOf, slices, valueAt } from './contrast';
import type { InterfaceModel, Stations } from './model';
import type { InterfaceOperator } from './operator';

/** A curved law is cut into this many straight slices for each of its decay depths. */
const SLICES_PER_SCALE = 8;

/** Beyond this many decay depths a law has reached its deep value. */
const DECAYED = 20;

/** The Jacobian has an entry for each station and cell; this many take 400 MB. */
const MAX_PAIRS = 50e6;

/** Stands for no depth at all, so that a sheet at the station's own level is just below it. */
const JUST_BELOW = 1e-9;

/**
 * For a side at `x` from the station and a depth `z` below it, the field over 2G of a half-infinite
 * `sheet`, and the integral over depth of that times a density `level + slope z`.
 */
interface Kernel {
  sheet(x: number, z: number): number;
  integral(x: number, z: number, level: number, slope: number): number;
}

const GRAVITY: Kernel = {
  sheet: (x, z) => Math.atan(x / z),
  integral(x, z, level, slope) {
    if (x === 0) return 0;
    const angle = Math.atan(x / z);
    const uniform = level * (z * angle + (x / 2) * Math.log1p((z / x) ** 2));
    return slope
      ? uniform + (slope / 2) * (z * z * angle + x * (z - x * Math.atan(z / x)))
      : uniform;
  },
};

const GRADIENT: Kernel = {
  sheet: (x, z) => x / (x * x + z * z),
  integral: (x, z, level, slope) =>
    x === 0 ? 0 : (slope * x * Math.log1p((z / x) ** 2)) / 2 - level * Math.atan(x / z),
};

/** By Laplace's equation, since nothing changes along strike. */
const ALONG: Kernel = {
  sheet: (x, z) => -GRADIENT.sheet(x, z),
  integral: (x, z, level, slope) => -GRADIENT.integral(x, z, level, slope),
};

const MIXED: Kernel = {
  sheet: (x, z) => -z / (x * x + z * z),
  integral: (x, z, level, slope) =>
    -(level / 2) * Math.log(x * x + z * z) - slope * (z - (x && x * Math.atan(z / x))),
};

const NIL: Kernel = { sheet: () => 0, integral: () => 0 };

/** East is the way that distance grows. */
const KERNELS: Partial<Record<LinearComponent, Kernel>> = {
  g_z: GRAVITY,
  g_zz: GRADIENT,
  g_ee: ALONG,
  g_ez: MIXED,
  g_n: NIL,
  g_nn: NIL,
  g_en: NIL,
  g_nz: NIL,
};

/**
 * An interface along a profile: cells of infinite strike, summed in closed form. The stations' `x`
 * is their distance. Padding widens the two end cells.
 */
export class ProfileOperator implements InterfaceOperator {
  private readonly model: InterfaceModel<LinearComponent>;
  private readonly stations: Stations;
  private readonly contrast: Contrast;
  private readonly kernel: Kernel;
  private readonly sides: Float64Array;

  constructor(model: InterfaceModel<LinearComponent>, stations: Stations) {
    const { nx, x0, dx } = model.frame.lattice;
    const kernel = KERNELS[model.component];
    if (!kernel) {
      const lacks =
        model.component === 'potential' ? 'finite potential' : `kernel for ${model.component}`;
      throw new InputError(
        `A body of infinite strike has no ${lacks}; choose another field for a profile.`,
        'field',
      );
    }
    if (nx * stations.x.length > MAX_PAIRS) {
      throw new InputError(
        `A profile of ${nx} cells under ${stations.x.length} stations is too large; use larger cells or fewer stations.`,
      );
    }
    this.model = model;
    this.stations = stations;
    this.contrast = contrastOf(model.law);
    this.kernel = kernel;
    this.sides = Float64Array.from({ length: nx + 1 }, (_, i) => x0 + (i - 0.5) * dx);
    this.sides[0] -= model.padding;
    this.sides[nx] += model.padding;
  }

  forward(depths: Float64Array): Float64Array {
    const { kinks, scale } = this.contrast;
    const field = new Float64Array(this.stations.x.length);
    depths.forEach((depth, cell) => {
      const reference = valueAt(this.model.reference, cell);
      if (depth === reference) return;
      const [top, bottom] = [Math.min(depth, reference), Math.max(depth, reference)];
      const curved = Math.min(bottom, top + DECAYED * scale);
      const edges = slices(top, curved, kinks, scale / SLICES_PER_SCALE);
      if (curved < bottom) edges.push(bottom);
      for (let i = 1; i < edges.length; i++)
        this.addSlice(field, cell, edges[i - 1], edges[i], depth < reference ? 1 : -1);
    });
    return field;
  }

  linearise(depths: Float64Array): LinearOperator {
    const { kernel, sides } = this;
    const { x, height } = this.stations;
    const cells = depths.length;
    const entries = new Float64Array(x.length * cells);
    depths.forEach((depth, cell) => {
      const weight = -2 * G * contrastIn(this.contrast, cell, depth);
      for (let i = 0; i < x.length; i++) {
        const z = depth + height[i] || JUST_BELOW;
        entries[i * cells + cell] =
          weight * (kernel.sheet(sides[cell + 1] - x[i], z) - kernel.sheet(sides[cell] - x[i], z));
      }
    });
    return rowMatrix(entries, cells);
  }

  /** The density is taken as the straight line that holds the slice's mass, by Simpson's rule. */
  private addSlice(
    field: Float64Array,
    cell: number,
    top: number,
    bottom: number,
    sign: number,
  ): void {
    const { x, height } = this.stations;
    const { integral } = this.kernel;
    const middle = (top + bottom) / 2;
    const [upper, centre, lower] = [top, middle, bottom].map((depth) =>
      contrastIn(this.contrast, cell, depth),
    );
    const mean = (upper + 4 * centre + lower) / 6;
    const slope = bottom > top ? (lower - upper) / (bottom - top) : 0;
    for (let i = 0; i < x.length; i++) {
      const level = mean - slope * (middle + height[i]);
      const west = this.sides[cell] - x[i];
      const east = this.sides[cell + 1] - x[i];
      const from = top + height[i] || JUST_BELOW;
      const to = bottom + height[i] || JUST_BELOW;
      const below = integral(east, to, level, slope) - integral(west, to, level, slope);
      const above = integral(east, from, level, slope) - integral(west, from, level, slope);
      field[i] += 2 * G * sign * (below - above);
    }
  }
}
