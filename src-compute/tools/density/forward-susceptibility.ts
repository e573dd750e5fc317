import { meshModel } from '../kit/mesh-model';
import { PRISMS } from '../kit/methods';
import { dataset } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { MAGNETISATION_PARAMETERS, totalFieldChannel } from '../kit/channels';
import { STATION_PARAMETERS, forwardMesh } from './forward';
import { MAGNETISED_CELLS } from './method';

export const forwardSusceptibility = defineTool({
  name: 'forward-susceptibility',
  title: 'Forward model a susceptibility mesh',
  summary:
    'Computes the total-field anomaly of a mesh of susceptibilities, with or without remanence.',
  group: 'forward',
  keywords: 'magnetic, TMI, prisms, voxel, 3D, UBC, MAG3D',
  manual: 'forward-mesh',
  method: () => [PRISMS, MAGNETISED_CELLS],
  parameters: {
    model: dataset({
      label: 'Model',
      help: 'A mesh of susceptibilities, or a table with one row a cell. Blank cells are empty.',
      kinds: ['mesh', 'table'],
      quantities: ['susceptibility'],
    }),
    ...STATION_PARAMETERS,
    ...MAGNETISATION_PARAMETERS,
  },
  outputs: { field: { label: 'Computed magnetic anomaly' } },
  run(values, context) {
    const mesh = meshModel(values.model, ['susceptibility'], 'model', context);
    return forwardMesh(
      mesh,
      values,
      async (source) => [await totalFieldChannel(values, source, !mesh.y, context)],
      context,
    );
  },
});
