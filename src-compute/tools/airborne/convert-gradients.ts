import { InputError } from '../../../src-common/data/errors';
import { lineColumn } from '../../../src-common/data/flight-lines';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { tableToGrid } from '../../../src-common/data/reshape';
import { metric } from '../../../src-common/data/run';
import { ANOMALIES } from '../../../src-common/data/stage';
import type { NumberColumn } from '../../../src-common/data/table';
import { convertField, seesAllStrikes } from '../../processing/gradients/convert';
import type { Convertible, Measured } from '../../processing/gradients/deep-sources';
import {
  type Channel,
  GRADIENT_AXES_PARAMETER,
  checkGradients,
  gradientChannels,
} from '../kit/gradients';
import { onCellsOf, rangeFigures } from '../kit/grids';
import { SPECTRAL } from '../kit/methods';
import { choice, dataset, datasets } from '../kit/parameters';
import { type RunContext, defineTool } from '../kit/tool';
import { gridFromLines } from './parts/line-grid';
import { reportPlaneFiltering } from './parts/pole';

const COMPONENTS: Record<Convertible, string> = {
  g_z: 'Gravity, g_z',
  g_zz: 'Vertical gradient, g_zz',
  g_ee: 'g_ee',
  g_nn: 'g_nn',
  g_en: 'g_en',
  g_ez: 'g_ez',
  g_nz: 'g_nz',
  g_uv: 'Curvature, g_uv',
};

function gridOf({ source, name, values }: Channel, context: RunContext, first?: Grid): Grid {
  if (source.kind === 'grid') return { ...source, quantity: 'gradient', values };
  const column: NumberColumn = { name, quantity: 'gradient', values };
  const lattice = lineColumn(source.columns) ? undefined : tableToGrid(source, column);
  return lattice ?? gridFromLines(source, column, { frame: first }, context).grid;
}

/** Each channel on the cells of the first. */
async function onOneLattice(channels: Channel[], context: RunContext): Promise<Measured[]> {
  const first = gridOf(channels[0], context);
  const measured: Measured[] = [];
  for (const [i, channel] of channels.entries()) {
    const own = i
      ? gridOf(channel, context, channel.source === channels[0].source ? first : undefined)
      : first;
    measured.push({ component: channel.component, grid: await onCellsOf(first, own, context) });
  }
  // Gridding smooths the noise of readings until it looks like signal.
  const together = channels.every(({ source }) => source === channels[0].source);
  const gridded = channels.map((channel, i) => ({ ...channel, values: measured[i].grid.values }));
  checkGradients(together ? channels : gridded, context);
  return measured;
}

export const convertGradients = defineTool({
  name: 'convert-gradients',
  title: 'Convert gradients and gravity',
  summary: 'Computes gravity or any of its gradients from measured gradients, or from gravity.',
  group: 'airborne',
  keywords: 'gradiometry, tensor, FTG, AGG, Falcon, GNE, GUV, GDD, gD, integration',
  manual: 'gradients',
  method: () => [
    ['At each wavenumber, one potential is fitted to all the given components by least squares.'],
    SPECTRAL,
  ],
  parameters: {
    gradients: datasets({
      label: 'Gravity gradients',
      help: 'Grids, or flight lines, named for their components: g_zz, GDD, Txz, or Falcon’s GNE and GUV. Without them, give gravity.',
      kinds: ['grid', 'table'],
      quantities: ['gradient'],
      severalColumns: true,
    }).optional(),
    gravity: dataset({
      label: 'Gravity',
      help: 'An anomaly on a level surface, in place of gradients.',
      kinds: ['grid'],
      quantities: ['gravity'],
      stages: ANOMALIES,
    }).optional(),
    to: choice({
      label: 'Component',
      help: 'On the axes east, north and down. Left out, gravity from gradients, and g_zz from gravity.',
      options: COMPONENTS,
    }).optional(),
    gradientAxes: GRADIENT_AXES_PARAMETER,
  },
  outputs: { converted: { label: 'Converted field', shortNames: ['{to}'] } },
  async run({ gradients = [], gravity, to = gravity ? 'g_zz' : 'g_z', gradientAxes }, context) {
    if (gradients.length > 0 === Boolean(gravity)) {
      throw new InputError('Give either gradients or gravity.', 'gradients');
    }
    context.used('to', to);
    const measured: Measured[] = gravity
      ? [{ component: 'g_z', grid: gravity }]
      : await onOneLattice(gradientChannels(gradients, gradientAxes, context), context);
    const components = measured.map(({ component }) => component);
    if (!seesAllStrikes(components)) {
      throw new InputError(
        `Structure of some strikes leaves no mark on ${components.join(' and ')}; give g_zz, or g_en with g_uv, or g_ez with g_nz, or g_ee with g_nn.`,
        'gradients',
      );
    }
    const [{ grid }] = measured;
    reportPlaneFiltering(grid, context);
    if (to === 'g_z') {
      context.note(
        'Gradients hold no level and little that is wider than the survey; nor does this.',
      );
    }
    const quantity = to === 'g_z' ? 'gravity' : 'gradient';
    const converted: Grid = {
      ...makeGrid(
        grid,
        `${to} from ${components.join(', ')}`,
        quantity,
        convertField(measured, to),
      ),
      height: grid.height,
      ...(to === 'g_z' && { stage: 'residual' }),
    };
    return {
      outputs: { converted },
      figures: [metric('from', 'From', components.join(', ')), ...rangeFigures(converted)],
    };
  },
});
