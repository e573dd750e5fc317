import { pool } from './pool';

/** One thread does this many arithmetic operations in under a tenth of a second. */
const BATCH_OPERATIONS = 4e8;

/** For each thread, so that none waits long for the last. */
const LEAST_ITEMS = 8;

/**
 * Cuts a long loop over items of about `operations` each into ranges, and reports before each the
 * share that is done: a kernel cannot.
 */
export function* inBatches(
  count: number,
  operations: number,
  progress?: (fraction: number) => void,
): Generator<[from: number, to: number]> {
  const size = pool().threads * Math.max(LEAST_ITEMS, Math.ceil(BATCH_OPERATIONS / operations));
  for (let from = 0; from < count; from += size) {
    progress?.(from / count);
    yield [from, Math.min(from + size, count)];
  }
}
