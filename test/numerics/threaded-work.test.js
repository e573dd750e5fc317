import { expect, test } from 'vitest';
import { largestDifference, largestSize } from '../support/arrays';
import { withThreads } from '../support/threads';

test('prisms, terrain, matrices, plates, harmonics, meshes and clusters ignore the number of threads', async () => {
  const on = async (threads) =>
    (await withThreads(threads, () => import('./threaded-work'))).threadedWork();
  const [one, three] = [await on(1), await on(3)];
  for (const [name, values] of Object.entries(one)) {
    expect(largestSize(values), name).toBeGreaterThan(0);
    // Paired stations take the same branch of a closed form, and the pairs depend on the threads.
    const allowed = name === 'prisms' ? 1e-12 * largestSize(values) : 0;
    expect(largestDifference(values, three[name]), name).toBeLessThanOrEqual(allowed);
  }
});
