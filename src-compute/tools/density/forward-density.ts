import { InputError } from '../../../src-common/data/errors';
import { channelOf, gradientLetters } from '../../../src-common/data/gradient-names';
import { meshModel } from '../kit/mesh-model';
import { PRISMS } from '../kit/methods';
import { dataset, text } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { type Channel, GRAVITY, gradientChannel } from './channels';
import { STATION_PARAMETERS, forwardMesh } from './forward';

const ATTRACTIONS = ['g_z', 'g_e', 'g_n'] as const;

const KNOWN = 'g_z, g_e, g_n, g_ee, g_nn, g_zz, g_en, g_ez, g_nz, and Falcon’s GNE and GUV';

function channelNamed(word: string): Channel {
  const attraction = ATTRACTIONS.find((each) => each === word.toLowerCase());
  if (attraction) return { name: attraction, quantity: 'gravity', field: attraction };
  const found = channelOf(gradientLetters(word) ?? 'xy');
  if (found?.sign === 1) return gradientChannel(found.component);
  throw new InputError(
    `"${word}" is not a component on the axes east, north and down; choose from ${KNOWN}.`,
    'components',
  );
}

function channelsIn(list: string): Channel[] {
  const channels = (list.match(/[^\s,;]+/g) ?? [list]).map(channelNamed);
  const twice = channels.find(
    ({ name }, k) => channels.findIndex((each) => each.name === name) < k,
  );
  if (twice) throw new InputError(`${twice.name} is asked for twice.`, 'components');
  return channels;
}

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
    components: text({
      label: 'Components',
      help: `Any of ${KNOWN}, parted by commas. The axes are east, north and down. Left out, it is gravity.`,
      unset: 'gravity, or such as g_zz, g_ez',
    }).optional(),
  },
  outputs: { field: { label: 'Computed gravity', shortNames: ['Computed {components}'] } },
  run({ model, components, ...placing }, context) {
    const mesh = meshModel(model, ['density'], 'model', context);
    const channels = components === undefined ? [GRAVITY] : channelsIn(components);
    return forwardMesh(mesh, placing, () => channels, context);
  },
});
