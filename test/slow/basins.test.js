// Prints the scores that docs/validation-basin.md gives. No default was tuned on these seeds.
import { expect, test } from 'vitest';
import { sampleOnFrame } from '../../src-common/data/grid';
import { FAMILIES } from '../../src-compute/examples/basin/families';
import { syntheticBasin, syntheticProfile } from '../../src-compute/examples/basin/synthetic';
import { mapBasin, scoreBasin } from '../basin/support';
import { runTrial } from '../basin/trials';
import { describeShared } from '../support/shared';

const SIZES = [5, 12, 25, 80, 35, 18, 9, 3, 60, 30, 7, 50].map((km) => 1000 * km);
const NAMES = Object.keys(FAMILIES);
const WITHOUT = [[], ['wells'], ['outcrop']];
const LONG = 1_800_000;

const mean = (scores, key) => scores.reduce((sum, each) => sum + each[key], 0) / scores.length;

/** The inversion takes the ground's cells, so these must not be the prisms that made the data. */
async function coarser(ground) {
  const { nx, ny, dx, dy } = ground.lattice;
  const [columns, rows] = [nx, ny].map((count) => Math.floor((count - 1) / 1.45) + 1);
  const lattice = { ...ground.lattice, nx: columns, ny: rows, dx: 1.45 * dx, dy: 1.45 * dy };
  return { ...ground, lattice, values: await sampleOnFrame(ground, { ...ground, lattice }) };
}

function print(title, scores) {
  const lines = ['error', 'volume', 'covered'].map((key) => {
    const each = scores.map((score) => (100 * score[key]).toFixed(1)).join(' ');
    return `  ${key}, %: ${each}; mean ${(100 * mean(scores, key)).toFixed(1)}\n`;
  });
  process.stdout.write(`${title}\n${lines.join('')}`);
}

describeShared('the basin trials', () => {
  test.each(WITHOUT.map((keys) => [keys]))(
    'without %j',
    async (keys) => {
      const scores = [];
      for (const name of ['valley', 'graben', 'sag']) scores.push(await runTrial(name, keys));
      print(`Trials without [${keys}]`, scores);
      for (const { covered } of scores) expect(covered).toBeGreaterThan(0.85);
    },
    LONG,
  );
});

test(
  'a dozen basins',
  async () => {
    const basins = SIZES.map((size, k) =>
      syntheticBasin({ family: NAMES[k % NAMES.length], size, seed: 900 + k }),
    );
    for (const keys of WITHOUT) {
      const scores = [];
      for (const basin of basins) {
        const surface = await coarser(basin.inputs.surface);
        const { outputs } = await mapBasin(basin, {
          surface,
          ...Object.fromEntries(keys.map((key) => [key, undefined])),
        });
        scores.push(scoreBasin(basin.truth.thickness, outputs));
      }
      print(`Basins without [${keys}]`, scores);
      expect(mean(scores, 'covered')).toBeGreaterThan(0.85);
    }
  },
  LONG,
);

test(
  'a dozen profiles, beside their wells joined by straight lines',
  async () => {
    const [found, joined] = [[], []];
    for (const [k, size] of SIZES.entries()) {
      const line = syntheticProfile({ family: NAMES[k % 4], size, seed: 950 + k });
      const { wells } = line.inputs;
      const thickness = {
        ...wells,
        columns: wells.columns.filter(({ quantity }) => quantity !== 'text'),
      };
      found.push(scoreBasin(line.truth.thickness, (await mapBasin(line)).outputs));
      joined.push(scoreBasin(line.truth.thickness, { thickness }));
    }
    print('Profiles', found);
    print('Their wells alone', joined);
    expect(mean(found, 'error')).toBeLessThan(mean(joined, 'error'));
  },
  LONG,
);
