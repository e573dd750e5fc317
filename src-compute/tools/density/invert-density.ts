import { defineTool } from '../kit/tool';
import { DENSITY_DATA, DENSITY_OUTPUTS, HOST_DENSITY, densityTarget } from './density-data';
import { invertMesh } from './invert';
import { meshMethod } from './method';
import { METHOD_PARAMETERS, SHARED_PARAMETERS, constraintParameters } from './parameters';
import { DENSITY } from './property';

export const invertDensity = defineTool({
  name: 'invert-density',
  title: 'Invert for density',
  summary:
    'Finds a compact, focused or smooth density model from gravity or its gradients, under a map or a profile.',
  group: 'bodies',
  keywords:
    'ore body, 3D, voxel, mesh, UBC, GRAV3D, Li-Oldenburg, Last-Kubik, minimum support, inversion, gradiometry, FTG, Falcon',
  manual: 'invert-density',
  method: meshMethod,
  parameters: {
    ...DENSITY_DATA,
    ...METHOD_PARAMETERS,
    ...SHARED_PARAMETERS,
    ...constraintParameters(DENSITY),
    hostDensity: HOST_DENSITY,
  },
  outputs: DENSITY_OUTPUTS,
  run: (values, context) => invertMesh([densityTarget(values)], values, context),
});
