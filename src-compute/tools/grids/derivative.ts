import { isLength } from '../../../src-common/data/units';
import { type Derivative, differentiate, isHorizontal } from '../../processing/filters/derivatives';
import { BLAKELY_1995 } from '../kit/methods';
import { choice } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { gridInput, rangeFigures, reportFiltering } from '../kit/grids';

const KINDS: Record<Derivative, string> = {
  vertical: 'Vertical derivative (downward)',
  'second-vertical': 'Second vertical derivative',
  east: 'East derivative',
  north: 'North derivative',
  'horizontal-gradient': 'Horizontal gradient',
  'total-gradient': 'Total gradient',
  tilt: 'Tilt angle',
};

export const derivative = defineTool({
  name: 'derivative',
  title: 'Derivatives and tilt',
  summary: 'Computes a derivative, the horizontal or total gradient, or the tilt angle.',
  group: 'separate',
  keywords: '1VD, first vertical, second vertical, THD, analytic signal, edges, faults',
  manual: 'filters',
  method: ({ kind }) => [
    !['vertical', 'second-vertical'].includes(kind) && [
      'Horizontal derivatives are finite differences.',
    ],
    !isHorizontal(kind) && [
      'Vertical derivatives are taken in the wavenumber domain (Blakely 1995).',
      BLAKELY_1995,
    ],
  ],
  parameters: {
    grid: gridInput('An anomaly on a level surface; for horizontal derivatives, any grid.'),
    kind: choice({
      label: 'Derivative',
      help: 'The vertical derivative is taken downward, so it and the tilt are positive over excess mass.',
      options: KINDS,
    }).default('vertical'),
  },
  outputs: { derivative: { label: 'Derivative', shortNames: ['{kind}'] } },
  run({ grid, kind }, context) {
    if (!isHorizontal(kind)) {
      reportFiltering(grid, context);
      if (isLength(grid.quantity) || grid.quantity === 'density') {
        context.warn(
          `"${grid.name}" is not a potential field, so its vertical derivative only sharpens it.`,
        );
      }
    }
    const name = `${grid.name} ${KINDS[kind].toLowerCase()}`;
    const result = { ...differentiate(grid, kind), name };
    if (result.unit) context.note(`The values are in ${result.unit}.`);
    return { outputs: { derivative: result }, figures: rangeFigures(result) };
  },
});
