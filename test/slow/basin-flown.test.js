import { beforeAll, expect, test } from 'vitest';
import { syntheticBasin } from '../../src-compute/examples/basin/synthetic';
import { FIELD, flyOver } from '../basin/flown';
import { mapBasin, scoreBasin } from '../basin/support';

let basin, flown, alone;
const run = (changes) => mapBasin(basin, { spacing: { value: 300, unit: 'm' }, ...changes });
const errorOf = ({ outputs }) => scoreBasin(basin.truth.thickness, outputs).error;

beforeAll(async () => {
  basin = syntheticBasin({ family: 'sag', size: 20_000, seed: 7, stations: 60, blunders: 0 });
  [flown, alone] = [await flyOver(basin), await run()];
});

test("Falcon's two gradients sharpen a basin that few stations cover", async () => {
  expect(errorOf(await run({ gradients: flown.gradients }))).toBeLessThan(0.8 * errorOf(alone));
});

test('so does a magnetic basement, whose susceptibility is found', async () => {
  const result = await run({ magnetic: flown.magnetic, field: FIELD });
  expect(errorOf(result)).toBeLessThan(0.8 * errorOf(alone));
  expect(result.figure.susceptibility / 0.02).toBeCloseTo(1, 1);
});

test('magnetics under the wrong field are left out, with a warning', async () => {
  const result = await run({ magnetic: flown.magnetic, field: [52_000, -20, 10] });
  expect(result.warnings).toEqual([expect.stringMatching(/is not used.*check the field/)]);
  expect(errorOf(result)).toBe(errorOf(alone));
});
