import { expect, it } from 'vitest';
import { killRepeatedly } from '../support/kills.js';

// The larger grid is stored in two parts, each in a transaction of its own.
it.each([
  { count: 76, side: 200, seed: 2 },
  { count: 24, side: 1050, seed: 3 },
])(
  'loses nothing in $count kills, with grids of $side cells a side',
  { timeout: 3_600_000 },
  async (trial) => {
    const tally = await killRepeatedly(trial);
    process.stderr.write(`Of ${trial.count} kills: ${JSON.stringify(tally)}\n`);
    // Kills that all came at quiet moments would show nothing.
    for (const times of Object.values(tally)) expect(times).toBeGreaterThan(0);
  },
);
