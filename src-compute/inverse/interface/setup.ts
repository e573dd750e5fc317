import { G } from '../../../src-common/data/constants';
import { FAINT_DENSITY } from '../../../src-common/data/density';
import { InputError } from '../../../src-common/data/errors';
import { cellSize } from '../../../src-common/data/lattice';
import { DEPTH_LIMITS } from '../../../src-common/data/limits';
import type { Progress } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { contrastOf, contrastsAt, perCell } from '../../forward/interface/contrast';
import { FLAT_RESPONSES } from '../../forward/interface/flat-response';
import {
  type InterfaceModel,
  type ModelFrame,
  type Stations,
  fastOperator,
} from '../../forward/interface/model';
import { inversionAccuracy } from '../../forward/interface/plan';
import { plus, times } from '../../numerics/vectors';
import { type Bounds, clip } from '../core/bounds';
import type { Observations } from '../core/observations';
import { weighted } from '../core/simulation';
import type { Inversion } from './problem';
import { weightedCells } from './weighting';

/** Observations, and how to carry values at their stations to a model's cells. */
export type InterfaceData = Observations<Stations> &
  Pick<Inversion, 'toCells' | 'widen' | 'weights'>;

export interface InversionSettings {
  noise?: number;
  startDepth?: number;
  minDepth?: number;
  maxDepth?: number;
}

/** No anomaly on Earth is near this, in m/s²; absolute gravity is twice as much. */
const MAX_ANOMALY = 0.05;

/** Relief greater than this, in metres, means that a unit is wrong. */
const MAX_RELIEF = 1_000_000;

/** A station that is set aside keeps this weight, so that its predicted value can be recovered. */
const MIN_WEIGHT = 1e-100;

/** Room for the model to move, and for a slider to move it, before the operator is set up again. */
const SLACK = 0.35;

/** A tenth of the shorter side, or of a profile, and at least three cells. */
export function usualPadding(frame: ModelFrame): number {
  const { width, height } = cellSize(frame);
  const { nx, ny } = frame.lattice;
  return Math.max(
    0.1 * Math.min(nx * width, frame.profile ? Infinity : ny * height),
    3 * Math.min(width, height),
  );
}

function depthBounds(reference: Float64Array, { minDepth, maxDepth }: InversionSettings): Bounds {
  const lower = reference.map((depth) => minDepth ?? Math.min(depth, 0));
  const floor = maxDepth ?? DEPTH_LIMITS.max;
  const ceiling = statisticsOf(lower).max;
  if (ceiling >= floor) {
    const [least, greatest] = [ceiling, floor].map((depth) => formatMeasure(depth, 'depth'));
    throw new InputError(
      `The minimum depth, ${least}, must be less than the maximum depth, ${greatest}.`,
      'maxDepth',
    );
  }
  return { lower, upper: reference.map(() => floor) };
}

/** The relief that flat plates would need, which also shows up data or contrasts that cannot be meant. */
function plateRelief(anomaly: Float64Array, contrasts: Float64Array): Float64Array {
  const { mean } = statisticsOf(anomaly);
  if (Math.abs(mean) > MAX_ANOMALY) {
    throw new InputError(
      `The data average ${formatMeasure(mean, 'gravity')}, which is no anomaly; reduce them first, or check the column and its unit.`,
      'gravity',
    );
  }
  const { rms } = statisticsOf(contrasts);
  if (rms === 0)
    throw new InputError('A density contrast of zero gives no anomaly to fit.', 'contrast');
  const relief = anomaly.map((value, cell) => {
    const contrast = Math.abs(contrasts[cell]) > 0.1 * rms ? contrasts[cell] : rms;
    return -value / (2 * Math.PI * G * contrast);
  });
  const { min, max } = statisticsOf(relief);
  if (Math.max(-min, max) <= MAX_RELIEF) return relief;
  const question = rms < FAINT_DENSITY ? 'did you mean g/cm³?' : 'are the data in mGal?';
  throw new InputError(
    `A contrast of ${formatMeasure(rms, 'density')} would need ${formatMeasure(Math.max(-min, max), 'length', 2)} of relief to explain the data; ${question}`,
    'contrast',
  );
}

export function inversionOf(
  model: InterfaceModel,
  data: InterfaceData,
  settings: InversionSettings,
  progress: (update: Progress) => void,
): Inversion {
  const reference = perCell(model.reference, model.frame);
  const { lower, upper } = depthBounds(reference, settings);
  const start = reference.map((depth) => settings.startDepth ?? depth);
  const { values } = data;
  const weights = data.weights?.map((weight) => Math.max(weight, MIN_WEIGHT));
  const observed = weights ? times(values, weights) : values;
  const { toCells, blend } = weights
    ? weightedCells(data.toCells, weights, model.frame.lattice)
    : { toCells: data.toCells };
  const response = FLAT_RESPONSES[model.component];
  const guess = clip(
    { lower, upper },
    response.plate
      ? plus(reference, plateRelief(toCells(observed), contrastsAt(model.law, reference)))
      : start.slice(),
  );
  const { min, max } = statisticsOf(guess);
  const operator = fastOperator(model, data.stations, {
    // Plates underestimate a deep root, and room below costs little.
    expected: { top: min, bottom: Math.min(max + (max - min) / 2, upper[0]) },
    limits: { top: statisticsOf(lower).min, bottom: upper[0] },
    slack: SLACK,
    accuracy: inversionAccuracy(values.length),
    progress: (fraction) => progress({ fraction, message: 'Setting up the forward operator' }),
  });
  return {
    frame: model.frame,
    operator: weights ? weighted(operator, weights) : operator,
    contrast: contrastOf(model.law),
    observed,
    weights,
    noise: settings.noise,
    response,
    height: statisticsOf(data.stations.height).mean,
    reference,
    guess,
    start,
    lower,
    upper,
    toCells,
    blend,
    widen: data.widen,
  };
}
