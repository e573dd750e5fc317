import * as z from 'zod';
import type { Crs } from '../../../src-common/data/crs';
import type { Dataset, DatasetKind } from '../../../src-common/data/dataset';
import type { Region } from '../../../src-common/data/lattice';
import type { ParameterText, ParameterType, Spacing } from '../../../src-common/data/parameter';
import { formatMeasure } from '../../../src-common/data/units';

/**
 * The builders of a tool's parameters. Each gives a zod schema that remembers its label, unit
 * and range; follow it with `.default(value)` or `.optional()`. Values are SI.
 */
export const descriptions = z.registry<ParameterText & ParameterType>();

type Spec<T extends ParameterType['type']> = ParameterText &
  Omit<Extract<ParameterType, { type: T }>, 'type'>;

function described<S extends z.ZodType>(schema: S, meta: ParameterText & ParameterType): S {
  descriptions.add(schema as z.ZodType, meta);
  return schema;
}

/** An input. `run` gets one of `kinds`, holding one of `quantities`, less switched-off rows. */
export function dataset<K extends DatasetKind>(
  spec: Omit<Spec<'dataset'>, 'kinds' | 'many'> & { kinds: K[] },
): z.ZodType<Extract<Dataset, { kind: K }>> {
  return described(z.custom<Extract<Dataset, { kind: K }>>(), { type: 'dataset', ...spec });
}

/** An input that takes one or more datasets. */
export function datasets<K extends DatasetKind>(
  spec: Omit<Spec<'dataset'>, 'kinds' | 'many'> & { kinds: K[] },
): z.ZodType<Extract<Dataset, { kind: K }>[]> {
  const schema = z.custom<Extract<Dataset, { kind: K }>[]>();
  return described(schema, { type: 'dataset', many: true, ...spec });
}

export function measure(spec: Spec<'number'>): z.ZodNumber {
  const shown = (value: number): string => formatMeasure(value, spec.quantity);
  const not = (issue: { input?: unknown }): string => `not ${shown(Number(issue.input))}`;
  const { min, max } = spec;
  let schema = z.number('must be a number');
  if (spec.integer) schema = schema.int('must be a whole number');
  if (spec.positive) schema = schema.positive({ error: (i) => `must be above zero, ${not(i)}` });
  if (min !== undefined) {
    schema = schema.min(min, { error: (i) => `must be at least ${shown(min)}, ${not(i)}` });
  }
  if (max !== undefined) {
    schema = schema.max(max, { error: (i) => `must be at most ${shown(max)}, ${not(i)}` });
  }
  return described(schema, { type: 'number', ...spec });
}

export function count(spec: Omit<Spec<'number'>, 'quantity' | 'integer'>): z.ZodNumber {
  return measure({ ...spec, quantity: 'number', integer: true });
}

export function measures(spec: Spec<'numbers'>): z.ZodType<number[]> {
  const schema = z.array(z.number(), 'must be a list of numbers').min(1, 'must not be empty');
  return described(schema, { type: 'numbers', ...spec });
}

/** One of the keys of `options`, whose values are the labels. */
export function choice<V extends string>(
  spec: Omit<Spec<'choice'>, 'options'> & { options: Record<V, string> },
): z.ZodType<V> {
  const values = Object.keys(spec.options) as [V, ...V[]];
  const options = values.map((value) => ({ value, label: spec.options[value] }));
  const schema = z.enum(values, {
    error: (issue) => `must be one of ${values.join(', ')}, not "${String(issue.input)}"`,
  });
  return described(schema as z.ZodType<V>, { ...spec, type: 'choice', options });
}

/** Off unless given. */
export function flag(spec: Spec<'flag'>): z.ZodDefault<z.ZodBoolean> {
  return described(z.boolean('must be yes or no'), { type: 'flag', ...spec }).default(false);
}

export function text(spec: ParameterText): z.ZodString {
  return described(z.string('must be text'), { type: 'text', ...spec });
}

export function spacing(spec: Spec<'spacing'>): z.ZodType<Spacing> {
  const value = z.number().positive('must be above zero');
  return described(z.object({ value, unit: z.enum(['m', 'deg']) }), { type: 'spacing', ...spec });
}

export function crs(spec: ParameterText): z.ZodType<Crs> {
  const schema = z.union([
    z.object({ kind: z.literal('geographic'), code: z.number().int().optional() }),
    z.object({ kind: z.literal('local') }),
    z.object({ kind: z.literal('epsg'), code: z.number().int() }),
  ]);
  return described(schema, { type: 'crs', ...spec });
}

/** `west` may exceed `east` across the date line. */
export function region(spec: ParameterText): z.ZodType<Region> {
  const schema = z
    .object({ west: z.number(), east: z.number(), south: z.number(), north: z.number() })
    .refine(({ south, north }) => south < north, 'must have its south edge below its north edge');
  return described(schema, { type: 'region', ...spec });
}

export function path(spec: ParameterText): z.ZodType<number[]> {
  const schema = z
    .array(z.number())
    .refine(({ length }) => length >= 4 && length % 2 === 0, 'must hold two or more x,y pairs');
  return described(schema, { type: 'path', ...spec });
}

/** Copies of shared optional parameters that are folded away, and perhaps apply only `when` some choices are made. */
export function shownWhen<S extends Record<string, z.ZodOptional<z.ZodType>>>(
  when: ParameterText['when'],
  shape: S,
): S {
  const entries = Object.entries(shape).map(([key, schema]) => {
    const meta = descriptions.get(schema.unwrap()) as ParameterText & ParameterType;
    return [key, described(schema.unwrap().clone(), { ...meta, when, advanced: true }).optional()];
  });
  return Object.fromEntries(entries) as S;
}
