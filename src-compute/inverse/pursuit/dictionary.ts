import { type Lattice, cellCentres } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';
import { dot } from '../../numerics/dense';
import type { Arena } from '../../numerics/simd/arena';
import { times } from '../../numerics/vectors';
import {
  type Atom,
  type Polynomial,
  type Stations,
  type Term,
  addDensity,
  directionsOf,
  fieldUnit,
  imageOf,
  imagesOf,
  kernelAt,
  kernelScale,
  overlapWith,
} from './functions';
import { type Sweep, sweepOf } from './sweep';

export interface DictionaryLayout {
  /** The kernels' centres, in degrees. */
  lattice: Lattice;
  /** The values of h; each centre has a kernel of each. */
  widths: number[];
  polynomials: Polynomial[];
}

export function polynomialsOf(minDegree: number, maxDegree: number): Polynomial[] {
  const all: Polynomial[] = [];
  for (let degree = minDegree; degree <= maxDegree; degree++) {
    for (let order = 0 - degree; order <= degree; order++) all.push({ degree, order });
  }
  return all;
}

/**
 * The functions to choose from, as seen from some stations: the kernels width by width, then the
 * polynomials. The kernels' fields are never stored.
 */
export class Dictionary {
  readonly stations: Stations;
  readonly layout: DictionaryLayout;
  /** Every sum is direct, and every step looks at every function. */
  readonly exact: boolean;
  readonly kernels: number;
  readonly size: number;
  /** The squared norm of each function's field. */
  readonly energies: Float64Array;
  /** The mean of that for the narrowest kernels: the unit in which regularisation is given. */
  readonly usualEnergy: number;
  /** Each station's field is multiplied by its weight. */
  private readonly weights?: Float64Array;
  private readonly centres: Positions;
  private readonly directions: Float64Array;
  private readonly sweep: Sweep;
  private readonly polynomialImages: Float64Array[];

  constructor(stations: Stations, layout: DictionaryLayout, exact = false, weights?: Float64Array) {
    const { lattice, widths, polynomials } = layout;
    [this.stations, this.layout, this.exact, this.weights] = [stations, layout, exact, weights];
    this.centres = cellCentres(lattice);
    this.directions = directionsOf(this.centres);
    this.kernels = this.centres.x.length * widths.length;
    this.size = this.kernels + polynomials.length;
    this.sweep = sweepOf(stations, this.centres, widths, exact);
    this.polynomialImages = polynomials.map((each) => this.image(each));
    this.energies = this.sums(weights ?? stations.radii.map(() => 1), true);
    const narrowest = widths.indexOf(Math.max(...widths));
    this.usualEnergy = statisticsOf(this.shell(this.energies, narrowest)).mean;
  }

  atom(index: number): Atom {
    if (index >= this.kernels) return this.layout.polynomials[index - this.kernels];
    const { x, y } = this.centres;
    const centre = index % x.length;
    return kernelAt(this.layout.widths[Math.floor(index / x.length)], x[centre], y[centre]);
  }

  /** A function's field at the stations. */
  image(atom: Atom): Float64Array {
    return times(imageOf(atom, this.stations), this.weights ?? 1);
  }

  /** Some functions' fields at the stations, as the rows of a matrix in `arena`. */
  images(indices: number[], arena: Arena): Float64Array {
    const atoms = indices.map((index) => this.atom(index));
    const images = imagesOf(atoms, this.stations, arena);
    const { weights } = this;
    for (let row = 0; weights && row < images.length; row += weights.length) {
      for (let i = 0; i < weights.length; i++) images[row + i] *= weights[i];
    }
    indices.forEach((index, row) => {
      const polynomial = this.polynomialImages[index - this.kernels];
      if (polynomial) images.set(polynomial, row * polynomial.length);
    });
    return images;
  }

  /** The product of each function's field with values at the stations. */
  correlate(values: Float64Array): Float64Array {
    return this.sums(values, false);
  }

  /** Adds each function's L² product with a sum of terms. */
  addOverlaps(sums: Float64Array, terms: Term[]): void {
    this.layout.widths.forEach((h, shell) => {
      const scale = kernelScale(h);
      const scaled = terms.map(({ atom, coefficient }) => ({
        atom,
        coefficient: coefficient * scale,
      }));
      addDensity(this.shell(sums, shell), scaled, this.directions, h);
    });
    this.layout.polynomials.forEach(
      (each, i) => (sums[this.kernels + i] += overlapWith(terms, each)),
    );
  }

  private shell(all: Float64Array, shell: number): Float64Array {
    const count = this.centres.x.length;
    return all.subarray(shell * count, (shell + 1) * count);
  }

  private sums(values: Float64Array, squared: boolean): Float64Array {
    const sums = new Float64Array(this.size);
    sums.set(this.sweep(this.weights ? times(values, this.weights) : values, squared));
    this.layout.widths.forEach((h, shell) => {
      const gain = (kernelScale(h) * fieldUnit(this.stations.derivative)) ** (squared ? 2 : 1);
      const part = this.shell(sums, shell);
      for (let i = 0; i < part.length; i++) part[i] *= gain;
    });
    this.polynomialImages.forEach((image, i) => {
      sums[this.kernels + i] = dot(image, squared ? image : values);
    });
    return sums;
  }
}
