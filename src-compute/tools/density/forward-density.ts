import { COMPONENTS_PARAMETER } from '../kit/components';
import { meshModel } from '../kit/mesh-model';
import { PRISMS } from '../kit/methods';
import { dataset } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { gravityChannels } from '../kit/channels';
import { STATION_PARAMETERS, forwardMesh } from './forward';

export const forwardDensity = defineTool({
  name: 'forward-density',
  title: 'Forward model a density mesh',
  summary:
    'Computes the gravity or the gradients of a mesh of density contrasts, under a map or a profile.',
  group: 'forward',
  keywords: 'prisms, voxel, 3D, UBC, gradiometry, FTG, Falcon, tensor',
  manual: 'forward-mesh',
  method: () => [PRISMS],
  parameters: {
    model: dataset({
      label: 'Model',
      help: 'A mesh of density contrasts, or a table with one row a cell. Blank cells are empty.',
      kinds: ['mesh', 'table'],
      quantities: ['density'],
    }),
    ...STATION_PARAMETERS,
    components: COMPONENTS_PARAMETER,
  },
  outputs: { field: { label: 'Computed gravity', shortNames: ['Computed {components}'] } },
  run({ model, components, ...placing }, context) {
    const mesh = meshModel(model, ['density'], 'model', context);
    const channels = gravityChannels(components);
    return forwardMesh(mesh, placing, () => channels, context);
  },
});
