import { KEEP_OUTLIERS } from '../../kit/fit';
import { GRADIENTS_INPUT, GRADIENT_AXES_PARAMETER } from '../../kit/gradients';
import { FIELD_PARAMETERS } from '../../kit/inducing-field';
import { STATION_HEIGHT } from '../../kit/model-parameters';
import { measure, spacing } from '../../kit/parameters';
import type { ValuesOf } from '../../kit/tool';
import { MAGNETIC_INPUT } from '../../kit/total-field';
import { MODEL_INPUT } from '../parts/model-input';
import { BOUGUER_DENSITY, GRAVITY_INPUT } from '../parts/observed';

const noise = (
  label: string,
  quantity: 'gravity' | 'gradient' | 'magnetic',
): ReturnType<typeof measure> =>
  measure({
    label,
    help: 'One standard deviation for all stations. Without it, the table’s errors are used, or else the noise is estimated.',
    unset: 'from the data',
    quantity,
    positive: true,
    advanced: quantity !== 'gravity',
  });

export const PARAMETERS = {
  model: MODEL_INPUT,
  gravity: GRAVITY_INPUT.optional(),
  height: STATION_HEIGHT,
  noise: noise('Noise', 'gravity').optional(),
  bouguerDensity: BOUGUER_DENSITY,
  isostasy: measure({
    label: 'Isostatic balance, within',
    help: 'Takes the columns to weigh the same, to this many metres of relief on the last top (one standard deviation). Without it, the data choose how far the tops compensate one another.',
    unset: 'not imposed',
    quantity: 'length',
    positive: true,
  }).optional(),
  gradients: GRADIENTS_INPUT.optional(),
  gradientNoise: noise('Noise of the gradients', 'gradient').optional(),
  gradientAxes: GRADIENT_AXES_PARAMETER,
  magnetic: MAGNETIC_INPUT.optional(),
  magneticNoise: noise('Magnetic noise', 'magnetic').optional(),
  ...FIELD_PARAMETERS,
  spacing: spacing({
    label: 'Cell size',
    help: 'Of the free tops. Without it, the cells of the model’s grids, or those of a finer grid of data, up to 70,000 of them.',
    advanced: true,
  }).optional(),
  keepOutliers: KEEP_OUTLIERS,
};

export type Values = ValuesOf<typeof PARAMETERS>;
