import { type DensityModel, gridsOf, mapCoefficients } from '../../../src-common/data/density';
import { InputError } from '../../../src-common/data/errors';
import { type Grid, asDepths, sampleGrid } from '../../../src-common/data/grid';
import { type Frame, cellCentres } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { Padding } from '../../forward/interface/padding';
import type { Body } from '../../forward/layers/masses';
import { resampleGrid } from '../editing/resample';
import { fillBlanks } from '../filters/fill';
import type { Messages } from '../reduction/messages';

/** Brings grids onto the modelled cells. Beyond a grid's reach its edges are carried on. */
export class Surroundings {
  readonly frame: Frame;
  private readonly data: Grid;
  private readonly say: Messages;

  constructor(data: Grid, padding: number, say: Messages) {
    this.frame = new Padding(data, padding).frame;
    this.data = data;
    this.say = say;
  }

  underData(values: Float64Array): Float64Array {
    const { x, y } = cellCentres(this.data.lattice);
    const grid = { ...this.frame, values };
    return x.map((east, i) => sampleGrid(grid, east, y[i]));
  }

  /** `values` are blank where the dataset has nothing, which matters only under the data. */
  checkCover(name: string, values: Float64Array, parameter: string): void {
    const measured = this.underData(values).filter((_, i) => !Number.isNaN(this.data.values[i]));
    const { count } = statisticsOf(measured);
    if (count === 0)
      throw new InputError(`"${name}" has no values in the area of the data.`, parameter);
    if (count === measured.length) return;
    this.say.warn(
      `"${name}" has no value under ${measured.length - count} of the ${measured.length} cells of data; they were filled from the cells around them.`,
    );
  }

  async sample(grid: Grid, parameter: string): Promise<Float64Array> {
    const { values } = await resampleGrid(asDepths(grid), this.frame, 'linear');
    this.checkCover(grid.name, values, parameter);
    return fillBlanks(values, this.frame.lattice);
  }

  async law({ law }: DensityModel, parameter: string): Promise<Body['law']> {
    const grids = gridsOf(law);
    const sampled = await Promise.all(grids.map((grid) => this.sample(grid, parameter)));
    return mapCoefficients(law, (value) =>
      typeof value === 'number' ? value : sampled[grids.indexOf(value)],
    );
  }
}
