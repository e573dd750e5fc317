import { expect, it } from 'vitest';
import { killRepeatedly } from '../support/kills.js';

it('loses nothing in 100 kills', { timeout: 3_600_000 }, async () => {
  // A grid of this size is stored in two parts.
  const tally = await killRepeatedly({ count: 100, side: 1050, seed: 2 });
  process.stderr.write(`Of 100 kills: ${JSON.stringify(tally)}\n`);
  // Kills that all came at quiet moments would show nothing.
  for (const times of Object.values(tally)) expect(times).toBeGreaterThanOrEqual(10);
});
