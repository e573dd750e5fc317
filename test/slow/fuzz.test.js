import { expect, test } from 'vitest';
import { LARGE_SAMPLE, SAMPLE_NAMES } from '../formats/fuzz/corpus';
import { fuzz } from '../formats/fuzz/damage';

/** FUZZ=FIRST,COUNT repeats one round, or tries others. */
const [first, count] = (process.env.FUZZ ?? '1000,800').split(',').map(Number);

test.each([...SAMPLE_NAMES, LARGE_SAMPLE])(
  '%s with much random damage gives data or a clear error',
  async (name) => {
    const rounds = name === LARGE_SAMPLE ? Math.ceil(count / 20) : count;
    const { undamaged, faults } = await fuzz(name, { first, rounds, thorough: true });
    expect([undamaged, faults]).toEqual(['read', []]);
  },
  600_000,
);
