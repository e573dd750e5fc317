/** A tool's settings as they are typed: for `--set`, recipes and scripts. */
import { crsText } from '../../src-common/data/crs';
import { InputError } from '../../src-common/data/errors';
import {
  type ParameterDescription,
  type ParameterValue,
  type ToolDescription,
  flagOf,
  parseParameter,
} from '../../src-common/data/parameter';
import { standardUnit } from '../../src-common/data/units';

export type ValueParameter = Exclude<ParameterDescription, { type: 'dataset' }>;

/** By its key, or by its flag with or without the dashes. */
export function findParameter(tool: ToolDescription, name: string): ParameterDescription {
  const flag = flagOf(name.replace(/^--/, '').replaceAll('_', '-'));
  const found = tool.parameters.find(({ key }) => flagOf(key) === flag);
  if (found) return found;
  const names = tool.parameters.map(({ key }) => flagOf(key).slice(2)).join(', ');
  throw new InputError(`${tool.name} has no parameter "${name}"; it has ${names}.`);
}

export function readSetting(parameter: ValueParameter, text: string): ParameterValue {
  if (parameter.type !== 'flag') return parseParameter(parameter, text);
  if (/^(yes|true|on|1)$/i.test(text)) return true;
  if (/^(no|false|off|0)$/i.test(text)) return false;
  throw new InputError(`"${text}" is neither yes nor no.`);
}

/** The shortest number in the standard unit that is read back as the same value. */
function inStandardUnit(value: number, parameter: ValueParameter): number {
  const factor = 'quantity' in parameter ? standardUnit(parameter.quantity).factor : 1;
  const short = Number((value / factor).toPrecision(15));
  return short * factor === value ? short : value / factor;
}

/** A value as JSON, whose text `readSetting` takes. Numbers are in standard units. */
export function writeSetting(
  parameter: ValueParameter,
  value: ParameterValue,
): string | number | boolean | number[] {
  if (typeof value === 'number') return inStandardUnit(value, parameter);
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map((each) => inStandardUnit(each, parameter));
  if ('kind' in value) return crsText(value);
  if ('unit' in value) return `${value.value}${value.unit}`;
  return [value.west, value.east, value.south, value.north].join('/');
}
