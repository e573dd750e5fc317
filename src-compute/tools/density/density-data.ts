/** The gravity data of the density and the joint inversion. */
import { InputError } from '../../../src-common/data/errors';
import { ANOMALIES } from '../../../src-common/data/stage';
import { GRADIENTS_INPUT, GRADIENT_AXES_PARAMETER } from '../kit/gradients';
import { dataset, measure, measures } from '../kit/parameters';
import type { ValuesOf } from '../kit/tool';
import type { Constraints } from './bounds';
import type { Target } from './fitting';
import { MAIN_FIT_OUTPUTS, furtherFitOutputs, noiseParameter } from './parameters';
import { DENSITY } from './property';

export const DENSITY_DATA = {
  gravity: dataset({
    label: 'Gravity anomaly',
    help: 'The anomaly, less any regional field: stations, a grid, or a profile, which is a table with a distance column. Give this, gradients, or both.',
    kinds: ['table', 'grid'],
    quantities: ['gravity'],
    stages: ANOMALIES,
    usual: true,
  }).optional(),
  noise: noiseParameter('Noise', 'gravity'),
  gradients: GRADIENTS_INPUT.optional(),
  gradientNoise: noiseParameter('Noise of the gradients', 'gradient'),
  gradientAxes: GRADIENT_AXES_PARAMETER,
  bounds: measures({
    label: 'Bounds',
    unset: 'automatic, or such as 0, 600',
    help: 'The minimum and maximum density contrast, such as 0,600. Left out, they are ±500 kg/m³, or none for a smooth model.',
    quantity: 'density',
  }).optional(),
};

export const HOST_DENSITY = measure({
  label: 'Host density',
  help: "Subtracted from the boreholes' densities. Left out, they are taken as contrasts.",
  quantity: 'density',
  min: 0,
  advanced: true,
}).optional();

export const DENSITY_OUTPUTS = {
  model: { label: 'Density model' },
  ...MAIN_FIT_OUTPUTS,
  ...furtherFitOutputs('Gradients', 'gradients'),
};

export function densityTarget(values: ValuesOf<typeof DENSITY_DATA> & Constraints): Target {
  const { gravity, noise, gradients, gradientNoise } = values;
  const files: Target['files'] = [];
  if (gravity) files.push({ kind: 'gravity', source: gravity, noise, noiseKey: 'noise' });
  if (gradients)
    files.push({
      kind: 'gradients',
      source: gradients,
      noise: gradientNoise,
      noiseKey: 'gradientNoise',
    });
  if (files.length === 0)
    throw new InputError('Gravity anomaly is required, or else gravity gradients.', 'gravity');
  if (!gravity && noise !== undefined) {
    throw new InputError(
      'This noise is that of gravity, and none is given; the gradients have a noise of their own.',
      'noise',
    );
  }
  return { ...values, property: DENSITY, files };
}
