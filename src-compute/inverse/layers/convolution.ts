import { dot } from '../../numerics/dense';
import { Fft, fastLength } from '../../numerics/fft';
import { RealRows, orderCount, rowStarts } from '../../numerics/row-spectra';
import { withScratch } from '../../numerics/simd/arena';
import { addTo, times } from '../../numerics/vectors';
import { type Process, bandCovariance } from './bands';
import type { LayersPrior } from './prior';

/** The prior covariance of all the fields on their cells, applied by FFT on a lattice twice as large. */
export class FieldCovariance {
  private readonly width: number;
  private readonly columns: Fft;
  /** For each process, the transform of its covariance, which is real. */
  private readonly spectra: Float64Array[];

  constructor(
    private readonly prior: LayersPrior,
    private readonly processes: Process[],
  ) {
    const { plane, strike } = prior;
    const [width, height] = [plane.nx, plane.ny].map((count) => fastLength(2 * count - 1));
    [this.width, this.columns] = [width, new Fft(height)];
    const [cos, sin] = [Math.cos(strike ?? 0), Math.sin(strike ?? 0)];
    const offset = (index: number, count: number): number =>
      2 * index > count ? index - count : index;
    this.spectra = processes.map(({ bands }) => {
      const covariance = new Float64Array(width * height).map((_, i) => {
        const x = offset(i % width, width) * plane.cellWidth;
        const y = offset(Math.floor(i / width), height) * plane.cellHeight;
        return bandCovariance(bands, x * cos + y * sin, y * cos - x * sin, strike !== undefined);
      });
      return this.filter(covariance, width).filter((_, i) => i % 2 === 0);
    });
  }

  /** C v, for a value in each cell of each field. */
  apply(fields: Float64Array[]): Float64Array[] {
    const { nx, cellCount } = this.prior.plane;
    const out = fields.map(() => new Float64Array(cellCount));
    this.processes.forEach(({ factors, tapered }, k) => {
      const sum = new Float64Array(cellCount);
      for (const [field, factor] of factors) addTo(sum, fields[field], factor);
      const taper = (tapered && this.prior.fields[factors[0][0]].taper) || 1;
      const image = times(this.filter(times(sum, taper), nx, this.spectra[k]), taper);
      for (const [field, factor] of factors) addTo(out[field], image, factor);
    });
    for (const { field, shape } of this.prior.trend)
      addTo(out[field], shape, dot(shape, fields[field]));
    return out;
  }

  /** Rows of `nx` values, padded with zeros and filtered. Without `gains`, their transform. */
  private filter(values: Float64Array, nx: number, gains?: Float64Array): Float64Array {
    const { width: length, columns } = this;
    const orders = orderCount(length);
    return withScratch((scratch) => {
      const starts = rowStarts(values.length / nx, orders);
      const rows = new RealRows(scratch, { nx, first: 0, length, starts, termStep: 1 });
      const [data, terms] = [scratch.f64(values), scratch.f64(2 * orders * columns.length)];
      rows.analyse(data, terms);
      columns.forward(terms, orders);
      if (!gains) return terms.slice();
      for (let i = 0; i < terms.length; i++) terms[i] *= gains[i >> 1];
      columns.inverse(terms, orders);
      rows.synthesise(data, terms);
      return data.slice();
    });
  }
}
