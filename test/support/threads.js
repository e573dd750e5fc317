import { setTimeout as sleep } from 'node:timers/promises';
import { vi } from 'vitest';

/** Makes a kernel trap in every chunk, and returns the number of the thread that was first. */
export function threadThatTraps(pool) {
  const outOfBounds = 2 ** 32 - 2 ** 16;
  try {
    pool.run('fftLines', { count: 64, workspace: 128 }, [outOfBounds, 0, 1, 1, 1, 0]);
  } catch (error) {
    return Number(/fftLines failed in thread (\d+): .*out of bounds/.exec(error.message)[1]);
  }
  throw new Error('The kernel did not trap.');
}

/**
 * What `load` imports, afresh and with its own memory and pool of `threads`, once a worker is
 * taking chunks: `await withThreads(3, () => import('../../src-compute/numerics/fft'))`.
 */
export async function withThreads(threads, load) {
  vi.resetModules();
  vi.stubEnv('ISOGAL_THREADS', String(threads));
  const pool = (await import('../../src-compute/numerics/simd/pool')).pool();
  vi.unstubAllEnvs();
  // Workers start only once there has been some work.
  const inWorker = () => Array.from({ length: 20 }, () => threadThatTraps(pool)).some(Boolean);
  while (threads > 1 && !inWorker()) await sleep(2);
  return load();
}
