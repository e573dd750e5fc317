import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeShared, sharedPath } from '../support/shared';
import { runTrial } from './trials';
import { said } from './support';

describeShared('the basin trials, on defaults', () => {
  test('beat the yardstick, with the volume within 8% and an honest band', async () => {
    const errors = [];
    for (const [name, yardstick] of Object.entries({ valley: 0.09, graben: 0.16, sag: 0.16 })) {
      const { error, volume, covered, json } = await runTrial(name);
      const { blunders } = JSON.parse(
        readFileSync(sharedPath(`trials/basin-${name}/truth.json`), 'utf8'),
      );
      errors.push(error);
      expect(error, name).toBeLessThan(yardstick);
      expect(Math.abs(volume), name).toBeLessThan(0.08);
      expect(covered, name).toBeGreaterThan(0.85);
      expect(covered, name).toBeLessThan(0.99);
      for (const station of blunders) expect(said(json)).toContain(`${station} (`);
      expect(json.verdict, name).toBe('good');
    }
    expect(errors.reduce((sum, each) => sum + each) / 3).toBeLessThan(0.12);
  }, 300_000);
});
