import { defineTool } from '../kit/tool';
import { MAGNETIC_INPUT } from '../kit/total-field';
import { MAGNETISATION_PARAMETERS } from '../kit/channels';
import { invertMesh } from './invert';
import { MAGNETISED_CELLS, meshMethod } from './method';
import {
  MAIN_FIT_OUTPUTS,
  METHOD_PARAMETERS,
  SHARED_PARAMETERS,
  constraintParameters,
  noiseParameter,
  susceptibilityBounds,
} from './parameters';
import { SUSCEPTIBILITY } from './property';

export const invertSusceptibility = defineTool({
  name: 'invert-susceptibility',
  title: 'Invert for susceptibility',
  summary: 'Finds a compact, focused or smooth susceptibility model from a total-field anomaly.',
  group: 'bodies',
  keywords: 'magnetic, TMI, aeromagnetic, ore body, 3D, voxel, mesh, UBC, MAG3D, inversion',
  manual: 'invert-susceptibility',
  method: (settings) => [...meshMethod(settings), MAGNETISED_CELLS],
  parameters: {
    magnetic: MAGNETIC_INPUT,
    noise: noiseParameter('Noise', 'magnetic'),
    ...MAGNETISATION_PARAMETERS,
    bounds: susceptibilityBounds('Bounds'),
    ...METHOD_PARAMETERS,
    ...SHARED_PARAMETERS,
    ...constraintParameters(SUSCEPTIBILITY),
  },
  outputs: { model: { label: 'Susceptibility model' }, ...MAIN_FIT_OUTPUTS },
  run(values, context) {
    const file = {
      kind: 'magnetic',
      source: values.magnetic,
      noise: values.noise,
      noiseKey: 'noise',
    } as const;
    return invertMesh([{ ...values, property: SUSCEPTIBILITY, files: [file] }], values, context);
  },
});
