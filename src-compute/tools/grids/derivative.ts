import { DEGREE } from '../../../src-common/data/constants';
import type { Grid } from '../../../src-common/data/grid';
import { type Quantity, isLength, standardUnit } from '../../../src-common/data/units';
import { horizontalDerivative } from '../../processing/filters/horizontal';
import { downwardDerivative } from '../../processing/filters/vertical';
import { BLAKELY_1995 } from '../kit/methods';
import { choice } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { gridInput, rangeFigures, reportFiltering } from '../kit/grids';

const KINDS = {
  vertical: 'Vertical derivative (downward)',
  'second-vertical': 'Second vertical derivative',
  east: 'East derivative',
  north: 'North derivative',
  'horizontal-gradient': 'Horizontal gradient',
  'total-gradient': 'Total gradient',
  tilt: 'Tilt angle',
};

type Kind = keyof typeof KINDS;

const ONLY_HORIZONTAL: Kind[] = ['east', 'north', 'horizontal-gradient'];

/** The quantity that a derivative per metre turns each into. */
const DERIVED: Partial<Record<Quantity, Quantity>> = { potential: 'gravity', gravity: 'gradient' };

const KILOMETRE = 1000;

/** In SI per metre, or per square metre; the tilt in degrees. */
function derive(grid: Grid, kind: Kind): Float64Array {
  if (kind === 'east' || kind === 'north') return horizontalDerivative(grid, kind);
  if (kind === 'vertical') return downwardDerivative(grid, 1);
  if (kind === 'second-vertical') return downwardDerivative(grid, 2);
  const north = horizontalDerivative(grid, 'north');
  const level = horizontalDerivative(grid, 'east').map((east, i) =>
    Math.sqrt(east ** 2 + north[i] ** 2),
  );
  if (kind === 'horizontal-gradient') return level;
  return downwardDerivative(grid, 1).map((down, i) =>
    kind === 'tilt' ? Math.atan2(down, level[i]) / DEGREE : Math.sqrt(down ** 2 + level[i] ** 2),
  );
}

/** A derivative with no quantity of its own becomes a plain number, per kilometre. */
function withUnit(
  grid: Grid,
  kind: Kind,
  values: Float64Array,
): Pick<Grid, 'quantity' | 'unit' | 'values'> {
  if (kind === 'tilt') return { quantity: 'angle', unit: undefined, values };
  const second = kind === 'second-vertical';
  const first = DERIVED[grid.quantity];
  const quantity = first && second ? DERIVED[first] : first;
  if (quantity) return { quantity, unit: undefined, values };
  const { symbol, factor } = standardUnit(grid.quantity);
  const scale = (second ? KILOMETRE ** 2 : KILOMETRE) / factor;
  const unit = `${grid.unit ?? (symbol || '1')}/${second ? 'km²' : 'km'}`;
  return { quantity: 'number', unit, values: values.map((value) => value * scale) };
}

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
    !['east', 'north', 'horizontal-gradient'].includes(kind) && [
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
  outputs: { derivative: { label: 'Derivative' } },
  run({ grid, kind }, context) {
    if (!ONLY_HORIZONTAL.includes(kind)) {
      reportFiltering(grid, context);
      if (isLength(grid.quantity) || grid.quantity === 'density') {
        context.warn(
          `"${grid.name}" is not a potential field, so its vertical derivative only sharpens it.`,
        );
      }
    }
    const name = `${grid.name} ${KINDS[kind].toLowerCase()}`;
    const result = { ...grid, name, ...withUnit(grid, kind, derive(grid, kind)) };
    if (result.unit) context.note(`The values are in ${result.unit}.`);
    return { outputs: { derivative: result }, figures: rangeFigures(result) };
  },
});
