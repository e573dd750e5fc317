/** A run's figures and settings in words, the same in the window and in a report. */
import { formatIn } from './format';
import { type ParameterType, type ParameterValue, formatParameter } from './parameter';
import type { Metric } from './run';
import { displayUnit, standardUnit } from './units';

/** Lengths share a unit where they can, so that they can be compared at a glance. */
export function figureFacts(figures: Metric[]): [string, string][] {
  return figures.map(({ label, value, quantity }) => {
    if (typeof value === 'string') return [label, value];
    const sizes = figures
      .filter((each) => standardUnit(each.quantity) === standardUnit(quantity))
      .map((each) => Math.abs(Number(each.value)) || 0);
    const common = displayUnit(quantity, Math.max(...sizes));
    const tooSmall = value !== 0 && Math.abs(value / common.factor) < 0.1;
    // A NaN arrives as null in JSON.
    return [label, formatIn(value ?? NaN, tooSmall ? displayUnit(quantity, value) : common)];
  });
}

export function settingText(parameter: ParameterType, value: ParameterValue): string {
  const options = parameter.type === 'choice' ? parameter.options : [];
  return options.find((each) => each.value === value)?.label ?? formatParameter(parameter, value);
}
