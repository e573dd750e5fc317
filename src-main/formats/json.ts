import type { z } from 'zod';
import { InputError, messageOf } from '../../src-common/data/errors';
import { LIMITS, checkBytes } from '../../src-common/data/limits';
import type { ReadOptions } from '../../src-common/data/reading';
import type { Source } from './format';
import { decodeText } from './tables/text';

export async function parseJson(
  source: Pick<Source, 'bytes'>,
  options: ReadOptions,
  notes: string[],
): Promise<unknown> {
  checkBytes(source.bytes.length, LIMITS.markupBytes);
  const text = await decodeText(source.bytes, notes, options.encoding);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`It is truncated or not valid JSON (${messageOf(error)}).`);
  }
}

/** The value if it fits the schema; otherwise an error that names the first key at fault. */
export function validated<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const place = path.length ? ` at "${path.join('.')}"` : '';
  throw new InputError(`It is not ${what}${place}: ${message}.`);
}
