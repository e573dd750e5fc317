import { expect, test } from 'vitest';
import { Modes } from '../../src-compute/inverse/interface/modes';
import { parkerGravity } from '../../src-compute/inverse/interface/parker/series';
import { G } from '../../src-common/data/constants';
import { largestDifference, largestSize } from '../support/arrays';
import { gridFrom, plane } from '../support/models';

test("Parker's series equals its plain sum about the reference depth", () => {
  const frame = plane(21, 14, 2000, 3000);
  const depths = gridFrom(
    frame,
    'depth',
    (x, y) => 5200 + 900 * Math.sin(x / 5e3 + y / 7e3),
  ).values;
  const model = { contrast: 400, reference: 5000, height: 300 };
  const modes = new Modes(frame);
  const sum = new Float64Array(depths.length);
  for (let n = 1, factorial = 1; n <= 20; factorial *= ++n) {
    const powers = modes.forward(depths.map((depth) => (model.reference - depth) ** n));
    modes.wavenumbers.forEach((k, i) => {
      sum[i] += (Math.exp(-k * 5300) * k ** (n - 1) * powers[i]) / factorial;
    });
  }
  const plain = modes.inverse(sum).map((value) => 2 * Math.PI * G * model.contrast * value);
  expect(largestDifference(parkerGravity(modes, depths, model), plain)).toBeLessThan(
    1e-6 * largestSize(plain),
  );
});
