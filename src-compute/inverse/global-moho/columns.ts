import { areaShares } from '../../forward/global/cells';
import type { Slab } from '../../forward/global/slabs';
import type { Lattice } from '../../../src-common/data/lattice';
import { dot } from '../../numerics/dense';

/** What is known of the Earth beforehand, on a `globalLattice`. Depths are below sea level. */
export interface Earth {
  lattice: Lattice;
  /** Water, ice and sediments. */
  cover: Slab[];
  /** The depth of the sea floor, the ground or the top of the ice. */
  surface: Float64Array;
  /** The crystalline layers from the basement down. The last reaches the Moho, wherever that is. */
  crust: { top: Float64Array; density: Float64Array }[];
  moho: Float64Array;
  /** At depth z the mantle has `density + gradient z`. Below `base` it is the same everywhere. */
  mantle: { density: Float64Array; gradient: number; base: number };
}

export interface Provinces {
  /** For each cell, an index into `names`. */
  of: Int32Array;
  names: string[];
}

/** The crust of province i has the density `scale[i] ρ + bias[i]` (Rossi et al. 2022, eq. 25). */
export interface Calibration {
  scale: Float64Array;
  bias: Float64Array;
  /** Multiplies the mantle's departures from its mean density. */
  mantleScale: number;
}

/** The crust is kept this much lighter than the mantle, in kg/m³, for depth is mass over contrast. */
export const LEAST_CONTRAST = 150;

/** The density with depth in every cell, under one calibration. */
export class Columns {
  readonly earth: Earth;
  /** The mantle's departures from its mean density, before calibration. */
  readonly anomaly: Float64Array;
  private readonly mantle: Float64Array;
  private readonly densities: Float64Array[];

  constructor(earth: Earth, { of }: Provinces, { scale, bias, mantleScale }: Calibration) {
    this.earth = earth;
    const mean = dot(areaShares(earth.lattice), earth.mantle.density);
    this.anomaly = earth.mantle.density.map((density) => density - mean);
    this.mantle = this.anomaly.map((anomaly) => mean + mantleScale * anomaly);
    this.densities = earth.crust.map(({ density }) =>
      density.map((value, cell) =>
        Math.min(scale[of[cell]] * value + bias[of[cell]], this.ceiling(cell)),
      ),
    );
  }

  private ceiling(cell: number): number {
    const { gradient, base } = this.earth.mantle;
    return this.mantle[cell] + Math.min(0, gradient * base) - LEAST_CONTRAST;
  }

  /** The crystalline crust and the mantle on either side of a Moho. */
  slabs(moho: Float64Array): Slab[] {
    const { crust, mantle } = this.earth;
    const tops = [...crust.map(({ top }) => top.map((z, cell) => Math.min(z, moho[cell]))), moho];
    return [
      ...this.densities.map((density, i) => ({ top: tops[i], bottom: tops[i + 1], density })),
      {
        top: moho,
        bottom: moho.map(() => mantle.base),
        density: this.mantle,
        gradient: mantle.gradient,
      },
    ];
  }

  /** The layer of the crust that lies just above a depth. */
  layerAt(cell: number, depth: number): number {
    let layer = this.densities.length - 1;
    while (layer > 0 && depth <= this.earth.crust[layer].top[cell]) layer--;
    return layer;
  }

  /** Whether `LEAST_CONTRAST`, not the calibration, sets the contrast of a Moho at this depth. */
  isCapped(cell: number, depth: number): boolean {
    return this.densities[this.layerAt(cell, depth)][cell] === this.ceiling(cell);
  }

  contrast(cell: number, depth: number): number {
    const mantle = this.mantle[cell] + this.earth.mantle.gradient * depth;
    return mantle - this.densities[this.layerAt(cell, depth)][cell];
  }

  /** The integral of the contrast from sea level down to a depth, in kg/m². */
  deficit(cell: number, depth: number): number {
    const { densities, earth } = this;
    let sum =
      (this.mantle[cell] + (earth.mantle.gradient * depth) / 2 - densities[0][cell]) * depth;
    for (let layer = 1; layer < densities.length; layer++) {
      const below = Math.max(0, depth - earth.crust[layer].top[cell]);
      sum -= (densities[layer][cell] - densities[layer - 1][cell]) * below;
    }
    return sum;
  }

  /** δω of eq. 6 with the mean densities of eq. 22: the mass that the relief adds, in kg/m². */
  load(moho: Float64Array, reference: number): Float64Array {
    return moho.map((depth, cell) => this.deficit(cell, reference) - this.deficit(cell, depth));
  }

  /** Undoes `load`. Eq. 15 takes the mean contrast from the last iteration; this needs none. */
  mohoOf(load: Float64Array, reference: number): Float64Array {
    const { crust, mantle } = this.earth;
    return load.map((value, cell) => {
      const wanted = this.deficit(cell, reference) - value;
      let layer = crust.length - 1;
      while (layer > 0 && this.deficit(cell, crust[layer].top[cell]) > wanted) layer--;
      const top = crust[layer].top[cell],
        rest = wanted - this.deficit(cell, top),
        contrast = this.mantle[cell] + mantle.gradient * top - this.densities[layer][cell];
      const atMoho = Math.sqrt(Math.max(0, contrast * contrast + 2 * mantle.gradient * rest));
      return top + (2 * rest) / (contrast + atMoho);
    });
  }

  /** The change of the crust's mass above a depth with its scale and with its bias. */
  slopes(cell: number, depth: number): [scale: number, bias: number] {
    const { crust } = this.earth;
    let [mass, thickness] = [0, 0];
    for (let layer = crust.length - 1, bottom = depth; layer >= 0; layer--) {
      const top = Math.min(crust[layer].top[cell], bottom);
      if (this.densities[layer][cell] < this.ceiling(cell)) {
        mass += crust[layer].density[cell] * (bottom - top);
        thickness += bottom - top;
      }
      bottom = top;
    }
    return [mass, thickness];
  }
}
