import { expect, test } from 'vitest';
import { SAMPLE_NAMES } from './corpus';
import { fuzz } from './damage';

test.each(SAMPLE_NAMES)('%s with random damage gives data or a clear error', async (name) => {
  const { undamaged, refused, faults } = await fuzz(name, { rounds: 30 });
  expect([undamaged, faults]).toEqual(['read', []]);
  expect(refused).toBeGreaterThan(0);
});
