import { tickStep } from 'd3-array';
import {
  type ParameterDescription,
  type ToolDescription,
  applies,
} from '../../src-common/data/parameter';
import { type Unit, standardUnit } from '../../src-common/data/units';
import type { Run } from '../../src-main/api/types';
import { startingUnit } from '../forms/fields';

/** A slider moves by whole steps from the value that the run used. Values are SI. */
export interface Slider {
  key: string;
  label: string;
  unit: Unit;
  value: number;
  step: number;
  /** The first and last positions, in steps. */
  from: number;
  to: number;
}

const STEPS = 100;
/** How far a slider reaches each way from zero, in standard units; at least one of the unit shown. */
const REACH_FROM_ZERO = 10;

/** From half the value to one and a half times it, within the parameter's limits. */
function sliderOf(
  parameter: Extract<ParameterDescription, { type: 'number' }>,
  value: number,
): Slider {
  const { key, label, min = -Infinity, max = Infinity, integer, positive } = parameter;
  const unit = startingUnit(parameter, value) ?? standardUnit(parameter.quantity);
  const reach =
    Math.abs(value) / 2 ||
    Math.max(unit.factor, REACH_FROM_ZERO * standardUnit(parameter.quantity).factor);
  const [low, high] = [Math.max(min, value - reach), Math.min(max, value + reach)];
  const fine = tickStep(low / unit.factor, high / unit.factor, STEPS) * unit.factor;
  const step = integer ? Math.ceil(fine) : fine;
  const stepsIn = (span: number): number => Math.floor(span / step + 1e-9);
  const down = stepsIn(value - low);
  const from = positive && value <= down * step ? 1 - down : 0 - down;
  return { key, label, unit, value, step, from, to: stepsIn(high - value) };
}

export function slidersOf(tool: ToolDescription, run: Run): Slider[] {
  const valueOf = (key: string): unknown =>
    run.parameters[key] ?? tool.parameters.find((each) => each.key === key)?.default;
  if (tool.parameters.some((each) => each.type === 'flag' && each.noSliders && valueOf(each.key)))
    return [];
  return tool.parameters.flatMap((parameter) => {
    const value = valueOf(parameter.key);
    const used = typeof value === 'number' && applies(parameter, valueOf);
    return parameter.type === 'number' && parameter.live && used
      ? [sliderOf(parameter, value)]
      : [];
  });
}
