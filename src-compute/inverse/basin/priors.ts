/** How the hyperparameters scale the variances of a basin's unknowns. */
import { gram } from '../../numerics/vectors';
import {
  type Hyperparameters,
  type VarianceComponent,
  logWeight,
  packSymmetric,
} from '../core/marginal-likelihood';
import { type BasinModel } from './model';

/** The floor's waves share a variance within this ratio of wavenumbers. */
const BAND_RATIO = 1.5;

/** Unknowns from `from` up to `to`, which share a variance. */
interface Band {
  from: number;
  to: number;
  loadings: Record<string, number>;
}

/** Three hyperparameters raise the floor's spectrum, tilt its short waves, and move its corner. */
function floorBands({ floor: { wavenumbers }, length }: BasinModel): Band[] {
  const bands: Band[] = [];
  for (let from = 0, to = 0; from < wavenumbers.length; from = to) {
    while (wavenumbers[to] <= Math.max(BAND_RATIO * wavenumbers[from], 0.8 / length)) to++;
    const squared = Math.max(wavenumbers[(from + to) >> 1] * length, 0.3) ** 2;
    const loadings = {
      floorSize: 1.5,
      floorRoughness: 0.5 * (Math.log1p(squared) - 2),
      floorLength: (squared - 1) / (squared + 1),
    };
    bands.push({ from, to, loadings });
  }
  return bands;
}

export class BasinPriors {
  private readonly bands: Band[];
  private readonly size: number;

  /** Without outcrop the steps keep their size, or the data would undo the landforms with them. */
  constructor(model: BasinModel, hasOutcrop: boolean) {
    const steps = model.floor.size + model.steps.length;
    const lateral = steps + model.lateral.size;
    this.size = model.unknowns.size;
    const others: Band[] = [
      { from: model.floor.size, to: steps, loadings: hasOutcrop ? { throw: 1.5 } : {} },
      { from: steps, to: lateral, loadings: { lateral: 0.3 } },
      { from: lateral, to: this.size, loadings: {} },
    ];
    this.bands = [...floorBands(model), ...others.filter(({ from, to }) => to > from)];
  }

  /** The logarithm of each unknown's variance. */
  logVariances(hyperparameters: Hyperparameters): Float64Array {
    const out = new Float64Array(this.size);
    for (const { from, to, loadings } of this.bands)
      out.fill(logWeight(loadings, hyperparameters), from, to);
    return out;
  }

  /** What each band adds to the covariance of the data, given the Jacobian's rows. */
  components(rows: Float64Array[]): VarianceComponent[] {
    return this.bands.map(({ from, to, loadings }) => {
      const products = gram(rows.map((row) => row.subarray(from, to)));
      return {
        loadings,
        matrix: packSymmetric(rows.length, (i, j) => products[i * rows.length + j]),
      };
    });
  }
}
