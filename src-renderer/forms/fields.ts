/** Between a parameter's value and the text and unit that its field shows. */
import { crsText } from '../../src-common/data/crs';
import {
  type ParameterDescription,
  type ParameterValue,
  parseParameter,
} from '../../src-common/data/parameter';
import {
  type Unit,
  displayUnit,
  findUnit,
  splitMeasure,
  standardUnit,
  unitsOf,
} from '../../src-common/data/units';
import { editable } from '../../src-common/data/format';

export type InputParameter = Extract<ParameterDescription, { type: 'dataset' }>;
export type ValueParameter = Exclude<ParameterDescription, { type: 'dataset' }>;

export interface Entry {
  /** Empty for no value. A flag that is set holds `yes`. */
  text: string;
  /** The symbol of the unit that a bare number is in. */
  unit?: string;
}

const DEGREES = standardUnit('angle');

/** The parameters in runs that each start at a step. A form without steps is one run. */
export function stepsOf(parameters: ParameterDescription[]): ParameterDescription[][] {
  const starts = parameters.flatMap(({ step }, i) => (step || i === 0 ? [i] : []));
  return starts.map((start, i) => parameters.slice(start, starts[i + 1]));
}

export function unitChoices(parameter: ValueParameter): readonly Unit[] {
  if (parameter.type === 'spacing') return [...unitsOf('length'), DEGREES];
  return 'quantity' in parameter && parameter.quantity !== 'number'
    ? unitsOf(parameter.quantity)
    : [];
}

export function startingUnit(parameter: ValueParameter, value?: ParameterValue): Unit | undefined {
  if (parameter.type === 'spacing') {
    const spacing = typeof value === 'object' && 'unit' in value ? value : undefined;
    const angular = spacing ? spacing.unit === 'deg' : parameter.degrees;
    return angular ? DEGREES : displayUnit('length', spacing?.value);
  }
  if (!('quantity' in parameter)) return undefined;
  const stated =
    parameter.unit === undefined ? undefined : findUnit(parameter.quantity, parameter.unit);
  return (
    stated ??
    displayUnit(
      parameter.quantity,
      Math.max(...[value ?? 0].flat().map((each) => Math.abs(Number(each)))),
    )
  );
}

function textOf(parameter: ValueParameter, value: ParameterValue, factor: number): string {
  if (typeof value === 'number') return editable(value / factor);
  if (typeof value === 'boolean') return value ? 'yes' : '';
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) {
    const numbers = value.map((each) => editable(each / factor));
    if (parameter.type !== 'path') return numbers.join(', ');
    return numbers.flatMap((x, i) => (i % 2 ? [] : `${x}, ${numbers[i + 1]}`)).join('\n');
  }
  if ('kind' in value) return crsText(value);
  if ('unit' in value) return editable(value.value / factor);
  return [value.west, value.east, value.south, value.north]
    .map((edge) => editable(edge))
    .join(' / ');
}

export function entryOf(
  parameter: ValueParameter,
  value: ParameterValue | undefined,
  unit = startingUnit(parameter, value),
): Entry {
  return {
    text: value === undefined ? '' : textOf(parameter, value, unit?.factor ?? 1),
    unit: unit?.symbol,
  };
}

/** Undefined for an empty field. Throws an `InputError` for text that cannot be read. */
export function valueOf(parameter: ValueParameter, entry: Entry): ParameterValue | undefined {
  const text = entry.text.trim();
  if (parameter.type === 'flag') return text !== '';
  if (!text) return undefined;
  const bareSpacing = parameter.type === 'spacing' && splitMeasure(text)?.suffix === '';
  return parseParameter(parameter, bareSpacing ? `${text} ${entry.unit}` : text, entry.unit);
}

/** Moves a typed unit, as in `35km`, to the unit switch. */
export function tidied(parameter: ValueParameter, entry: Entry): Entry {
  const parts = splitMeasure(entry.text);
  if (!parts?.suffix) return entry;
  const unit =
    'quantity' in parameter
      ? findUnit(parameter.quantity, parts.suffix)
      : (findUnit('length', parts.suffix) ?? findUnit('angle', parts.suffix));
  return unit && unitChoices(parameter).includes(unit)
    ? { text: String(parts.value), unit: unit.symbol }
    : entry;
}
