import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { InputError } from '../../src-common/data/errors';
import { Arena, withScratch } from '../../src-compute/numerics/simd/arena';
import { heap, whenMemoryIsShort } from '../../src-compute/numerics/simd/heap';
import { parallelKernel } from '../../src-compute/numerics/simd/kernel';
import { threadThatTraps, withThreads } from '../support/threads';

const GIGABYTE = 2 ** 30;
const wavy = (length) => Float64Array.from({ length }, (_, i) => Math.sin(i * i));

afterEach(() => vi.unstubAllEnvs());

describe('shared memory', () => {
  test('gives zeros where an earlier array was, and frees after an error', () => {
    const before = heap().bytesInUse;
    const start = withScratch((scratch) => scratch.f64(100).fill(7).byteOffset);
    const fail = (scratch) => {
      const again = scratch.f64(200);
      throw new Error(`${again.byteOffset} ${Math.max(...again)}`);
    };
    expect(() => withScratch(fail)).toThrow(`${start} 0`);
    expect(heap().bytesInUse).toBe(before);
  });

  test('keeps arrays apart and joins the gaps, whatever the order of release', () => {
    const live = new Map();
    for (let i = 1; i <= 2000; i++) {
      const slot = (i * i + (i >> 3)) % 37;
      const old = live.get(slot);
      if (old) expect(old.values.every((value) => value === old.mark)).toBe(true);
      old?.arena.release();
      const arena = Arena.lasting();
      live.set(slot, { arena, mark: i, values: arena.i32((i * 7919) % 500).fill(i) });
    }
    const lowest = Math.min(...[...live.values()].map(({ values }) => values.byteOffset));
    for (const { arena } of live.values()) arena.release();
    expect(heap().bytesInUse).toBe(0);
    expect(withScratch((scratch) => scratch.u8(1e6).byteOffset)).toBeLessThanOrEqual(lowest);
  });

  test('frees a lasting arena when it is collected', async () => {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc');
    const abandon = () => void Arena.lasting().f64(1000);
    abandon();
    expect(heap().bytesInUse).toBe(8000);
    await vi.waitUntil(() => (collect(), heap().bytesInUse === 0), { timeout: 60_000 });
  });

  test('asks caches to give way at the ceiling, and then says what to do', () => {
    let cached = Arena.lasting();
    cached.unsetF64((3 * GIGABYTE) / 8);
    whenMemoryIsShort(() => {
      const had = cached;
      had?.release();
      cached = undefined;
      return Boolean(had);
    });
    withScratch((scratch) => {
      scratch.unsetF64((2 * GIGABYTE) / 8);
      expect(cached).toBeUndefined();
      const more = () => scratch.unsetF64((2.5 * GIGABYTE) / 8);
      expect(more).toThrow(InputError);
      expect(more).toThrow(/at least 4.5 GB .* the 4 GB .* use larger cells/);
    });
    expect(heap().bytesInUse).toBe(0);
  });
});

describe('the pool', () => {
  test('gives the same bits on one thread and on three, also above 2 GB', async () => {
    const results = [];
    for (const threads of [1, 3]) {
      const { Fft2 } = await withThreads(threads, () => import('../../src-compute/numerics/fft'));
      const fresh = await import('../../src-compute/numerics/simd/arena');
      const data = wavy(2 * 210 * 143);
      fresh.withScratch((scratch) => {
        scratch.unsetF64(((threads - 1) * 1.1 * GIGABYTE) / 8);
        for (let i = 0; i < 10; i++) new Fft2(210, 143).forward(data);
      });
      results.push(Buffer.from(data.buffer));
    }
    expect(results[0].equals(results[1])).toBe(true);
  });

  test('reports a trap in a worker or the caller, and works on afterwards', async () => {
    const { pool } = await withThreads(2, () => import('../../src-compute/numerics/simd/pool'));
    const seen = new Set();
    await vi.waitUntil(() => seen.add(threadThatTraps(pool())).size === 2, {
      interval: 1,
      timeout: 60_000,
    });
    const { Fft2 } = await import('../../src-compute/numerics/fft');
    const data = new Float64Array(2 * 128 * 128).fill(1);
    new Fft2(128, 128).forward(data);
    expect([...data.subarray(0, 3)]).toEqual([128 * 128, 128 * 128, 0]);
  });

  test.each(['0', 'two', '1.5', '9999'])('refuses ISOGAL_THREADS=%s', async (text) => {
    await expect(withThreads(text, () => undefined)).rejects.toThrow(/whole number from 1 to 256/);
  });

  test('refuses a call that does not fit its kernel', () => {
    const call =
      (name, ...given) =>
      () =>
        parallelKernel(name)({ count: 1 }, ...given);
    expect(call('nothing')).toThrow('no kernel nothing');
    expect(call('fftLines', 1)).toThrow('takes 6 arguments');
    expect(call('fftLines', wavy(2), 0, 1, 1, 1, 0)).toThrow('not from an arena');
  });
});
