import { expect, test } from 'vitest';
import { describeShared } from '../support/shared';
import { iceShelfTrial, marginTrial, pelotas } from './real';

const LONG = 300_000;

describeShared('invert-layers on defaults', () => {
  test(
    'beats the yardstick on the margin, within its bands',
    async () => {
      const { basement, moho, verdict, lines } = await marginTrial();
      expect(basement.error).toBeLessThan(671);
      expect(moho.error).toBeLessThan(1136);
      for (const { cover } of [basement, moho]) expect(Math.abs(cover - 0.92)).toBeLessThan(0.07);
      expect(verdict).toBe('good');
      expect(lines).toHaveLength(5);
    },
    LONG,
  );

  test(
    'beats the yardstick under the ice shelves',
    async () => {
      expect((await iceShelfTrial()).bed.error).toBeLessThan(189);
    },
    LONG,
  );

  test(
    'holds the published Moho of the Pelotas profile in its band, given isostasy',
    async () => {
      const { moho } = await pelotas('--isostasy', '2km');
      expect(moho.cover).toBeGreaterThan(0.85);
    },
    LONG,
  );
});
