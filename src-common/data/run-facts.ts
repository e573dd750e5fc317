/** A run's figures and settings in words, the same in the window and in a report. */
import { formatIn } from './format';
import {
  type ParameterDescription,
  type ParameterType,
  type ParameterValue,
  type ToolDescription,
  applies,
  formatParameter,
} from './parameter';
import type { Metric, Report, Verdict } from './run';
import { type Quantity, displayUnit, standardUnit } from './units';

export const isPosition = (quantity: Quantity): boolean =>
  quantity === 'easting' || quantity === 'northing';

/** Lengths share a unit where they can, so that they can be compared at a glance. Positions are to the metre. */
export function figureFacts(figures: Metric[]): [string, string][] {
  return figures.map(({ label, value, quantity }) => {
    if (typeof value === 'string') return [label, value];
    if (isPosition(quantity))
      return [label, formatIn(Math.round(value ?? NaN), standardUnit(quantity), 9)];
    const sizes = figures
      .filter(
        (each) =>
          !isPosition(each.quantity) && standardUnit(each.quantity) === standardUnit(quantity),
      )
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

export interface Setting {
  parameter: ParameterDescription;
  value: ParameterValue;
  source: 'default' | 'user' | 'chosen';
}

/** The settings that a run worked with. Those with no value or no effect are left out. */
export function appliedSettings(
  tool: Pick<ToolDescription, 'parameters'> | undefined,
  run: { parameters: Partial<Record<string, ParameterValue>>; report?: Pick<Report, 'used'> },
): Setting[] {
  const values = { ...run.parameters, ...run.report?.used };
  const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
  return (tool?.parameters ?? []).flatMap((parameter): Setting[] => {
    const { key } = parameter;
    const value = values[key];
    if (value === undefined || value === null || !applies(parameter, (on) => values[on])) return [];
    if (!same(value, run.parameters[key])) return [{ parameter, value, source: 'chosen' }];
    return [{ parameter, value, source: same(value, parameter.default) ? 'default' : 'user' }];
  });
}

export const VERDICT_TEXTS: Record<Verdict['grade'], string> = {
  good: 'The model fits the data and no check found a fault. Other models may fit as well.',
  doubtful: 'Check these before you rely on the result.',
  poor: 'Do not rely on the result.',
};

/** The warnings that the verdict does not give as its reasons. */
export function otherWarnings(report: Report | undefined): string[] {
  return report?.warnings.filter((each) => !report.verdict?.reasons.includes(each)) ?? [];
}
