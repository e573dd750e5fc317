import { DEGREE } from '../../../src-common/data/constants';
import type { Grid } from '../../../src-common/data/grid';
import { type Quantity, standardUnit } from '../../../src-common/data/units';
import { horizontalDerivative } from './horizontal';
import { downwardDerivative } from './vertical';

type Horizontal = 'east' | 'north' | 'horizontal-gradient';
export type Derivative = Horizontal | 'vertical' | 'second-vertical' | 'total-gradient' | 'tilt';

export const isHorizontal = (kind: Derivative): boolean => /^(east|north|horizontal)/.test(kind);

/** The quantity that a derivative per metre turns each into. */
const DERIVED: Partial<Record<Quantity, Quantity>> = { potential: 'gravity', gravity: 'gradient' };

/** In SI per metre, or per square metre; the tilt in degrees. */
function derive(grid: Grid, kind: Derivative): Float64Array {
  if (kind === 'east' || kind === 'north') return horizontalDerivative(grid, kind);
  if (kind === 'vertical') return downwardDerivative(grid, 1);
  if (kind === 'second-vertical') return downwardDerivative(grid, 2);
  const north = derive(grid, 'north');
  const level = derive(grid, 'east').map((east, i) => Math.sqrt(east ** 2 + north[i] ** 2));
  if (kind === 'horizontal-gradient') return level;
  return downwardDerivative(grid, 1).map((down, i) =>
    kind === 'tilt' ? Math.atan2(down, level[i]) / DEGREE : Math.sqrt(down ** 2 + level[i] ** 2),
  );
}

/** A derivative with no quantity of its own becomes a plain number, per kilometre. */
export function differentiate(grid: Grid, kind: Derivative): Grid {
  const [values, second] = [derive(grid, kind), kind === 'second-vertical'];
  const first = DERIVED[grid.quantity];
  const quantity = kind === 'tilt' ? 'angle' : first && second ? DERIVED[first] : first;
  const result = { ...grid, unit: undefined, stage: undefined };
  if (quantity) return { ...result, quantity, values };
  const { symbol, factor } = standardUnit(grid.quantity);
  const scale = (second ? 1e6 : 1e3) / factor;
  const unit = `${grid.unit ?? (symbol || '1')}/${second ? 'km²' : 'km'}`;
  return { ...result, quantity: 'number', unit, values: values.map((value) => value * scale) };
}
