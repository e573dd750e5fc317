import { InputError } from '../../../src-common/data/errors';
import { tiltDepths } from '../../processing/depths/tilt-depth';
import { downwardDerivative } from '../../processing/filters/vertical';
import { reduceToPole } from '../../processing/magnetics/pole';
import { reportFiltering } from '../kit/grids';
import { defineTool } from '../kit/tool';
import { readPoleReduction } from './parts/pole';
import {
  AT_POLE_PARAMETERS,
  FIELD_GRID,
  HEIGHT_PARAMETERS,
  SMOOTHING,
  WEAKEST,
  checkVertical,
  depthReport,
  poleSettings,
  smoothed,
  sourceTable,
} from './parts/sources';

export const tiltDepth = defineTool({
  name: 'tilt-depth',
  title: 'Tilt depth',
  summary: 'Estimates the depth to the top of steep contacts from the slope of the tilt angle.',
  group: 'depth',
  keywords: 'depth to source, magnetic basement, faults, aeromagnetic',
  manual: 'source-depths',
  method: () => [
    [
      'A magnetic anomaly is reduced to the pole, and gravity is differentiated downwards. Contacts lie where the tilt of that field is zero, at a depth that is the inverse of the tilt’s slope (Salem et al. 2007).',
      'Salem A., Williams S., Fairhead J. D., Ravat D. and Smith R. (2007). Tilt-depth method: a simple depth estimation method using first-order magnetic derivatives. The Leading Edge 26, 1502–1505.',
    ],
  ],
  parameters: {
    grid: FIELD_GRID,
    weakest: WEAKEST,
    continuation: SMOOTHING,
    ...HEIGHT_PARAMETERS,
    ...AT_POLE_PARAMETERS,
  },
  outputs: { contacts: { label: 'Tilt depths' } },
  async run(values, context) {
    const { grid } = values;
    checkVertical(grid);
    reportFiltering(grid, context);
    let field = grid.values;
    if (grid.quantity === 'gravity') field = downwardDerivative(grid, 1);
    if (grid.quantity === 'magnetic') {
      field = reduceToPole(grid, await readPoleReduction(grid, poleSettings(values), context));
    }
    const { grid: raised, lift } = smoothed(
      { ...grid, values: field },
      values.continuation,
      context,
    );
    const kept = tiltDepths(raised, values.weakest / 100)
      .map((contact) => ({ ...contact, depth: contact.depth - lift }))
      .filter(({ depth }) => depth > 0);
    if (kept.length === 0) {
      throw new InputError(`"${grid.name}" shows no contact; try a weaker edge.`, 'weakest');
    }
    const contacts = await sourceTable(values, 'tilt depths', kept, [], context);
    return { outputs: { contacts }, ...depthReport(kept) };
  },
});
