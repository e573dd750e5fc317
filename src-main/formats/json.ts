import * as z from 'zod';
import { InputError, messageOf } from '../../src-common/data/errors';
import { LIMITS, checkBytes, checkCount } from '../../src-common/data/limits';
import type { ReadOptions } from '../../src-common/data/reading';
import type { Source } from './format';
import { decodeText } from './tables/text';

const [QUOTE, BACKSLASH, COMMA, BRACKET, BRACE] = Buffer.from('"\\,[{');

/** Counts what parsing would allocate, and stops as soon as that is too much. */
function checkValueCount(text: string): void {
  let [values, objects, quoted] = [0, 0, false];
  for (
    let i = 0;
    i < text.length && values <= LIMITS.jsonValues && objects <= LIMITS.jsonObjects;
    i++
  ) {
    const code = text.charCodeAt(i);
    if (code === QUOTE) quoted = !quoted;
    else if (quoted) i += Number(code === BACKSLASH);
    else if (code === COMMA || code === BRACKET) values++;
    else if (code === BRACE) objects++;
  }
  checkCount(values, LIMITS.jsonValues, 'values');
  checkCount(objects, LIMITS.jsonObjects, 'objects');
}

export async function parseJson(
  source: Pick<Source, 'bytes'>,
  options: ReadOptions,
  notes: string[],
): Promise<unknown> {
  checkBytes(source.bytes.length, LIMITS.markupBytes);
  const text = await decodeText(source.bytes, notes, options.encoding);
  checkValueCount(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`It is truncated or not valid JSON (${messageOf(error)}).`);
  }
}

/** An array that is checked only as far as its first fault, where zod would list millions. */
export function listOf<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z
    .custom<unknown[]>(Array.isArray, 'Invalid input: expected array')
    .transform((items, context) => {
      const checked: T[] = [];
      for (const each of items) {
        const result = item.safeParse(each);
        if (!result.success) {
          const [{ message, path }] = result.error.issues;
          context.addIssue({ code: 'custom', message, path: [checked.length, ...path] });
          return z.NEVER;
        }
        checked.push(result.data);
      }
      return checked;
    });
}

/** GeoJSON's position. */
export const position = z.custom<number[]>(
  (value) => Array.isArray(value) && value.length > 1 && value.every(Number.isFinite),
  'Invalid input: expected two or more numbers',
);

/** The value if it fits the schema; otherwise an error that names the first key at fault. */
export function validated<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const place = path.length ? ` at "${path.join('.')}"` : '';
  throw new InputError(`It is not ${what}${place}: ${message}.`);
}
