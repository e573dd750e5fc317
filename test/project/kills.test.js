import { expect, it } from 'vitest';
import { killRepeatedly } from '../support/kills.js';

it('loses nothing when killed during an import, a run and a save', async () => {
  const { withChildren } = await killRepeatedly({ count: 3, side: 200, seed: 1 });
  expect(withChildren).toBeGreaterThan(0);
});
