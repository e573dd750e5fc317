import { defineTool } from '../kit/tool';
import { MAGNETIC_INPUT } from '../kit/total-field';
import { MAGNETISATION_PARAMETERS } from '../kit/channels';
import { DENSITY_DATA, DENSITY_OUTPUTS, HOST_DENSITY, densityTarget } from './density-data';
import type { Target } from './fitting';
import { invertMesh } from './invert';
import { JOINT_SUPPORT, MAGNETISED_CELLS, meshMethod } from './method';
import {
  SHARED_PARAMETERS,
  constraintParameters,
  furtherFitOutputs,
  noiseParameter,
  referenceParameter,
  susceptibilityBounds,
} from './parameters';
import { DENSITY, SUSCEPTIBILITY } from './property';

const { model, ...FIT_OUTPUTS } = DENSITY_OUTPUTS;

export const invertJoint = defineTool({
  name: 'invert-joint',
  title: 'Invert for density and susceptibility',
  summary:
    'Finds compact bodies from gravity or gradients and magnetics together, with the two models sharing their structure.',
  group: 'bodies',
  keywords:
    'joint inversion, magnetic, gradiometry, ore body, 3D, voxel, mesh, structural coupling',
  manual: 'invert-susceptibility',
  method: ({ beta }) => [
    JOINT_SUPPORT,
    ...meshMethod({ method: 'compact', beta }),
    MAGNETISED_CELLS,
  ],
  parameters: {
    ...DENSITY_DATA,
    magnetic: MAGNETIC_INPUT,
    magneticNoise: noiseParameter('Noise of the magnetic anomaly', 'magnetic'),
    ...MAGNETISATION_PARAMETERS,
    susceptibilityBounds: susceptibilityBounds('Bounds of susceptibility'),
    ...SHARED_PARAMETERS,
    ...constraintParameters(DENSITY),
    hostDensity: HOST_DENSITY,
    susceptibilityReference: referenceParameter('Reference susceptibility', SUSCEPTIBILITY),
  },
  outputs: {
    model,
    susceptibility: { label: 'Susceptibility model' },
    ...FIT_OUTPUTS,
    ...furtherFitOutputs('Magnetic', 'magnetic anomaly'),
  },
  run(values, context) {
    const magnetic: Target = {
      property: SUSCEPTIBILITY,
      files: [
        {
          kind: 'magnetic',
          source: values.magnetic,
          noise: values.magneticNoise,
          noiseKey: 'magneticNoise',
        },
      ],
      bounds: values.susceptibilityBounds,
      reference: values.susceptibilityReference,
      keys: { bounds: 'susceptibilityBounds', reference: 'susceptibilityReference' },
    };
    return invertMesh([densityTarget(values), magnetic], values, context);
  },
});
