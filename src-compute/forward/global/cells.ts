import { DEGREE } from '../../../src-common/data/constants';
import { termIndex } from '../../../src-common/data/harmonics';
import type { Lattice } from '../../../src-common/data/lattice';
import { cholesky, dot, solveCholesky } from '../../numerics/dense';
import { Fft } from '../../numerics/fft';
import { type Coefficients, zeroCoefficients } from '../../numerics/harmonics/coefficients';
import { spreadFromRings } from '../../numerics/harmonics/legendre';
import { gaussLegendre } from '../../numerics/quadrature';
import { orderCount, rowSpectra } from '../../numerics/row-spectra';
import { addTo } from '../../numerics/vectors';

/** Integrates one whole wave across a cell to 1e-10. */
const NODES = 8;

/** Square cells that cover the sphere, from 180°W and the south pole. */
export function globalLattice(rows: number): Lattice {
  const size = 180 / rows;
  return { nx: 2 * rows, ny: rows, x0: size / 2 - 180, y0: size / 2 - 90, dx: size, dy: size };
}

/** Each cell's share of the sphere. A meridian stored twice counts twice. */
export function areaShares({ nx, ny, y0, dy }: Lattice): Float64Array {
  const sine = (latitude: number): number =>
    Math.sin(Math.max(-90, Math.min(90, latitude)) * DEGREE);
  const shares = new Float64Array(nx * ny);
  for (let row = 0; row < ny; row++) {
    const band = sine(y0 + (row + 0.5) * dy) - sine(y0 + (row - 0.5) * dy);
    shares.fill(band / (2 * nx), row * nx, (row + 1) * nx);
  }
  return shares;
}

/** The standard deviation over the sphere, by area. */
export function spreadOver(shares: Float64Array, values: Float64Array): number {
  const mean = dot(shares, values);
  return Math.sqrt(values.reduce((sum, value, i) => sum + shares[i] * (value - mean) ** 2, 0));
}

/**
 * Spherical harmonics of a field that is constant in each cell of a `globalLattice`. Treating cells
 * as points instead would overstate the shortest waves by more than half.
 */
export class CellHarmonics {
  readonly lattice: Lattice;
  readonly maxDegree: number;
  /** Southern rows, each standing for its mirror image too. */
  private readonly half: number;
  /** By order, then degree from m, then row: the integral of Pnm cos φ dφ across the row. */
  private readonly integrals: Float64Array[];
  /** The integral of cos φ dφ. Like `integrals`, it is halved in a row that is its own image. */
  private readonly areas: Float64Array;
  private readonly factors = new Map<string, Float64Array>();

  /** `maxDegree` must be less than twice `rows`. */
  constructor(rows: number, maxDegree: number) {
    this.lattice = globalLattice(rows);
    this.maxDegree = maxDegree;
    const half = (this.half = Math.ceil(rows / 2));
    this.integrals = Array.from(
      { length: maxDegree + 1 },
      (_, m) => new Float64Array((maxDegree + 1 - m) * half),
    );
    this.areas = new Float64Array(half);
    for (let row = 0; row < half; row++) this.integrateRow(row);
  }

  private integrateRow(row: number): void {
    const { maxDegree, half, lattice } = this;
    const { nodes, weights } = gaussLegendre(NODES);
    const rings = Array.from(nodes, (node, circle) => ({
      circle,
      latitude: lattice.y0 + (row + node / 2) * lattice.dy,
      ratio: 1,
    }));
    const span = (lattice.dy * DEGREE) / (2 * row + 1 === lattice.ny ? 4 : 2);
    const shares = weights.map((weight, i) => span * weight * Math.cos(rings[i].latitude * DEGREE));
    const given = new Float64Array(4 * NODES).map((_, i) => shares[i >> 2]);
    const sums = spreadFromRings(maxDegree, rings, (_, parts) => parts.set(given));
    for (let m = 0; m <= maxDegree; m++) {
      const table = this.integrals[m];
      for (let n = m; n <= maxDegree; n++) table[(n - m) * half + row] = sums.c[termIndex(n, m)];
    }
    this.areas[row] = sums.c[0];
  }

  /** 1/4π of the integral of exp(imλ) across the first cell. */
  private wave(m: number): [cos: number, sin: number] {
    const { x0, dx } = this.lattice;
    const size = (m ? (2 * Math.sin((m * dx * DEGREE) / 2)) / m : dx * DEGREE) / (4 * Math.PI);
    return [size * Math.cos(m * x0 * DEGREE), size * Math.sin(m * x0 * DEGREE)];
  }

  analyse(values: Float64Array, maxDegree = this.maxDegree): Coefficients {
    const { half } = this;
    const { nx, ny } = this.lattice;
    const [spectra, width] = [rowSpectra(values, nx), 2 * orderCount(nx)];
    const out = zeroCoefficients(maxDegree);
    // Real and imaginary parts by turns: the sums of mirrored rows, then their differences.
    const folded = new Float64Array(4 * half);
    for (let m = 0; m <= maxDegree; m++) {
      const [at, sign] = 2 * m > nx ? [2 * (nx - m), -1] : [2 * m, 1];
      for (let i = 0; i < 2 * half; i++) {
        const south = spectra[(i >> 1) * width + at + (i & 1)],
          north = spectra[(ny - 1 - (i >> 1)) * width + at + (i & 1)];
        folded[i] = south + north;
        folded[2 * half + i] = south - north;
      }
      const [cos, sin] = this.wave(m);
      const table = this.integrals[m];
      for (let k = 0; m + k <= maxDegree; k++) {
        let real = 0,
          imaginary = 0;
        for (let i = k * half, end = i + half, j = (k & 1) * 2 * half; i < end; i++, j += 2) {
          real += table[i] * folded[j];
          imaginary += table[i] * folded[j + 1];
        }
        out.c[termIndex(m + k, m)] = real * cos + sign * imaginary * sin;
        out.s[termIndex(m + k, m)] = real * sin - sign * imaginary * cos;
      }
    }
    return out;
  }

  /** The cell values of least mean square that have these coefficients, of degree below `rows`. */
  cellsOf({ maxDegree, c, s }: Coefficients): Float64Array {
    const { nx, ny } = this.lattice;
    const lines = Array.from({ length: ny }, () => new Float64Array(2 * nx));
    for (let m = 0; m <= maxDegree; m++) {
      const [cos, sin] = this.wave(m);
      const scale = (m ? 1 : 0.5) / (nx * (cos * cos + sin * sin));
      for (let parity = 0; parity < 2; parity++) {
        const [a, b] = [c, s].map((terms) => this.rowsFor(terms, m, parity, maxDegree));
        for (let row = 0; row < this.half; row++) {
          const real = scale * (a[row] * cos + b[row] * sin),
            imaginary = scale * (b[row] * cos - a[row] * sin);
          lines[row][2 * m] += real;
          lines[row][2 * m + 1] += imaginary;
          if (2 * row + 1 === ny) continue;
          lines[ny - 1 - row][2 * m] += parity ? -real : real;
          lines[ny - 1 - row][2 * m + 1] += parity ? -imaginary : imaginary;
        }
      }
    }
    const [fft, values] = [new Fft(nx), new Float64Array(nx * ny)];
    lines.forEach((line, row) => {
      fft.forward(line);
      for (let i = 0; i < nx; i++) values[row * nx + i] = line[2 * i];
    });
    return values;
  }

  /** The least row amplitudes whose integrals are the terms of one order and one parity. */
  private rowsFor(terms: Float64Array, m: number, parity: number, maxDegree: number): Float64Array {
    const { half, areas } = this;
    const count = (maxDegree - m - parity + 2) >> 1;
    const functions = Array.from({ length: count }, (_, i) =>
      this.integrals[m].subarray((parity + 2 * i) * half, (parity + 2 * i + 1) * half),
    );
    const key = `${m} ${parity} ${count}`;
    let factor = this.factors.get(key);
    if (!factor) {
      factor = new Float64Array(count * count);
      for (let i = 0; i < count; i++) {
        const means = functions[i].map((integral, row) => integral / areas[row]);
        for (let j = 0; j <= i; j++) factor[i * count + j] = dot(means, functions[j]);
      }
      if (!cholesky(factor, count))
        throw new RangeError(`The cells cannot hold degree ${maxDegree}.`);
      this.factors.set(key, factor);
    }
    const weights = new Float64Array(count).map((_, i) => terms[termIndex(m + parity + 2 * i, m)]);
    solveCholesky(factor, count, weights);
    const rows = new Float64Array(half);
    for (let i = 0; i < count; i++) addTo(rows, functions[i], weights[i]);
    return rows.map((sum, row) => sum / areas[row]);
  }
}
